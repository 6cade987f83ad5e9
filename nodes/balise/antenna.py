"""Follows one train's antenna over the balises."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nodes.language.odometry import Odometry
from nodes.line.description import BaliseGroup, Direction
from nodes.line.detection import Placement
from nodes.train.motion import ODOMETRY_CYCLE
from transports.service import NEVER


class Balise(NamedTuple):
    position: float
    group: BaliseGroup
    n_pig: int


class Crossing(NamedTuple):
    balise: Balise
    direction: Direction
    distance: float
    """On the scale of the train's ODO-1."""
    time: float
    """On the clock of the train's ODO-1."""


class Antenna:
    """Looks one odometry cycle ahead, so that a telegram is sent as its balise is passed, and not after."""

    def __init__(self, balises: Sequence[Balise], placement: Placement) -> None:
        """`balises` are in the order of their positions."""
        self.due = NEVER
        self._balises = balises
        self._placement = placement
        start = placement.front_at(-placement.antenna)
        self._below = bisect_left(balises, start, key=lambda balise: balise.position)
        self._odometry = Odometry(0.0, 0.0, 0.0, 0.0)
        self._heard_at = 0.0
        self._heading = 0
        """Of the last movement: 1 towards cab A."""

    def follow(self, odometry: Odometry, at: float) -> None:
        movement = odometry.position - self._odometry.position or odometry.velocity
        self._heading = (movement > 0) - (movement < 0)
        self._odometry, self._heard_at = odometry, at

    def crossings(self, now: float) -> Iterator[Crossing]:
        """Those up to `now`. Leaves the time of the next in `due`."""
        self.due = NEVER
        step = self._heading * self._placement.direction.sign
        while step and 0 <= (index := self._below - (step < 0)) < len(self._balises):
            balise = self._balises[index]
            distance = self._placement.distance_to(balise.position) + self._placement.antenna
            wait = self._time_to(self._heading * (distance - self._odometry.position))
            if wait > ODOMETRY_CYCLE:
                return
            if self._heard_at + wait > now:
                self.due = self._heard_at + wait
                return
            self._below += step
            direction = Direction.UP if step > 0 else Direction.DOWN
            yield Crossing(balise, direction, distance, self._odometry.time + wait)

    def _time_to(self, ahead: float) -> float:
        """From the last ODO-1, and negative for what was passed before it."""
        speed = max(0.0, self._heading * self._odometry.velocity)
        square = speed * speed + 2 * self._odometry.acceleration * ahead
        if square < 0 or not speed + square:
            return NEVER if ahead > 0 else 0.0
        return 2 * ahead / (speed + math.sqrt(square))
