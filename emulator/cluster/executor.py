"""Runs a campaign on Dask's workers."""

import asyncio
import logging
import pickle
import sys
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from concurrent import futures
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from time import monotonic, sleep
from typing import Any, NamedTuple
from uuid import uuid4

from distributed import Client, Future, KilledWorker

from emulator.bench.campaign import DIED, Report
from emulator.bench.jobs import Job
from emulator.bench.presence import Presence
from emulator.bench.results import Verdict
from emulator.bench.run import Conditions
from emulator.cluster.dispatch import Assignment, Dispatch, Worker
from emulator.cluster.release import release
from emulator.cluster.share import EndedRun, Message, share_of
from emulator.cluster.worker import carry, messages_so_far
from emulator.errors import InputError
from emulator.files.output import replace_file
from emulator.files.text import printable

_GLANCE = 0.5
_LEAST_PATIENCE = 10.0
"""For an answer from a scheduler that has been reached."""


class _Client(Client):  # type: ignore[misc]
    def start(self, **options: Any) -> None:
        """Left half open, it would hold up the interpreter's exit, and print a traceback there."""
        try:
            super().start(**options)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """The scheduler also cancels the work of a client that just goes."""
        with suppress(TimeoutError):
            super().close(timeout=_LEAST_PATIENCE)


@dataclass(frozen=True)
class Cluster:
    address: str
    wait: float

    def run(self, jobs: Sequence[Job], conditions: Conditions, report: Report) -> None:
        with _quiet_dask(), self._connect() as client:  # closing it cancels whatever is left
            for number, job in enumerate(jobs):
                if job.skipped:
                    report(number, job.result(Verdict.SKIPPED, job.skipped))
            _Campaign(self, client, jobs, conditions, report).run()

    def _connect(self) -> Client:
        if not self.address.strip():
            raise InputError("the scheduler's address is empty")
        try:
            return _Client(self.address, timeout=self.wait, set_as_default=False, name="etcs-emu")
        except Exception as error:  # Dask has no class of its own for a bad address or certificate
            raise InputError(
                f"the scheduler at {self.address} cannot be reached within {self.wait:g} s: "
                f"{error.__cause__ or error}\n"
                "check the address and the TLS settings, or start one with `dask scheduler`"
            ) from None


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """It logs tracebacks for what is reported here in a line."""
    with ExitStack() as stack:
        for logger in map(logging.getLogger, ("distributed", "distributed.client")):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield


class _Call(NamedTuple):
    """Unpickling makes the call. So the scheduler needs no etcs-emu, and a worker without it fails a task."""

    release: str
    share: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return carry, (self.release, self.share)


class _Task(NamedTuple):
    on_the_cluster: Future
    answer: futures.Future[Any]


async def _fetch(future: Future) -> Any:
    """`Future.result` would hold the campaign up for ever if the worker went just after the task's end."""
    return await future


class _Campaign:
    """A task is tied to one worker, so that Dask cannot move it to one that has been refused."""

    def __init__(
        self, cluster: Cluster, client: Client, jobs: Sequence[Job], conditions: Conditions, report: Report
    ) -> None:
        self._cluster = cluster
        self._client = client
        self._jobs = jobs
        self._conditions = conditions
        self._report = report
        self._release = release()
        self._presence = Presence(conditions.transport)
        self._dispatch = Dispatch(jobs, conditions.transport)
        self._tasks: dict[Assignment, _Task] = {}
        self._kept: set[int] = set()

    def run(self) -> None:
        try:
            while not self._dispatch.is_over:
                workers = self._workers()
                self._take_back_from_the_lost(workers)
                if not self._tasks and self._dispatch.lack(workers):
                    workers = self._wait_for_workers()
                for assignment in self._dispatch.assign(workers):
                    self._tasks[assignment] = self._submit(assignment)
                futures.wait([task.answer for task in self._tasks.values()], _GLANCE, futures.FIRST_COMPLETED)
                for assignment in [each for each, task in self._tasks.items() if task.answer.done()]:
                    self._settle(assignment, self._tasks[assignment].answer)
                    self._tasks.pop(assignment).on_the_cluster.release()
        except KeyboardInterrupt:
            self._salvage()
            raise
        finally:
            for task in self._tasks.values():
                task.answer.cancel()

    def _workers(self) -> dict[str, Worker]:
        """`Client.scheduler_info` would answer from memory when the scheduler has gone."""
        client, patience = self._client, max(self._cluster.wait, _LEAST_PATIENCE)
        try:
            if scheduler := client.scheduler:
                about = client.sync(scheduler.identity, n_workers=-1, callback_timeout=patience)
                return {
                    address: Worker(each["nthreads"], each["resources"])
                    for address, each in about["workers"].items()
                }
        except (OSError, RuntimeError):
            pass
        raise InputError(f"the scheduler at {self._cluster.address} has been lost")

    def _take_back_from_the_lost(self, workers: Mapping[str, Worker]) -> None:
        lost = [each for each in self._tasks if each.worker not in workers]
        for worker in dict.fromkeys(each.worker for each in lost):
            _say(f"The worker {worker} is lost. Its unfinished runs are started again.")
        for assignment in lost:
            task = self._tasks.pop(assignment)
            task.answer.cancel()
            task.on_the_cluster.release()
            self._dispatch.take_back(assignment)

    def _wait_for_workers(self) -> dict[str, Worker]:
        address, wait = self._cluster.address, self._cluster.wait
        deadline, said = monotonic() + wait, None
        while lack := self._dispatch.lack(workers := self._workers()):
            if monotonic() >= deadline:
                refused = [f"{each} is refused: {why}" for each, why in self._dispatch.refused.items()]
                problem = f"the scheduler at {address} has had {lack} for {wait:g} s"
                raise InputError("\n".join([problem, *refused, lack.advice(address)]))
            if said != lack:
                said = lack
                _say(f"There is {lack}. Waiting up to {wait:g} s.")
            sleep(_GLANCE)
        return workers

    def _submit(self, assignment: Assignment) -> _Task:
        jobs = {number: self._jobs[number] for number in assignment.numbers}
        share = pickle.dumps(share_of(jobs, self._conditions, self._presence))
        future = self._client.submit(
            pickle.loads,
            pickle.dumps(_Call(self._release, share)),
            key=f"etcs-{uuid4().hex}",
            workers=[assignment.worker],
            resources={assignment.resource: 1} if assignment.resource else None,
        )
        return _Task(future, asyncio.run_coroutine_threadsafe(_fetch(future), self._client.loop.asyncio_loop))

    def _settle(self, assignment: Assignment, task: futures.Future[Any]) -> None:
        try:
            answer = task.result()
        except futures.CancelledError:
            self._dispatch.take_back(assignment)
            return
        except KilledWorker:
            answer = None
        except ImportError as error:
            answer = f"it has no etcs-emu, or another version: {error}"
        except Exception as error:
            answer = f"it cannot run a task: {error!r}"
        if isinstance(answer, str):
            if assignment.worker not in self._dispatch.refused:
                _say(f"The worker {assignment.worker} is refused: {answer}.")
            self._dispatch.refused[assignment.worker] = answer
            self._dispatch.take_back(assignment)
        elif answer is None:
            for number in self._dispatch.died(assignment):
                self._report(number, self._jobs[number].result(Verdict.INCONCLUSIVE, DIED))
        else:
            for message in map(pickle.loads, answer):
                self._take(assignment.worker, message)
            self._dispatch.done(assignment)

    def _take(self, worker: str, message: Message) -> None:
        if isinstance(message, InputError):
            raise InputError(f"on the worker {worker}: {message}")
        if isinstance(message, Presence):
            self._presence = message
        else:
            self._keep(message)

    def _keep(self, run: EndedRun) -> None:
        if run.number in self._kept:
            return
        if self._conditions.out:
            path = self._conditions.out / self._jobs[run.number].trace
            path.parent.mkdir(parents=True, exist_ok=True)
            replace_file(path, run.trace)
        self._kept.add(run.number)
        self._report(run.number, run.result)

    def _salvage(self) -> None:
        """Keeps the runs that have ended: in tasks that are under way, or whose answer is."""
        tasks = {task.on_the_cluster.key: task.answer for task in self._tasks.values()}
        answers = self._ask_the_workers(list(tasks))
        futures.wait([tasks[key] for key in tasks.keys() - answers], _GLANCE)
        for key, task in tasks.items():
            if task.done() and not (task.cancelled() or task.exception()) and isinstance(task.result(), list):
                answers[key] = task.result()
        for message in map(pickle.loads, chain(*answers.values())):
            if isinstance(message, EndedRun):
                self._keep(message)

    def _ask_the_workers(self, keys: list[str]) -> dict[str, list[bytes]]:
        workers = list({each.worker for each in self._tasks})
        asking = partial(self._client.run, messages_so_far, keys, workers=workers, on_error="ignore")
        with suppress(OSError, RuntimeError):
            return dict(ChainMap(*self._client.sync(asking, callback_timeout=_LEAST_PATIENCE).values()))
        return {}


def _say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)
