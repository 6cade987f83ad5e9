"""Puts a witness beside each relay that runs here."""

from collections.abc import Collection, Mapping, Sequence

from emulator.capture.onlooker import Check
from emulator.capture.witness import Witness
from emulator.delays.tap import Tap
from emulator.hosts.unit import Entry, Observer
from emulator.rig.entry import Rig
from emulator.rig.on_board import EvcEntry, relay_of
from nodes.fffis import ON_BOARD_STATIONS
from nodes.relay import EVC_BUS
from transports import fdl
from transports.service import Arrived, Dropped


def watch_relays(
    rig: Rig, here: Collection[str], taps: Mapping[str, Tap], observers: Sequence[Observer]
) -> list[Observer]:
    """They tell `observers` about the ends that do not run here."""
    relays = {evc: relay_of(evc, rig) for evc in rig.of_kind(EvcEntry)}
    return [_Watch(name, taps[evc], here, observers) for evc, name in relays.items() if name and name in here]


class _Watch:
    def __init__(self, relay: str, tap: Tap, here: Collection[str], observers: Sequence[Observer]) -> None:
        self._relay = relay
        self._here = here
        self._observers = observers
        self._witness = Witness(tap.monitor, tap.stations, self._retell)

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        for at, port, happening in entries if node == self._relay else ():
            if isinstance(happening, Arrived) and (cause := self._follow(port, happening.frame, at)):
                self._tell(node, [(at, port, Dropped(cause, "passed on, but not trusted"))])

    def _follow(self, port: str, frame: bytes, at: float) -> str:
        """What is wrong with the frame, if anything."""
        sender = fdl.sender_of(frame)
        if sender is not None and (sender in ON_BOARD_STATIONS) != (port == EVC_BUS):
            return "station of the other side"
        check = self._witness.see(frame, at)
        return check.value if check.is_wrong or check is Check.UNCHECKED else ""

    def _retell(self, node: str, entries: Sequence[Entry]) -> None:
        if node not in self._here:
            self._tell(node, entries)

    def _tell(self, node: str, entries: Sequence[Entry]) -> None:
        for observer in self._observers:
            observer(node, entries)
