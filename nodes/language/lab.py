"""Test messages between the laboratory and the on-board's test adaptor (SUBSET-094 3.1.0, 8.3).

A message is a `Packet` whose `nid` is NID_TEST_MESSAGE.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.layout import Layout
from nodes.language.listing import Listing
from nodes.language.packet import Field, Packet
from nodes.language.reader import Reader, list_fields
from nodes.language.remembered import remembered
from nodes.language.tables.lab_messages import PACKETS
from nodes.language.tables.lab_variables import VARIABLES
from nodes.language.writer import Writer

__all__ = ["PACKETS", "VARIABLES", "decode", "encode", "fields", "from_fields"]

# NID_TEST_MESSAGE
SIM_1, SIM_2, SIM_3, SIM_4, SIM_5 = 1, 2, 3, 4, 5
TIU_1_I_1, TIU_1_O_1, TIU_2_O_1, TIU_2_O_2, TIU_4_O_1 = 10, 11, 22, 23, 40
ODO_1, JRI_1 = 60, 90

UNKNOWN_TIME = 2**32 - 1
"""T_TEST wraps round before it."""
SIM_ORDERS = SIM_1, SIM_2, SIM_3, SIM_5
"""SIM-4 acknowledges each."""
TRAIN_OUTPUTS = {TIU_1_O_1: "tiu1", TIU_2_O_1: "tiu2", TIU_2_O_2: "tiu2", TIU_4_O_1: "tiu4"}
"""The messages that give a state of the train interface, with the port of each."""

_NID = VARIABLES["NID_TEST_MESSAGE"]
_LENGTH = VARIABLES["L_TEST_MESSAGE"]


def encode(packet: Packet) -> bytes:
    writer = Writer()
    writer.put(_NID, packet.nid)
    layout = _layout(packet.nid)
    place = writer.reserve(_LENGTH)
    try:
        writer.values(layout.items, packet.values, (_LENGTH.name,))
    except LanguageError as error:
        raise error.within(layout.name) from None
    writer.ones(-writer.size % 8)  # SUBSET-094 8.3.1.3
    return writer.message(place, _LENGTH, packet.get(_LENGTH.name))


@remembered
def decode(data: bytes) -> Packet:
    return _read(Reader(data))


def fields(data: bytes) -> list[Field]:
    return list_fields(_read, data)


def from_fields(fields: Iterable[Sequence[Any]]) -> Packet:
    listing = Listing(fields)
    nid = listing.take(_NID)
    values = listing.values(_layout(nid).items, listing.optional(_LENGTH))
    listing.end()
    return Packet(nid, values)


def acknowledgement(order: Packet, now: float) -> bytes:
    return encode(Packet(SIM_4, {"T_TEST": int(now * 100) % UNKNOWN_TIME, "NID_TEST_MESSAGE_ACK": order.nid}))


def _read(reader: Reader) -> Packet:
    nid = reader.take(_NID)
    layout = _layout(nid, offset=0)
    reader.name_last(layout.name)
    reader.message_length(_LENGTH)
    values = reader.values(layout.items, {})
    if reader.left >= 8:
        problem = f"is {reader.size // 8}, but {layout.name} has {(reader.offset + 7) // 8} bytes"
        raise LanguageError(_LENGTH.name, problem, _NID.bits)
    return Packet(nid, values)


def _layout(nid: int, offset: int | None = None) -> Layout:
    if nid not in PACKETS:
        raise LanguageError(_NID.name, f"{nid} is no test message", offset)
    return PACKETS[nid]
