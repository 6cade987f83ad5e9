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
