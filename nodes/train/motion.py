"""A point that moves along the track.

Positions are metres, velocities metres a second, both positive towards cab A.
"""

import math

from nodes.language.odometry import Odometry
from transports.service import NEVER

ODOMETRY_CYCLE = 0.1
KMH_PER_MPS = 3.6


class Motion:
    """Changes its velocity evenly up to a target, then holds it. Exact, however seldom it is asked."""

    def __init__(self, position: float = 0.0, now: float = 0.0) -> None:
        self._since = now
        self._position = position
        self._velocity = self._target = self._acceleration = 0.0
        self.steady_at = now
        """When it reaches the target velocity."""

    def approach(self, velocity: float, rate: float, now: float) -> None:
        """`rate` is in m/s2 and above 0. With `math.inf`, the velocity changes at once."""
        _, self._position, self._velocity, _ = self.at(now)
        self._since, self._target = now, velocity
        self.steady_at = now + abs(velocity - self._velocity) / rate
        self._acceleration = math.copysign(rate, velocity - self._velocity) if self.steady_at > now else 0.0

    def at(self, now: float) -> Odometry:
        changing = min(now, self.steady_at) - self._since
        position = self._position + (self._velocity + self._acceleration * changing / 2) * changing
        if now >= self.steady_at:
            return Odometry(now, position + self._target * (now - self.steady_at), self._target, 0.0)
        velocity = self._velocity + self._acceleration * changing
        gaining = velocity * self._acceleration >= 0
        return Odometry(now, position, velocity, abs(self._acceleration) * (1 if gaining else -1))

    def stands(self, now: float) -> bool:
        return not self._target and now >= self.steady_at

    def time_at(self, position: float, now: float) -> float:
        """When it is next at `position` if nothing is changed, or `NEVER`."""
        _, here, velocity, _ = self.at(now)
        if now < self.steady_at:
            square = velocity**2 + 2 * self._acceleration * (position - here)
            roots = (-math.sqrt(square), math.sqrt(square)) if square >= 0 else ()
            times = [now + (root - velocity) / self._acceleration for root in roots]
            if times := [time for time in times if now <= time <= self.steady_at]:
                return min(times)
            now, here = self.at(self.steady_at)[:2]
        if position == here:
            return now
        return now + (position - here) / self._target if (position - here) * self._target > 0 else NEVER
