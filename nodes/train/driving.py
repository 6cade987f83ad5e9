"""How fast the driver goes, given the display."""

import math

from nodes.interfaces.dmi import Display
from nodes.train.motion import KMH_PER_MPS, ODOMETRY_CYCLE

_MARGIN_KMH = 3
_SHORT_OF_THE_END = 20.0
"""Metres: a signal's balises are nearer to it than that."""
_CLOSING_TIME = 15.0
"""Seconds in which the driver means to make up a shortfall in speed."""
_LEAST_TRACTION = 0.02
_CRAWL = 0.5
"""Metres a second. Anything slower is not worth starting for."""


def allowed_speed(display: Display, speed: float, braking: float, *, release: bool) -> float:
    """Metres a second, for a train that runs at `speed` and likes to brake at `braking` m/s2."""
    limits = []
    if display.permitted_speed is not None:
        limits.append(_under(display.permitted_speed))
    if display.target_distance is not None and display.target_speed is not None:
        room = max(0.0, display.target_distance - _SHORT_OF_THE_END - speed * ODOMETRY_CYCLE)
        limits.append(math.sqrt(_under(display.target_speed) ** 2 + 2 * braking * room))
    allowed = min(limits, default=math.inf)
    if release and display.release_speed:
        allowed = max(allowed, _under(display.release_speed))
    return allowed if allowed >= _CRAWL else 0.0


def allowed_acceleration(display: Display, shortfall: float) -> float:
    """For a train that is `shortfall` metres a second slower than it is allowed to be.

    Traction lowers a target's permitted speed at once (SUBSET-026 3.13.9.3.2), so full power would
    take turns with the brake.
    """
    if display.target_speed is None:
        return math.inf
    return max(shortfall / _CLOSING_TIME, _LEAST_TRACTION)


def _under(kmh: float) -> float:
    return max(kmh - _MARGIN_KMH, kmh / 2 if kmh >= 5 else 0) / KMH_PER_MPS
