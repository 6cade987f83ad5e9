"""Simulated time against real time: the whole `etcs-emu test` process, with its traces and report."""

import json
from statistics import median

from benchmarks.process import EMULATOR, folder, run
from benchmarks.table import Row

_MODE_CASES = "076-4060300"
_TRIES = 3


def measure() -> list[Row]:
    tries = [(*_run(1), _run(2)[0]) for _ in range(_TRIES)]
    alone, simulated, together = map(median, zip(*tries, strict=True))
    return [
        Row(
            "The mode cases on sim, one core",
            f"{alone:.1f} s",
            f"{simulated:,.0f} s on a real clock",
            f"{simulated / alone:.0f} times faster",
            "500 or more",
        ),
        Row(
            "The same with 2 jobs",
            f"{together:.1f} s",
            "1 job",
            f"{alone / together:.2f} times faster",
            "1.7 or more",
        ),
    ]


def _run(jobs: int) -> tuple[float, float]:
    """How long it took, and how long it would on a real clock."""
    with folder() as out:
        options = "--jobs", jobs, "--textfile", out / "etcs.prom", "--out", out
        used = run(*EMULATOR, "test", _MODE_CASES, *options, cores=jobs)
        runs = json.loads((out / "results.json").read_text())["runs"]
    return used.seconds, sum(each["duration"] for each in runs)
