"""Runs a rig freely, with its delays measured and a trace written."""

from collections import deque
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

import trio

from emulator.capture.relays import watch_relays
from emulator.delays.buses import taps_for
from emulator.delays.monitor import Measurement
from emulator.delays.summary import Summary
from emulator.delays.surroundings import surroundings_of
from emulator.errors import InputError, first_of
from emulator.faults.fault import Fault, read_fault
from emulator.faults.injector import MAX_FAULTS, Injector
from emulator.hosts.plan import Endpoint, Transport
from emulator.hosts.real_time import RealTimeHost
from emulator.hosts.simulated import EPOCH, SimulatedHost
from emulator.hosts.unit import Entry, MakeUnit, Observer, Unit
from emulator.rig.entry import Rig
from emulator.rig.file import transport_for
from emulator.trace.file import TraceWriter
from emulator.waiting import Waiting
from nodes.node import Finished
from nodes.settings import suggestion
from transports.links.sockets import Address
from transports.service import NEVER

_ROUND = 0.25
"""How often, on the rig's clock, overdue answers are looked for and the trace is flushed."""


class RunningRig:
    """Binds its sockets when it is made. Use it in a `with` block.

    Public are `run`, `stop`, `now`, `record`, `inject`, `faults`, `clear_faults`, `failures` and
    `summary.violations`.
    """

    def __init__(
        self,
        rig: Rig,
        transport: Transport | str | None = None,
        *,
        only: Collection[str] = (),
        with_faults: bool = False,
    ) -> None:
        """`with_faults` lets faults be injected while it runs, which costs a little time for each frame."""
        transport = transport_for(rig, transport)
        self.here = _nodes_here(rig, transport, only)
        self.simulated = transport is Transport.SIM
        self.summary = Summary()
        self.failures: dict[str, str] = {}
        """Why a node gave up its journey."""
        self.on_delay: list[Callable[[Measurement], None]] = [self.summary.add]
        self.on_round: list[Callable[[float], None]] = []
        self.taps = taps_for(rig, self.here, self._measured)
        self.observers: list[Observer] = [self._follow]
        self.observers += watch_relays(rig, self.here, self.taps, self.observers)
        self._monitors = list({id(tap): tap.monitor for tap in self.taps.values()}.values())
        self.unfinished = {name for name in self.here if rig.nodes[name].finishes}
        """The nodes whose journeys it ends with."""
        self._stopped = False

        epoch = EPOCH if self.simulated else datetime.now(UTC)
        # Real nodes must not repeat their random numbers from one run to the next (SUBSET-057 5.3.1.2).
        seed = rig.seed if self.simulated else f"{rig.seed}/{epoch.isoformat()}"
        self.plans = plans = [rig.plan(name, seed, epoch, name in self.here) for name in rig.nodes]
        self._surroundings = surroundings_of(rig, self.taps, plans)
        self._about = {"rig": rig.document.path.name, "transport": str(transport), "seed": rig.seed}
        self._about["started"] = epoch.isoformat()
        self._close = ExitStack()
        self._host: SimulatedHost | RealTimeHost
        self._injector = Injector(plans, transport, rig.seed) if with_faults or rig.faults else None
        make_unit: MakeUnit = self._injector.unit if self._injector else Unit
        self.waiting = waiting = Waiting(rig, self.here, plans, self.taps)
        if self.simulated:
            self._host = SimulatedHost(plans, self.observers, make_unit)
        else:
            self._host = self._close.enter_context(
                RealTimeHost(plans, transport, self.observers, make_unit, waiting.roll_call, waiting.held)
            )
        self._timeline = [fault for fault in rig.faults if fault.node in (None, *self.here)]
        self._orders: deque[Fault | None] = deque()  # None clears
        if self._injector:
            self._injector.on_change = self._host.refresh

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close.close()

    @property
    def addresses(self) -> dict[Endpoint, Address]:
        return self._host.wiring.addresses if isinstance(self._host, RealTimeHost) else {}

    def take_lateness(self) -> float:
        """The most that a timer or a frame has waited since this was last called."""
        return self._host.take_lateness() if isinstance(self._host, RealTimeHost) else 0.0

    def now(self) -> float:
        return self._host.now()

    def record(self, trace: str | Path, command: str = "") -> None:
        """`command` repeats the run."""
        about = self._about | ({"command": command} if command else {})
        writer = self._close.enter_context(TraceWriter(Path(trace), about, self.plans, self.here))
        self.observers.insert(0, writer)
        self.on_delay.append(writer.add_delay)
        if not self.simulated:
            self.on_round.append(lambda now: writer.flush())

    def run(self, until: float = NEVER) -> None:
        """Returns when every journey has ended, the rig's clock reads `until`, or `stop` was called."""
        host = self._host
        self._obey()
        if isinstance(host, RealTimeHost):
            try:
                trio.run(self._run_in_real_time, host, until)
            except BaseExceptionGroup as group:
                raise first_of(group) from None
            for name in self.waiting.held:
                self.failures[name] = (
                    f"it was still waiting for {', '.join(self.waiting.missing) or 'its peers'}"
                )
        else:
            while not self._stopped and host.now() < until:
                host.run(min(until, host.now() + 4 * _ROUND))
                self._make_round()
        self._make_round()

    def stop(self) -> None:
        """Safe in a signal handler, and from another thread."""
        self._stopped = True

    def inject(self, fault: Fault | Mapping[str, Any]) -> None:
        """Safe from another thread. It takes effect within a round, or when `run` is next called."""
        if self._injector is None:
            raise InputError("this rig was not made `with_faults`")
        fault = read_fault(fault)
        self._injector.check(fault, self.now())
        if len(self._orders) >= MAX_FAULTS:
            raise InputError("faults are coming in faster than they are taken")
        self._orders.append(fault)

    def clear_faults(self) -> None:
        """Safe from another thread."""
        self._orders.append(None)

    def faults(self) -> list[str]:
        """Those that are on, or still to come."""
        return [str(active.fault) for active in self._injector.current(self.now())] if self._injector else []

    def _obey(self) -> None:
        while self._injector and self._timeline:
            self._injector.inject(self._timeline.pop(0), 0.0)
        while self._injector and self._orders:
            if fault := self._orders.popleft():
                self._injector.inject(fault, self.now())
            else:
                self._injector.clear(self.now())

    async def _run_in_real_time(self, host: RealTimeHost, until: float) -> None:
        async def make_rounds() -> None:
            while not self._stopped:
                await trio.sleep(_ROUND)
                self.waiting.follow(host)
                self._make_round()
            host.stop()

        async with trio.open_nursery() as nursery:
            nursery.start_soon(make_rounds)
            await host.run(until)
            nursery.cancel_scope.cancel()

    def _make_round(self) -> None:
        self._obey()
        now = self.now()
        for monitor in self._monitors:
            monitor.expire(now)
        for callback in self.on_round:
            callback(now)

    def _measured(self, delay: Measurement) -> None:
        for callback in self.on_delay:
            callback(delay)

    def _follow(self, node: str, entries: Sequence[Entry]) -> None:
        for watcher in self._surroundings.get(node, ()):
            watcher(node, entries)
        if node in self.unfinished:
            for _, _, event in entries:
                if isinstance(event, Finished):
                    self.unfinished.discard(node)
                    if event.failure:
                        self.failures[node] = event.failure
                    self._stopped |= not self.unfinished


def _nodes_here(rig: Rig, transport: Transport, only: Collection[str]) -> list[str]:
    for name in only:
        if name not in rig.nodes:
            raise InputError(f"--only: the rig has no node {name}{suggestion(name, rig.nodes)}")
    if only and transport is Transport.SIM:
        raise InputError("--only needs udp or tcp: a simulation runs whole, in one process")
    here = [name for name, entry in rig.nodes.items() if not entry.external and (not only or name in only)]
    if not here:
        raise InputError(f"{rig.document.path}: nothing to run here, since every node is external")
    return here
