"""Decelerations by speed and location (SUBSET-026 3.13.4 to 3.13.6)."""

from math import inf
from typing import NamedTuple

from nodes.evc.braking import conversion
from nodes.evc.braking.national import NationalValues
from nodes.evc.braking.steps import Steps, constant, lowest
from nodes.evc.braking.track import Track
from nodes.evc.braking.train import BrakePosition, Train

_G_MPS2 = 9.81
_ROTATING_MAX_PERCENT, _ROTATING_MIN_PERCENT = 15, 2  # A.3.1


class Deceleration(NamedTuple):
    """`brake` is by speed. `gradient` and the adhesion's `limit` are by location, with the same bounds."""

    brake: Steps
    gradient: Steps
    limit: Steps

    def in_cell(self, band: int, stretch: int) -> float:
        """3.13.6.2.1.3, for one step of speed and one of location."""
        return min(self.brake.values[band], self.limit.values[stretch]) + self.gradient.values[stretch]


def safe(track: Track, train: Train, national: NationalValues, uncovered_per_mille: float) -> Deceleration:
    """A_safe(V, d)"""
    passenger = train.brake_position is BrakePosition.PASSENGER_P
    limit_mps2 = national.reduced_adhesion_mps2[1 if passenger else 2]  # 3.13.2.3.7.7
    # 3.13.5.3
    limit = lowest((a.start_m, a.end_m + train.length_m, limit_mps2) for a in track.reduced_adhesion)
    return _deceleration(_safe_brake(train, national), _gradient(track, train, uncovered_per_mille), limit)


def expected(track: Track, train: Train) -> Deceleration:
    """A_expected(V, d), 3.13.6.3.1.3"""
    return _deceleration(conversion.service_deceleration(train), _gradient(track, train, 0), constant(inf))


def _deceleration(brake: Steps, gradient: Steps, limit: Steps) -> Deceleration:
    gradient = gradient.combine(limit, lambda value, _: value)
    return Deceleration(brake, gradient, limit.combine(gradient, lambda value, _: value))


def _safe_brake(train: Train, national: NationalValues) -> Steps:
    """A_brake_safe(V), 3.13.6.2.1.4"""
    emergency = conversion.emergency_deceleration(train)
    kv = national.kv_freight
    if train.brake_position is BrakePosition.PASSENGER_P:
        reached = 1 + sum(bound < train.max_speed_mps for bound in emergency.bounds)
        kv = national.kv_passenger.for_deceleration(max(emergency.values[:reached]))  # 3.13.6.2.1.8.2
    kr = national.kr.at(train.length_m)
    return emergency.combine(kv, lambda value, factor: factor * kr * value)


def _gradient(track: Track, train: Train, uncovered_per_mille: float) -> Steps:
    """A_gradient(d): from the lowest gradient under the train (3.13.4.2.1)."""
    given = lowest((g.start_m, g.end_m, g.per_mille) for g in track.gradients)
    filled = given.map(lambda value: uncovered_per_mille if value == inf else value)  # 3.13.4.1.3
    spans = zip((-inf, *given.bounds), (*given.bounds, inf), filled.values, strict=True)
    under_train = lowest((start, end + train.length_m, value) for start, end, value in spans)
    return under_train.map(_compensated)


def _compensated(per_mille: float) -> float:
    """3.13.4.3.2"""
    rotating_percent = _ROTATING_MAX_PERCENT if per_mille > 0 else _ROTATING_MIN_PERCENT
    return _G_MPS2 * per_mille / (1000 + 10 * rotating_percent)
