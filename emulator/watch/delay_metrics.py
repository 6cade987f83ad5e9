"""The metrics of the delays, for a running rig and for a campaign."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram
from prometheus_client.metrics import disable_created_metrics

from emulator.delays.monitor import Measurement

BUCKETS = (
    *(2.5e-5, 5e-5, 1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5),
    *(1, 1.5, 3, 5, 10, 20, 30),
)
"""In seconds. They include the default limits."""


def new_registry() -> CollectorRegistry:
    disable_created_metrics()  # type: ignore[no-untyped-call]
    return CollectorRegistry(auto_describe=True)  # or a scrape by `name[]` would miss our own collectors


class DelayMetrics:
    def __init__(self, registry: CollectorRegistry) -> None:
        labels = ("delay", "node")
        self._delays = Histogram(
            "etcs_delay_seconds", "Response times.", labels, registry=registry, buckets=BUCKETS
        )
        self._limits = Gauge(
            "etcs_delay_limit_seconds", "The limit of each delay.", labels, registry=registry
        )
        self._violations = Counter(
            "etcs_delay_violations", "Responses that were late or never came.", labels, registry=registry
        )
        self._latest = Gauge(
            "etcs_delay_latest_seconds", "The latest response time.", labels, registry=registry
        )
        self._worst = Gauge(
            "etcs_delay_worst_seconds",
            "The longest response time, or wait for an overdue response.",
            labels,
            registry=registry,
        )
        self._answered: dict[tuple[str, str], tuple[Histogram, Gauge]] = {}
        self._longest: dict[tuple[str, str], float] = {}

    def declare(self, delay: str, node: str, limit: float) -> None:
        self._limits.labels(delay, node).set(limit)
        self._violations.labels(delay, node)

    def add(self, delay: Measurement) -> None:
        key = delay.name, delay.node
        if key not in self._longest or delay.seconds > self._longest[key]:
            self.declare(*key, delay.limit)
            self._longest[key] = delay.seconds
            self._worst.labels(*key).set(delay.seconds)
        if delay.answered:
            if key not in self._answered:
                self._answered[key] = self._delays.labels(*key), self._latest.labels(*key)
            histogram, latest = self._answered[key]
            histogram.observe(delay.seconds)
            latest.set(delay.seconds)
        if delay.broken and not delay.repeated:
            self._violations.labels(*key).inc()
