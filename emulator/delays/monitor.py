"""Measures the delays on one bus, from the events that it is shown."""

from collections import deque
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from emulator.delays.control_responses import SAFE_ACTION
from emulator.delays.conversation import Conversation, Event, HungUp, Party, PoweredUp, Vacated
from emulator.delays.definition import Delay, On, Sort, Want, sort_of
from emulator.delays.on_board import OnBoard, OnBoardEvent
from emulator.delays.table import DELAYS
from nodes.fffis import State
from transports.service import NEVER

MAX_RUNNING = 256
"""With so many answers outstanding, no further response time starts."""
_MAX_WAYS = 256
_LAPSE = 10.0
"""How long after its limit a response that is not owed is still taken for one."""
_OUTLIVING_THE_STM = ("FI002.Ts4", SAFE_ACTION)  # an STM may report FA before it disconnects


class Measurement(NamedTuple):
    name: str
    node: str
    at: float
    seconds: float
    limit: float
    answered: bool = True
    """If not, `seconds` is how long the monitor had waited when it found the answer overdue."""
    repeated: bool = False
    """The late answer to a measurement that was already reported as overdue."""

    @property
    def broken(self) -> bool:
        return not self.answered or self.seconds > self.limit


@dataclass
class _Running:
    delay: Delay
    talk: Conversation
    since: float
    limit: float
    ways: deque[list[On]]
    """The ends still to come. Each further request on the same subject adds a way to answer."""
    proof: tuple[On, ...]
    heeds: set[Sort]
    """No other event can end it, cancel it or make it owed."""
    owed: bool = False
    overdue: bool = False

    def is_answered_by(self, event: Event, talk: Conversation) -> bool:
        for ends in self.ways:
            ends[:] = [end for end in ends if not end.matches(event, talk)]
        return not all(self.ways)


_Key = tuple[str, str, Hashable]  # the conversation, the delay, and the connection or the subject

_STARTED_BY: dict[Sort, list[tuple[Delay, On]]] = {}
for _delay in DELAYS.values():
    for _start in _delay.starts:
        _STARTED_BY.setdefault(_start.sort, []).append((_delay, _start))


class Monitor:
    def __init__(
        self,
        evc: str,
        stms: Iterable[Conversation],
        limits: Mapping[str, float],
        report: Callable[[Measurement], None],
    ) -> None:
        self.stms = {talk.stm: talk for talk in stms}
        self.evc = evc
        self.on_board = OnBoard()
        for talk in self.stms.values():
            talk.on_board = self.on_board
            talk.others = [other for other in self.stms.values() if other is not talk]
        self._bus = Conversation("")  # for the delays between multicast messages, which concern no one STM
        self._limits = limits
        self._report = report
        self._running: dict[_Key, _Running] = {}
        self._next_overdue = NEVER

    def see(self, stm: str | None, event: Event, at: float) -> None:
        """An event of one STM's conversation, or, for multicast, of none."""
        talk = self._bus if stm is None else self.stms[stm]
        self._judge(talk, event, at)
        if stm is not None:
            for other in talk.others if talk.vacates(event) else ():
                self._judge(other, Vacated(talk.state), at)
            talk.follow(event)
            if talk.state == State.FA:
                self._cancel_all(stm, at, sparing=_OUTLIVING_THE_STM)
            self._review(at)

    def see_on_board(self, event: OnBoardEvent, at: float) -> None:
        """An event on another port of the on-board, which may concern any STM."""
        for talk in self.stms.values():
            self._judge(talk, event, at)
        self.on_board.follow(event)
        self._review(at)

    def release(self, stm: str | None, at: float) -> None:
        """No answer is owed any more in this conversation, or, if the on-board has stopped, in any."""
        self._cancel_all(stm, at)
        for name, talk in self.stms.items():
            if stm in (None, name):
                talk.told.clear()

    def release_responses(self, at: float) -> None:
        """A port that the on-board may answer on can no longer be seen."""
        for key in [key for key, running in self._running.items() if running.delay.wants]:
            self._cancel(key, at)

    def forget_on_board(self, at: float) -> None:
        """It has stopped or started anew, so that it knows an STM only when that has called again."""
        self.release_responses(at)
        for talk in self.stms.values():
            talk.told.clear()

    def expire(self, now: float) -> None:
        """Reports the answers that are overdue."""
        if now <= self._next_overdue:
            return
        self._next_overdue = NEVER
        for running in self._running.values():
            if running.owed and not running.overdue:
                due = running.since + running.limit
                if now > due:
                    running.overdue = True
                    self._measure(running, now, answered=False)
                else:
                    self._next_overdue = min(self._next_overdue, due)

    def awaits(self, party: str, before: float, now: float) -> bool:
        """Whether an answer owed from `before` may still come in time. A cycle's next message is none."""
        return any(
            running.owed
            and running.delay.party == party
            and running.delay.starts != running.delay.ends
            and running.since <= before
            and now <= running.since + running.limit
            for running in self._running.values()
        )

    def _judge(self, talk: Conversation, event: Event, at: float) -> None:
        sort = sort_of(event)
        self._end(talk, event, sort, at)
        for delay, start in _STARTED_BY.get(sort, ()):
            if not start.matches(event, talk):
                continue
            if delay.wants is None:
                self._start(delay, talk, event, at)
            elif delay.holds(talk):
                for want in delay.wants(event, talk):
                    self._want(delay, talk, want, at)

    def _start(self, delay: Delay, talk: Conversation, event: Event, at: float) -> None:
        waived = delay.waived(talk)
        for each in delay.each(event, talk) if delay.each else (event.function,):
            if (talk.stm, delay.name, each) not in self._running:
                self._run(delay, talk, Want(tuple(end for end in delay.ends if end not in waived), each), at)

    def _want(self, delay: Delay, talk: Conversation, want: Want, at: float) -> None:
        key = talk.stm, delay.name, want.subject
        running = self._running.get(key)
        if running and running.owed and want.ends:
            running.ways.append(list(want.ends))
            running.heeds.update(on.sort for on in want.ends)
            return
        if running:  # it is withdrawn, or the on-board may not have taken it
            self._cancel(key, at)
        if want.ends and len(self._running) < MAX_RUNNING:
            self._run(delay, talk, want, at)

    def _run(self, delay: Delay, talk: Conversation, want: Want, at: float) -> None:
        ways = deque([list(want.ends)], _MAX_WAYS)
        heeds = {PoweredUp, HungUp, *[on.sort for on in (*want.ends, *want.proof, *delay.cancels)]}
        running = _Running(delay, talk, at + delay.after, self._limits[delay.name], ways, want.proof, heeds)
        self._running[talk.stm, delay.name, want.subject] = running
        if delay.owed:
            self._owe(running)

    def _owe(self, running: _Running) -> None:
        running.owed = True
        self._next_overdue = min(self._next_overdue, running.since + running.limit)

    def _end(self, talk: Conversation, event: Event, sort: Sort, at: float) -> None:
        multicast = talk is self._bus
        for key, running in list(self._running.items()):
            if running.talk is not talk and not multicast:
                continue
            is_unproven = running.delay.wants and not running.owed
            if is_unproven and at > running.since + running.limit + _LAPSE:
                del self._running[key]
                continue
            if sort not in running.heeds:
                continue
            if is_unproven and any(on.matches(event, talk) for on in running.proof):
                self._owe(running)
            same_connection = key[2] == event.function or running.delay.wants is not None
            awaited = len(running.ways[0])
            if (same_connection or multicast) and running.is_answered_by(event, talk):
                del self._running[key]
                if at >= running.since:  # an FA order before the 10 s are up answers something else
                    self._measure(running, at, answered=True)
            elif multicast or len(running.ways[0]) < awaited:
                continue
            elif _cancels(running.delay, event, talk, same_connection):
                self._cancel(key, at)

    def _review(self, at: float) -> None:
        for key, running in list(self._running.items()):
            if running.delay.wants and not running.delay.holds(running.talk):
                self._cancel(key, at)

    def _cancel_all(self, stm: str | None, at: float, sparing: Collection[str] = ()) -> None:
        for key in [key for key in self._running if stm in (None, key[0]) and key[1] not in sparing]:
            self._cancel(key, at)

    def _cancel(self, key: _Key, at: float) -> None:
        running = self._running.pop(key)
        if running.owed and not running.overdue and at > running.since + running.limit:
            self._measure(running, at, answered=False)

    def _measure(self, running: _Running, at: float, answered: bool) -> None:
        node = self.evc if running.delay.party is Party.EVC else running.talk.stm
        seconds = round(at - running.since, 9)
        repeated = answered and running.overdue
        self._report(Measurement(running.delay.name, node, at, seconds, running.limit, answered, repeated))


def _cancels(delay: Delay, event: Event, talk: Conversation, same_connection: bool) -> bool:
    if isinstance(event, PoweredUp):
        return True
    if isinstance(event, HungUp):
        return same_connection and not (delay.survives or delay.wants)
    return (same_connection or bool(delay.each)) and any(on.matches(event, talk) for on in delay.cancels)
