"""The metrics of the links: frames, drops, connections, clocks, and which nodes are heard.

The observer only counts. A scrape, on another thread, copies the counts and makes the samples.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from prometheus_client import Metric
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily
from prometheus_client.registry import Collector

from emulator.hosts.plan import Carrier, Endpoint, NodePlan, ports_in_use
from emulator.hosts.unit import Entry, Injected
from emulator.rig.entry import Rig
from emulator.rig.radio import RadioEntry
from nodes.fffis import BUS, Function
from nodes.rbc import RADIO
from transports import fdl
from transports.safe_link.telegram import reason_name
from transports.service import (
    Arrived,
    Channel,
    Close,
    Closed,
    Dropped,
    Open,
    Opened,
    Switch,
    Synchronised,
    Transmit,
)

GONE_AFTER = 5.0
"""Seconds of silence on a bus. An idle connection would have timed out by then."""
OTHER = "other"

_FUNCTIONS = {int(function): function.name for function in Function}
_LOSES_ITS_CONNECTIONS = re.compile(r"(^|, )(crash|restart) ")
_RADIO_REASONS = {  # SUBSET-037 tables 28 to 37
    0: "normal release",
    1: "network error",
    3: "key or safety feature",
    4: "wrong MAC",
    5: "replay",
    6: "wrong direction flag",
    7: "time-out",
    8: "invalid field",
    9: "out of sequence",
    10: "wrong length",
}
_CONNECTION = ("node", "port", "peer", "function")


@dataclass(slots=True)
class _Traffic:
    stations: Mapping[int, str]
    """On a bus, the node at each."""
    frames_out: int = 0
    bytes_out: int = 0
    frames_in: int = 0
    bytes_in: int = 0
    hits: int = 0
    drops: Counter[str] = field(default_factory=Counter)


@dataclass(slots=True)
class _Connections:
    """Those that share their labels."""

    open: set[Channel] = field(default_factory=set)
    lost: bool = False
    retries: int = 0
    ends: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By reason, finality and who decided."""


class LinkMetrics(Collector):
    """An observer, and a collector."""

    def __init__(
        self, rig: Rig, plans: Sequence[NodePlan], on_a_bus: Collection[str], now: Callable[[], float]
    ) -> None:
        self._now = now
        self._heard = dict.fromkeys(on_a_bus, 0.0)
        self._offsets: dict[str, float] = {}
        self._connections: dict[tuple[str, ...], _Connections] = {}
        self._traffic: dict[str, dict[str, _Traffic]] = {plan.name: {} for plan in plans}
        self._peers: dict[tuple[str, str], Mapping[int, str]] = {}
        radios, in_use = rig.of_kind(RadioEntry), ports_in_use(list(plans))
        for plan in plans:
            for name, port in plan.ports.items():
                peers = {peer: end.node for peer, end in port.peers.items()}
                if name == RADIO and plan.name in radios:
                    own = radios[plan.name].etcs_type
                    peers = {each.identity: peer for peer, each in radios.items() if each.etcs_type != own}
                self._peers[plan.name, name] = peers
                if Endpoint(plan.name, name) in in_use:
                    self._traffic[plan.name][name] = _Traffic(peers if port.carrier is Carrier.BUS else {})

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        ports = self._traffic[node]
        for at, port, event in entries:
            traffic = ports.get(port)
            if type(event) is Transmit and traffic:
                traffic.frames_out += 1
                traffic.bytes_out += len(event.frame)
                if traffic.stations:
                    self._hear(node, at)
            elif type(event) is Arrived and traffic:
                traffic.frames_in += 1
                traffic.bytes_in += len(event.frame)
                if traffic.stations and (sender := fdl.sender_of(event.frame)) is not None:
                    self._hear(traffic.stations.get(sender), at)
            elif type(event) is Dropped and traffic:
                traffic.drops[event.cause] += 1
            elif type(event) is Injected:
                if traffic:
                    traffic.hits += 1
                elif event.does == "begins" and _LOSES_ITS_CONNECTIONS.search(event.fault):
                    self._forget(node, self._traffic[node])
            elif type(event) is Synchronised:
                self._offsets[node] = event.offset
            elif type(event) is Switch:
                self._forget(node, (event.channel.port,))
            elif port and isinstance(event, (Open, Opened, Close, Closed)):
                self._follow(node, event)

    def collect(self) -> Iterator[Metric]:
        yield from self._collect_traffic()
        yield from self._collect_connections()
        up = GaugeMetricFamily(
            "etcs_node_up", f"1 if it has sent on its bus in the last {GONE_AFTER:.0f} s.", labels=["node"]
        )
        now = self._now()
        for node, heard in self._heard.items():
            up.add_metric([node], float(now - heard <= GONE_AFTER))
        offsets = GaugeMetricFamily(
            "etcs_clock_offset_seconds", "The bus's reference time less the node's own.", labels=["node"]
        )
        for node, offset in self._offsets.copy().items():
            offsets.add_metric([node], offset)
        yield from (up, offsets)

    def _collect_traffic(self) -> Iterator[Metric]:
        by_direction = ["node", "port", "direction"]
        frames = CounterMetricFamily("etcs_frames", "Frames sent and received.", labels=by_direction)
        octets = CounterMetricFamily("etcs_frame_bytes", "The bytes of those frames.", labels=by_direction)
        drops = CounterMetricFamily(
            "etcs_drops", "What a link or a stack has discarded.", labels=["node", "port", "cause"]
        )
        hits = CounterMetricFamily(
            "etcs_fault_hits", "Frames hit by injected faults.", labels=["node", "port"]
        )
        for node, ports in self._traffic.items():
            for port, traffic in ports.items():
                frames.add_metric([node, port, "tx"], traffic.frames_out)
                frames.add_metric([node, port, "rx"], traffic.frames_in)
                octets.add_metric([node, port, "tx"], traffic.bytes_out)
                octets.add_metric([node, port, "rx"], traffic.bytes_in)
                hits.add_metric([node, port], traffic.hits)
                for cause, count in dict.copy(traffic.drops).items():
                    drops.add_metric([node, port, str(cause)], count)
        yield from (frames, octets, drops, hits)

    def _collect_connections(self) -> Iterator[Metric]:
        opened = GaugeMetricFamily("etcs_connections_open", "Connections that are open.", labels=_CONNECTION)
        retries = CounterMetricFamily(
            "etcs_connection_retries", "Attempts to connect after a failure or a loss.", labels=_CONNECTION
        )
        ends = CounterMetricFamily(
            "etcs_disconnections",
            "Connections and attempts that have ended.",
            labels=[*_CONNECTION, "reason", "final", "initiator"],
        )
        for labels, connections in self._connections.copy().items():
            opened.add_metric(labels, len(connections.open))
            retries.add_metric(labels, connections.retries)
            for why, count in dict.copy(connections.ends).items():
                ends.add_metric([*labels, *why], count)
        yield from (opened, retries, ends)

    def _hear(self, node: str | None, at: float) -> None:
        if node in self._heard:
            self._heard[node] = at

    def _forget(self, node: str, ports: Collection[str]) -> None:
        for labels, connections in self._connections.items():
            if labels[0] == node and labels[1] in ports:
                connections.open.clear()
        if BUS in ports:
            self._offsets.pop(node, None)

    def _follow(self, node: str, event: Open | Opened | Close | Closed) -> None:
        channel = event.channel
        peer = self._peers.get((node, channel.port), {}).get(channel.peer, OTHER)
        function = _FUNCTIONS.get(channel.sap, OTHER) if channel.port == BUS else ""
        connections = self._connections.setdefault((node, channel.port, peer, function), _Connections())
        if isinstance(event, (Open, Opened)):
            connections.retries += connections.lost
            connections.lost = False
            if isinstance(event, Opened):
                connections.open.add(channel)
            return
        connections.open.discard(channel)
        released = channel.port == RADIO and (isinstance(event, Close) or not event.reason)
        connections.lost = not released
        by_peer = isinstance(event, Closed) and event.by_peer
        connections.ends[_reason(event), str(event.final).lower(), "peer" if by_peer else "node"] += 1


def _reason(event: Close | Closed) -> str:
    """From a fixed set, whatever the peer has sent."""
    port = event.channel.port
    if port == RADIO:
        return _RADIO_REASONS.get(event.reason if isinstance(event, Closed) else 0, OTHER)
    if isinstance(event, Close):
        return "application"
    return reason_name(event.reason) if port == BUS else "link"
