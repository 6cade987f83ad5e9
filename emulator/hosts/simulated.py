"""The host for simulated time."""

from collections.abc import Sequence
from datetime import UTC, datetime
from functools import partial

from emulator.hosts.plan import Carrier, Endpoint, NodePlan, Port, ports_in_use
from emulator.hosts.timers import Timers
from emulator.hosts.unit import MakeUnit, Observer, Runnable, Unit
from transports.links import Deliver
from transports.links.event_queue import EventQueue
from transports.links.sim import (
    ETHERNET_BYTE_TIME,
    PROFIBUS_BYTE_TIME,
    Medium,
    SimDatagramLink,
    SimStreamLink,
)
from transports.service import NEVER, Dropped, LinkEvent

EPOCH = datetime(2020, 1, 1, tzinfo=UTC)
"""When every simulation starts, so that a seed alone decides its bytes."""


class SimulatedHost:
    def __init__(
        self, plans: list[NodePlan], observers: Sequence[Observer], make_unit: MakeUnit = Unit
    ) -> None:
        self._queue = EventQueue()
        self._timers = Timers(self._queue, self.now)
        self._buses: dict[Endpoint, Medium] = {}
        units = {plan.name: make_unit(plan, observers) for plan in plans if plan.node}
        times = {plan.name: plan.processing_time for plan in plans}
        ports = ports_in_use(plans)
        links = {}
        for endpoint, port in ports.items():
            unit = units[endpoint.node]
            deliver = partial(self._deliver, unit, endpoint.port)
            links[endpoint] = self._link(endpoint, port, times[endpoint.node], deliver)
            unit.attach(endpoint.port, port.stack, links[endpoint])
        for endpoint, port in ports.items():
            for peer, other in port.peers.items():
                links[endpoint].add_peer(peer, links[other])  # type: ignore[arg-type]
        self._units = units.values()
        self.refresh()

    def now(self) -> float:
        return self._queue.now

    def run(self, until: float = NEVER) -> None:
        """Returns at that time, when stopped, or when nothing is left to happen."""
        self._queue.run(until)

    def refresh(self) -> None:
        """Reads the units' deadlines again, after something other than the host has changed them."""
        for unit in self._units:
            self._timers.follow(unit)

    def stop(self) -> None:
        self._queue.stopped = True

    def _link(
        self, endpoint: Endpoint, port: Port, processing_time: float, deliver: Deliver
    ) -> SimDatagramLink | SimStreamLink:
        if port.carrier is Carrier.STREAM:
            return SimStreamLink(self._queue, processing_time, port.framer, deliver)
        if port.carrier is Carrier.MESSAGES:
            return SimDatagramLink(self._queue, Medium(ETHERNET_BYTE_TIME), processing_time, deliver)
        stations = [endpoint, *port.peers.values()]
        shared = [self._buses[station] for station in stations if station in self._buses]
        bus = shared[0] if shared else Medium(PROFIBUS_BYTE_TIME)
        self._buses.update(dict.fromkeys(stations, bus))
        return SimDatagramLink(self._queue, bus, processing_time, deliver)

    def _deliver(self, unit: Runnable, port: str, event: LinkEvent | Dropped) -> None:
        unit.deliver(port, event, self._queue.now)
        self._timers.follow(unit)
