"""The records that an on-board sends to its juridical recorder (SUBSET-027 3.1.0).

What a record carries in another language stays raw, under `bits`: the `embed_` functions give those values,
and the `embedded_` functions take the content out again. Decoded `bits` include the record's padding.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field
from datetime import UTC, datetime
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.layout import BITS, L_PACKET, NID_PACKET, UNKNOWN, PacketSet
from nodes.language.listing import Listing
from nodes.language.packet import Field, Packet
from nodes.language.reader import Reader, list_fields
from nodes.language.tables import stm_packets
from nodes.language.tables.juridical_record_variables import SYMBOLS, SYSTEM_STATUS_MESSAGES, VARIABLES
from nodes.language.tables.juridical_records import HEADER, RECORDS
from nodes.language.writer import Writer
from transports.balise_coding import LONG, SHORT
from transports.value import value

__all__ = [
    "HEADER",
    "RECORDS",
    "SYMBOLS",
    "SYSTEM_STATUS_MESSAGES",
    "VARIABLES",
    "Record",
    "decode",
    "driver_id",
    "embed_message",
    "embed_stm_packet",
    "embed_telegram",
    "embedded_message",
    "embedded_telegram",
    "encode",
    "fields",
    "from_fields",
    "time_stamp",
]

_NID = VARIABLES["NID_MESSAGE"]
_LENGTH = VARIABLES["L_MESSAGE"]
_STM_PACKETS = PacketSet(stm_packets.PACKETS)
_STM_PACKET_HEADER_BITS = NID_PACKET.bits + L_PACKET.bits
_UNKNOWN_DRIVER = VARIABLES["DRIVER_ID"].parse("unknown")
_STM_PACKET_EVENT = VARIABLES["NID_STMEVENT"].parse("packet")


@value
class Record:
    """`header` has fields 3 to 11. An L_MESSAGE in it is sent in place of the true one."""

    nid: int
    header: Mapping[str, int]
    values: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.values[name] if name in self.values else self.header[name]


def encode(record: Record) -> bytes:
    writer = Writer()
    writer.put(_NID, record.nid)
    layout = RECORDS.get(record.nid, UNKNOWN)
    if layout is UNKNOWN and BITS not in record.values:
        raise LanguageError(_NID.name, f"{record.nid} is spare: give its content as {BITS!r}")
    place = writer.reserve(_LENGTH)
    try:
        writer.values(HEADER, record.header, (_LENGTH.name,))
        writer.values(layout.items, record.values)
    except LanguageError as error:
        raise error.within(f"record {record.nid}") from None
    return writer.message(place, _LENGTH, record.header.get(_LENGTH.name))


def decode(data: bytes) -> Record:
    """The content of a record with a spare number is kept as `bits`."""
    return _read(Reader(data))


def fields(data: bytes) -> list[Field]:
    return list_fields(_read, data)


def from_fields(fields: Iterable[Sequence[Any]]) -> Record:
    listing = Listing(fields)
    nid = listing.take(_NID)
    header = listing.values(HEADER, listing.optional(_LENGTH))
    values = listing.values(RECORDS.get(nid, UNKNOWN).items, {})
    listing.end()
    return Record(nid, header, values)


def time_stamp(moment: datetime) -> dict[str, int]:
    """The header's DATE and TIME, which are in UTC. So is a `moment` without a time zone."""
    utc = moment.astimezone(UTC) if moment.tzinfo else moment
    return {
        "YEAR": utc.year % 100,
        "MONTH": utc.month,
        "DAY": utc.day,
        "HOUR": utc.hour,
        "MINUTES": utc.minute,
        "SECONDS": utc.second,
        "TTS": utc.microsecond // 50_000,
    }


def driver_id(text: str | None) -> int:
    """The raw DRIVER_ID: the first 16 characters, filled up with zero bytes. Without a text, "unknown"."""
    if not text:
        return _UNKNOWN_DRIVER
    return int.from_bytes(text.encode("latin-1", "replace")[:16].ljust(16, b"\0"))


def embed_message(message: bytes) -> dict[str, Any]:
    """A radio or loop message, for records 5 and 7 to 10."""
    return {BITS: _to_bits(message)}


def embedded_message(record: Record) -> bytes:
    text = record.values[BITS]
    return _to_bytes(text[: len(text) // 8 * 8])


def embed_telegram(user_data: bytes) -> dict[str, Any]:
    """The 210 or 830 user bits of a telegram, for record 6."""
    return {BITS: _without_padding(_to_bits(user_data))}


def embedded_telegram(record: Record) -> bytes:
    return _to_bytes(_without_padding(record.values[BITS]))


def embed_stm_packet(nid_stm: int, packet: Packet) -> dict[str, Any]:
    """All the values of record 14 for a packet to or from an STM."""
    writer = Writer()
    writer.packet(_STM_PACKETS, packet)
    text = _to_bits(writer.to_bytes())[_STM_PACKET_HEADER_BITS : writer.size]
    return {
        "NID_STMX": nid_stm,
        "NID_STMEVENT": _STM_PACKET_EVENT,
        "NID_STMPACKET": packet.nid,
        "L_STMPACKET": len(text),
        BITS: text,
    }


def _read(reader: Reader) -> Record:
    nid = reader.take(_NID)
    layout = RECORDS.get(nid, UNKNOWN)
    reader.name_last(layout.name)
    reader.message_length(_LENGTH)
    record = Record(nid, reader.values(HEADER, {}), reader.values(layout.items, {}))
    if reader.left >= 8:
        problem = f"is {reader.size // 8}, but record {nid} has {(reader.offset + 7) // 8} bytes"
        raise LanguageError(_LENGTH.name, problem, _NID.bits)
    return record


def _to_bits(data: bytes) -> str:
    return f"{int.from_bytes(data):0{8 * len(data)}b}" if data else ""


def _to_bytes(text: str) -> bytes:
    return (int(text or "0", 2) << -len(text) % 8).to_bytes((len(text) + 7) // 8)


def _without_padding(text: str) -> str:
    for form in (SHORT, LONG):
        if 0 <= len(text) - form.user_bits < 8:
            return text[: form.user_bits]
    return text
