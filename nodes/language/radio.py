"""Radio messages between a train and an RBC or radio infill unit (SUBSET-026 8.4.4 to 8.7).

`version` is the session's raw M_VERSION.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.layout import NID_PACKET, Layout, PacketSet
from nodes.language.listing import Listing
from nodes.language.packet import Field, Packet, first
from nodes.language.reader import Reader, list_fields
from nodes.language.tables.etcs_messages import FIRST_FROM_TRAIN
from nodes.language.tables.etcs_variables import VARIABLES
from nodes.language.versions import V2_0, Language, language
from nodes.language.writer import Writer
from transports.value import value

__all__ = ["VARIABLES", "RadioMessage", "decode", "encode", "fields", "from_fields"]

_NID = VARIABLES["NID_MESSAGE"]
_LENGTH = VARIABLES["L_MESSAGE"]


@value
class RadioMessage:
    """`values` has the header and the message's own variables. A second time stamp is `T_TRAIN_2`."""

    nid: int
    values: Mapping[str, Any]
    packets: tuple[Packet, ...] = ()

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def find(self, nid: int) -> Packet | None:
        return first(self.packets, nid)


def encode(message: RadioMessage, version: int = V2_0) -> bytes:
    spoken = language(version)
    writer = Writer()
    writer.put(_NID, message.nid)
    layout, packets = _contents(spoken, message.nid)
    place = writer.reserve(_LENGTH)
    try:
        writer.values(layout.items, message.values, (_LENGTH.name,))
    except LanguageError as error:
        raise error.within(f"message {message.nid}") from None
    for packet in message.packets:
        writer.packet(packets, packet)
    _check_mandatory(spoken, message)
    return writer.message(place, _LENGTH, message.values.get(_LENGTH.name))


def decode(data: bytes, version: int = V2_0) -> RadioMessage:
    return _read(Reader(data), language(version))


def fields(data: bytes, version: int = V2_0) -> list[Field]:
    return list_fields(lambda reader: _read(reader, language(version)), data)


def from_fields(fields: Iterable[Sequence[Any]], version: int = V2_0) -> RadioMessage:
    listing = Listing(fields)
    nid = listing.take(_NID)
    layout, packets = _contents(language(version), nid)
    values = listing.values(layout.items, listing.optional(_LENGTH))
    return RadioMessage(nid, values, listing.packets(packets))


def _read(reader: Reader, spoken: Language) -> RadioMessage:
    nid = reader.take(_NID)
    layout, packets = _contents(spoken, nid, offset=0)
    reader.name_last(layout.name)
    reader.message_length(_LENGTH)
    message = RadioMessage(nid, reader.values(layout.items, {}), reader.packets(packets))
    _check_mandatory(spoken, message, reader.offset)
    return message


def _contents(spoken: Language, nid: int, offset: int | None = None) -> tuple[Layout, PacketSet]:
    if nid not in spoken.messages:
        raise LanguageError(_NID.name, f"{nid} is no radio message in this system version", offset)
    return spoken.messages[nid], spoken.track_to_train if nid < FIRST_FROM_TRAIN else spoken.train_to_track


def _check_mandatory(spoken: Language, message: RadioMessage, offset: int | None = None) -> None:
    present = {packet.nid for packet in message.packets}
    for choices in spoken.mandatory.get(message.nid, ()):
        if present.isdisjoint(choices):
            wanted = " or ".join(map(str, choices))
            raise LanguageError(NID_PACKET.name, f"{wanted} is missing from message {message.nid}", offset)
