"""Shows a bus's monitor what passes the on-board's other ports: driver, train interface, balises and radio.

They are watched at the on-board if it runs here, and else at the nodes that talk to it.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from emulator.delays.monitor import Monitor
from emulator.delays.on_board import Acted, LevelOrder, Panel, Shown, Signalled, Trackside
from emulator.delays.tap import Tap
from emulator.hosts.plan import NodePlan
from emulator.hosts.unit import Entry, Observer
from emulator.rig.entry import Rig
from emulator.rig.on_board import EvcEntry, stms_of
from nodes.fffis import BUS
from nodes.interfaces import balise as balise_port
from nodes.interfaces import dmi
from nodes.interfaces.maps import FormatError
from nodes.language import balise, lab, radio
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.rbc import RADIO
from nodes.terms import Mode
from transports.balise_coding import CodingError, deshape
from transports.service import Closed, Received, Send, Switch

_TELLING = frozenset((Send, Received, Closed, Switch))
_PORTS = frozenset(("dmi", "tiu1", "tiu2", "tiu4", "balise", RADIO))
_STOPPED = (Mode.NP, Mode.SF, Mode.IS)
_NTC_ANNOUNCED = frozenset(("LE08", "LE09"))

# SUBSET-026 7.4.2 and 7.5.1
_LEVEL_ORDER, _AIRGAP, _CONDITIONAL_LEVEL_ORDER, _INFILL = 41, 44, 46, 136
_NOW = 32767
_REVERSE, _NOMINAL, _BOTH = range(3)


class Surroundings:
    """An observer. It passes each entry on to the bus's `tap`, so that the monitor sees them in order."""

    def __init__(self, monitor: Monitor, tap: Observer, rig: Rig, plans: Iterable[NodePlan]) -> None:
        """`plans` are those of the nodes that it may watch."""
        evc = rig.of_kind(EvcEntry)[monitor.evc]
        on_board = monitor.on_board
        on_board.nid_stms = {name: stm.nid_stm for name, stm in stms_of(monitor.evc, rig).items()}
        declared = "installed_stms" in evc.model_fields_set
        installed = evc.installed_stms if declared else on_board.nid_stms.values()
        on_board.relies_on = set(installed) - set(evc.isolated_stms)
        on_board.stms_by_ntc = evc.stms_by_ntc
        self._monitor = monitor
        self._tap = tap
        self._doors = _doors(monitor.evc, evc.identity, [plan for plan in plans if plan.node])
        self._group: dict[int, balise.Telegram] = {}  # by N_PIG, in the order of passing
        self._signals_by_port: dict[str, set[str]] = {}
        self._readers: dict[tuple[str, bool], Callable[[bytes, str, float], None]] = {
            ("dmi", True): self._read_display,
            ("dmi", False): self._read_action,
            ("tiu1", False): self._read_signals,
            ("tiu2", True): self._read_signals,
            ("tiu4", True): self._read_signals,
            ("balise", False): self._read_telegram,
            (RADIO, False): self._read_radio,
        }

    @property
    def nodes(self) -> set[str]:
        """Those whose ports it watches."""
        return {node for node, _ in self._doors}

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        passed = 0
        own = node == self._monitor.evc  # its outputs count even if nobody is connected
        for number, (at, left_by, happening) in enumerate(entries):
            if type(happening) in _TELLING and (own or left_by):
                event: Any = happening
                port = event.channel.port
                if (node, port) in self._doors and (port != BUS or type(event) is Switch):
                    self._tap(node, entries[passed:number])
                    passed = number
                    self._see(node, port, event, at)
        self._tap(node, entries[passed:])

    def _see(self, node: str, port: str, event: Send | Received | Closed | Switch, at: float) -> None:
        peers, own = self._doors[node, port], node == self._monitor.evc
        if peers is not None and event.channel.peer not in peers:
            return
        if isinstance(event, (Send, Received)):
            if read := self._readers.get((port, isinstance(event, Send) == own)):
                with suppress(LanguageError, FormatError, CodingError):  # it asks and answers nothing
                    read(event.data, port, at)
        elif port == BUS:
            self._monitor.forget_on_board(at)
        elif isinstance(event, Closed) and not own and port not in (RADIO, "balise"):
            self._lose_sight(port, at)

    def _lose_sight(self, port: str, at: float) -> None:
        on_board = self._monitor.on_board
        for signal in self._signals_by_port.pop(port, ()):
            on_board.signals.pop(signal, None)
        if port == "dmi":
            on_board.display = None
        self._monitor.release_responses(at)

    def _read_display(self, data: bytes, port: str, at: float) -> None:
        display = dmi.decode_display(data)
        shown = Shown(
            display.mode,
            display.nid_ntc,
            display.train_data is dmi.Status.VALID,
            display.enabled,
            display.acknowledge,
            not _NTC_ANNOUNCED.isdisjoint(display.symbols),
            display.messages,
            _panel(display),
        )
        if shown != self._monitor.on_board.display:
            if shown.mode in _STOPPED:
                self._monitor.forget_on_board(at)
            self._monitor.see_on_board(shown, at)

    def _read_action(self, data: bytes, port: str, at: float) -> None:
        action, display = dmi.decode_action(data), self._monitor.on_board.display
        if display and action.action in display.enabled:
            self._monitor.see_on_board(Acted(action), at)

    def _read_signals(self, data: bytes, port: str, at: float) -> None:
        message = lab.decode(data)
        if lab.PACKETS[message.nid].name.startswith(f"TIU-{port[-1]}"):
            self._signals_by_port.setdefault(port, set()).update(message.values)
            self._monitor.see_on_board(Signalled(message.values), at)

    def _read_radio(self, data: bytes, port: str, at: float) -> None:
        packets = radio.decode(data).packets
        self._tell(packets, packets, True, at)

    def _read_telegram(self, data: bytes, port: str, at: float) -> None:
        passage = balise_port.decode(data)
        if not isinstance(passage, balise_port.Passage):
            return
        telegram = balise.decode(deshape(passage.telegram).user_data)
        group, header = self._group, telegram.header
        if header["N_PIG"] in group or any(_name(each) != _name(telegram) for each in group.values()):
            group.clear()
        group[header["N_PIG"]] = telegram
        if len(group) <= header["N_TOTAL"]:
            self._tell(telegram.packets, (), False, at)
            return
        first, last = next(iter(group)), header["N_PIG"]
        directions = (_BOTH,) if first == last else (_BOTH, _NOMINAL if first < last else _REVERSE)
        packets = [packet for each in group.values() for packet in each.packets]
        valid = [packet for each in group.values() for packet in _direct(each.packets, directions)]
        group.clear()
        self._tell(packets, valid, False, at)

    def _tell(self, packets: Sequence[Packet], valid: Sequence[Packet], by_radio: bool, at: float) -> None:
        """`valid` are those that the on-board should act on now."""
        about_levels = any(packet.nid in (_LEVEL_ORDER, _CONDITIONAL_LEVEL_ORDER) for packet in packets)
        order = next((_level_order(packet) for packet in valid if packet.nid == _LEVEL_ORDER), None)
        airgap = tuple(
            (packet["NID_NTC"], packet["bits"])
            for packet in valid
            if packet.nid == _AIRGAP and "NID_NTC" in packet
        )
        if about_levels or airgap:
            self._monitor.see_on_board(Trackside(by_radio, about_levels, order, airgap), at)


def surroundings_of(
    rig: Rig, taps: Mapping[str, Tap], plans: Sequence[NodePlan]
) -> dict[str, list[Surroundings]]:
    """For each node, those that must be shown its entries."""
    found: dict[str, list[Surroundings]] = {}
    for tap in {tap.monitor.evc: tap for tap in taps.values()}.values():
        watcher = Surroundings(tap.monitor, tap, rig, plans)
        for node in watcher.nodes | {name for name, each in taps.items() if each is tap}:
            found.setdefault(node, []).append(watcher)
    return found


def _doors(
    evc: str, identity: int, plans: Sequence[NodePlan]
) -> dict[tuple[str, str], Collection[int] | None]:
    """Where the on-board is watched: each node and port, with the peers that stand for it, if not all do."""
    if any(plan.name == evc for plan in plans):
        return {(evc, port): None for port in (*_PORTS, BUS)}
    doors: dict[tuple[str, str], Collection[int] | None] = {}
    for plan in plans:
        for name, port in plan.ports.items():
            peers = [peer for peer, end in port.peers.items() if end.node == evc]
            if name == RADIO and port.listens:
                doors[plan.name, name] = (identity,)
            elif name in _PORTS and peers:
                doors[plan.name, name] = None if len(peers) == len(port.peers) else peers
    return doors


def _panel(display: dmi.Display) -> Panel | None:
    if display.stm is None:
        return None
    try:
        asking = frozenset(each["nid_stm"] for each in display.stm["data_requests"] if each["items"])
        buttons, indicators = dict(display.stm["buttons"]), dict(display.stm["indicators"])
        return Panel(buttons, indicators, dict(display.stm["supervision"]), asking)
    except (KeyError, TypeError, ValueError):
        return None


def _name(telegram: balise.Telegram) -> tuple[int, int]:
    return telegram.header["NID_C"], telegram.header["NID_BG"]


def _direct(packets: Sequence[Packet], directions: Collection[int]) -> list[Packet]:
    """Those for the train's direction that are not infill information (SUBSET-026 3.6.2.3.1)."""
    valid = [packet for packet in packets if packet.get("Q_DIR", _BOTH) in directions]
    return valid[: next((n for n, packet in enumerate(valid) if packet.nid == _INFILL), len(valid))]


def _level_order(packet: Packet) -> LevelOrder:
    levels = (packet.values, *packet["levels"])
    return LevelOrder(packet["D_LEVELTR"] == _NOW, tuple(level.get("NID_NTC") for level in levels))
