"""How the processor time grows with ten times the work. The time to start Python and import is left out."""

from pathlib import Path

from benchmarks.fleet import simulate
from benchmarks.process import EMULATOR, folder, run
from benchmarks.table import Row

_TRAINS, _KILOMETRES_EACH = 5, 2
_KILOMETRES = 15


def measure() -> list[Row]:
    with folder() as few, folder() as many, folder() as short, folder() as long:
        trains = _run(few, _TRAINS, _KILOMETRES_EACH), _run(many, 10 * _TRAINS, _KILOMETRES_EACH)
        journeys = _run(short, 1, _KILOMETRES), _run(long, 1, 10 * _KILOMETRES)
        traces = short / "trace.msgpack", long / "trace.msgpack"
        usual, large = (f"{trace.stat().st_size / 2**20:.0f} MiB" for trace in traces)
        return [
            _row(f"{10 * _TRAINS} trains on sim", f"{_TRAINS} trains", *trains),
            _row(f"A journey of {10 * _KILOMETRES} km on sim", f"{_KILOMETRES} km", *journeys),
            _row(f"Listing a trace of {large}", usual, *(_work("trace", trace) for trace in traces)),
            _row(f"The report of a trace of {large}", usual, _work("report", short), _work("report", long)),
        ]


def _run(out: Path, trains: int, kilometres: int) -> float:
    """`run` leaves the report of a long trace to its user."""
    seconds = simulate(out, trains, kilometres).cpu_seconds - _start_up("run")
    return seconds if (out / "report.html").exists() else seconds + _work("report", out)


def _work(command: str, argument: Path) -> float:
    return run(*EMULATOR, command, argument).cpu_seconds - _start_up(command)


def _start_up(command: str) -> float:
    return min(run(*EMULATOR, command, "--help").cpu_seconds for _ in range(3))


def _row(what: str, beside: str, usual: float, tenfold: float) -> Row:
    return Row(
        what, f"{tenfold:.1f} s", f"{beside}, {usual:.1f} s", f"{tenfold / usual:.1f} times", "12 or less"
    )
