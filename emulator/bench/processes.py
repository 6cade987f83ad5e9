"""Shares a campaign out over processes on this machine."""

import multiprocessing
import signal
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any

from emulator.bench.campaign import DIED, Report, has_real_device, run_here
from emulator.bench.jobs import Job
from emulator.bench.presence import Presence
from emulator.bench.results import Verdict
from emulator.bench.run import Conditions
from emulator.errors import InputError


@dataclass(frozen=True)
class Processes:
    """On this machine. If there is only one, it is this process."""

    count: int = 1

    def run(self, jobs: Sequence[Job], conditions: Conditions, report: Report) -> None:
        processes = 1 if has_real_device(jobs) else min(self.count, len(jobs))
        if processes > 1:
            _share_out(jobs, conditions, processes, report)
        else:
            run_here(jobs, conditions, Presence(conditions.transport), report)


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
            if number >= len(jobs):
                return
            yield number

    try:
        run_here(jobs, conditions, Presence(conditions.transport), lambda *ended: pipe.send(ended), numbers())
    except InputError as error:
        pipe.send(error)
    except BrokenPipeError:
        return
