"""Feeds the speed and distance monitoring of SUBSET-026 3.13 with the train's position and speed."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nodes.evc import braking
from nodes.evc.braking.ceiling import ceiling
from nodes.evc.braking.speed_profile import SpeedProfile
from nodes.evc.braking.targets import targets
from nodes.evc.odometer import Odometer
from nodes.evc.position import Position


class SpeedMonitoring:
    def __init__(self, position: Position, odometer: Odometer) -> None:
        self.supervision: braking.Supervision | None = None
        """None in a mode without speed monitoring."""
        self._position = position
        self._odometer = odometer
        self._monitor: braking.Monitor | None = None
        self._track: braking.Track | None = None
        self._train: braking.Train | None = None
        self._raw_national: Mapping[str, Any] = {}
        self._national = braking.NationalValues()
        self._pre_indication: float | None = None

    def supervise(
        self, track: braking.Track | None, train: braking.Train | None, national: Mapping[str, Any]
    ) -> None:
        if track is None:
            self._monitor = self._track = self.supervision = None
            return
        if (track, train, national) != (self._track, self._train, self._raw_national):
            if national is not self._raw_national:
                self._national = braking.NationalValues.from_packet(national)
            self._track, self._train, self._raw_national = track, train, national
            self._monitor = self._monitor or braking.Monitor()
            self._monitor.set_track(track, train, self._national)
            self._pre_indication = None
        self.sample()

    def sample(self) -> bool:
        """True if its commands have changed."""
        if self._monitor is None:
            return False
        old, new = self.supervision, self._monitor.sample(self._sample())
        self.supervision = new
        return old is None or (old.traction_cut_off, old.service_brake, old.emergency_brake) != (
            new.traction_cut_off,
            new.service_brake,
            new.emergency_brake,
        )

    def is_before_indication(self, end: braking.Eoa | braking.Loa) -> bool:
        """3.8.6.1 b: of an authority that would end there."""
        if self._track is None or self._position.front >= end.location_m:
            return False
        level = (
            braking.MrspElement(-math.inf, max(self._ceiling_mps(self._track), abs(self._odometer.velocity))),
        )
        monitor = braking.Monitor()
        monitor.set_track(replace(self._track, mrsp=level, end=end), self._train, self._national)
        return monitor.sample(self._sample()).status is braking.Status.NORMAL

    def is_near_end(self, seconds: float) -> bool:
        """3.8.2.3 a: of the pre-indication location for the EOA or LOA, at the warning speed."""
        track = self._track
        if track is None or track.end is None:
            return False
        if self._pre_indication is None:
            end = targets(track, SpeedProfile(track.mrsp), self._train, self._national).all[-1]
            self._pre_indication = min(
                end.pre_indication_m, end.eoa.pre_indication_m if end.eoa else math.inf, track.end.location_m
            )
        return self._position.max_front_passed(
            self._pre_indication - seconds * ceiling(self._ceiling_mps(track)).warning_mps
        )

    def _ceiling_mps(self, track: braking.Track) -> float:
        passed = self._position.front_passed
        return next(element.speed_mps for element in reversed(track.mrsp) if passed(element.start_m))

    def _sample(self) -> braking.Sample:
        front, doubt, odometer = self._position.front, self._position.doubt, self._odometer
        speed = abs(odometer.velocity)
        return braking.Sample(
            front, front - doubt, front + doubt, speed, speed * odometer.error, odometer.acceleration
        )
