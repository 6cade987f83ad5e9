"""Ticks each unit at its deadline, in real or in simulated time."""

from collections import defaultdict

from emulator.hosts.unit import Runnable
from transports.links import Clock
from transports.links.event_queue import EventQueue
from transports.service import NEVER


class Timers:
    def __init__(self, queue: EventQueue, clock: Clock) -> None:
        self.lateness = 0.0
        """The most that a tick has been late."""
        self._queue = queue
        self._clock = clock
        self._due: defaultdict[Runnable, float] = defaultdict(lambda: NEVER)

    def follow(self, unit: Runnable) -> None:
        """After anything that may have brought its deadline forward."""
        if unit.deadline < self._due[unit]:
            due = self._due[unit] = min(max(unit.deadline, self._clock()), self._due[unit])
            self._queue.schedule(due, self._tick, unit)

    def _tick(self, unit: Runnable) -> None:
        due = self._queue.now
        if self._due[unit] != due:  # an earlier deadline has replaced this one
            return
        self._due[unit] = NEVER
        now = self._clock()
        if unit.deadline <= now:
            if now - due > self.lateness:
                self.lateness = now - due
            unit.tick(now)
        self.follow(unit)
