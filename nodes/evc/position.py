"""Train position, its confidence interval and its report (SUBSET-026 3.6).

A location is in metres along the train's orientation. Relocation (3.6.4.3) moves the train on that
scale, so stored locations never change.
"""

import math
from collections import deque
from dataclasses import dataclass

from nodes.evc.odometer import Odometer
from nodes.interfaces.dmi import Status
from nodes.terms import UNKNOWN_GROUP

_UNKNOWN_DISTANCE = 32767
_UNKNOWN_DIRECTION = 2
_UNKNOWN_POSITION = {
    "Q_SCALE": 1,
    "NID_LRBG": UNKNOWN_GROUP,
    **dict.fromkeys(("D_LRBG", "L_DOUBTOVER", "L_DOUBTUNDER"), _UNKNOWN_DISTANCE),
    **dict.fromkeys(("Q_DIRLRBG", "Q_DLRBG", "Q_DIRTRAIN"), _UNKNOWN_DIRECTION),
}
_DETECTION_ERROR = 1.0  # SUBSET-036 4.2.10.2
_GROUPS_KEPT = 32  # 3.6.2.2.2 c asks for the last eight reported
_LONGEST_LEAD = 100.0


@dataclass(slots=True)
class Lrbg:
    """`place`, and the signs `nominal` and `crossing`, count towards cab A."""

    identity: int
    place: float
    reading: float
    """The odometer's distance there."""
    nominal: int
    """0 for a single balise without a coordinate system."""
    crossing: int
    previous: int = UNKNOWN_GROUP


class Position:
    def __init__(self, odometer: Odometer, antenna: float) -> None:
        self.status = Status.UNKNOWN
        self.orientation = 1
        """1 while cab A is the front, -1 for cab B."""
        self._odometer = odometer
        self._antenna = antenna
        self._groups: deque[Lrbg] = deque(maxlen=_GROUPS_KEPT)
        self._correction = 0.0
        self._lead: tuple[float, int] | None = None
        self._accuracy = _DETECTION_ERROR
        self._accurate_at = 0.0
        self._reference_reading = 0.0

    @property
    def lrbg(self) -> Lrbg | None:
        return self._groups[-1] if self._groups else None

    @property
    def reading(self) -> float:
        """The odometer's distance, or that of a balise whose telegram came ahead of the odometry."""
        odometer = self._odometer
        if self._lead:
            reading, direction = self._lead
            if direction == odometer.direction and (reading - odometer.distance) * direction > 0:
                return reading
            self._lead = None
        return odometer.distance

    @property
    def front(self) -> float:
        return (self.reading + self._correction) * self.orientation + self._antenna

    @property
    def doubt(self) -> float:
        """3.6.4.2: the same to either side."""
        return self._accuracy + self._odometer.error * max(0, self._odometer.travelled - self._accurate_at)

    @property
    def reference(self) -> tuple[float, float]:
        """The location from which the confidence interval grows, and the doubt there."""
        return self.location_of(self._reference_reading), self._accuracy

    def location_of(self, reading: float) -> float:
        return (reading + self._correction) * self.orientation

    def front_passed(self, location: float) -> bool:
        return self._odometer.reached(self.front - location, self.orientation)

    def max_front_passed(self, location: float) -> bool:
        return self.front_passed(location - self.doubt)

    def min_front_passed(self, location: float) -> bool:
        return self.front_passed(location + self.doubt)

    def max_antenna_passed(self, location: float) -> bool:
        return self.max_front_passed(location + self._antenna)

    def min_antenna_passed(self, location: float) -> bool:
        return self.min_front_passed(location + self._antenna)

    def see_balise(self, reading: float) -> None:
        direction = self._odometer.direction
        if 0 < (reading - self.reading) * direction <= _LONGEST_LEAD:
            self._lead = reading, direction

    def refer_to(self, reading: float, accuracy: float) -> None:
        """Resets the confidence interval at a balise group."""
        odometer = self._odometer
        self._accuracy, self._reference_reading = accuracy + _DETECTION_ERROR, reading
        self._accurate_at = odometer.travelled + (reading - odometer.distance) * odometer.direction

    def pass_group(
        self, identity: int, reading: float, nominal: int, crossing: int, linked_at: float | None
    ) -> None:
        """A new LRBG, at the location that linking gave it, if any."""
        if linked_at is not None:
            self._correction = linked_at * self.orientation - reading
        group = Lrbg(identity, reading + self._correction, reading, nominal, crossing)
        last = self.lrbg if self.status is Status.VALID else None
        if last and last.identity == identity and not nominal:  # 3.4.2.3.3.5
            group.nominal, group.crossing, group.previous = last.nominal, last.crossing, last.previous
        elif last and last.crossing == crossing:  # 3.4.2.3.3.4
            group.previous = last.identity
        if last is None:
            self._groups.clear()
        self._groups.append(group)
        self.status = Status.VALID

    def find(self, identity: int) -> Lrbg | None:
        if self.status is not Status.VALID:
            return None
        return next((group for group in reversed(self._groups) if group.identity == identity), None)

    def has_one_previous(self, identity: int) -> bool:
        """3.4.2.3.3.8"""
        return len({group.previous for group in self._groups if group.identity == identity}) == 1

    def assign_coordinates(self, identity: int, nominal: bool) -> None:
        """3.4.2.3.3.6"""
        for group in self._groups:
            if group.identity == identity and not group.nominal:
                group.nominal = group.crossing if nominal else -group.crossing

    def invalidate(self) -> None:
        if self.status is Status.VALID:
            self.status = Status.INVALID

    def confirm(self) -> None:
        if self.status is Status.INVALID:
            self.status = Status.VALID

    def delete(self) -> None:
        self._groups.clear()
        self.status = Status.UNKNOWN

    def report(self) -> dict[str, int]:
        """The variables of packet 0 that give the position, or with NID_PRVLRBG those of packet 1."""
        group = self.lrbg
        values = _UNKNOWN_POSITION.copy()
        if group is None:
            return values
        offset = self.front * self.orientation - group.place
        step = 1 if max(abs(offset), self.doubt) < _UNKNOWN_DISTANCE - 1 else 10
        values["Q_SCALE"] = 1 if step == 1 else 2
        values["NID_LRBG"] = group.identity
        values["D_LRBG"] = min(round(abs(offset) / step), _UNKNOWN_DISTANCE)
        values["L_DOUBTOVER"] = values["L_DOUBTUNDER"] = min(math.ceil(self.doubt / step), _UNKNOWN_DISTANCE)
        nominal = group.nominal
        if not nominal:  # 3.4.2.3.3.1
            values["NID_PRVLRBG"] = group.previous
            nominal = group.crossing if group.previous != UNKNOWN_GROUP else 0
        if nominal:
            values["Q_DIRLRBG"] = int(self.orientation == nominal)
            values["Q_DLRBG"] = int((offset or group.crossing) * nominal > 0)
            values["Q_DIRTRAIN"] = int(self._odometer.direction == nominal)
        return values
