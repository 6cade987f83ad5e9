"""Messages between an STM and the on-board (SUBSET-058 3.2.0)."""

from collections.abc import Iterable, Sequence
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.layout import NID_PACKET, PacketSet
from nodes.language.listing import Listing
from nodes.language.packet import Field, Packet, first
from nodes.language.reader import Reader, list_fields
from nodes.language.remembered import remembered
from nodes.language.tables.stm_packets import PACKETS
from nodes.language.tables.stm_variables import VARIABLES
from nodes.language.writer import Writer
from transports.value import value

__all__ = ["PACKETS", "VARIABLES", "Message", "decode", "encode", "fields", "from_fields"]

_NID_STM = VARIABLES["NID_STM"]
_L_MESSAGE = VARIABLES["L_MESSAGE"]
_PACKETS = PacketSet(PACKETS)


@value
class Message:
    """`length` is sent as L_MESSAGE in place of the true one."""

    nid_stm: int
    packets: tuple[Packet, ...]
    length: int | None = None

    def find(self, nid: int) -> Packet | None:
        return first(self.packets, nid)


def encode(message: Message) -> bytes:
    writer = Writer()
    writer.put(_NID_STM, message.nid_stm)
    place = writer.reserve(_L_MESSAGE)
    for packet in message.packets:
        writer.packet(_PACKETS, packet)
    return writer.message(place, _L_MESSAGE, message.length)


@remembered
def decode(data: bytes) -> Message:
    return _read(Reader(data))


def fields(data: bytes) -> list[Field]:
    return list_fields(_read, data)


def from_fields(fields: Iterable[Sequence[Any]]) -> Message:
    listing = Listing(fields)
    nid_stm = listing.take(_NID_STM)
    length = listing.optional(_L_MESSAGE).get(_L_MESSAGE.name)
    return Message(nid_stm, listing.packets(_PACKETS), length)


def _read(reader: Reader) -> Message:
    nid_stm = reader.take(_NID_STM)
    reader.message_length(_L_MESSAGE)
    packets = reader.packets(_PACKETS)
    if not packets:  # SUBSET-058 6.1.4.10
        raise LanguageError(NID_PACKET.name, "is missing: a message has at least one packet", reader.offset)
    return Message(nid_stm, packets)
