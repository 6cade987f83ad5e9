"""The report of a campaign, from its results.json and its traces."""

import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from emulator.bench.results import Verdict
from emulator.delays.monitor import Measurement
from emulator.errors import InputError
from emulator.files.text import printable
from emulator.garbage import few_collections
from emulator.report import verdicts
from emulator.report.delays import Delays
from emulator.report.failure import differences
from emulator.report.page import write_page
from emulator.report.results import Results, Run, read_results
from emulator.report.volume import Volume
from emulator.trace.file import TraceReader

RESULTS = "results.json"
RUNS_IN_A_VOLUME = 64
"""More share more of their frames, and fewer are quicker to open."""


def write_campaign_report(folder: Path, processes: int = 1) -> Path:
    results = read_results(folder / RESULTS)
    runs = results.runs
    with _volumes(folder, runs, processes) as volumes:
        return write_page(
            folder,
            "campaign.html",
            _delays(runs),
            results.transport == "sim",
            results=results,
            total=verdicts.tally(runs),
            suites=verdicts.tallies(runs, lambda run: run.suite),
            cases=verdicts.tallies(runs, lambda run: run.case),
            matrix=verdicts.matrix(runs),
            coverage=verdicts.coverage(results),
            departures=verdicts.departures(results),
            data=_data(results),
            volumes=volumes,
        )


def _delays(runs: Sequence[Run]) -> Delays:
    delays = Delays()
    for number, run in enumerate(runs):
        node = str(run.variant.get("node", run.dut))
        for each in run.delays:
            delay = Measurement(each.name, node, 0, each.seconds, each.limit, each.answered, each.repeated)
            delays.add(delay, number)
    return delays


def _data(results: Results) -> dict[str, Any]:
    """What the page needs to filter the runs, and to show one."""
    return {
        "runsInAVolume": RUNS_IN_A_VOLUME,
        "cases": {name: case.model_dump() for name, case in results.cases.items()},
        "runs": [_run(run) for run in results.runs],
    }


def _run(run: Run) -> dict[str, Any]:
    went_wrong = run.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE) and run.trace
    reason = printable(run.reason)
    return {
        **run.model_dump(include={"case", "dut", "verdict", "duration", "trace", "command"}),
        **{key: getattr(run, key) for key in ("suite", "level", "mode", "conditions")},
        "reason": reason,
        "step": printable(str(run.step or "")),
        "differences": [each._asdict() for each in differences(reason)] if went_wrong else [],
    }


@contextmanager
def _volumes(folder: Path, runs: Sequence[Run], processes: int) -> Iterator[Iterator[str]]:
    """Other processes pack them while this one fills in the rest of the page."""
    many = len(runs) > RUNS_IN_A_VOLUME
    traces = [(run.trace, many and run.verdict is Verdict.PASS) for run in runs]
    shares = [traces[first : first + RUNS_IN_A_VOLUME] for first in range(0, len(runs), RUNS_IN_A_VOLUME)]
    with few_collections():
        if processes == 1 or not many:
            yield map(partial(_volume, folder), shares)
            return
        deaf = signal.SIGINT, signal.SIG_IGN  # the parent ends them
        with ProcessPoolExecutor(
            min(processes, len(shares)), initializer=signal.signal, initargs=deaf
        ) as pool:
            yield pool.map(partial(_volume, folder), shares)


def _volume(folder: Path, traces: Sequence[tuple[str | None, bool]]) -> str:
    """Each trace comes with whether samples of its cyclic frames will do."""
    volume = Volume()
    for name, samples in traces:
        if name is None:
            volume.add_missing("This run left no trace.")
        elif Path(name).is_absolute() or ".." in Path(name).parts:
            volume.add_missing(f"The trace {printable(name)} is not in the campaign's folder.")
        else:
            try:
                trace = TraceReader(folder / name)
                volume.add(trace, trace, samples)
            except InputError as error:
                volume.add_missing(f"There is no chart: {str(error).replace(str(folder / name), name)}.")
    return volume.packed()
