"""When a position report is due (SUBSET-026 3.6.5)."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from nodes.evc.clock import Clock
from nodes.evc.events import Event, Events
from nodes.evc.information.item import Item
from nodes.evc.odometer import Odometer
from nodes.evc.position import Position
from nodes.evc.radio.session import Error
from nodes.terms import Mode

# 4.5.2
_AT_STANDSTILL = (Mode.FS, Mode.LS, Mode.SR, Mode.OS, Mode.RV)
_SILENT = (Mode.PS, Mode.SH, Mode.SL)
_NOW, _AT_EVERY_GROUP = 0, 1  # M_LOC
_NO_CYCLE = 255


class _Parameters(NamedTuple):
    seconds: float = math.inf
    metres: float = math.inf
    at_groups: bool = True


class Message(NamedTuple):
    """One that carries a position report, and so waits until the mode has settled (3.6.5.1.4.1)."""

    rbc: int | None
    nid: int
    values: Mapping[str, Any]


class Reports:
    def __init__(self, position: Position, odometer: Odometer, clock: Clock) -> None:
        self.due = False
        self.integrity_confirmed = False
        """By the driver, for the next report."""
        self.errors: list[Error] = []
        self.messages: list[Message] = []
        self.left_radio_area_at: float | None = None
        """The border that the rear end has yet to pass (3.6.5.1.4 f)."""
        self._position = position
        self._odometer = odometer
        self._clock = clock
        self._parameters = _Parameters()
        self._locations: list[tuple[float, bool]] = []
        """Each with whether it is for the max safe front end, or else the min safe rear end."""
        self._last_time = 0.0
        self._last_travelled = 0.0
        self._was_moving = False

    def receive_parameters(self, item: Item) -> None:
        values = item.values
        self._parameters = _Parameters(
            math.inf if values["T_CYCLOC"] == _NO_CYCLE else max(values["T_CYCLOC"], 1),
            max(item.metres_or_infinite(values["D_CYCLOC"]), 1),
            values["M_LOC"] == _AT_EVERY_GROUP,
        )
        self._locations, location = [], item.source.reference
        for element in values["locations"]:
            location += item.metres(element["D_LOC"])
            self._locations.append((location, bool(element["Q_LGTLOC"])))
        self._last_time, self._last_travelled = self._clock.now, self._odometer.travelled
        self.due |= values["M_LOC"] == _NOW

    def queue(self, rbc: int | None, nid: int, values: Mapping[str, Any]) -> None:
        self.messages.append(Message(rbc, nid, values))

    def add_error(self, error: Error) -> None:
        if error not in self.errors:
            self.errors.append(error)

    def advance(self, mode: Mode, events: Events, train_length: float, in_session: bool) -> None:
        """3.6.5.1.4 and 3.6.5.1.5"""
        stopped = self._was_moving and self._odometer.standstill
        self._was_moving = not self._odometer.standstill
        if not in_session or mode in _SILENT:
            return
        ahead = [place for place in self._locations if not self._has_passed(*place, train_length)]
        self.due |= (
            (stopped and mode in _AT_STANDSTILL)
            or (Event.NEW_LRBG in events and self._parameters.at_groups and mode is not Mode.SB)
            or len(ahead) < len(self._locations)
        )
        self._locations = ahead
        while self._cycle_is_over():
            self.due = True
            self._last_time, self._last_travelled = self._clock.now, self._odometer.travelled

    def delete_parameters(self) -> None:
        self._parameters, self._locations = _Parameters(), []

    def delete_locations(self) -> None:
        self._locations, self.left_radio_area_at = [], None

    def _cycle_is_over(self) -> bool:
        seconds, metres, _ = self._parameters
        return self._clock.reached(self._last_time + seconds) or self._odometer.has_travelled(
            self._last_travelled + metres
        )

    def _has_passed(self, location: float, by_front: bool, train_length: float) -> bool:
        position = self._position
        return (
            position.max_front_passed(location)
            if by_front
            else position.min_front_passed(location + train_length)
        )
