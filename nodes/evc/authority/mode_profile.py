"""Areas of On Sight, Limited Supervision and Shunting (SUBSET-026 3.12.4, 5.7, 5.9 and 5.19)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from nodes.evc.authority.movement import MOST_KEPT, UNDER_AUTHORITY
from nodes.evc.clock import Clock
from nodes.evc.information.item import Item
from nodes.evc.national_values import NationalValues
from nodes.evc.odometer import Odometer
from nodes.evc.position import Position
from nodes.terms import Mode
from transports.service import NEVER

T_ACK = 5.0  # A.3.1
NATIONAL_SPEEDS = {Mode.OS: "V_NVONSIGHT", Mode.SH: "V_NVSHUNT", Mode.LS: "V_NVLIMSUPERV"}
_BY_M_MAMODE = (Mode.OS, Mode.SH, Mode.LS)
_NATIONAL_VALUE = 127


class ModeArea(NamedTuple):
    mode: Mode
    start: float
    end: float
    acknowledge_from: float
    kmh: int | None
    """None for the national value."""
    start_is_svl: bool


class ModeProfile:
    def __init__(
        self, position: Position, odometer: Odometer, clock: Clock, national: NationalValues
    ) -> None:
        self.areas: list[ModeArea] = []
        self.request: Mode | None = None
        """The mode that the driver is asked to acknowledge."""
        self._position = position
        self._odometer = odometer
        self._clock = clock
        self._national = national
        self._brake_at = NEVER
        """While the request is for the mode that has been entered."""

    @property
    def overdue(self) -> bool:
        return self._clock.reached(self._brake_at)

    def speed_kmh(self, area: ModeArea) -> int:
        return self._national.kmh(NATIONAL_SPEEDS[area.mode]) if area.kmh is None else area.kmh

    def replace(self, authority: Item) -> None:
        """3.12.4.3"""
        beyond = authority.source.reference if authority.source.infill else -math.inf
        self.areas = [area._replace(end=min(area.end, beyond)) for area in self.areas if area.start < beyond]
        if profile := authority.companion(80):
            self.areas = [*self.areas[-MOST_KEPT:], *_areas(profile)]
        self._review_request()

    def current(self) -> ModeArea | None:
        """The area that the train is in. Of two, the one that it is entering."""
        position = self._position
        for area in reversed(self.areas):
            if position.max_front_passed(area.start) and not position.min_front_passed(area.end):
                return area
        return None

    def is_inside(self, mode: Mode) -> bool:
        area = self.current()
        return area is not None and area.mode is mode

    def approached(self, mode: Mode) -> ModeArea | None:
        """The area of that mode whose acknowledgement area holds the estimated front end."""
        passed = self._position.front_passed
        near = (
            a for a in self.areas if a.mode is mode and passed(a.acknowledge_from) and not passed(a.start)
        )
        return next(near, None)

    def in_force(self, mode: Mode) -> ModeArea | None:
        """The area that keeps the train in its mode, which may have been acknowledged in advance."""
        area = self.current()
        return area if area and area.mode is mode else self.approached(mode)

    def requires_a_mode(self, mode: Mode) -> bool:
        return self.current() is not None or self.approached(mode) is not None

    def ahead(self, mode: Mode) -> ModeArea | None:
        """The next area whose start is supervised as the EOA (5.7.3.4, 5.9.3.5)."""
        further = (
            a for a in self.areas if a.mode is not mode and not self._position.max_front_passed(a.start)
        )
        return next(further, None)

    def advance(self, mode: Mode) -> None:
        if self.areas:
            self.areas = list(self._without_what_is_passed())
        if self.request:
            return
        if mode in (Mode.SB, Mode.PT):  # 5.7.4.1, 5.9.5.1
            area = self.current()
            self.request = area.mode if area else None
        elif mode in UNDER_AUTHORITY:  # 5.7.3.2, 5.9.3.2
            area = self.ahead(mode)
            if area and self.approached(area.mode) and self._odometer.no_faster_than(self.speed_kmh(area)):
                self.request = area.mode

    def demand_acknowledgement(self, mode: Mode) -> None:
        """The mode has been entered without one (5.7.2.3, 5.9.2.3)."""
        self.request, self._brake_at = mode, self._clock.after(T_ACK)

    def end_request(self) -> None:
        self.request, self._brake_at = None, NEVER

    def delete(self, beyond: float = -math.inf) -> None:
        self.areas = [area for area in self.areas if area.start < beyond]
        self._review_request()

    def _without_what_is_passed(self) -> Iterator[ModeArea]:
        """A.3.5.1: neither relocation nor rolling back brings the train before such a location again."""
        position = self._position
        for area in self.areas:
            if position.min_front_passed(area.end):
                continue
            if position.max_front_passed(area.start):
                yield area._replace(start=-math.inf)
            elif position.front_passed(area.acknowledge_from):
                yield area._replace(acknowledge_from=-math.inf)
            else:
                yield area

    def _review_request(self) -> None:
        """A request in advance goes with its area."""
        if self.request and self._brake_at == NEVER and not self.in_force(self.request):
            self.request = None


def _areas(profile: Item) -> Iterator[ModeArea]:
    for start, element in profile.placed("modes", "D_MAMODE"):
        mode = _BY_M_MAMODE[element["M_MAMODE"]]
        yield ModeArea(
            mode,
            start,
            math.inf if mode is Mode.SH else start + profile.metres_or_infinite(element["L_MAMODE"]),
            start - profile.metres(element["L_ACKMAMODE"]),
            None if element["V_MAMODE"] == _NATIONAL_VALUE else 5 * element["V_MAMODE"],
            bool(element["Q_MAMODE"]),
        )
