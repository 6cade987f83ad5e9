"""The stack of a port without safety layers, and the framings that such ports use."""

from collections.abc import Sequence

import msgpack

from transports.service import (
    EVERYONE,
    NEVER,
    Arrived,
    Channel,
    Close,
    Closed,
    Connected,
    Dial,
    Disconnected,
    FramingError,
    HangUp,
    LinkEvent,
    Open,
    Opened,
    Received,
    Request,
    Send,
    StackOutput,
    Tick,
    Transmit,
)

REDIAL_INTERVAL = 0.25
MAX_MSGPACK_BYTES = 65536


class PlainStack:
    """One message a frame. A channel that the node opens is dialled again whenever it drops.

    What is sent while a channel is down is lost, so a node repeats its state on `Opened`.
    """

    def __init__(self, port: str) -> None:
        self.deadline = NEVER
        self._port = port
        self._wanted: set[int] = set()
        self._connected: dict[int, Channel] = {}
        self._to_redial: list[int] = []

    def request(self, request: Request, now: float) -> Sequence[StackOutput]:
        peer = request.channel.peer
        if isinstance(request, Send):
            outputs: list[StackOutput] = []
            for each in self._connected:
                if peer in (each, EVERYONE):
                    outputs.append(Transmit(each, request.data))
            return outputs
        if isinstance(request, Open) and peer not in self._wanted:
            self._wanted.add(peer)
            return [Dial(peer)]
        if isinstance(request, Close):
            self._wanted.discard(peer)
            self._connected.pop(peer, None)
            return [HangUp(peer)]
        return []

    def handle(self, event: LinkEvent | Tick, now: float) -> Sequence[StackOutput]:
        if isinstance(event, Arrived):
            channel = self._connected.get(event.peer) or Channel(self._port, event.peer)
            return [Received(channel, event.frame, event.at)]
        match event:
            case Connected(peer):
                self._connected[peer] = Channel(self._port, peer)
                return [Opened(self._connected[peer])]
            case Disconnected(peer):
                if peer in self._wanted:
                    self._to_redial.append(peer)
                    self.deadline = min(self.deadline, now + REDIAL_INTERVAL)
                if peer in self._connected:
                    return [Closed(self._connected.pop(peer), now)]
            case Tick() if now >= self.deadline:
                peers, self._to_redial, self.deadline = self._to_redial, [], NEVER
                return [Dial(peer) for peer in peers if peer in self._wanted]
        return []


def lab_message_length(stream: bytes) -> int:
    """SUBSET-094 8.3.2: an identifier of 8 bits, then the length in bytes in 12."""
    if len(stream) < 3:
        return 0
    length = int.from_bytes(stream[1:3]) >> 4
    if length < 3:
        raise FramingError(f"L_TEST_MESSAGE is {length}")
    return length if len(stream) >= length else 0


def msgpack_length(stream: bytes) -> int:
    unpacker = msgpack.Unpacker(max_buffer_size=MAX_MSGPACK_BYTES, read_size=1)
    unpacker.feed(stream[:MAX_MSGPACK_BYTES])
    try:
        unpacker.skip()
    except msgpack.OutOfData:
        if len(stream) >= MAX_MSGPACK_BYTES:
            raise FramingError(f"a message is longer than {MAX_MSGPACK_BYTES} bytes") from None
        return 0
    except (ValueError, msgpack.UnpackException):
        raise FramingError("not msgpack") from None
    length: int = unpacker.tell()
    return length
