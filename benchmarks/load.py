"""Many trains in one process on real sockets, scraped as Prometheus would, against the default limits."""

import socket
from contextlib import suppress
from pathlib import Path
from time import perf_counter, sleep
from typing import NamedTuple
from urllib.request import urlopen

from benchmarks.fleet import write_rig
from benchmarks.process import EMULATOR, folder, free_port, started, usage
from benchmarks.table import Row
from emulator.report.delays import measurement_of
from emulator.trace.file import TraceReader

_TRAINS, _SECONDS = 50, 300
_MORE_TRAINS, _SECONDS_WITH_MORE = range(60, 400, 10), 60
_SCRAPE_INTERVAL = 15.0
_FAR_ENOUGH = 20  # kilometres, so that no train arrives


class _Outcome(NamedTuple):
    delays: int
    broken: int
    disconnections: int
    under_way: int
    """The trains that were in Full Supervision at the end."""
    worst_share: float
    """Of its limit, that any delay took."""
    load: float

    def __str__(self) -> str:
        return f"{self.broken:,} of {self.delays:,} delays broken, {self.disconnections} disconnections"


def measure() -> list[Row]:
    outcome = _run(_TRAINS, _SECONDS)
    return [
        Row(
            f"{_TRAINS} trains with two STMs each, UDP, {_SECONDS // 60} minutes",
            f"{outcome}, {outcome.under_way} trains in FS, {outcome.load:.0%} of a core",
            "the default limits",
            f"the worst delay took {outcome.worst_share:.0%} of its limit",
            "none broken, no disconnection",
        ),
        _breaking_point(),
    ]


def _breaking_point() -> Row:
    what = f"Trains that break a limit or a connection within {_SECONDS_WITH_MORE} s"
    held = "the default limits"
    for trains in _MORE_TRAINS:
        outcome = _run(trains, _SECONDS_WITH_MORE)
        if outcome.broken or outcome.disconnections or outcome.under_way < trains:
            return Row(what, f"{trains} trains: {outcome}, {outcome.under_way} in FS", held, "", "state it")
        held = f"{trains} trains hold, at {outcome.load:.0%} of a core"
    return Row(what, f"more than {trains}", held, "", "state it")


def _run(trains: int, seconds: int) -> _Outcome:
    with folder() as out:
        rig, address = write_rig(out, trains, _FAR_ENOUGH), f"127.0.0.1:{free_port(socket.SOCK_STREAM)}"
        since = perf_counter()
        with started(*EMULATOR, "run", rig, "--for", seconds, "--metrics", address, "--out", out) as child:
            while perf_counter() - since < seconds:
                sleep(_SCRAPE_INTERVAL)
                with (
                    suppress(OSError),
                    urlopen(f"http://{address}/metrics", timeout=_SCRAPE_INTERVAL) as answer,
                ):
                    answer.read()
            used = usage(child, since)
        return _read(out / "trace.msgpack", used.cpu_seconds / used.seconds)


def _read(trace: Path, load: float) -> _Outcome:
    delays = broken = disconnections = 0
    worst_share = 0.0
    modes = {}
    for record in TraceReader(trace):
        if record.kind == "delay" and (delay := measurement_of(record)):
            delays += 1
            broken += delay.broken
            worst_share = max(worst_share, delay.seconds / delay.limit)
        elif record.kind in ("closed", "isolated"):
            disconnections += 1
        elif record.kind == "note" and " by condition " in record.content["text"]:
            modes[record.node] = record.content["text"].split()[2]
    return _Outcome(delays, broken, disconnections, list(modes.values()).count("FS"), worst_share, load)
