"""The table that the benchmarks fill."""

from collections.abc import Sequence
from statistics import median, quantiles
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    ours: str
    beside: str
    ratio: str
    target: str

    def __str__(self) -> str:
        return f"| {' | '.join(self)} |"


HEAD = Row("What", "Measured", "Beside", "Ratio", "Target"), Row(*["---"] * 5)


def spread(seconds: Sequence[float]) -> str:
    return f"median {median(seconds) * 1e6:,.0f} µs, p99 {quantiles(seconds, n=100)[98] * 1e6:,.0f} µs"
