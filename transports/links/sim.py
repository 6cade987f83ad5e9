"""Links in simulated time, on media that take their transmission time."""

import itertools

from transports.links import ANONYMOUS, Deliver
from transports.links.event_queue import EventQueue
from transports.service import (
    EVERYONE,
    Arrived,
    Connected,
    Disconnected,
    Dropped,
    Framer,
    FramingError,
)

PROFIBUS_BYTE_TIME = 11 / 1_500_000  # a start, a parity and a stop bit, at the rate of SUBSET-035 6.1.1.3
ETHERNET_BYTE_TIME = 8 / 100_000_000


class Medium:
    """Carries one frame at a time."""

    def __init__(self, byte_time: float) -> None:
        self._byte_time = byte_time
        self._free_at = 0.0

    def occupy(self, earliest: float, size: int) -> float:
        """Returns the time of the last bit."""
        if earliest > self._free_at:
            self._free_at = earliest
        self._free_at += size * self._byte_time
        return self._free_at


class SimDatagramLink:
    """Like UDP. What a node sends leaves after its processing time."""

    def __init__(self, queue: EventQueue, medium: Medium, processing_time: float, deliver: Deliver) -> None:
        self.deliver = deliver
        self._queue = queue
        self._medium = medium
        self._processing_time = processing_time
        self._receivers: dict[int, list[SimDatagramLink]] = {EVERYONE: []}

    def add_peer(self, peer: int, other: "SimDatagramLink") -> None:
        self._receivers[peer] = [other]
        if other not in self._receivers[EVERYONE]:
            self._receivers[EVERYONE].append(other)

    def send(self, peer: int, frame: bytes) -> float:
        at = self._medium.occupy(self._queue.now + self._processing_time, len(frame))
        arrived = Arrived(ANONYMOUS, frame, at)
        for receiver in self._receivers.get(peer, ()):
            self._queue.schedule(at, receiver.deliver, arrived)
        return at

    def dial(self, peer: int) -> None:
        self._queue.schedule(self._queue.now, self.deliver, Connected(peer))

    def hang_up(self, peer: int) -> None:
        """There is no connection to end."""


class _End:
    """One end of a simulated connection."""

    other: "_End"

    def __init__(self, link: "SimStreamLink", peer: int) -> None:
        self.link = link
        self.peer = peer
        self._stream = b""
        link.ends[peer] = self

    def receive(self, data: Arrived) -> None:
        self._stream += data.frame
        try:
            while self._stream and (length := self.link.framer(self._stream)):
                frame, self._stream = self._stream[:length], self._stream[length:]
                self.tell(data if frame == data.frame else Arrived(self.peer, frame, data.at))
        except FramingError as error:
            self.link.deliver(Dropped("unframeable stream", str(error)))
            self._stream = b""
            self.other.tell(Disconnected(self.other.peer))
            self.tell(Disconnected(self.peer))

    def tell(self, event: Arrived | Connected | Disconnected) -> None:
        if self.link.ends.get(self.peer) is self:
            if type(event) is Disconnected:
                del self.link.ends[self.peer]
            self.link.deliver(event)


class SimStreamLink:
    """Like TCP."""

    def __init__(self, queue: EventQueue, processing_time: float, framer: Framer, deliver: Deliver) -> None:
        self.framer = framer
        self.deliver = deliver
        self.ends: dict[int, _End] = {}
        self._queue = queue
        self._medium = Medium(ETHERNET_BYTE_TIME)
        self._processing_time = processing_time
        self._servers: dict[int, SimStreamLink] = {}
        self._accepted = itertools.count(-1, -1)

    def add_peer(self, peer: int, other: "SimStreamLink") -> None:
        self._servers[peer] = other

    def send(self, peer: int, frame: bytes) -> float:
        at = self._leave(len(frame))
        if end := self.ends.get(peer):
            self._queue.schedule(at, end.other.receive, Arrived(end.other.peer, frame, at))
        return at

    def dial(self, peer: int) -> None:
        if peer in self.ends:
            return
        server = self._servers.get(peer)
        at = self._leave(0)
        if server is None:
            self._queue.schedule(at, self.deliver, Disconnected(peer))
            return
        near, far = _End(self, peer), _End(server, next(server._accepted))
        near.other, far.other = far, near
        for end in far, near:
            self._queue.schedule(at, end.tell, Connected(end.peer))

    def hang_up(self, peer: int) -> None:
        if end := self.ends.pop(peer, None):
            self._queue.schedule(self._leave(0), end.other.tell, Disconnected(end.other.peer))

    def _leave(self, size: int) -> float:
        return self._medium.occupy(self._queue.now + self._processing_time, size)
