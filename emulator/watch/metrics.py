"""The Prometheus metrics of a running rig."""

from collections.abc import Iterator, Mapping
from functools import partial

from prometheus_client import CollectorRegistry, Gauge, Histogram, Info, Metric
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from emulator.delays.conversation import Party
from emulator.delays.table import DELAYS
from emulator.rig.entry import Rig
from emulator.running import RunningRig
from emulator.watch.board import Board
from emulator.watch.delay_metrics import BUCKETS, DelayMetrics, new_registry
from emulator.watch.link_metrics import LinkMetrics


def watch(rig: Rig, running: RunningRig, board: Board) -> CollectorRegistry:
    """Follows the rig from now on. `board` must be among its observers."""
    registry = new_registry()
    delays = DelayMetrics(registry)
    for name, tap in running.taps.items():
        party = Party.EVC if name == tap.monitor.evc else Party.STM
        for delay in DELAYS.values():
            if delay.party is party:
                delays.declare(delay.name, name, rig.limits[delay.name])
    running.on_delay.append(delays.add)

    links = LinkMetrics(rig, running.plans, running.taps, running.now)
    running.observers.append(links)
    registry.register(links)
    registry.register(_States(board))
    nodes = Info("etcs_node", "The rig's nodes.", ("node",), registry=registry)
    for name, entry in rig.nodes.items():
        nodes.labels(name).info({"kind": entry.kind, "here": str(name in running.here).lower()})
    if awaited := running.waiting.missing:
        text = "1 for a node whose host does not answer."
        absent = Gauge("etcs_node_missing", text, ("node",), registry=registry)
        for name in awaited:
            absent.labels(name).set_function(partial(_is_missing, running, name))
    lateness = _Lateness(registry)
    running.on_round.append(lambda now: lateness.add(running.take_lateness()))
    return registry


def _is_missing(running: RunningRig, node: str) -> float:
    return float(node in running.waiting.missing)


class _States(Collector):
    """Each is a number, the standard's code, so that nothing a device says becomes a label."""

    def __init__(self, board: Board) -> None:
        self._board = board

    def collect(self) -> Iterator[Metric]:
        standings = self._board.standings.copy().items()
        modes = {node: each.mode.code for node, each in standings}
        yield _by_node("etcs_mode", "The on-board's mode, as M_MODESTM. No Power is 16.", modes)
        levels = {node: each.level.code for node, each in standings}
        yield _by_node("etcs_level", "The on-board's level, as M_LEVEL.", levels)
        systems = {node: each.nid_ntc for node, each in standings if each.nid_ntc is not None}
        yield _by_node("etcs_ntc", "In level NTC, its NID_NTC.", systems)
        yield _by_node("etcs_stm_state", "The STM's state, as NID_STMSTATE.", self._board.states.copy())


def _by_node(name: str, text: str, values: Mapping[str, int]) -> Metric:
    family = GaugeMetricFamily(name, text, labels=["node"])
    for node, value in values.items():
        family.add_metric([node], int(value))
    return family


class _Lateness:
    def __init__(self, registry: CollectorRegistry) -> None:
        self._rounds = Histogram(
            "etcs_lateness_seconds",
            "The most that a timer or a frame waited for the emulator, in each quarter of a second.",
            registry=registry,
            buckets=BUCKETS,
        )
        self._worst = 0.0
        worst = Gauge("etcs_lateness_worst_seconds", "The most that any has waited.", registry=registry)
        worst.set_function(lambda: self._worst)

    def add(self, seconds: float) -> None:
        self._rounds.observe(seconds)
        self._worst = max(self._worst, seconds)
