"""The records of a trace or a capture with their frames decoded, and the choice among them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from emulator.capture.onlooker import Check
from emulator.hosts.plan import Endpoint
from emulator.trace.file import ARRIVED, SENT, Record, TraceReader
from emulator.trace.frames import Describer, Description
from transports import fdl
from transports.service import EVERYONE, NEVER


class Item(NamedTuple):
    record: Record
    ends: Sequence[str]
    """The nodes that it concerns."""
    frame: Description | None = None
    """Of a frame, or of the one that a fault hit."""
    destination: str = ""
    """In a capture."""
    check: Check | None = None
    """In a capture, of a bus frame."""


@dataclass(frozen=True)
class Selection:
    nodes: Collection[str] = ()
    names: frozenset[str] = frozenset()
    since: float = -NEVER
    until: float = NEVER

    def takes(self, item: Item) -> bool:
        return (
            self.since <= item.record.time <= self.until
            and (not self.nodes or any(end in self.nodes for end in item.ends))
            and (not self.names or (item.frame is not None and not self.names.isdisjoint(item.frame.names)))
        )


class FarEnds:
    """Who is at the other end of a traced frame."""

    def __init__(self, trace: TraceReader) -> None:
        self._trace = trace
        self._peers = trace.links()
        self._clients: dict[Endpoint, list[Endpoint]] = {}
        for client, peers in self._peers.items():
            for server in dict.fromkeys(peers.values()):
                self._clients.setdefault(server, []).append(client)

    def is_client(self, record: Record) -> bool:
        return Endpoint(record.node, record.port) in self._peers

    def others(self, record: Record) -> list[Endpoint]:
        """Several for multicast. None where it is not known: a server cannot tell its clients apart."""
        own = Endpoint(record.node, record.port)
        peers, peer = self._peers.get(own, {}), record.peer
        if self._trace.language(record) == "bus":
            if record.kind == SENT and peer == EVERYONE:
                return list(dict.fromkeys(peers.values()))
            if record.kind == ARRIVED and (sender := fdl.sender_of(record.content)) is not None:
                peer = sender
        if peer in peers:
            return [peers[peer]]
        clients = self._clients.get(own, [])
        return clients if len(clients) == 1 else []


def items(trace: TraceReader, describer: Describer) -> Iterator[Item]:
    far_ends = FarEnds(trace)
    latest_peer: dict[tuple[str, str], int] = {}  # a fault's record does not say on which connection it hit
    for record in trace:
        port = record.node, record.port
        if record.kind in (SENT, ARRIVED):
            latest_peer[port] = record.peer
            frame = describer.describe(trace.language(record), record.content, (*port, record.peer))
            yield Item(record, [record.node, *(other.node for other in far_ends.others(record))], frame)
        elif record.kind == "fault" and (hit := record.content.get("frame")) and isinstance(hit, bytes):
            frame = describer.describe(trace.language(record), hit, (*port, latest_peer.get(port)))
            yield Item(record, [record.node], frame)
        else:
            yield Item(record, [record.node])
