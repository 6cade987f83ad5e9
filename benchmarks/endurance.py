"""The memory of a rig whose train runs for a simulated day."""

from benchmarks.fleet import simulate
from benchmarks.process import folder
from benchmarks.table import Row

_KILOMETRES = 3000  # more than it gets through


def measure() -> list[Row]:
    hour, day = _peak("1h"), _peak("24h")
    return [
        Row(
            "Memory in 24 simulated hours",
            f"{day:.0f} MB at most",
            f"the first hour, {hour:.0f} MB",
            f"{day / hour:.2f} times",
            "flat, under 150 MB",
        )
    ]


def _peak(duration: str) -> float:
    with folder() as out:
        return simulate(out, 1, _KILOMETRES, "--for", duration).megabytes
