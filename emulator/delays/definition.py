"""The terms in which a delay is defined."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from emulator.delays.conversation import Conversation, Event, Party, Said
from nodes.fffis import Function, Nid, Order

EVC, STM = Party.EVC, Party.STM
CONTROL, TIU, BIU, ODOMETER = Function.CONTROL, Function.TIU, Function.BIU, Function.ODOMETER

Sort = int | type
"""Of an event, to look it up by: a packet's number, and otherwise its class."""


def sort_of(event: Event) -> Sort:
    return event.packet.nid if isinstance(event, Said) else type(event)


class On(NamedTuple):
    """A kind of event, and a further test on its values and on how things stood before it."""

    kind: type[Event]
    by: Party | None = None
    nid: int | None = None
    functions: tuple[Function, ...] = (CONTROL,)
    test: Callable[[Any, Conversation], object] = lambda event, talk: True

    @property
    def sort(self) -> Sort:
        return self.kind if self.nid is None else self.nid

    def matches(self, event: Event, talk: Conversation) -> bool:
        return (
            isinstance(event, self.kind)
            and event.function in self.functions
            and getattr(event, "by", None) is self.by
            and (not isinstance(event, Said) or event.packet.nid == self.nid)
            and bool(self.test(event, talk))
        )


class Want(NamedTuple):
    """What one start event asks of the on-board."""

    ends: tuple[On, ...]
    """All of these. With none, it is so already, and what was asked of this subject before is withdrawn."""
    subject: Hashable = None
    """Such as a signal or a button. Each is timed apart, from the first request that is still unanswered."""
    proof: tuple[On, ...] = ()
    """Any of these shows that the on-board took the request, after which the answer is owed."""


@dataclass(frozen=True)
class Delay:
    name: str
    party: Party
    """Who answers for it."""
    text: str
    starts: tuple[On, ...]
    """Any of these."""
    ends: tuple[On, ...] = ()
    """All of these, on the connection that it started on unless they name another."""
    cancels: tuple[On, ...] = ()
    """Besides a failure of the STM, a loss of power and, unless it `survives`, the end of its connection."""
    survives: bool = False
    owed: bool = True
    """Whether an answer that never comes is a violation."""
    after: float = 0.0
    """Seconds from the start event to where the delay is counted from."""
    each: Callable[[Event, Conversation], tuple[Function, ...]] | None = None
    """The connections that it is measured on, if not the one of its start event."""
    waived: Callable[[Conversation], tuple[On, ...]] = lambda talk: ()
    """The ends that are not to be expected this time."""
    wants: Callable[[Any, Conversation], Iterable[Want]] | None = None
    """In place of `ends`, for an answer that depends on the start event or comes on another port."""
    holds: Callable[[Conversation], object] = lambda talk: True
    """With `wants`: it starts only if this is so, and is cancelled when it no longer is."""


def says(
    by: Party,
    nid: Nid,
    functions: tuple[Function, ...] = (CONTROL,),
    test: Callable[[int, Conversation], object] = lambda value, talk: True,
) -> On:
    """`test` gets the packet's first variable."""

    def test_first(event: Event, talk: Conversation) -> object:
        return isinstance(event, Said) and test(next(iter(event.packet.values.values())), talk)

    return On(Said, by, nid, functions, test_first)


def from_evc(*nids: Nid, on: Function = CONTROL) -> tuple[On, ...]:
    return tuple(says(EVC, nid, (on,)) for nid in nids)


def order(*orders: Order) -> On:
    return says(EVC, Nid.STATE_ORDER, test=lambda given, talk: given in orders)
