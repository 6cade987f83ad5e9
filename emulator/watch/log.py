"""The log of a running rig, on standard error."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import structlog

from emulator.files.text import printable
from emulator.hosts.unit import Entry, Injected
from emulator.trace.frames import sap_name
from nodes.fffis import BUS
from nodes.node import Note
from transports.safe_link.telegram import Reason, reason_name
from transports.service import Closed, Dropped, Isolated

MAX_LINES_A_SECOND = 20
"""For each node. The trace has the rest."""
_REMINDER = 30.0
_TELLING = frozenset((Note, Dropped, Injected, Isolated, Closed))


class _Stderr:
    """Looks standard error up for each line, since the live view takes it over."""

    def info(self, line: str) -> None:
        print(line, file=sys.stderr, flush=True)

    warning = info


def _defuse(_: Any, __: str, event: Any) -> Any:
    return {key: printable(value) if isinstance(value, str) else value for key, value in event.items()}


def logger() -> Any:
    renderer = structlog.dev.ConsoleRenderer(colors=sys.stderr.isatty(), sort_keys=False)
    stamp = structlog.processors.TimeStamper(fmt="%H:%M:%S", utc=False)
    return structlog.wrap_logger(_Stderr(), [structlog.processors.add_log_level, stamp, _defuse, renderer])


class WaitLog:
    """Says for whom a host waits: when that changes, and now and then while it lasts."""

    def __init__(self, places: Mapping[str, str]) -> None:
        """`places` has the address of each node that has one."""
        self._log = logger()
        self._places = places
        self._missing: Sequence[str] = []
        self._said_at = 0.0

    def update(self, now: float, missing: Sequence[str]) -> None:
        if missing == self._missing and not (missing and now - self._said_at >= _REMINDER):
            return
        if lost := [name for name in missing if name not in self._missing and now]:
            self._log.warning(f"lost {', '.join(lost)}", t=round(now, 3))
        where = {f"{name}_at": self._places[name] for name in missing if name in self._places}
        text = f"waiting for {', '.join(missing)}" if missing else "every host is there"
        self._log.info(text, t=round(now, 3), **where)
        self._missing, self._said_at = missing, now


class Log:
    """An observer."""

    def __init__(self) -> None:
        self._log = logger()
        self._drops: Counter[tuple[str, str]] = Counter()
        self._second = 0
        self._lines: Counter[str] = Counter()

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        for at, port, event in entries:
            if type(event) not in _TELLING:
                continue
            if isinstance(event, Note):
                self._write(at, node, event.text, event.warning)
            elif isinstance(event, Dropped):
                self._drops[node, event.cause] += 1
                count = self._drops[node, event.cause]
                if str(count).rstrip("0") == "1":  # the 1st, the 10th, the 100th...
                    self._write(
                        at, node, f"dropped: {event.cause}", True, port=port, detail=event.detail, count=count
                    )
            elif isinstance(event, Injected) and not event.frame:
                self._write(at, node, f"fault {event.does}: {event.fault}", True)
            elif isinstance(event, Isolated):
                self._write(at, node, event.cause, True, port=port)
            elif isinstance(event, Closed) and port == BUS:
                channel, ordinary = event.channel, event.reason == Reason.APPLICATION and not event.final
                text = f"{sap_name(channel.sap)} disconnected: {reason_name(event.reason)}"
                self._write(
                    at, node, text, not ordinary, station=channel.peer, final=event.final, text=event.text
                )
            elif isinstance(event, Closed) and event.text:
                self._write(at, node, f"{port} disconnected: {event.text}", False, peer=event.channel.peer)

    def _write(self, at: float, node: str, line: str, warning: bool, **more: object) -> None:
        if int(at) > self._second:
            self._second = int(at)
            self._lines.clear()
        self._lines[node] += 1
        if self._lines[node] <= MAX_LINES_A_SECOND:
            given = {key: value for key, value in more.items() if value != ""}
            (self._log.warning if warning else self._log.info)(line, t=round(at, 3), node=node, **given)
