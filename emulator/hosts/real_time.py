"""The host for real time: trio tasks on UDP and TCP sockets."""

from collections.abc import Collection, Sequence
from functools import partial
from time import perf_counter
from typing import Self

import trio

from emulator.hosts.plan import NodePlan, Transport
from emulator.hosts.roll_call import RollCall
from emulator.hosts.timers import Timers
from emulator.hosts.unit import MakeUnit, Observer, Runnable, Unit
from emulator.hosts.wiring import Wiring
from transports.links.event_queue import EventQueue
from transports.service import NEVER, Arrived, Dropped, LinkEvent


class RealTimeHost:
    """Binds its sockets when it is made, and closes them when its `with` block ends."""

    def __init__(
        self,
        plans: list[NodePlan],
        transport: Transport,
        observers: Sequence[Observer],
        make_unit: MakeUnit = Unit,
        roll_call: RollCall | None = None,
        held: Collection[str] = (),
    ) -> None:
        """The nodes in `held` listen, but start only at `release`."""
        self._held = list(held)
        self._released = trio.Event()
        self._units = {plan.name: make_unit(plan, observers) for plan in plans if plan.node}
        self._running: list[Runnable] = []
        self._queue = EventQueue()
        self._timers = Timers(self._queue, self.now)
        self._alarm = trio.CancelScope()
        self._alarm_at = -NEVER  # unless the alarm is waited for
        self._longest_wait = self._reading_since = 0.0
        self._scope = trio.CancelScope()
        self._started: float | None = None
        self.wiring = Wiring(plans, transport, roll_call, self.now)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.wiring.close()

    def now(self) -> float:
        return 0.0 if self._started is None else perf_counter() - self._started

    async def run(self, until: float = NEVER) -> None:
        """Returns at that time, or when stopped. A host runs once."""
        self._started = perf_counter()
        self._scope.relative_deadline = until
        with self._scope:
            async with trio.open_nursery() as nursery:
                self._start([name for name in self._units if name not in self._held], nursery)
                nursery.start_soon(self._keep_time)
                self.wiring.start_roll_call(nursery)
                if self._held:
                    await self._released.wait()
                    self._start(self._held, nursery)

    def release(self) -> None:
        self._released.set()

    def refresh(self) -> None:
        """Reads the units' deadlines again, after something other than the host has changed them."""
        for unit in self._running:
            self._timers.follow(unit)
        self._set_alarm()

    def take_lateness(self) -> float:
        """The most that a timer or a frame has waited for it since this was last called."""
        lateness = max(self._timers.lateness, self._longest_wait)
        self._timers.lateness = self._longest_wait = 0.0
        return lateness

    def stop(self) -> None:
        self._scope.cancel()

    def _start(self, nodes: Collection[str], nursery: trio.Nursery) -> None:
        units = {name: self._units[name] for name in nodes}
        for endpoint, port in self.wiring.ports.items():
            if unit := units.get(endpoint.node):
                deliver = partial(self._deliver, unit, endpoint.port)
                unit.attach(endpoint.port, port.stack, self.wiring.link(endpoint, port, deliver, nursery))
        for unit in units.values():
            unit.tick(self.now())
        self._running += units.values()
        self._reading_since = self.now()
        self.refresh()

    def _deliver(self, unit: Runnable, port: str, event: LinkEvent | Dropped) -> None:
        now = self.now()
        unit.deliver(port, event, now)
        if isinstance(event, Arrived) and event.at > self._reading_since:
            self._longest_wait = max(self._longest_wait, now - event.at)
        self._timers.follow(unit)
        self._queue.run(self.now())  # so that a crowd of frames holds up no cyclic message
        self._set_alarm()

    def _set_alarm(self) -> None:
        if self._queue.next_time < self._alarm_at:
            self._alarm_at = self._queue.next_time
            self._alarm.deadline = trio.current_time() + self._alarm_at - self.now()

    async def _keep_time(self) -> None:
        while True:
            try:
                with trio.CancelScope() as self._alarm:
                    self._alarm_at = NEVER
                    self._set_alarm()
                    await trio.sleep_forever()
            finally:
                self._alarm_at = -NEVER
            self._queue.run(self.now())
