"""The override procedure (SUBSET-026 5.8, SUBSET-035 10.10)."""

import math

from nodes.evc.clock import Clock, Grace
from nodes.evc.events import Event, Events
from nodes.evc.national_values import NationalValues
from nodes.evc.odometer import Odometer
from nodes.evc.position import Position

# 5.8.4.1 d to g
_ENDING_EVENTS = (
    Event.STOP_IF_IN_SR,
    Event.STOP_IF_IN_SH,
    Event.PROCEED,
    Event.NOT_IN_SR_LIST,
    Event.NOT_IN_SH_LIST,
)


class Override:
    def __init__(
        self, position: Position, odometer: Odometer, clock: Clock, national: NationalValues
    ) -> None:
        self.active = False
        self.shown = False
        """5.8.3.7"""
        self.former_eoa: float | None = None
        self._position = position
        self._odometer = odometer
        self._clock = clock
        self._national = national
        self._grace = Grace(clock)
        self._since = 0.0
        self._from_travelled = 0.0
        self._former_sr_end = math.inf

    @property
    def former_eoa_overpassed(self) -> bool:
        return self.former_eoa is not None and self._position.min_antenna_passed(self.former_eoa)

    def activate(self, by_driver: bool, former_sr_end: float = math.inf) -> None:
        self.active, self.shown = True, by_driver
        self._since, self._from_travelled = self._clock.now, self._odometer.travelled
        self._former_sr_end = former_sr_end

    def advance(self) -> None:
        """5.8.4.1 a, b, c and h"""
        overpassed = self.active and self.former_eoa_overpassed
        if self._grace.confirms(overpassed):  # A.3.5.2.2
            self.former_eoa = None
            self.end()
        elif self.active and not overpassed and self._has_run_out():
            self.end()

    def conclude(self, events: Events) -> None:
        """After the mode table, in which the override has kept these events from tripping the train."""
        if Event.STOP_IF_IN_SR in events:  # 5.8.3.1.3 a
            self.former_eoa = None
        if not events.isdisjoint(_ENDING_EVENTS):
            self.end()

    def end(self) -> None:
        self.active = self.shown = False

    def _has_run_out(self) -> bool:
        return (
            self._clock.reached(self._since + self._national.raw["T_NVOVTRP"])
            or self._odometer.has_travelled(self._from_travelled + self._national.metres("D_NVOVTRP"))
            or self._position.front_passed(self._former_sr_end)
        )
