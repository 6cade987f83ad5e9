"""The metrics of the delays, for a running rig and for a campaign."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, chain, starmap
from typing import Any

from prometheus_client import CollectorRegistry, Metric
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily
from prometheus_client.metrics import disable_created_metrics
from prometheus_client.registry import Collector
from prometheus_client.samples import Sample

from emulator.delays.monitor import Measurement
from emulator.watch.pace import Paced

BUCKETS = (
    *(2.5e-5, 5e-5, 1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5),
    *(1, 1.5, 3, 5, 10, 20, 30),
)
"""In seconds. They include the default limits."""
_BOUNDS = (*(str(float(bound)) for bound in BUCKETS), "+Inf")
_LABELS = ("delay", "node")


def new_registry() -> CollectorRegistry:
    disable_created_metrics()  # type: ignore[no-untyped-call]
    return CollectorRegistry(auto_describe=True)  # or a scrape by `name[]` would miss our own collectors


@dataclass(slots=True)
class _Series:
    limit: float
    violations: int = 0
    worst: float | None = None
    latest: float | None = None
    total: float = 0.0
    counts: list[int] = field(default_factory=lambda: [0] * len(_BOUNDS))


class DelayMetrics(Collector):
    """It only counts. A scrape, on another thread, makes the samples."""

    def __init__(self, registry: CollectorRegistry) -> None:
        self._series: dict[tuple[str, str], _Series] = {}
        registry.register(self)

    def declare(self, delay: str, node: str, limit: float) -> _Series:
        return self._series.setdefault((delay, node), _Series(limit))

    def add(self, delay: Measurement) -> None:
        series = self._series.get((delay.name, delay.node)) or self.declare(
            delay.name, delay.node, delay.limit
        )
        if series.worst is None or delay.seconds > series.worst:
            series.worst = delay.seconds
        if delay.answered:
            series.counts[bisect_left(BUCKETS, delay.seconds)] += 1
            series.total += delay.seconds
            series.latest = delay.seconds
        if delay.broken and not delay.repeated:
            series.violations += 1

    def collect(self) -> Iterator[Metric]:
        every = self._series.copy().items
        delays: Any = _histograms()
        # Made as they are written: so many at one time would set off a long garbage collection.
        delays.samples = Paced(lambda: chain.from_iterable(starmap(_samples, every())))
        limits = GaugeMetricFamily("etcs_delay_limit_seconds", "The limit of each delay.", labels=_LABELS)
        violations = CounterMetricFamily(
            "etcs_delay_violations", "Responses that were late or never came.", labels=_LABELS
        )
        latest = GaugeMetricFamily("etcs_delay_latest_seconds", "The latest response time.", labels=_LABELS)
        worst = GaugeMetricFamily(
            "etcs_delay_worst_seconds",
            "The longest response time, or wait for an overdue response.",
            labels=_LABELS,
        )
        for labels, series in Paced(every):
            limits.add_metric(labels, series.limit)
            violations.add_metric(labels, series.violations)
            if series.worst is not None:
                worst.add_metric(labels, series.worst)
            if series.latest is not None:
                latest.add_metric(labels, series.latest)
        yield from (delays, limits, violations, latest, worst)


def _histograms() -> HistogramMetricFamily:
    return HistogramMetricFamily("etcs_delay_seconds", "Response times.", labels=_LABELS)


def _samples(labels: tuple[str, str], series: _Series) -> list[Sample]:
    family = _histograms()
    if series.latest is not None:
        family.add_metric(labels, list(zip(_BOUNDS, accumulate(series.counts), strict=True)), series.total)
    return family.samples
