"""The driver's part in a start of mission (SUBSET-026 5.4.3.2, SUBSET-035 10.7)."""

from collections.abc import Mapping
from typing import NamedTuple

from nodes.fffis import State
from nodes.interfaces import dmi
from nodes.interfaces.dmi import Action, Status
from nodes.settings import suggestion
from nodes.terms import RADIO_LEVELS, Mode
from nodes.train.desk import DataRequest, Desk, JourneyFailed, Procedure
from nodes.train.settings import StartMission

_CONNECTION_UP, _CONNECTION_FAILED, _WAITING_FOR_RBC = "ST03", "ST04", "ST05"
_STARTING_UP = (State.NP, State.PO)
_NOT_YET_AVAILABLE = (State.CO, State.DE)


class Briefing(NamedTuple):
    """What the driver is told beforehand."""

    stms: tuple[int, ...]
    """The NID_STM of those to wait for."""
    rbcs: Mapping[str | None, dmi.RbcEntry]
    """What to enter for each `rbc` that the journey names."""


def start_mission(desk: Desk, step: StartMission, briefing: Briefing, length: int) -> Procedure:
    yield from desk.until("Stand By", lambda shown: shown.mode is Mode.SB)
    yield from desk.take(dmi.DriverId(value=step.driver_id))
    yield from desk.until("the driver ID to be taken", lambda shown: shown.driver_id is Status.VALID)
    yield from _await_stms(desk, briefing, _STARTING_UP, "start up")  # only then do they get the train data
    yield from _enter_level(desk, step, briefing)
    train_data = step.train_data
    if "length" not in train_data.model_fields_set:
        train_data = train_data.model_copy(update={"length": length})
    yield from desk.take(train_data)
    yield from desk.until("the train data to be taken", lambda shown: shown.train_data is Status.VALID)
    yield from desk.take(dmi.RunningNumber(value=step.running_number))
    yield from desk.until("the running number", lambda shown: shown.running_number is Status.VALID)
    yield from _enter_national_data(desk, step)
    yield from _await_stms(desk, briefing, _NOT_YET_AVAILABLE, "reach Cold Standby")
    if step.level in RADIO_LEVELS and _CONNECTION_UP not in desk.display.symbols:
        raise JourneyFailed("the RBC has ended the session")
    yield from select_start(desk)


def select_start(desk: Desk) -> Procedure:
    yield from desk.take(Action.START)
    yield from desk.until("the start to be granted", lambda shown: shown.mode not in (Mode.SB, Mode.PT))


def _await_stms(desk: Desk, briefing: Briefing, states: tuple[State, ...], what: str) -> Procedure:
    for nid_stm in briefing.stms:
        while desk.national.state_of(nid_stm) in states:
            yield f"STM {nid_stm} to {what}"


def _enter_level(desk: Desk, step: StartMission, briefing: Briefing) -> Procedure:
    wanted = Status.VALID, step.level, step.nid_ntc

    def is_set(shown: dmi.Display) -> bool:
        return (shown.level_status, shown.level, shown.nid_ntc) == wanted

    kept = is_set(desk.display)  # D2, D3: then the on-board calls the RBC by itself
    if not kept:
        yield from desk.take(dmi.LevelEntry(level=step.level, nid_ntc=step.nid_ntc))
        yield from desk.until("the level to be taken", is_set)
    if step.level not in RADIO_LEVELS:
        return
    if not kept:
        yield from desk.take(briefing.rbcs[step.rbc])
    while _CONNECTION_UP not in (symbols := desk.display.symbols) or _WAITING_FOR_RBC in symbols:
        if _CONNECTION_FAILED in symbols:
            raise JourneyFailed("there is no connection to the RBC")
        yield "a session with the RBC"


def _enter_national_data(desk: Desk, step: StartMission) -> Procedure:
    answered: set[int] = set()
    while desk.national.data_entry_running:
        for request in desk.national.data_requests:
            if request.items and request.nid_stm not in answered:
                answered.add(request.nid_stm)
                yield from desk.take(_answer(request, step.stm_data.get(request.nid_stm, {})))
        yield "the STMs to accept their data"


def _answer(request: DataRequest, given: Mapping[str, str]) -> dmi.StmData:
    captions = [item.caption for item in request.items]
    for caption in given:
        if caption not in captions:
            raise JourneyFailed(
                f"STM {request.nid_stm} asks for no {caption!r}{suggestion(caption, captions)}"
            )
    values = []
    for item in request.items:
        value = given.get(item.caption, item.value or next(iter(item.choices), ""))
        if not value or (item.choices and value not in item.choices):
            choices = f", as one of {', '.join(item.choices)}" if item.choices else ""
            raise JourneyFailed(f"STM {request.nid_stm} needs {item.caption!r} under `stm_data`{choices}")
        values.append((item.nid_data, value))
    return dmi.StmData(nid_stm=request.nid_stm, values=tuple(values))
