"""What a node, the protocol stack beneath each of its ports, and the link beneath that say to each other.

    node  -- Request -->  stack  -- LinkRequest -->  link
    node <-- Indication --  stack  <-- LinkEvent --  link

Times are seconds on the host's clock, which starts at 0 with the rig.
"""

import math
from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple, Protocol

from transports.value import value

NEVER = math.inf

EVERYONE = 127
"""As a peer: every other station of a bus, or every connection of a stream port."""


class SafetyLevel(StrEnum):
    SL0 = "SL0"
    SL2 = "SL2"
    SL4 = "SL4"


class Channel(NamedTuple):
    """One conversation on a port. `sap` and `station` (the local one) are used on the bus only."""

    port: str
    peer: int = EVERYONE
    sap: int = 0
    station: int = 0


@value
class Tick:
    """A deadline has come."""


# Requests


@value
class Switch:
    """Powers a port's stack up, afresh, or down, without a word to its peers."""

    channel: Channel
    on: bool


@value
class Open:
    channel: Channel
    level: SafetyLevel = SafetyLevel.SL0


@value
class Send:
    channel: Channel
    data: bytes
    urgent: bool = False
    """Euroradio's high-priority data."""


@value
class Close:
    """No `Closed` answers it."""

    channel: Channel
    final: bool = False
    text: str = ""


Request = Switch | Open | Send | Close


# Indications


@value
class Synchronised:
    """The bus's reference time is known: it is the host's time plus `offset` seconds."""

    channel: Channel
    offset: float


@value
class Opened:
    channel: Channel


@value
class Received:
    channel: Channel
    data: bytes
    at: float
    """When the frame reached the socket."""
    urgent: bool = False


@value
class Rejected:
    """A message has failed the stack's checks, and the connection stays: Euroradio's Sa-REPORT."""

    channel: Channel


@value
class Closed:
    """A connection ended or could not be opened, by the peer's decision or the stack's."""

    channel: Channel
    at: float
    final: bool = False
    by_peer: bool = True
    reason: int = 0
    text: str = ""


@value
class Isolated:
    """The stack has given up for good, until it is switched on again."""

    channel: Channel
    cause: str


Indication = Synchronised | Opened | Received | Rejected | Closed | Isolated


# Between a stack and its link. A peer is a number from the port's directory, which the rig
# fills, or a negative one that the link gives to a connection it accepted.


@value
class Transmit:
    peer: int
    frame: bytes


@value
class Dial:
    """Answered by `Connected` or `Disconnected`."""

    peer: int


@value
class HangUp:
    """No `Disconnected` answers it."""

    peer: int


LinkRequest = Transmit | Dial | HangUp


@value
class Arrived:
    peer: int
    frame: bytes
    at: float


@value
class Connected:
    peer: int


@value
class Disconnected:
    peer: int


LinkEvent = Arrived | Connected | Disconnected


@value
class Dropped:
    """Something was discarded. `cause` comes from a fixed set, so it can label a metric."""

    cause: str
    detail: str = ""


StackOutput = LinkRequest | Indication | Dropped


class Stack(Protocol):
    """The protocol layers beneath one port. A stack does no I/O."""

    @property
    def deadline(self) -> float:
        """When it next needs a `Tick`. A tick that comes early does no harm."""

    def request(self, request: Request, now: float) -> Sequence[StackOutput]: ...

    def handle(self, event: LinkEvent | Tick, now: float) -> Sequence[StackOutput]: ...


class FramingError(ValueError):
    """A byte stream cannot be cut into frames any more. The link hangs up."""


Framer = Callable[[bytes], int]
"""Gives the length of the first frame in a byte stream, or 0 if it is not whole yet."""
