"""The supervised targets (SUBSET-026 3.13.8.2), with all that can be calculated ahead of the samples."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from nodes.evc.braking import deceleration
from nodes.evc.braking.ceiling import Ceiling, ceiling
from nodes.evc.braking.curve import Curve
from nodes.evc.braking.limits import EbdLimits, SbdLimits, steady, times
from nodes.evc.braking.national import NationalValues
from nodes.evc.braking.speed_profile import SpeedProfile
from nodes.evc.braking.track import Eoa, Loa, SrEnd, Track
from nodes.evc.braking.train import Train

# Curves are exact up to this much above the highest EBI ceiling: room for V_delta0 to V_delta2.
_HEADROOM_MPS = 15.0
# A target is watched from where a train at the EBI ceiling and this acceleration would be pre-indicated.
_BRISK_MPS2 = 1.5
_STOP = Ceiling(0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True, slots=True, eq=False)
class Target:
    """The EOA and its SvL are one target: only that one has an `eoa`, and its `location_m` is the SvL.

    The target distance counts down to `shown_m`. No limit of the target lies in rear of `watched_from_m`,
    and it is removed at `removed_at_m`.
    """

    location_m: float
    ceiling: Ceiling
    ebd: EbdLimits
    pre_indication_m: float
    shown_m: float
    watched_from_m: float
    removed_at_m: float
    eoa: "EoaTarget | None" = None


@dataclass(frozen=True, slots=True)
class EoaTarget:
    location_m: float
    sbd: SbdLimits
    pre_indication_m: float


class TargetList:
    """All targets, and for each stretch of line the few whose limits a train there can reach."""

    def __init__(self, targets: list[Target]) -> None:
        self.all = targets
        self._bounds = sorted({x for t in targets for x in (t.watched_from_m, t.removed_at_m)} - {inf})
        waiting = sorted(targets, key=lambda target: -target.watched_from_m)
        self._watched: list[tuple[Target, ...]] = [()]
        for bound in self._bounds:
            watched = list(self._watched[-1])
            while waiting and waiting[-1].watched_from_m <= bound:
                watched.append(waiting.pop())
            self._watched.append(tuple(target for target in watched if target.removed_at_m > bound))

    def watched(self, max_safe_front_m: float) -> tuple[Target, ...]:
        return self._watched[bisect_right(self._bounds, max_safe_front_m)]


def targets(track: Track, profile: SpeedProfile, train: Train | None, national: NationalValues) -> TargetList:
    """3.13.8.2.1"""
    decreases = [after for before, after in pairwise(track.mrsp) if after.speed_mps < before.speed_mps]
    if not decreases and track.end is None:
        return TargetList([])
    if train is None:
        raise ValueError("braking to a target needs Train Data")
    maker = _TargetMaker(track, profile, train, national)
    found = [maker.slow_down(e.start_m, e.speed_mps, e.start_m, e.temporary) for e in decreases]  # 3.13.8.2.3
    match track.end:
        case Loa(location_m, speed_mps):
            found.append(maker.slow_down(location_m, speed_mps, inf, temporary=False))
        case SrEnd(location_m):
            found.append(maker.stop(location_m, None))
        case Eoa(location_m, svl_m):
            found.append(maker.stop(svl_m, location_m))
    return TargetList(found)


class _TargetMaker:
    def __init__(self, track: Track, profile: SpeedProfile, train: Train, national: NationalValues) -> None:
        self._profile = profile
        self._compensate = national.compensate_speed
        self._top_mps = profile.highest.ebi_mps + _HEADROOM_MPS
        self._tsr_per_mille = track.tsr_gradient_per_mille
        self._expected = deceleration.expected(track, train)
        self._safe = {
            per_mille: deceleration.safe(track, train, national, per_mille)
            for per_mille in {0.0, self._tsr_per_mille}
        }
        self._stop_times = times(train, national, 0.0)
        self._slow_times = times(train, national, inf)

    def slow_down(self, location_m: float, speed_mps: float, removed_at_m: float, temporary: bool) -> Target:
        """3.13.8.3.1"""
        limits = ceiling(speed_mps)
        safe = self._safe[self._tsr_per_mille if temporary else 0.0]
        curve = Curve(safe, location_m, limits.ebi_mps, speed_mps, self._top_mps)
        ebd = EbdLimits(curve, self._slow_times if speed_mps else self._stop_times, speed_mps)
        shown_m = ebd.locations(steady(speed_mps, self._compensate)).permitted_m  # 3.13.9.3.5.10
        pre_indication_m, watched_from_m = self._approach(ebd, location_m, speed_mps)
        return Target(location_m, limits, ebd, pre_indication_m, shown_m, watched_from_m, removed_at_m)

    def stop(self, location_m: float, eoa_m: float | None) -> Target:
        """3.13.8.3.2, 3.13.8.3.3, 3.13.8.4.1"""
        ebd = EbdLimits(Curve(self._safe[0.0], location_m, 0, 0, self._top_mps), self._stop_times, 0.0)
        pre_indication_m, watched_from_m = self._approach(ebd, location_m, 0.0)
        eoa = None
        if eoa_m is not None:
            sbd = SbdLimits(Curve(self._expected, eoa_m, 0, 0, self._top_mps), self._stop_times)
            eoa_pre_indication_m, eoa_watched_from_m = self._approach(sbd, eoa_m, 0.0)
            eoa = EoaTarget(eoa_m, sbd, eoa_pre_indication_m)
            watched_from_m = min(watched_from_m, eoa_watched_from_m)
        return Target(location_m, _STOP, ebd, pre_indication_m, location_m, watched_from_m, inf, eoa)

    def _approach(
        self, limits: EbdLimits | SbdLimits, target_m: float, target_mps: float
    ) -> tuple[float, float]:
        """The pre-indication location, and from where the target is watched."""

        def at_permitted_speed(element: Ceiling) -> float:
            if element.permitted_mps <= target_mps:
                return inf
            motion = steady(element.permitted_mps, self._compensate)
            return min(limits.locations(motion).indication_m, target_m)

        def at_worst(element: Ceiling) -> float:
            motion = steady(element.ebi_mps, self._compensate)._replace(acceleration_mps2=_BRISK_MPS2)
            return min(limits.locations(motion).indication_m, target_m)

        pre_indication_m = self._profile.pre_indication_m(at_permitted_speed, target_m)
        return pre_indication_m, min(pre_indication_m, self._profile.pre_indication_m(at_worst, target_m))
