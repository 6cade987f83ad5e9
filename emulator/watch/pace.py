"""Slows a scrape down, since its thread shares the interpreter with the rig.

The samples of fifty trains take most of a second to write, in which the nodes would miss their limits.
"""

from collections.abc import Callable, Iterable, Iterator
from time import perf_counter, sleep
from typing import Generic, TypeVar

T = TypeVar("T")

_WORK, _REST = 0.0005, 0.0015


class Paced(Generic[T]):
    """Can be gone through more than once, as OpenMetrics does."""

    def __init__(self, items: Callable[[], Iterable[T]]) -> None:
        self._items = items

    def __iter__(self) -> Iterator[T]:
        rest_at = perf_counter() + _WORK
        for item in self._items():
            yield item
            if perf_counter() >= rest_at:
                sleep(_REST)
                rest_at = perf_counter() + _WORK
