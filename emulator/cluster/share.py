"""The part of a campaign that goes to a worker at one time, and what comes back."""

import hashlib
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from emulator.bench.campaign import run_here
from emulator.bench.jobs import Job
from emulator.bench.kinds import RADIO
from emulator.bench.presence import Presence
from emulator.bench.results import Result
from emulator.bench.run import Conditions
from emulator.errors import InputError
from emulator.files.document import Document
from emulator.files.keys import VARIABLE, load_keys
from emulator.rig.radio import RadioEntry


@dataclass(frozen=True)
class EndedRun:
    number: int
    result: Result
    trace: bytes


Message = EndedRun | Presence | InputError
"""From a bench process: each run as it ends, and last what was seen of the devices, or an error."""


@dataclass(frozen=True)
class Share:
    jobs: Mapping[int, Job]
    """By their numbers in the campaign. Each holds its case, rig, line and limits, already read."""
    conditions: Conditions
    presence: Presence
    """What the campaign has seen of its real devices so far."""
    keys: str | None
    """A digest of the client's KMACs. None with a real device, for which the worker's count."""
    has_variable: bool
    """Whether the client has a KMAC in its environment."""

    def carry_out(self, hand_over: Callable[[Message], None]) -> None:
        """On the worker, in a process that does nothing else."""
        if self.keys is None or self.has_variable:
            return self._run(hand_over)
        own = os.environ.pop(VARIABLE, "")  # it is for the worker's real device
        try:
            return self._run(hand_over)
        finally:
            os.environ[VARIABLE] = own

    def _run(self, hand_over: Callable[[Message], None]) -> None:
        if self.keys is not None and self.keys != _digest_of_keys(self.jobs):
            raise InputError(
                f"its KMACs are not the client's, and keys are never sent: give both the same {VARIABLE} "
                "and key files"
            )
        numbers = list(self.jobs)
        with TemporaryDirectory(prefix="etcs-emu-") as folder:

            def report(place: int, result: Result) -> None:
                trace = Path(folder, result.trace).read_bytes() if result.trace else b""
                hand_over(EndedRun(numbers[place], result, trace))

            conditions = replace(self.conditions, out=Path(folder) if self.conditions.out else None)
            run_here(list(self.jobs.values()), conditions, self.presence, report)
        hand_over(self.presence)


def share_of(jobs: Mapping[int, Job], conditions: Conditions, presence: Presence) -> Share:
    real = any(job.entry.external for job in jobs.values())
    return Share(
        {number: _for_travel(job) for number, job in jobs.items()},
        conditions,
        presence,
        None if real else _digest_of_keys(jobs),
        bool(os.environ.get(VARIABLE)),
    )


def _for_travel(job: Job) -> Job:
    """The worker's current folder becomes the rig's, for key files and reset commands."""
    document = job.rig.document
    return replace(job, rig=replace(job.rig, document=Document(Path(document.path.name), {}, document.lines)))


def _digest_of_keys(jobs: Mapping[int, Job]) -> str:
    files = dict.fromkeys(
        job.rig.document.path.parent / entry.keys if entry.keys else None
        for job in jobs.values()
        if RADIO in job.script.ports
        for entry in job.rig.of_kind(RadioEntry).values()
    )
    secrets = [
        (sorted((pair, key.secret) for pair, key in keys.pairs.items()), keys.default and keys.default.secret)
        for file in files
        if (keys := load_keys(file, os.environ))
    ]
    return hashlib.sha256("".join(sorted(set(map(repr, secrets)))).encode()).hexdigest()
