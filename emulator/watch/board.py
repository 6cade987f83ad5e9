"""What each node is doing, as far as its messages show it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from emulator.delays.monitor import Monitor
from emulator.hosts.unit import Entry
from emulator.rig.entry import Rig
from emulator.running import RunningRig
from nodes.fffis import BUS, Function, Nid, State
from nodes.interfaces.dmi import decode_display
from nodes.interfaces.maps import FormatError
from nodes.language import stm
from nodes.language.errors import LanguageError
from nodes.terms import LEVELS, MODES, Level, Mode
from transports.service import Close, Closed, Opened, Received, Send

_TELLING = (Send, Received, Opened, Close, Closed)


class Standing(NamedTuple):
    """An on-board's."""

    mode: Mode
    level: Level
    nid_ntc: int | None


class Board:
    """An observer. `changed` is told a node, what has changed and its new value."""

    def __init__(
        self,
        kinds: Mapping[str, str],
        monitors: Mapping[str, Monitor],
        changed: Callable[[float, str, str, str], None],
        drivers: Mapping[str, str] | None = None,
    ) -> None:
        """`monitors` has the monitor of each node's bus, and `drivers` the on-board that a node gets the
        display of, where that on-board runs elsewhere."""
        self.standings: dict[str, Standing] = {}
        self.states: dict[str, State] = {}
        self._drivers = drivers or {}
        self.kinds = kinds
        self.facts: dict[str, dict[str, str]] = {name: {} for name in kinds}
        self._monitors = monitors
        self._changed = changed
        self._talks: dict[str, tuple[int, set[int]]] = {}
        self._radio_peers: dict[str, set[int]] = {name: set() for name in kinds}

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        for at, port, event in entries:
            if not isinstance(event, _TELLING):
                continue
            if port == BUS and event.channel.sap != Function.ODOMETER and node in self._monitors:
                self._read_bus(self._monitors[node], event, at)
            elif event.channel.port == "dmi" and isinstance(event, Send) and self.kinds[node] == "evc":
                self._read_display(node, event.data, at)
            elif port == "dmi" and isinstance(event, Received) and node in self._drivers:
                self._read_display(self._drivers[node], event.data, at)
            elif port == "radio" and not isinstance(event, (Send, Received)):
                peers = self._radio_peers[node]
                (peers.add if isinstance(event, Opened) else peers.discard)(event.channel.peer)
                self._set(at, node, "radio connections", str(len(peers)))

    def _read_bus(self, monitor: Monitor, event: object, at: float) -> None:
        for name, talk in monitor.stms.items():
            if (talk.state, talk.established) != self._talks.get(name, (State.NP, talk.established)):
                self._talks[name] = talk.state, talk.established.copy()
                self.states[name] = State(talk.state)
                self._set(at, name, "state", self.states[name].name)
                connections = [function.name for function in Function if function in talk.established]
                self._set(at, name, "connections", " ".join(connections) or "none")
        if isinstance(event, Received):
            with suppress(LanguageError):
                status = stm.decode(event.data).find(Nid.STATUS)
                if status and event.channel.peer < 20 and status["M_LEVEL"] < len(LEVELS):
                    mode, level = MODES[status["M_MODESTM"]], LEVELS[status["M_LEVEL"]]
                    self._stand(at, monitor.evc, Standing(mode, level, status.get("NID_NTC")))

    def _read_display(self, node: str, data: bytes, at: float) -> None:
        with suppress(FormatError):
            shown = decode_display(data)
            self._stand(at, node, Standing(shown.mode, shown.level, shown.nid_ntc))
            self.facts[node]["speed"] = f"{shown.speed} km/h"

    def _stand(self, at: float, evc: str, standing: Standing) -> None:
        mode, level, nid_ntc = self.standings[evc] = standing
        self._set(at, evc, "mode", mode)
        self._set(at, evc, "level", level if nid_ntc is None else f"{level} {nid_ntc}")

    def _set(self, at: float, node: str, what: str, value: str) -> None:
        if self.facts[node].get(what) != value:
            self.facts[node][what] = value
            self._changed(at, node, what, value)


def board_for(rig: Rig, running: RunningRig, changed: Callable[[float, str, str, str], None]) -> Board:
    drivers = {
        plan.name: end.node
        for plan in running.plans
        if "dmi" in plan.ports
        for end in plan.ports["dmi"].peers.values()
        if end.node not in running.here
    }
    kinds = {name: entry.kind for name, entry in rig.nodes.items()}
    return Board(kinds, {name: tap.monitor for name, tap in running.taps.items()}, changed, drivers)
