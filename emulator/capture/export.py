"""Writes a trace's frames as pcapng, under made-up Ethernet, IPv4 and UDP or TCP headers."""

import struct
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import BinaryIO, NamedTuple

from emulator.capture import pcap
from emulator.capture.ip import ACK, ETHERNET, IPV4, PUSH, SYN, TCP, UDP
from emulator.hosts.plan import Endpoint
from emulator.trace.file import ARRIVED, SENT, Record, TraceReader
from emulator.trace.items import FarEnds, Item

_NETWORK = 198 << 24 | 18 << 16  # 198.18.0.0/15 is set aside for tests (RFC 2544)
_FIRST_PORT, _PORTS = 47000, 500  # Wireshark has no protocol of its own on these
_MOST_DATA = 60_000
_UNKNOWN = Endpoint("unknown", "")
_INTERFACE_NAME, _IPV4_NAME = 2, 1


class _Socket(NamedTuple):
    host: bytes
    port: int


def write_pcapng(trace: TraceReader, items: Iterable[Item], file: BinaryIO) -> int:
    """Returns the number of frames. Each is written once, although a trace may have it from both ends."""
    writer = _Writer(trace, file)
    far_ends, framed = FarEnds(trace), trace.framed()
    count = 0
    for record in (item.record for item in items if item.record.kind in (SENT, ARRIVED)):
        is_bus = trace.language(record) == "bus"
        # A bus frame is taken where it arrived, after any fault. A server has all its clients' frames.
        yields = record.kind == SENT if is_bus else far_ends.is_client(record)
        for other in far_ends.others(record) or [_UNKNOWN]:
            if not (yields and other.node in framed):
                count += 1
                if is_bus:
                    writer.datagram(record, other)
                else:
                    writer.stream(record, other, far_ends.is_client(record))
    return count


class _Writer:
    def __init__(self, trace: TraceReader, file: BinaryIO) -> None:
        self._file = file
        self._epoch_ns = _started_ns(trace)
        self._hosts: dict[str, bytes] = {}
        self._sockets: dict[tuple[Endpoint, int | None], _Socket] = {}
        self._sequences: dict[tuple[_Socket, _Socket], int] = {}
        simulated = trace.about.get("transport") == "sim"
        about = ", ".join(f"{key}: {value}" for key, value in trace.about.items())
        comment = f"{pcap.SIMULATED + ' ' if simulated else ''}Addresses are made up. From a trace of {about}"
        section = struct.pack("<IHHq", pcap.BYTE_ORDER, 1, 0, -1)
        self._block(pcap.SECTION, section + _options((pcap.COMMENT, comment.encode()[:_MOST_DATA])))
        name = b"simulated time" if simulated else b"real time"
        options = _options((_INTERFACE_NAME, name), (pcap.RESOLUTION, b"\x09"))
        self._block(pcap.INTERFACE, struct.pack("<HxxI", ETHERNET, 0) + options)

    def datagram(self, record: Record, other: Endpoint) -> None:
        ends = self._socket(Endpoint(record.node, record.port)), self._socket(other)
        source, destination = ends if record.kind == SENT else ends[::-1]
        data = record.content[:_MOST_DATA]
        header = struct.pack(">HHHH", source.port, destination.port, 8 + len(data), 0)
        self._packet(record.time, source, destination, UDP, header + data)

    def stream(self, record: Record, other: Endpoint, is_client: bool) -> None:
        own = Endpoint(record.node, record.port)
        client = self._socket(own if is_client else other, record.peer)
        server = self._socket(other if is_client else own)
        if (client, server) not in self._sequences:
            self._sequences[client, server] = self._sequences[server, client] = 0
            self._segment(record.time, client, server, SYN)
            self._segment(record.time, server, client, SYN | ACK)
            self._segment(record.time, client, server, ACK)
        source, destination = (client, server) if is_client == (record.kind == SENT) else (server, client)
        for data in _pieces(record.content):
            self._segment(record.time, source, destination, PUSH | ACK, data)

    def _socket(self, endpoint: Endpoint, connection: int | None = None) -> _Socket:
        if endpoint.node not in self._hosts:
            host = self._hosts[endpoint.node] = (_NETWORK + len(self._hosts) + 1).to_bytes(4)
            self._block(pcap.NAMES, _options((_IPV4_NAME, host + endpoint.node.encode()[:255] + b"\0")))
        port = _FIRST_PORT + len(self._sockets) % _PORTS
        return self._sockets.setdefault((endpoint, connection), _Socket(self._hosts[endpoint.node], port))

    def _segment(self, at: float, source: _Socket, to: _Socket, flags: int, data: bytes = b"") -> None:
        sequence, acknowledged = self._sequences[source, to], self._sequences[to, source]
        self._sequences[source, to] = (sequence + len(data) + bool(flags & SYN)) % 2**32
        start = struct.pack(">HHIIBBH", source.port, to.port, sequence, acknowledged, 5 << 4, flags, 65535)
        pseudo_header = source.host + to.host + struct.pack(">HH", TCP, 20 + len(data))
        self._packet(at, source, to, TCP, start + _checksum(pseudo_header + start + data) + bytes(2) + data)

    def _packet(self, at: float, source: _Socket, to: _Socket, protocol: int, payload: bytes) -> None:
        start = struct.pack(">BxH2xHBB", 0x45, 20 + len(payload), 0x4000, 64, protocol)
        hosts = source.host + to.host
        ethernet = b"\2\0" + to.host + b"\2\0" + source.host + IPV4.to_bytes(2)
        packet = ethernet + start + _checksum(start + hosts) + hosts + payload
        high, low = divmod(max(0, self._epoch_ns + round(at * 1e9)) % 2**64, 2**32)
        header = struct.pack("<5I", 0, high, low, len(packet), len(packet))
        self._block(pcap.ENHANCED_PACKET, header + _padded(packet))

    def _block(self, kind: int, body: bytes) -> None:
        length = struct.pack("<I", 12 + len(body))
        self._file.write(struct.pack("<I", kind) + length + body + length)


def _started_ns(trace: TraceReader) -> int:
    try:
        return round(datetime.fromisoformat(trace.about["started"]).timestamp() * 1e6) * 1000
    except (KeyError, TypeError, ValueError):
        return 0


def _pieces(data: bytes) -> Iterator[bytes]:
    return (data[start : start + _MOST_DATA] for start in range(0, len(data), _MOST_DATA))


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _options(*options: tuple[int, bytes]) -> bytes:
    return b"".join(struct.pack("<HH", code, len(data)) + _padded(data) for code, data in options) + bytes(4)


def _checksum(data: bytes) -> bytes:
    """RFC 1071: the sum of 16-bit words with end-around carry is the remainder by 65535."""
    return (-int.from_bytes(data + bytes(len(data) % 2)) % 0xFFFF).to_bytes(2)
