"""Hands faults to the units of one host."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from random import Random

from emulator.errors import InputError
from emulator.faults.fault import Fault
from emulator.faults.link import Active, Place
from emulator.faults.unit import FaultyUnit
from emulator.hosts.plan import Carrier, Endpoint, NodePlan, Port, Transport
from emulator.hosts.unit import Injected, Observer
from nodes.settings import suggestion
from transports.service import NEVER

MAX_FAULTS = 1000
"""That are on, or still to come."""


def mistakes(
    fault: Fault, ports: Mapping[str, Mapping[str, Port]], real: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Each key that cannot work, and why. `ports` has those of every node."""
    for key, names in fault.nodes_named().items():
        for name in names:
            if name not in ports:
                yield key, f"no node is called {name}{suggestion(name, ports)}"
    if fault.node in real:
        yield fault.verb, f"{fault.node} does not run here, so only its links can be faulted"
    named = [name for names in fault.nodes_named().values() for name in names if name in ports]
    known = {port for name in named or ports for port in ports[name]}
    if fault.port and fault.port not in known:
        yield "port", f"no such port here{suggestion(fault.port, known)}"
    if len(set(named)) == 2:
        one, other = (_bus_peers(ports[name]) for name in named)
        if named[1] not in one and (through := min(one & other, default=None)):
            problem = f"{' and '.join(named)} are linked through {through}: name it in place of one of them"
            yield "between" if fault.between else "to", problem


def _bus_peers(ports: Mapping[str, Port]) -> set[str]:
    return {end.node for port in ports.values() if port.carrier is Carrier.BUS for end in port.peers.values()}


class Injector:
    def __init__(self, plans: list[NodePlan], transport: Transport, seed: object) -> None:
        self.on_change: Callable[[], None] = lambda: None
        """For the host to read the units' deadlines again."""
        self._plans = {plan.name: plan for plan in plans}
        self._transport = transport
        self._seed = seed
        self._units: dict[str, FaultyUnit] = {}
        self._observers: Sequence[Observer] = ()
        self._faults: list[Active] = []
        self._link_faults: list[Active] = []
        self._injected = 0

    def unit(self, plan: NodePlan, observers: Sequence[Observer]) -> FaultyUnit:
        """For the host to make its units with."""
        self._observers = observers
        unit = self._units[plan.name] = FaultyUnit(
            plan, observers, partial(self._place, plan), self._link_faults
        )
        return unit

    def check(self, fault: Fault, now: float) -> None:
        ports = {name: plan.ports for name, plan in self._plans.items()}
        real = [name for name, plan in self._plans.items() if not plan.node]
        for key, problem in mistakes(fault, ports, real):
            raise InputError(f"{key}: {problem}")
        if len(self.current(now)) >= MAX_FAULTS:
            raise InputError(f"there are already {MAX_FAULTS} faults")

    def inject(self, fault: Fault, now: float) -> Active:
        self._injected += 1
        begins = now + fault.at
        ends = NEVER if fault.lasting is None else begins + fault.lasting
        active = Active(fault, begins, ends, Random(f"{self._seed}/fault {self._injected}"))
        self._faults[:] = [*self.current(now), active]
        self._link_faults[:] = [each for each in self._faults if each.fault.node is None]
        self._schedule(active)
        entry = now, "", Injected(str(fault), f"is set for {begins:.3f} s" if fault.at else "is set")
        for observer in self._observers:
            observer(next(iter(self._units)), [entry])
        return active

    def current(self, now: float) -> list[Active]:
        """Those that are on, or still to come."""
        return [
            each for each in self._faults if now < each.begins or (each.is_on(now) and not each.fault.restart)
        ]

    def clear(self, now: float) -> None:
        """Ends every fault. A crashed node restarts."""
        for active in self.current(now):
            active.ends = now
            self._schedule(active)
        for observer in self._observers:
            observer(next(iter(self._units)), [(now, "", Injected("every fault", "ends"))])

    def _schedule(self, active: Active) -> None:
        for name, unit in self._units.items():
            if active.fault.node == name or active.fault.partition:
                unit.schedule(active)
        self.on_change()

    def _place(self, plan: NodePlan, name: str) -> Place:
        port = plan.ports[name]
        here = [other for other in self._plans.values() if other.node]
        called = any(
            Endpoint(plan.name, name) in each.peers.values()
            for other in here
            for each in other.ports.values()
        )
        is_stream = port.carrier is Carrier.STREAM or self._transport is Transport.TCP
        return Place(plan.name, name, port, is_stream, {other.name for other in here}, called)
