"""The kinds of message that cases can speak of, and the variables of each."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

from nodes.fffis import BUS
from nodes.interfaces.dmi import Acknowledgement, Action, Display, Status
from nodes.language import balise, juridical, lab, stm, versions
from nodes.language.layout import Item, PacketSet, Repeat, Rest, Run, When, keys_of
from nodes.language.tables.etcs_messages import FIRST_FROM_TRAIN
from nodes.language.variable import Variable
from nodes.terms import Level, Mode
from transports.euroradio import sapdu
from transports.safe_link.telegram import Command

DISPLAY = "display"
DISCONNECTION = "disconnection"
ANY_RECORD = "JRU"
JURIDICAL = "juridical"
RADIO = "radio"
TELEGRAM, SAPDU = "telegram", "SaPDU"
"""What the device sends, as it is on the wire."""

_MULTICAST = (Command.MULTICAST_DATA, Command.SYNC, Command.STARTUP)
COMMANDS = {each: each.name.lower().replace("_", " ") for each in Command if each not in _MULTICAST}

RADIO_VERSION = versions.V2_0
"""The system version of the RBC that the bench plays."""

GENERAL_RECORD, TELEGRAM_RECORD, RADIO_RECORDS = 1, 6, (9, 10)
BIT_SETS = {
    21: ("DMI_SYMB_STATUS", juridical.SYMBOLS),
    23: ("SYSTEM_STATUS_MESSAGE", juridical.SYSTEM_STATUS_MESSAGES),
}
"""The records that hold a set of bits, with its variable and the names from bit 01 upwards."""

Shape: TypeAlias = Mapping[str, "type | Shape"]
"""What a decoded message has under each key of one level. An iteration has the shape of its entries."""


class Kind(NamedTuple):
    """What cases can say of one kind of message."""

    name: str
    keys: tuple[str, ...]
    """At every level."""
    variables: Mapping[str, Variable]
    via: str = ""
    """Where it is looked for, unless the step says otherwise."""
    is_state: bool = False
    """It holds until the next, so the latest one before a window counts too."""
    parts: Mapping[str, "Kind"] = MappingProxyType({})
    """What it carries that has keys of its own."""
    words: Mapping[str, Sequence[object]] = MappingProxyType({})
    """All the values of a key that is no variable."""
    items: Sequence[Item] = ()
    """Its layout."""
    types: Shape = MappingProxyType({})
    """Of the keys outside the layout that hold no single number or word."""

    @property
    def port(self) -> str:
        return {DISPLAY: "dmi", "control": BUS}.get(self.via, self.via)

    @property
    def shape(self) -> Shape:
        laid_out = keys_of(self.items)
        return {**{key: int for key in self.keys if key not in laid_out}, **self.types, **_shape(self.items)}


def _shape(items: Sequence[Item]) -> Shape:
    shape: dict[str, type | Shape] = {}
    for item in items:
        if isinstance(item, Run):
            shape |= {slot.key: int for slot in item.slots}
        elif isinstance(item, When):
            shape |= _shape(item.items)
        elif isinstance(item, Repeat):
            shape[item.key] = list if item.single else _shape(item.items)
        else:
            shape[item.key] = list if isinstance(item, Rest) else str
    return shape


_ETCS = versions.language(RADIO_VERSION)
_YES_OR_NO = (True, False)


def _packets(packets: PacketSet) -> dict[str, Kind]:
    each = {
        str(nid): Kind(
            f"packet {nid}", (*keys_of(layout.items), "Q_DIR"), _ETCS.variables, items=layout.items
        )
        for nid, layout in packets.layouts.items()
    }
    return {"packets": Kind("packets", (), {}, parts=each)}


_TO_TRAIN, _TO_TRACK = _packets(_ETCS.track_to_train), _packets(_ETCS.train_to_track)


def _record(nid: int) -> Kind:
    items = (*juridical.RECORDS[nid].items, *juridical.HEADER)
    keys = keys_of(items)
    variables, parts, words = juridical.VARIABLES, {}, {}
    if nid == GENERAL_RECORD:
        keys, words = (*keys, "on_change"), {"on_change": _YES_OR_NO}
    elif nid in BIT_SETS:
        labels = dict(enumerate(BIT_SETS[nid][1], 1))
        bits = {key: Variable(key, 7, labels=labels, highest=-1) for key in ("set", "cleared")}
        keys, variables = (*bits, *keys), {**variables, **bits}
    elif nid == TELEGRAM_RECORD:
        parts["telegram"] = Kind("telegram", keys_of(balise.HEADER), _ETCS.variables, parts=_TO_TRAIN)
    elif nid in RADIO_RECORDS:
        own = keys_of([item for layout in _ETCS.messages.values() for item in layout.items])
        packets = _TO_TRAIN if nid == RADIO_RECORDS[0] else _TO_TRACK
        parts["message"] = Kind("message", ("NID_MESSAGE", *own), _ETCS.variables, parts=packets)
    return Kind(f"JRU-{nid}", keys, variables, JURIDICAL, parts=parts, words=words, items=items)


def _radio_message(nid: int) -> Kind:
    own, parts = (("lrbg", "urgent"), _TO_TRACK) if nid >= FIRST_FROM_TRAIN else (("urgent",), _TO_TRAIN)
    items, words = _ETCS.messages[nid].items, {"urgent": _YES_OR_NO}
    keys = (*keys_of(items), *own)
    return Kind(f"RTM-{nid}", keys, _ETCS.variables, RADIO, parts=parts, words=words, items=items)


FROM_RBC = frozenset(f"RTM-{nid}" for nid in _ETCS.messages if nid < FIRST_FROM_TRAIN)


_DISPLAY_WORDS: Mapping[str, Sequence[object]] = {
    "mode": list(Mode),
    "level": list(Level),
    **dict.fromkeys(("level_status", "driver_id", "train_data", "running_number"), tuple(Status)),
    "enabled": list(Action),
    "acknowledge": list(Acknowledgement),
    "symbols": juridical.SYMBOLS,
    "monitoring": ("CSM", "PIM", "TSM", "RSM"),
    "supervision": ("normal", "indication", "overspeed", "warning", "intervention"),
}
_DISPLAY_TYPES: Shape = {"enabled": list, "symbols": list, "messages": list, "stm": dict}
_TELEGRAM_WORDS: Mapping[str, Sequence[object]] = {"command": [*COMMANDS.values()], "final": _YES_OR_NO}
_RADIO_WORDS = dict.fromkeys(("connection", "session"), _YES_OR_NO)

KINDS = {
    kind.name.lower(): kind
    for kind in (
        *(
            Kind(f"STM-{nid}", keys_of(layout.items), stm.VARIABLES, "control", items=layout.items)
            for nid, layout in stm.PACKETS.items()
        ),
        Kind(DISCONNECTION, ("final", "reason"), {}, "control", words={"final": _YES_OR_NO}),
        Kind(
            DISPLAY, Display._fields, {}, DISPLAY, is_state=True, words=_DISPLAY_WORDS, types=_DISPLAY_TYPES
        ),
        Kind(ANY_RECORD, keys_of(juridical.HEADER), juridical.VARIABLES, JURIDICAL, items=juridical.HEADER),
        *map(_record, juridical.RECORDS),
        *(
            Kind(lab.PACKETS[nid].name, keys_of(lab.PACKETS[nid].items), lab.VARIABLES, port, is_state=True)
            for nid, port in lab.TRAIN_OUTPUTS.items()
        ),
        *map(_radio_message, _ETCS.messages),
        Kind(TELEGRAM, ("command", "final", "reason"), {}, "control", words=_TELEGRAM_WORDS),
        Kind(SAPDU, ("kind", "reason", "sub_reason"), {}, RADIO, words={"kind": list(sapdu.Kind)}),
        Kind(RADIO, tuple(_RADIO_WORDS), {}, RADIO, is_state=True, words=_RADIO_WORDS),
    )
}
