"""Shows a bus's monitor what passes the ports of the nodes that run here.

Each conversation is watched from one end, so each delay is measured on one clock.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from emulator.delays.conversation import CabChanged, HungUp, Party, PoweredUp, Said
from emulator.delays.monitor import Monitor
from emulator.hosts.unit import Entry
from nodes.fffis import BUS, Function, Nid, read_message
from nodes.interfaces.maps import FormatError, unpack_map
from nodes.language import lab
from nodes.language.errors import LanguageError
from nodes.terms import Mode
from transports.service import Close, Closed, Received, Send, Switch

_TELLING = frozenset((Send, Received, Close, Closed, Switch))
_POWER_UP, _POWER_DOWN = 1, 2
_OUT_OF_SERVICE = (Mode.SF, Mode.IS)
"""The on-board then owes the STMs nothing."""


@dataclass
class Tap:
    """An observer for the nodes on one bus."""

    monitor: Monitor
    side: Party
    """The end that the bus is watched from."""
    watchers: tuple[str, ...]
    """The nodes at that end. The first also listens to multicast."""
    stations: Mapping[int, str]
    """The STMs."""
    _cab: int | None = None
    _out_of_service: bool = False
    _powered: set[str] = field(default_factory=set)

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        watching = node in self.watchers
        for at, port, happening in entries:
            if type(happening) not in _TELLING:
                continue
            if port == "power" and isinstance(happening, (Send, Received)):
                self._power(node, happening, at)
            elif not watching:
                continue
            elif isinstance(happening, (Send, Received)):
                if port == BUS:
                    self._message(node, happening, at)
                elif port in ("tiu1", "dmi"):
                    self._train_side(port, happening, at)
            elif port != BUS:
                continue
            elif isinstance(happening, (Close, Closed)):
                self._disconnection(happening, at)
            elif isinstance(happening, Switch) and not happening.on:
                self.monitor.release(None if self.side is Party.EVC else self._own_stm(node), at)
                if node == self.watchers[0]:
                    self.monitor.release("", at)

    def switch(self, stm: str, on: bool, at: float) -> None:
        if not on:
            self._powered.discard(stm)
            self.monitor.release(stm, at)
        elif stm not in self._powered:
            self._powered.add(stm)
            self.monitor.see(stm, PoweredUp(), at)

    def _power(self, node: str, happening: Send | Received, at: float) -> None:
        """An STM takes the message, or the bench sends it from the on-board's side."""
        if isinstance(happening, Received):
            stms = [node] if node in self.monitor.stms else []
        else:
            stms = list(self.monitor.stms) if self.side is Party.EVC and node in self.watchers else []
        with suppress(LanguageError):
            command = lab.decode(happening.data).get("M_POWERUPEVC")
            for stm in stms if command in (_POWER_UP, _POWER_DOWN) else ():
                self.switch(stm, command == _POWER_UP, at)

    def _own_stm(self, node: str) -> str | None:
        return node if node in self.monitor.stms else None

    def _party(self, own: bool) -> Party:
        return Party.EVC if own == (self.side is Party.EVC) else Party.STM

    def _stm(self, happening: Send | Received | Close | Closed) -> str | None:
        channel = happening.channel
        return self.stations.get(channel.peer if self.side is Party.EVC else channel.station)

    def _message(self, node: str, happening: Send | Received, at: float) -> None:
        function = happening.channel.sap
        stm = self._stm(happening)
        if self._out_of_service:
            return
        if stm is None and (function != Function.ODOMETER or node != self.watchers[0]):
            return
        try:
            packets = read_message(happening.data).packets
        except LanguageError:
            return  # nothing is owed for it, and it answers nothing
        by = self._party(isinstance(happening, Send))
        if by is Party.STM:  # a report that comes with a request says in which state it is made
            packets = tuple(
                sorted(packets, key=lambda packet: packet.nid not in (Nid.VERSION, Nid.STATE_REPORT))
            )
        for packet in packets:
            self.monitor.see(stm, Said(by, function, packet), at)

    def _disconnection(self, happening: Close | Closed, at: float) -> None:
        if stm := self._stm(happening):
            own = isinstance(happening, Close) or not happening.by_peer
            self.monitor.see(stm, HungUp(self._party(own), happening.channel.sap), at)

    def _train_side(self, port: str, happening: Send | Received, at: float) -> None:
        from_evc = self._party(isinstance(happening, Send)) is Party.EVC
        try:
            if port == "dmi" and from_evc:
                display = unpack_map(happening.data)
                for talk in self.monitor.stms.values():
                    talk.train_data_valid = display.get("train_data") == "valid"
                self._out_of_service = display.get("mode") in _OUT_OF_SERVICE
                if self._out_of_service:
                    self.monitor.release(None, at)
            elif port == "tiu1" and (message := lab.decode(happening.data)).nid == lab.TIU_1_I_1:
                before, self._cab = self._cab, message["M_CAB_ST"] or self._cab  # 0 leaves it as it is
                if before not in (None, self._cab):
                    for stm in self.monitor.stms:
                        self.monitor.see(stm, CabChanged(), at)
        except (LanguageError, FormatError):
            return
