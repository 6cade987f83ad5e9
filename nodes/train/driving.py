"""How fast the driver goes, given the display and the rule book."""

import math

from nodes.interfaces.dmi import Action, Display
from nodes.terms import Mode
from nodes.train.motion import KMH_PER_MPS, ODOMETRY_CYCLE

_MARGIN_KMH = 3
_SHORT_OF_THE_END = 20.0
"""Metres: a signal's balises are nearer to it than that."""
_CLOSING_TIME = 15.0
"""Seconds in which the driver means to make up a shortfall in speed."""
_LEAST_TRACTION = 0.02
_CRAWL = 0.5
"""Metres a second. Anything slower is not worth starting for."""

OVERRIDE_SYMBOL = "MO03"
# The default national values of SUBSET-026 A.3.2.
_MODE_KMH = {Mode.SH: 30, Mode.SR: 40, Mode.OS: 30, Mode.LS: 100, Mode.UN: 100}
_OVERRIDE_KMH = 30


def allowed_speed(display: Display, speed: float, braking: float, max_kmh: float, *, release: bool) -> float:
    """Metres a second, for a train that runs at `speed` and likes to brake at `braking` m/s2."""
    if display.permitted_speed is None:
        return _without_limits(display, speed, max_kmh, release)
    allowed = _under(display.permitted_speed)
    if display.target_distance is not None and display.target_speed is not None:
        room = max(0.0, display.target_distance - _SHORT_OF_THE_END - speed * ODOMETRY_CYCLE)
        allowed = min(allowed, math.sqrt(_under(display.target_speed) ** 2 + 2 * braking * room))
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


def _without_limits(display: Display, speed: float, max_kmh: float, release: bool) -> float:
    """The supervision status is all that tells of a lower limit, or of an end of authority."""
    if display.monitoring == "RSM":
        return _under(display.release_speed or 0) if release else 0.0
    if display.supervision not in (None, "normal"):
        return 0.0
    kmh = min(max_kmh, _MODE_KMH.get(display.mode, math.inf))
    if OVERRIDE_SYMBOL in display.symbols and display.mode in _MODE_KMH:
        kmh = min(kmh, _OVERRIDE_KMH)
    if display.release_speed:  # an end of authority lies ahead
        return min(_under(kmh), max(speed, _under(display.release_speed)))
    if Action.SHOW_LIMITS in display.enabled:  # they have been asked for: no faster until they come
        return min(_under(kmh), speed)
    return _under(kmh)


def _under(kmh: float) -> float:
    return max(kmh - _MARGIN_KMH, kmh / 2 if kmh >= 5 else 0) / KMH_PER_MPS
