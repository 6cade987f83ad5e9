"""What the bench's players and checks share: the time, the outputs, and all that has been observed."""

from collections import defaultdict
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from emulator.faults.fault import Fault
from emulator.hosts.unit import Entry
from nodes.node import Output
from transports.service import Channel, Send


class Failure(Exception):
    """The device has not done what the case demands."""


class Inconclusive(Failure):
    """The bench has not done what the case demands."""


@dataclass(slots=True)
class Moment:
    """When a step began or ended. For a message sent, it is corrected to the socket's time stamp."""

    at: float


Activity = Generator[float, None, Moment | None]
"""A step under way. It yields the latest time at which to resume it, and is resumed after every event."""


@dataclass(eq=False, slots=True)
class Observation:
    at: float
    via: str
    name: str
    values: Mapping[str, Any]
    message: int = 0
    """The same for packets that came together."""
    expected: bool = False


class Stage:
    def __init__(self) -> None:
        self.now = 0.0
        self.out: list[Output] = []
        self.observations: defaultdict[tuple[str, str], list[Observation]] = defaultdict(list)
        self.faults: list[Fault] = []
        """Those that the steps have set so far."""
        self._unstamped: list[tuple[Send, Moment]] = []

    def observe(self, observation: Observation) -> None:
        self.observations[observation.via, observation.name].append(observation)

    def latest(self, via: str, name: str) -> Mapping[str, Any]:
        seen = self.observations[via, name]
        return seen[-1].values if seen else {}

    def send(self, channel: Channel, data: bytes) -> Moment:
        request, moment = Send(channel, data), Moment(self.now)
        self.out.append(request)
        self._unstamped.append((request, moment))
        return moment

    def stamp(self, entries: Sequence[Entry]) -> None:
        for request, moment in self._unstamped:
            for at, _, happening in entries:
                if happening is request:
                    moment.at = at
        self._unstamped.clear()

    def until(
        self, condition: Callable[[], object], seconds: float, otherwise: str
    ) -> Generator[float, None, None]:
        deadline = self.now + seconds
        while not condition():
            if self.now >= deadline:
                raise Failure(f"{otherwise} within {seconds:g} s")
            yield deadline

    def sleep_until(self, time: float) -> Generator[float, None, None]:
        while self.now < time:
            yield time
