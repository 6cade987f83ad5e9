"""Finds the real devices from which nothing has come."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from emulator.hosts.plan import Carrier, Endpoint, NodePlan
from emulator.hosts.unit import Entry
from transports import fdl
from transports.service import Arrived, Opened


class Silence:
    """An observer. Callers have no names: once a port has more than ours, its real ones count as heard."""

    def __init__(self, plans: Sequence[NodePlan], real: Collection[str]) -> None:
        self._here = {plan.name for plan in plans if plan.node}
        self._ports = {Endpoint(plan.name, name): port for plan in plans for name, port in plan.ports.items()}
        self._callers: dict[Endpoint, set[str]] = defaultdict(set)
        self._connections: dict[Endpoint, set[int]] = defaultdict(set)
        linked = set()
        for end, port in self._ports.items():
            for other in port.peers.values():
                if end.node in self._here and port.carrier is not Carrier.MESSAGES:  # which go one way
                    linked.add(other.node)
                if other.node in self._here and port.carrier is not Carrier.BUS:
                    linked.add(end.node)
                    self._callers[other].add(end.node)
        self.unheard = linked.intersection(real)
        """Of those that have a way to a node that runs here."""

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        for _, port, event in entries if self.unheard and node in self._here else ():
            if isinstance(event, Opened):
                self._hear(Endpoint(node, port), event.channel.peer)
            elif isinstance(event, Arrived):
                end = Endpoint(node, port)
                on_a_bus = self._ports[end].carrier is Carrier.BUS
                if (peer := fdl.sender_of(event.frame) if on_a_bus else event.peer) is not None:
                    self._hear(end, peer)

    def _hear(self, end: Endpoint, peer: int) -> None:
        port, callers = self._ports[end], self._callers[end]
        if peer in port.peers and port.carrier is not Carrier.MESSAGES:
            self.unheard.discard(port.peers[peer].node)
        elif callers & self.unheard:
            self._connections[end].add(peer)
            if len(self._connections[end]) > len(callers & self._here):
                self.unheard -= callers
