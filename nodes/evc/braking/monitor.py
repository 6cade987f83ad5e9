"""Speed and distance monitoring, sample by sample (SUBSET-026 3.13.10)."""

from bisect import bisect_left
from math import inf

from nodes.evc.braking.ceiling import Ceiling
from nodes.evc.braking.commands import Options, Standing, State, change_monitoring, supervise
from nodes.evc.braking.limits import Motion
from nodes.evc.braking.national import NationalValues
from nodes.evc.braking.release import Release, ReleaseSpeed
from nodes.evc.braking.speed_profile import SpeedProfile
from nodes.evc.braking.tables import Monitoring, Place, Status
from nodes.evc.braking.targets import Target, targets
from nodes.evc.braking.track import Eoa, MrspElement, Track
from nodes.evc.braking.train import ROUNDING_MPS, Train
from transports.value import value


@value
class Sample:
    """The estimated, min safe and max safe front end, the estimated speed (never negative), and V_ura."""

    front_m: float
    min_safe_front_m: float
    max_safe_front_m: float
    speed_mps: float
    under_reading_mps: float = 0.0
    acceleration_mps2: float = 0.0


@value
class Supervision:
    """The commands to apply, and what to show and record.

    There is no target in CSM, and a release speed only while the target is an EOA that has one.
    `intervention_mps` is the SBI speed, and in RSM the release speed.
    """

    monitoring: Monitoring
    status: Status
    traction_cut_off: bool
    service_brake: bool
    emergency_brake: bool
    permitted_mps: float
    intervention_mps: float
    target_mps: float | None = None
    target_distance_m: float | None = None
    release_mps: float | None = None


class Monitor:
    """Commands and status outlast a change of track. To start afresh, make a new monitor."""

    def __init__(self) -> None:
        self._state = State()
        self._displayed: tuple[float, float] | None = None
        self._inputs: tuple[Track, Train | None, NationalValues] | None = None
        self.set_track(Track((MrspElement(-inf, inf),)), None, NationalValues())

    def set_track(self, track: Track, train: Train | None, national: NationalValues) -> None:
        """Rebuilds the curves, unless nothing has changed. A track with a target needs a train."""
        if (track, train, national) == self._inputs:
            return
        profile = SpeedProfile(track.mrsp)
        self._targets = targets(track, profile, train, national)
        self._inputs = track, train, national
        self._profile = profile
        self._watched: tuple[Target, ...] | None = None
        self._compensate = national.compensate_speed
        self._options = Options(national.service_brake_in_tsm, national.early_emergency_release)
        self._release = None
        if isinstance(track.end, Eoa) and track.end.release is not None:
            self._release = ReleaseSpeed(track.end.release, self._targets.all, profile, self._compensate)

    def sample(self, sample: Sample) -> Supervision:
        ceiling = self._profile.lowest(sample.min_safe_front_m, sample.max_safe_front_m)  # 3.13.10.2.8
        watched = self._targets.watched(sample.max_safe_front_m)
        under_reading_mps = sample.under_reading_mps if self._compensate else 0.0  # 3.13.9.3.2.1
        release = self._select_monitoring(sample, watched, under_reading_mps)
        if self._state.monitoring is not Monitoring.CSM:
            motion = Motion(sample.speed_mps, under_reading_mps, sample.acceleration_mps2)
            return self._brake_to_targets(sample, motion, ceiling, watched, release)
        self._displayed = None
        standing = Standing(bisect_left(ceiling, sample.speed_mps - ROUNDING_MPS))
        return self._supervision(sample, (standing,), ceiling.permitted_mps, ceiling.sbi_mps)

    def _select_monitoring(
        self, sample: Sample, watched: tuple[Target, ...], under_reading_mps: float
    ) -> Release | None:
        """Table 16. Returns the release speed, if the train is near enough to an EOA that has one."""
        front_m, max_safe_m = sample.front_m, sample.max_safe_front_m
        pre_indicated = False
        release = None
        for target in watched:
            pre_indicated |= max_safe_m > target.pre_indication_m
            if target.eoa:
                pre_indicated |= front_m > target.eoa.pre_indication_m
                if self._release:
                    release = self._release.at(max_safe_m - sample.min_safe_front_m, under_reading_mps)
        started = release is not None and (front_m > release.sbi1_m or max_safe_m > release.sbi2_m)
        self._state = change_monitoring(self._state, watched is not self._watched, pre_indicated, started)
        self._watched = watched
        return release

    def _brake_to_targets(
        self,
        sample: Sample,
        motion: Motion,
        ceiling: Ceiling,
        watched: tuple[Target, ...],
        release: Release | None,
    ) -> Supervision:
        release_mps = release.speed_mps if release else 0.0  # 3.13.10.4.13
        in_rsm = self._state.monitoring is Monitoring.RSM
        permitted_mps, sbi_mps = ceiling.permitted_mps, ceiling.sbi_mps
        mrdt, mrdt_mps = watched[0], inf
        for target in watched:
            target_permitted_mps, target_sbi_mps = _speeds(target, sample, motion, release_mps)
            permitted_mps = min(permitted_mps, target_permitted_mps)
            sbi_mps = min(sbi_mps, target_sbi_mps)
            if target.eoa if in_rsm else target_permitted_mps < mrdt_mps:  # 3.13.10.4.2
                mrdt, mrdt_mps = target, target_permitted_mps
        displayed = mrdt.location_m, mrdt.ceiling.permitted_mps
        kept = mrdt if displayed == self._displayed else None
        self._displayed = displayed
        standings = tuple(
            [
                _standing(target, sample, motion, ceiling, release_mps, target is kept)
                for target in ((mrdt,) if in_rsm else watched)
            ]
        )
        distance_m = mrdt.shown_m - sample.max_safe_front_m  # 3.13.10.4.7
        if mrdt.eoa:  # 3.13.10.4.8
            distance_m = min(distance_m, mrdt.eoa.location_m - sample.front_m)
        return self._supervision(
            sample,
            standings,
            permitted_mps,
            release_mps if in_rsm else sbi_mps,
            mrdt.ceiling.permitted_mps,
            max(distance_m, 0.0),
            release_mps if release and mrdt.eoa else None,
        )

    def _supervision(
        self,
        sample: Sample,
        standings: tuple[Standing, ...],
        permitted_mps: float,
        intervention_mps: float,
        *target: float | None,
    ) -> Supervision:
        self._state = supervise(self._state, standings, sample.speed_mps == 0, self._options)
        monitoring, status, cut_off, service, substitute, emergency = self._state
        return Supervision(
            monitoring,
            status,
            cut_off,
            service,
            emergency or substitute,
            permitted_mps,
            intervention_mps,
            *target,
        )


def _speeds(target: Target, sample: Sample, motion: Motion, release_mps: float) -> tuple[float, float]:
    """The Permitted and SBI speeds that one target would have displayed."""
    permitted_mps, sbi_mps = target.ebd.speeds(sample.max_safe_front_m, motion)
    if target.eoa is None:
        return max(permitted_mps, target.ceiling.permitted_mps), max(sbi_mps, target.ceiling.sbi_mps)
    eoa_permitted_mps, sbi1_mps = target.eoa.sbd.speeds(sample.front_m, motion)
    return max(min(permitted_mps, eoa_permitted_mps), 0.0), max(min(sbi_mps, sbi1_mps), release_mps)


def _standing(
    target: Target, sample: Sample, motion: Motion, ceiling: Ceiling, release_mps: float, kept: bool
) -> Standing:
    speed_mps = sample.speed_mps - ROUNDING_MPS
    over_mrsp = bisect_left(ceiling, speed_mps)
    over_target = bisect_left((release_mps,) * 4 if target.eoa else target.ceiling, speed_mps)
    indicated = over_mrsp > 0 and _place(target, sample, motion._replace(speed_mps=ceiling.permitted_mps)) > 0
    # Below the target's own ceiling, a limit is not passed. Otherwise no row would supervise V_MRSP there.
    place = min(_place(target, sample, motion), over_target + 1)
    return Standing(over_mrsp, over_target, place, indicated, kept)


def _place(target: Target, sample: Sample, motion: Motion) -> int:
    place = bisect_left(target.ebd.locations(motion), sample.max_safe_front_m)
    if target.eoa is None:
        return place
    return max(place, bisect_left(target.eoa.sbd.locations(motion), sample.front_m, 0, Place.SBI))
