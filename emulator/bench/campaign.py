"""Runs many jobs. On this machine that is over processes, and on sockets also side by side within each."""

import gc
import itertools
import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, Protocol

import trio

from emulator.bench.jobs import Job
from emulator.bench.presence import Presence
from emulator.bench.results import Result, Verdict
from emulator.bench.run import Conditions, run_on_sockets, run_simulated
from emulator.errors import InputError, first_of
from emulator.files.output import claim
from emulator.hosts.plan import Transport

SIDE_BY_SIDE = 30
"""Runs on sockets in one process. A run mostly waits, but takes about 1 % of a core."""
DIED = "the process that ran it has died"
_STAGGER = 0.1

Report = Callable[[int, Result], None]
"""Told a job's number and its result."""


class Executor(Protocol):
    """Where a campaign runs."""

    def run(self, jobs: Sequence[Job], conditions: Conditions, report: Report) -> None:
        """Reports each job once, as it ends, with its trace in `conditions.out` on this machine."""


@dataclass(frozen=True)
class Processes:
    """On this machine. If there is only one, it is this process."""

    count: int = 1

    def run(self, jobs: Sequence[Job], conditions: Conditions, report: Report) -> None:
        processes = 1 if has_real_device(jobs) else min(self.count, len(jobs))
        if processes > 1:
            with _few_collections(conditions.transport):
                _share_out(jobs, conditions, processes, report)
        else:
            run_here(jobs, conditions, Presence(conditions.transport), report)


def run_campaign(jobs: Sequence[Job], conditions: Conditions, executor: Executor, report: Report) -> None:
    for job in jobs:
        if not job.skipped:
            _ = job.script  # a mistake in any case is found before the first run
    if conditions.out:
        claim(conditions.out, [job.trace for job in jobs if not job.skipped])
    executor.run(jobs, conditions, report)


def run_here(jobs: Sequence[Job], conditions: Conditions, presence: Presence, report: Report) -> None:
    with _few_collections(conditions.transport):
        _work(jobs, conditions, presence, itertools.count(), report)


def has_real_device(jobs: Sequence[Job]) -> bool:
    return any(entry.external for job in jobs for entry in job.rig.nodes.values())


@contextmanager
def _few_collections(transport: Transport) -> Iterator[None]:
    """On sockets there is no full one, which would hold up every run for hundreds of milliseconds."""
    usual = gc.get_threshold()
    gc.freeze()
    gc.set_threshold(*((50_000, 10, 10) if transport is Transport.SIM else (2_000, 5, 2**30)))
    try:
        yield
    finally:
        gc.set_threshold(*usual)
        gc.unfreeze()


def _work(
    jobs: Sequence[Job], conditions: Conditions, presence: Presence, numbers: Iterator[int], report: Report
) -> None:
    width = 1 if has_real_device(jobs) else SIDE_BY_SIDE

    def taken() -> Iterator[tuple[int, Job]]:
        for number in itertools.takewhile(lambda number: number < len(jobs), numbers):
            if jobs[number].skipped:
                report(number, jobs[number].result(Verdict.SKIPPED, jobs[number].skipped))
            else:
                yield number, jobs[number]

    async def take_turns(queue: Iterator[tuple[int, Job]], delay: float) -> None:
        await trio.sleep(delay)
        for number, job in queue:
            report(number, await run_on_sockets(job, conditions, presence))
            if width == 1:
                gc.collect()

    async def side_by_side() -> None:
        queue = taken()
        async with trio.open_nursery() as nursery:
            for lane in range(min(width, len(jobs))):
                nursery.start_soon(take_turns, queue, lane * _STAGGER)

    if conditions.transport is Transport.SIM:
        for number, job in taken():
            report(number, run_simulated(job, conditions))
        return
    try:
        with ExitStack() as stack:
            presence.secure(jobs, stack)
            trio.run(side_by_side)
    except BaseExceptionGroup as group:
        raise first_of(group) from None


def _share_out(jobs: Sequence[Job], conditions: Conditions, processes: int, report: Report) -> None:
    counter = multiprocessing.Value("i", 0)
    workers, pipes = [], []
    unreported = set(range(len(jobs)))
    try:
        for _ in range(processes):
            ours, theirs = multiprocessing.Pipe(duplex=False)
            pipes.append(ours)
            arguments = jobs, conditions, counter, theirs, list(pipes)
            workers.append(multiprocessing.Process(target=_worker, args=arguments, daemon=True))
            workers[-1].start()
            theirs.close()
        while pipes:
            ready = wait(pipes)
            for pipe in [pipe for pipe in pipes if pipe in ready]:
                try:
                    message = pipe.recv()
                except EOFError:
                    pipes.remove(pipe)
                    continue
                if isinstance(message, InputError):
                    raise message
                unreported.remove(message[0])
                report(*message)
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
    for number in sorted(unreported):
        report(number, jobs[number].result(Verdict.INCONCLUSIVE, DIED))


def _worker(
    jobs: Sequence[Job], conditions: Conditions, counter: Any, pipe: Connection, inherited: list[Connection]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends it
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):  # the parent's handler
            signal.signal(number, signal.SIG_DFL)
    for each in inherited:  # so that the pipe breaks if the parent is killed
        each.close()

    def numbers() -> Iterator[int]:
        while True:
            with counter.get_lock():
                number = counter.value
                counter.value += 1
            yield number

    presence = Presence(conditions.transport)
    try:
        _work(jobs, conditions, presence, numbers(), lambda number, result: pipe.send((number, result)))
    except InputError as error:
        pipe.send(error)
    except BrokenPipeError:
        return
