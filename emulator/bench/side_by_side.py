"""Runs on sockets, many at a time in one process."""

import gc
from collections.abc import Iterator
from contextlib import ExitStack

import trio

from emulator.bench.campaign import Report
from emulator.bench.jobs import Job
from emulator.bench.presence import Presence
from emulator.bench.results import Result, Verdict
from emulator.bench.run import Conditions, Run
from emulator.errors import first_of
from emulator.hosts.real_time import RealTimeHost

_STAGGER = 0.1


def run_side_by_side(
    jobs: Iterator[tuple[int, Job]],
    lanes: int,
    conditions: Conditions,
    presence: Presence,
    report: Report,
) -> None:
    async def take_turns(delay: float) -> None:
        await trio.sleep(delay)
        for number, job in jobs:
            report(number, await _run(job, conditions, presence))
            if lanes == 1:
                gc.collect()

    async def fill_the_lanes() -> None:
        async with trio.open_nursery() as nursery:
            for lane in range(lanes):
                nursery.start_soon(take_turns, lane * _STAGGER)

    try:
        trio.run(fill_the_lanes)
    except BaseExceptionGroup as group:
        raise first_of(group) from None


async def _run(job: Job, conditions: Conditions, presence: Presence) -> Result:
    with ExitStack() as stack:
        run = Run(job, conditions, stack)
        host = stack.enter_context(
            RealTimeHost(run.plans, conditions.transport, run.observers, run.make_unit)
        )
        run.on_verdict = host.stop
        await host.run()
        result = run.result(host.now(), host.take_lateness())
    if job.entry.external:
        presence.after_run(job, run.unanswered, run.silent and result.verdict is not Verdict.PASS)
    return result
