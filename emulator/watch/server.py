"""Serves a host's metrics, health and readiness over HTTP."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from prometheus_client import CollectorRegistry, Metric, make_wsgi_app
from prometheus_client.registry import Collector

from emulator.running import RunningRig
from emulator.watch.pace import Paced
from emulator.web import serve_http
from transports.links.sockets import Address

STALLED_AFTER = 5.0
"""An event loop that has made no round for so long is not alive."""
_SWITCH_INTERVAL = 0.0002
"""How long a scrape may keep the interpreter from a node. Python's own is 5 ms."""


@contextmanager
def serve_metrics(registry: CollectorRegistry, running: RunningRig, address: Address) -> Iterator[Address]:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    try:
        with serve_http("metrics", _Pages(registry, running), address) as served:
            yield served
    finally:
        sys.setswitchinterval(usual)


class _PacedRegistry(Collector):
    """A registry whose samples are written out at a pace."""

    def __init__(self, registry: Any) -> None:
        self._registry = registry

    def collect(self) -> Iterator[Metric]:
        for family in self._registry.collect():
            if isinstance(family.samples, list):
                family.samples = Paced(family.samples.copy)
            yield family

    def restricted_registry(self, names: Iterable[str]) -> "_PacedRegistry":
        return _PacedRegistry(self._registry.restricted_registry(names))


class _Pages:
    def __init__(self, registry: CollectorRegistry, running: RunningRig) -> None:
        self._metrics: WSGIApplication = make_wsgi_app(_PacedRegistry(registry))
        self._running = running
        self._last_round = monotonic()
        running.on_round.append(self._note_round)

    def __call__(self, request: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        path = request["PATH_INFO"].rstrip("/")
        if path not in ("/healthz", "/readyz"):
            return self._metrics(request, start)
        problem = ""
        if (stalled := monotonic() - self._last_round) > STALLED_AFTER:
            problem = f"the event loop has stood still for {stalled:.0f} s"
        elif path == "/readyz" and (missing := self._running.waiting.missing):
            problem = f"waiting for {', '.join(missing)}"
        status = "503 Service Unavailable" if problem else "200 OK"
        start(status, [("Content-Type", "text/plain; charset=utf-8")])
        return [f"{problem or 'ok'}\n".encode()]

    def _note_round(self, now: float) -> None:
        self._last_round = monotonic()
