"""Applies the tables of SUBSET-026 4.8, with their exceptions."""

from collections.abc import Callable, Mapping
from enum import Enum

from nodes.evc.authority.movement import read_authority
from nodes.evc.information.item import Item, Kind
from nodes.evc.information.tables import BY_LEVEL, BY_MODE, REJECTED
from nodes.evc.levels import is_immediate
from nodes.evc.parts import Parts
from nodes.evc.track.restrictions import NOT_REVOCABLE
from nodes.terms import RADIO_LEVELS, Level, Mode


class Verdict(Enum):
    ACCEPTED = "accepted"
    BUFFERED = "kept for the level transition"
    NOT_IN_LEVEL = "rejected in this level (4.8.3)"
    NOT_IN_MODE = "rejected in this mode (4.8.4)"
    UNPLACED = "rejected: its LRBG is not known"


_WITHOUT_LOCATION = (
    Kind.SR_AUTHORISATION,
    Kind.NATIONAL_VALUES,
    Kind.REPORT_PARAMETERS,
    Kind.PLAIN_TEXT,
    Kind.FIXED_TEXT,
)


def _announces(parts: Parts, *levels: Level) -> bool:
    """With an immediate order in the same message too (4.8.1.3.1)."""
    order = parts.levels.order
    return order is not None and order.choice.level in levels


def _train_data_acknowledged(parts: Parts, item: Item) -> bool:
    session = parts.sessions.get(item.source.rbc)
    return not (session and session.train_data_pending)


def _is_described(parts: Parts, item: Item) -> bool:
    train = parts.data.train.valid
    front = parts.position.front
    return train is not None and parts.description.covers(front, read_authority(item).reach, item, train)


def _enters_a_fitted_level(parts: Parts, item: Item) -> bool:
    order = item.companion(41)
    return order is not None and is_immediate(order) and _announces(parts, Level.L1, *RADIO_LEVELS)


Rule = Callable[[Parts, Item], bool]

# 4.8.3.1.1. After R, whether it is buffered. After A, whether it is accepted after all.
LEVEL_EXCEPTIONS: Mapping[int, Rule] = {
    1: lambda p, _: _announces(p, Level.L1),
    2: lambda p, _: _announces(p, *RADIO_LEVELS),
    3: _train_data_acknowledged,
    4: _is_described,
    5: lambda p, _: not p.emergency.pending,
    8: lambda p, item: p.restrictions.inhibited_by is None or item.values["NID_TSR"] == NOT_REVOCABLE,
    9: lambda p, _: _announces(p, *RADIO_LEVELS),
    10: lambda p, item: p.position.has_one_previous(item.values["NID_LRBG"]),
    11: lambda p, item: item.companion(41) is None and p.levels.announced is None,
    12: lambda p, item: not p.texts.repeats(item),
    13: _enters_a_fitted_level,
}

# 4.8.4.2
MODE_EXCEPTIONS: Mapping[int, Rule] = {
    1: lambda p, _: p.level in RADIO_LEVELS and p.start.trip_recognised,
    2: lambda p, _: p.inputs.desk_open,
    3: lambda _, __: True,  # the order is stored, and no call is made
    4: lambda p, _: p.data.train.valid is not None,
    5: lambda _, item: not is_immediate(item),
    7: lambda _, item: is_immediate(item),
    8: lambda _, item: item.values["D_RBCTR"] == 0,
}


def judge(parts: Parts, item: Item) -> Verdict:
    if not item.source.located and _needs_location(item):
        return Verdict.UNPLACED
    cell = BY_LEVEL.get((item.kind, item.source.rbc is not None), {}).get(parts.level, REJECTED)
    exceptions = (LEVEL_EXCEPTIONS[number](parts, item) for number in cell.exceptions)
    if not cell.accepted:
        return Verdict.BUFFERED if any(exceptions) else Verdict.NOT_IN_LEVEL
    if not all(exceptions):
        return Verdict.NOT_IN_LEVEL
    return Verdict.ACCEPTED if _suits_the_mode(parts, item) else Verdict.NOT_IN_MODE


def _suits_the_mode(parts: Parts, item: Item) -> bool:
    if item.source.infill and parts.mode not in (Mode.FS, Mode.LS):  # 4.8.4.1.1
        return False
    cell = BY_MODE[item.kind].get(parts.mode, REJECTED)
    return cell.accepted and all(MODE_EXCEPTIONS[number](parts, item) for number in cell.exceptions)


def _needs_location(item: Item) -> bool:
    if item.kind is Kind.LEVEL_ORDER:
        return not is_immediate(item)
    return "Q_SCALE" in item.values and item.kind not in _WITHOUT_LOCATION
