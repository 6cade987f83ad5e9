"""What is to happen, in the order of time."""

import heapq
import itertools
from collections.abc import Callable
from typing import Any

from transports.service import NEVER


class EventQueue:
    """Events of the same time run in the order in which they were scheduled."""

    def __init__(self) -> None:
        self.now = 0.0
        self.stopped = False
        self._heap: list[tuple[float, int, Callable[[Any], None], Any]] = []
        self._order = itertools.count()

    @property
    def next_time(self) -> float:
        return self._heap[0][0] if self._heap else NEVER

    def schedule(self, time: float, action: Callable[[Any], None], argument: Any) -> None:
        heapq.heappush(self._heap, (time, next(self._order), action, argument))

    def run(self, until: float) -> None:
        heap = self._heap
        while heap and heap[0][0] <= until and not self.stopped:
            self.now, _, action, argument = heapq.heappop(heap)
            action(argument)
        if not self.stopped and until != NEVER:
            self.now = until
