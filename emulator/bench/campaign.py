"""Runs many jobs: what every executor does, and the runs within one process."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import Protocol

from emulator.bench.jobs import Job
from emulator.bench.presence import Presence
from emulator.bench.results import Result, Verdict
from emulator.bench.run import Conditions, run_simulated
from emulator.files.output import claim
from emulator.garbage import few_collections
from emulator.hosts.plan import Transport

SIDE_BY_SIDE = 30
"""Runs on sockets in one process. A run mostly waits, but takes about 1 % of a core."""
DIED = "the process that ran it has died"

Report = Callable[[int, Result], None]
"""Told a job's number and its result."""


class Executor(Protocol):
    """Where a campaign runs."""

    def run(self, jobs: Sequence[Job], conditions: Conditions, report: Report) -> None:
        """Reports each job once, as it ends, with its trace in `conditions.out` on this machine."""


def run_campaign(jobs: Sequence[Job], conditions: Conditions, executor: Executor, report: Report) -> None:
    for job in jobs:
        # A user's mistake is found before the first run, and no run on sockets waits for another's script.
        if not job.skipped and not (job.case.is_shipped and conditions.transport is Transport.SIM):
            _ = job.script
    if conditions.out:
        claim(conditions.out, [job.trace for job in jobs if not job.skipped])
    executor.run(jobs, conditions, report)


def run_here(
    jobs: Sequence[Job],
    conditions: Conditions,
    presence: Presence,
    report: Report,
    numbers: Iterable[int] | None = None,
) -> None:
    """In this process: all the jobs, or those of these `numbers`."""

    def taken() -> Iterator[tuple[int, Job]]:
        for number in range(len(jobs)) if numbers is None else numbers:
            if jobs[number].skipped:
                report(number, jobs[number].result(Verdict.SKIPPED, jobs[number].skipped))
            else:
                yield number, jobs[number]

    with few_collections(short=conditions.transport is not Transport.SIM), ExitStack() as stack:
        if conditions.transport is Transport.SIM:
            for number, job in taken():
                report(number, run_simulated(job, conditions))
        else:
            from emulator.bench.side_by_side import run_side_by_side  # sim does without trio

            presence.secure(jobs, stack)
            lanes = 1 if has_real_device(jobs) else min(SIDE_BY_SIDE, len(jobs))
            run_side_by_side(taken(), lanes, conditions, presence, report)


def has_real_device(jobs: Sequence[Job]) -> bool:
    return any(entry.external for job in jobs for entry in job.rig.nodes.values())
