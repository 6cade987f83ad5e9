"""What every node is to its host."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from random import Random
from typing import Protocol

from transports.service import Indication, Request, Tick
from transports.value import value


@value
class Note:
    """Why the node did something, for the log and the trace. No verdict depends on it."""

    text: str
    warning: bool = False


@value
class Finished:
    """The node has done what the rig asked of it, such as a journey, or has given up."""

    failure: str = ""


Input = Indication | Tick
Output = Request | Note | Finished


@dataclass(frozen=True)
class Environment:
    """What a node may not fetch for itself."""

    random: Random
    epoch: datetime
    """The UTC time at which the host's clock read 0."""


class Node(Protocol):
    """A state machine. Its first input is a `Tick` when the rig starts."""

    @property
    def deadline(self) -> float:
        """When it next needs a `Tick`. A tick that comes early does no harm.

        To have an answer leave before its bookkeeping, a node names a deadline that has already come.
        """

    def handle(self, event: Input, now: float) -> Sequence[Output]: ...
