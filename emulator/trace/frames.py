"""Says in words what a traced frame holds, through all its layers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

from emulator.wording import values_text
from nodes.fffis import Function
from nodes.interfaces import balise as balise_port
from nodes.interfaces.maps import unpack_map
from nodes.language import balise, juridical, lab, radio, stm, versions
from nodes.language.errors import LanguageError
from nodes.language.packet import Field, Packet
from nodes.language.variable import Variable
from transports import euroradio, fdl
from transports.balise_coding import deshape
from transports.bus import REFERENCE_TIME_SAP
from transports.safe_link.telegram import (
    COMMAND_MASK,
    CRC_BYTES,
    LEVEL_OF_BITS,
    MULTICAST_HEADER,
    Command,
    reason_name,
)
from transports.safe_time.age import STAMP_BYTES
from transports.service import EVERYONE

_ROUTINE_COMMANDS = (Command.IDLE, Command.SYNC, Command.STARTUP, Command.MULTICAST_DATA)
_RBC_VERSION = 32  # the message


class Description(NamedTuple):
    summary: str
    details: tuple[str, ...] = ()
    routine: bool = False
    """Cyclic traffic, which is shown only on request."""
    names: frozenset[str] = frozenset()
    """What a fault or a filter may choose it by."""
    layers: Mapping[str, object] = {}
    """What surrounds the message, or the message itself if it is a map."""
    fields: Callable[[], Sequence[Field]] = tuple
    """Lists the message's variables, as `decode` does."""
    error: str = ""
    """Why it cannot be decoded."""


@cache
def frame_names() -> frozenset[str]:
    return _names(
        *(command.name.replace("_", " ") for command in Command),
        *(f"STM-{nid}" for nid in stm.PACKETS),
        *(layout.name for layout in lab.PACKETS.values()),
        *(f"message {nid}" for nid in range(256)),
        *(f"packet {nid}" for nid in range(256)),
        *("AU1", "AU2", "AU3", "AR", "DT", "HP", "DI", "driver", "display", "telegram"),
    )


def _names(*names: str) -> frozenset[str]:
    return frozenset(map(str.lower, names))


def sap_name(sap: int) -> str:
    if sap == REFERENCE_TIME_SAP:
        return "reference time"
    return Function(sap).name if sap in tuple(Function) else f"SAP {sap}"


class Describer:
    """Give it a trace's frames in order: a radio message is read in the version of its session."""

    def __init__(self, version: int = versions.V2_0) -> None:
        """`version` is the M_VERSION of a session until its RBC names one."""
        self._version = version
        self._versions: dict[object, int] = {}

    def describe(self, language: str, frame: bytes, connection: object = None) -> Description:
        try:
            return self._radio(frame, connection) if language == "radio" else _READERS[language](frame)
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            return Description(f"undecodable: {error}", (frame.hex(" "),), error=str(error))

    def _radio(self, data: bytes, connection: object) -> Description:
        frame = euroradio.describe(data)
        layers = {"sapdu": frame.kind, "sequence": frame.sequence}
        if not frame.message:
            return Description(str(frame), names=_names(str(frame.kind)), layers=layers, error=frame.error)
        version = self._versions.get(connection, self._version)
        message = _radio_message(str(frame.kind), frame.message, version)
        if f"message {_RBC_VERSION}" in message.names:
            self._versions[connection] = radio.decode(frame.message, version)["M_VERSION"]
        return message._replace(layers=layers)


@lru_cache(maxsize=1024)
def _radio_message(sapdu: str, data: bytes, version: int) -> Description:
    message, language = radio.decode(data, version), versions.language(version)
    values = values_text(message.values, language.variables)
    return Description(
        f"{sapdu}  message {message.nid}, {language.messages[message.nid].name}",
        (values, *_packets("packet ", message.packets, language.variables)),
        names=_names(sapdu, f"message {message.nid}", *_numbers("packet ", message.packets)),
        fields=partial(radio.fields, data, version),
    )


def _numbers(prefix: str, packets: Iterable[Packet]) -> list[str]:
    return [f"{prefix}{packet.nid}" for packet in packets]


def _packets(prefix: str, packets: Iterable[Packet], variables: Mapping[str, Variable]) -> tuple[str, ...]:
    return tuple(f"{prefix}{packet.nid}  {values_text(packet.values, variables)}" for packet in packets)


def _bus(data: bytes) -> Description:
    frame = fdl.decode(data)
    multicast = frame.receiver == EVERYONE
    code, start = (frame.data[3], MULTICAST_HEADER.size) if multicast else (frame.data[1], 2)
    level, command = LEVEL_OF_BITS[code & ~COMMAND_MASK], Command(code & COMMAND_MASK)
    net = frame.data[start : len(frame.data) - CRC_BYTES[level]]
    route = f"{frame.sender} > {'all' if multicast else frame.receiver}"
    name = command.name.lower().replace("_", " ")
    summary = f"{route}  {sap_name(frame.dsap)}  {level}  {name}"
    routine, names = command in _ROUTINE_COMMANDS, _names(name)
    layers = {"from": frame.sender, "to": frame.receiver, "sap": frame.dsap, "level": level, "command": name}
    if command in (Command.DATA, Command.MULTICAST_DATA):
        try:
            message = stm.decode(net[:-STAMP_BYTES])
        except LanguageError as error:
            summary += f"  undecodable: {error}"
            return Description(summary, (data.hex(" "),), False, names, layers, error=str(error))
        names |= _names(*_numbers("STM-", message.packets))
        details = _packets("STM-", message.packets, stm.VARIABLES)
        fields = partial(stm.fields, net[:-STAMP_BYTES])
        return Description(f"{summary}  NID_STM {message.nid_stm}", details, routine, names, layers, fields)
    if command is Command.DISCONNECT:
        text = f"  {net[2:].decode('ascii', 'replace')!r}" if net[2:] else ""
        summary += f"  {'non-final' if net[0] else 'final'}, {net[1]:02X}h {reason_name(net[1])}{text}"
    return Description(summary, (), routine, names, layers)


def _lab(data: bytes) -> Description:
    message = lab.decode(data)
    if message.nid == lab.JRI_1:
        inner = bytes(message["JRU_MESSAGE"])
        record = juridical.decode(inner)
        header = {name: record.header[name] for name in ("V_TRAIN", "M_LEVEL", "M_MODE")}
        values = values_text(header | dict(record.values), juridical.VARIABLES)
        summary = f"JRI-1  record {record.nid}, {juridical.RECORDS[record.nid].name}"
        return Description(summary, (values,), names=_names("JRI-1"), fields=partial(juridical.fields, inner))
    values = values_text(message.values, lab.VARIABLES)
    name = lab.PACKETS[message.nid].name
    return Description(
        name, (values,), message.nid == lab.ODO_1, _names(name), fields=partial(lab.fields, data)
    )


def _dmi(data: bytes) -> Description:
    content = {key: value for key, value in unpack_map(data).items() if value not in (None, [], {})}
    name = "driver" if "action" in content else "display"
    return Description(name, (values_text(content, {}),), names=_names(name), layers=content)


def _balise(data: bytes) -> Description:
    message = balise_port.decode(data)
    if isinstance(message, balise_port.Alarm):
        return Description(f"BTM alarm {'on' if message.alarm else 'off'}", layers=message._asdict())
    user_data = deshape(message.telegram).user_data
    telegram = balise.decode(user_data)
    variables = versions.language(telegram.header["M_VERSION"]).variables
    details = (values_text(telegram.header, variables), *_packets("packet ", telegram.packets, variables))
    return Description(
        f"telegram at {message.position:.1f} m",
        details,
        names=_names("telegram", *_numbers("packet ", telegram.packets)),
        layers={"position": message.position, "time": message.time},
        fields=partial(balise.fields, user_data),
    )


_READERS: dict[str, Callable[[bytes], Description]] = {
    "bus": _bus,
    "lab": _lab,
    "dmi": _dmi,
    "balise": _balise,
}
