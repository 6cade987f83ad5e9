"""The bench as the device's power supply, and the connections that come and go with it."""

from collections.abc import Collection, Generator, Mapping

from emulator.bench import steps
from emulator.bench.kinds import KINDS
from emulator.bench.means import POWER, Means
from emulator.bench.outside import Outside
from emulator.bench.players.operator import Operator, outcome_of
from emulator.bench.stage import Activity, Failure, Moment, Observation, Stage
from nodes.language import lab
from nodes.language.packet import Packet
from transports.service import Channel, Closed, Open, Opened

_DIAL_TIME = 10.0
_BOOT_TIME = 120.0  # SUBSET-059 4.3.1.2
_SIGNALS = {
    POWER: (lab.SIM_2, "M_POWERUPEVC"),
    "failure": (lab.SIM_3, "M_SYSTEMFAILURE"),
    "isolation": (lab.SIM_5, "M_ISOLATION_CM"),
}


class Unanswered(Failure):
    def __init__(self, port: str, seconds: float) -> None:
        super().__init__(f"its {port} port did not answer within {seconds:g} s")
        self.port = port


class PlayedSupply:
    def __init__(
        self, stage: Stage, ports: Collection[str], means: Means, operator: Operator, outside: Outside
    ) -> None:
        self._stage = stage
        self._ports = ports
        self._means = means
        self._operator = operator
        self._outside = outside
        self._connected: set[str] = set()
        self._off = not means.switches_itself

    def follow(self, event: Opened | Closed) -> None:
        port = event.channel.port
        if isinstance(event, Opened):
            self._connected.add(port)
            return
        self._connected.discard(port)
        self._forget_states(port)
        if not self._off or (port == POWER and self._means.switches_itself):
            raise Failure(f"the connection to the device's {port} port dropped")

    def begin(self) -> Generator[float, None, None]:
        """A device that is switched in another way is called once it is on."""
        if self._means.switches_itself:
            yield from self._connect(_DIAL_TIME)

    def switch(self, step: steps.Power) -> Activity:
        on, commands, moment = step.power == "on", self._means.commands, None
        self._off |= not on
        if self._means.switches_itself:
            moment = self.signal({POWER: on})
        elif not commands:
            yield from self._operator.perform(step)
        elif command := (commands.on or commands.command) if on else commands.off:
            for port in self._ports if commands.command else ():  # they drop only after the checks have begun
                self._forget_states(port)
            yield from outcome_of(self._outside.call(command), self._stage)
        if on and self._off:
            if not self._connected.issuperset(self._ports):
                yield from self._connect(_BOOT_TIME)
            self._off = False
        return moment

    def signal(self, signals: Mapping[str, bool | None]) -> Moment | None:
        """A device without the port has had no signal that would need withdrawing."""
        sent = []
        for name, on in signals.items():
            if on is not None and POWER in self._ports:
                nid, variable = _SIGNALS[name]
                values = {"T_TEST": round(self._stage.now * 100), variable: 1 if on else 2}
                sent.append(self._stage.send(Channel(POWER), lab.encode(Packet(nid, values))))
        return sent[0] if sent else None

    def _forget_states(self, port: str) -> None:
        """What the device showed there holds no longer."""
        for kind in KINDS.values():
            if kind.is_state and kind.port == port and self._stage.latest(kind.via, kind.name):
                self._stage.observe(Observation(self._stage.now, kind.via, kind.name, {}))

    def _connect(self, seconds: float) -> Generator[float, None, None]:
        stage, deadline = self._stage, self._stage.now + seconds
        stage.out += [Open(Channel(port, 0)) for port in self._ports]
        while lacking := [port for port in self._ports if port not in self._connected]:
            if stage.now >= deadline:
                raise Unanswered(lacking[0], seconds)
            yield deadline
