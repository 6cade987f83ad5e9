"""A node joined to its stacks and links. An event runs from link to node to link in one call."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from emulator.hosts.plan import NodePlan
from nodes.node import Finished, Input, Note
from transports.links import Link
from transports.service import (
    NEVER,
    Arrived,
    Closed,
    Dial,
    Dropped,
    HangUp,
    Indication,
    LinkEvent,
    Received,
    Request,
    Send,
    Stack,
    StackOutput,
    Tick,
    Transmit,
)


@dataclass(frozen=True, slots=True)
class Injected:
    """A fault is set, begins, hits a frame or ends."""

    fault: str
    does: str
    frame: bytes = b""


Happening = Arrived | Transmit | Indication | Request | Dropped | Note | Finished | Injected
Entry = tuple[float, str, Happening]
"""A time, a port and what happened. The port is empty for what did not leave the node."""

Observer = Callable[[str, Sequence[Entry]], None]
"""Told a node's name and what one event led to, after the last frame has been sent."""

_TICK = Tick()
_NEWS = (Note, Finished)
_STAMPED = (Received, Closed)


class Runnable(Protocol):
    """A unit as its host sees it."""

    @property
    def deadline(self) -> float: ...

    def attach(self, port: str, stack: Stack, link: Link) -> None: ...

    def deliver(self, port: str, event: LinkEvent | Dropped, now: float) -> None: ...

    def tick(self, now: float) -> None: ...


MakeUnit = Callable[[NodePlan, Sequence[Observer]], Runnable]


class Unit:
    def __init__(self, plan: NodePlan, observers: Sequence[Observer]) -> None:
        assert plan.node
        self.name = plan.name
        self.deadline = 0.0
        self._node = plan.node
        self._node_deadline = 0.0
        self._observers = observers
        self._ports: dict[str, tuple[Stack, Link]] = {}
        self._stack_deadlines: dict[str, float] = {}
        self._first_stack_deadline = NEVER
        self._inputs: list[Input] = []
        self._journal: list[Entry] = []

    def attach(self, port: str, stack: Stack, link: Link) -> None:
        self._ports[port] = stack, link
        self._stack_deadlines[port] = stack.deadline
        self._first_stack_deadline = min(self._stack_deadlines.values())

    def deliver(self, port: str, event: LinkEvent | Dropped, now: float) -> None:
        if type(event) is Arrived:
            self._journal.append((event.at, port, event))
        if isinstance(event, Dropped):
            self._journal.append((now, port, event))
        else:
            self._carry_out(port, self._ports[port][0].handle(event, now), now)
        self._settle(now)

    def tick(self, now: float) -> None:
        if self._first_stack_deadline <= now:
            for port, deadline in self._stack_deadlines.items():
                if deadline <= now:
                    self._carry_out(port, self._ports[port][0].handle(_TICK, now), now)
        if self._node_deadline <= now:
            self._inputs.append(_TICK)
        self._settle(now)

    def _settle(self, now: float) -> None:
        journal = self._journal
        if self._inputs:
            for event in self._inputs:  # grows when a stack answers a request at once
                for output in self._node.handle(event, now):
                    if isinstance(output, _NEWS) or (port := output.channel.port) not in self._ports:
                        journal.append((now, "", output))
                        continue
                    sent_at = self._carry_out(port, self._ports[port][0].request(output, now), now)
                    unsent = sent_at is None and type(output) is Send
                    journal.append((sent_at or now, "" if unsent else port, output))
            self._inputs.clear()
            self._node_deadline = self._node.deadline
        self.deadline = self._node_deadline
        if self._first_stack_deadline < self.deadline:
            self.deadline = self._first_stack_deadline
        if journal:
            self._journal = []
            for observer in self._observers:
                observer(self.name, journal)

    def _carry_out(self, port: str, outputs: Sequence[StackOutput], now: float) -> float | None:
        """Returns when the first frame left, if there was one."""
        stack, link = self._ports[port]
        sent_at = None
        for output in outputs:
            if isinstance(output, Transmit):
                at = link.send(output.peer, output.frame)
                sent_at = sent_at or at
                self._journal.append((at, port, output))
            elif isinstance(output, _STAMPED):
                self._journal.append((output.at, port, output))
                self._inputs.append(output)
            elif isinstance(output, Dial):
                link.dial(output.peer)
            elif isinstance(output, HangUp):
                link.hang_up(output.peer)
            else:
                self._journal.append((now, port, output))
                if not isinstance(output, Dropped):
                    self._inputs.append(output)
        if stack.deadline != self._stack_deadlines[port]:
            self._stack_deadlines[port] = stack.deadline
            self._first_stack_deadline = min(self._stack_deadlines.values())
        return sent_at
