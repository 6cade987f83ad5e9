"""The driver's desk: the display to read, and the actions to take on it."""

from collections.abc import Callable, Iterator
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from nodes.fffis import State
from nodes.interfaces import dmi
from nodes.interfaces.dmi import Acknowledgement, Action, Display, DriverAction
from nodes.terms import Level, Mode

Procedure = Iterator[str]
"""Runs until it has to wait, says what for, and is resumed whenever something has happened."""

BLANK = Display(Mode.NP, Level.L0)

_Byte = Annotated[int, Field(ge=0, le=255)]
_Value = Annotated[str, Field(max_length=20)]


class JourneyFailed(Exception):
    """The journey cannot go on."""


class _Shown(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class DataItem(_Shown):
    nid_data: _Byte
    caption: str
    value: _Value
    choices: tuple[_Value, ...] = ()


class DataRequest(_Shown):
    nid_stm: _Byte
    items: tuple[DataItem, ...] = Field(max_length=15)


class NationalSystems(_Shown):
    """What the driver reads of the STMs' part of the display."""

    states: tuple[tuple[int, int], ...] = ()
    data_entry_running: bool = False
    data_requests: tuple[DataRequest, ...] = ()

    def state_of(self, nid_stm: int) -> int:
        return dict(self.states).get(nid_stm, State.NP)


class Desk:
    def __init__(self) -> None:
        self.display = BLANK
        self.actions: list[DriverAction] = []
        """Taken, and still to be sent."""
        self._answered: object = None
        self._asked_in: Mode | None = None

    @property
    def national(self) -> NationalSystems:
        try:
            return NationalSystems.model_validate(self.display.stm or {})
        except ValidationError:
            raise JourneyFailed("the STMs' part of the display cannot be read") from None

    def until(self, what: str, condition: Callable[[Display], object]) -> Procedure:
        while not condition(self.display):
            yield what

    def take(self, action: DriverAction | Action) -> Procedure:
        """As soon as the display offers it."""
        entry = DriverAction(action=action) if isinstance(action, Action) else action
        yield from self.until(
            f"the display to offer {entry.action}", lambda shown: entry.action in shown.enabled
        )
        self.actions.append(entry)

    def ask_for_limits(self) -> None:
        """Once, in each mode that shows them only on request."""
        shown = self.display
        hiding = shown.mode if shown.permitted_speed is None and Action.SHOW_LIMITS in shown.enabled else None
        if hiding and hiding is not self._asked_in:
            self.actions.append(DriverAction(action=Action.SHOW_LIMITS))
        self._asked_in = hiding

    def acknowledge(self, *, trip: bool) -> None:
        """Whatever is asked, once."""
        shown = self.display
        request = shown.acknowledge and (shown.acknowledge, shown.mode, shown.level, shown.messages)
        if shown.acknowledge is Acknowledgement.TR and not trip:
            return
        if request and request != self._answered:
            self.actions.append(dmi.Acknowledge(what=shown.acknowledge))
        self._answered = request
