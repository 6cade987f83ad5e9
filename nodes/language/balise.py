"""The user data of balise telegrams (SUBSET-026 8.4.2)."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.layout import NID_PACKET, Level, PacketSet
from nodes.language.listing import Listing
from nodes.language.packet import Field, Packet, first
from nodes.language.reader import Reader, list_fields
from nodes.language.remembered import remembered
from nodes.language.tables.etcs_messages import TELEGRAM_HEADER
from nodes.language.tables.etcs_variables import VARIABLES
from nodes.language.versions import END_OF_INFORMATION, language
from nodes.language.writer import Writer
from transports.balise_coding import LONG, SHORT
from transports.value import value

__all__ = ["HEADER", "VARIABLES", "Telegram", "decode", "encode", "fields", "from_fields"]

HEADER = Level(VARIABLES).items([TELEGRAM_HEADER])


@value
class Telegram:
    """Packet 255 is implied. The header's M_VERSION chooses the packets' layouts."""

    header: Mapping[str, int]
    packets: tuple[Packet, ...]

    def find(self, nid: int) -> Packet | None:
        return first(self.packets, nid)


def encode(telegram: Telegram, *, long: bool = False) -> bytes:
    """210 bits if they are enough and `long` is not asked for, else 830: filled with ones, left-aligned."""
    writer = Writer()
    writer.values(HEADER, telegram.header)
    packets = _packets(telegram.header)
    for packet in telegram.packets:
        writer.packet(packets, packet)
    writer.put(NID_PACKET, END_OF_INFORMATION)
    form = LONG if long or writer.size > SHORT.user_bits else SHORT
    if writer.size > form.user_bits:
        raise LanguageError("the telegram", f"has {writer.size} bits, but at most {form.user_bits} fit")
    writer.ones(form.user_bits - writer.size)
    return writer.to_bytes()


@remembered
def decode(data: bytes) -> Telegram:
    """Reads up to packet 255, and ignores what follows it."""
    return _read(Reader(data))


def fields(data: bytes) -> list[Field]:
    return list_fields(_read, data)


def from_fields(fields: Iterable[Sequence[Any]]) -> Telegram:
    listing = Listing(fields)
    header = listing.values(HEADER, {})
    packets = listing.packets(_packets(header))
    if packets and packets[-1].nid == END_OF_INFORMATION:
        packets = packets[:-1]
    return Telegram(header, packets)


def _read(reader: Reader) -> Telegram:
    header = reader.values(HEADER, {})
    packets = _packets(header)
    found: list[Packet] = []
    while reader.left >= NID_PACKET.bits:
        packet = reader.packet(packets)
        if packet.nid == END_OF_INFORMATION:
            return Telegram(header, tuple(found))
        found.append(packet)
    raise LanguageError(NID_PACKET.name, "255 is missing at the end", reader.offset)


def _packets(header: Mapping[str, int]) -> PacketSet:
    return language(header["M_VERSION"]).track_to_train
