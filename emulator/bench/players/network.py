"""The bench as the network: it faults its own end of each link, and overhears what the device sends."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from emulator.bench import steps
from emulator.bench.case_fault import BENCH, CLOCK, DEVICE
from emulator.bench.kinds import COMMANDS, RADIO, SAPDU, TELEGRAM
from emulator.bench.players.bus import BusView
from emulator.bench.players.clock import SteeredStack
from emulator.bench.players.stm import bus_port
from emulator.bench.stage import Activity, Inconclusive, Moment, Observation, Stage
from emulator.faults.fault import Fault
from emulator.faults.injector import Injector
from emulator.hosts.plan import NodePlan, Transport
from emulator.hosts.unit import Injected, Observer, Runnable, Unit
from nodes.fffis import BUS, Function
from transports import euroradio, fdl
from transports.bus import REFERENCE_TIME_SAP
from transports.links import Link
from transports.safe_link.telegram import COMMAND_MASK, Command
from transports.service import EVERYONE, NEVER, Arrived, Dropped, LinkEvent, Stack

LOOK_AGAIN = 0.05
"""A hit, and a frame that the safety layers keep to themselves, are no events of the bench's node."""


class Ends(NamedTuple):
    bench: str
    device: str
    transport: Transport
    seed: str


class PlayedNetwork:
    def __init__(self, stage: Stage, ends: Ends, views: Mapping[str, BusView]) -> None:
        """`views` are those of the bench's bus ports."""
        self._stage = stage
        self._ends = ends
        self._views = views
        self._observers: Sequence[Observer] = ()
        self._injector: Injector | None = None
        self._unit: _BenchUnit | None = None

    def unit(self, plan: NodePlan, observers: Sequence[Observer]) -> Runnable:
        """For the host to make its units with. A virtual device is left alone, as a real one is."""
        if plan.name != self._ends.bench:
            return Unit(plan, observers)
        self._observers = observers
        self._injector = Injector([plan], self._ends.transport, self._ends.seed)
        self._unit = _BenchUnit(self._injector.unit(plan, observers), self._overhear)
        return self._unit

    def perform(self, step: steps.Fault, restart: Callable[[], None]) -> Activity:
        stage, fault = self._stage, step.fault
        stage.faults.append(fault)
        if fault.node:
            for observer in self._observers:
                observer(self._ends.bench, [(stage.now, "", Injected(str(fault), "begins"))])
            if fault.restart:
                restart()
            else:
                self._steer(fault)
            return None
        assert self._injector
        active = self._injector.inject(self._placed(step), stage.now)
        deadline = min(stage.now + step.within.seconds, active.ends)
        while active.hit_at == NEVER:
            if stage.now >= deadline:
                hit = f"only {active.hits} of {fault.count} frames" if active.hits else "no frame"
                raise Inconclusive(f"the fault ({fault}) hit {hit}")
            yield deadline
        return Moment(active.hit_at)

    def _steer(self, fault: Fault) -> None:
        assert self._unit
        now = self._stage.now
        until = NEVER if fault.lasting is None else now + fault.lasting
        self._unit.clock.steer(-1 if fault.rate is None else fault.rate, now, until)

    def _placed(self, step: steps.Fault) -> Fault:
        fault, names = step.fault, {BENCH: self._ends.bench, DEVICE: self._ends.device}
        port, sap = bus_port(step.stm_number) if step.ports == (BUS,) else fault.port, None
        if step.interface == CLOCK:
            sap = REFERENCE_TIME_SAP
        elif port and not fault.port:
            sap = int(self._views[port].function(step.interface))
        sender, receiver = names.get(fault.sender or ""), names.get(fault.receiver or "")
        return fault.model_copy(
            update={"sender": sender, "receiver": receiver, "between": None, "port": port, "sap": sap}
        )

    def _overhear(self, port: str, event: Arrived) -> None:
        if port == RADIO:
            frame = euroradio.describe(event.frame)
            values = {"kind": str(frame.kind), "reason": frame.reason, "sub_reason": frame.sub_reason}
            known = {key: value for key, value in values.items() if value is not None}
            self._stage.observe(Observation(event.at, RADIO, SAPDU, known))
        elif (view := self._views.get(port)) and (telegram := _telegram(event.frame)):
            sap, content = telegram
            lane = steps.lane_of(view.via(sap), view.number)
            self._stage.observe(Observation(event.at, lane, TELEGRAM, content))


def _telegram(data: bytes) -> tuple[int, dict[str, object]] | None:
    """The SAP and the values of one that is on a connection."""
    try:
        frame = fdl.decode(data)
        sap, command = Function(frame.dsap), Command(frame.data[1] & COMMAND_MASK)
        values: dict[str, object] = {"command": COMMANDS[command]}
        if command is Command.DISCONNECT:
            values |= {"final": frame.data[2] == 0, "reason": frame.data[3]}
    except (ValueError, LookupError):
        return None
    return None if frame.receiver == EVERYONE else (sap, values)


class _BenchUnit:
    """Overhears each frame before any fault has hit it."""

    clock: SteeredStack

    def __init__(self, unit: Runnable, overhear: Callable[[str, Arrived], None]) -> None:
        self._unit = unit
        self._overhear = overhear

    @property
    def deadline(self) -> float:
        return self._unit.deadline

    def attach(self, port: str, stack: Stack, link: Link) -> None:
        if port == BUS:
            stack = self.clock = SteeredStack(stack)
        self._unit.attach(port, stack, link)

    def deliver(self, port: str, event: LinkEvent | Dropped, now: float) -> None:
        if isinstance(event, Arrived):
            self._overhear(port, event)
        self._unit.deliver(port, event, now)

    def tick(self, now: float) -> None:
        self._unit.tick(now)
