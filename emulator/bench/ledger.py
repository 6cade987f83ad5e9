"""Keeps a campaign's results on disk as they come, in case it is killed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from time import monotonic

from emulator.bench.jobs import Job
from emulator.bench.results import Result, Verdict, write_results

_SPARINGLY = 200
"""After saving, it waits so many times as long as that took."""


class Ledger:
    """It saves at once, so that an earlier campaign's results are never taken for this one's."""

    def __init__(
        self, folder: Path, jobs: Sequence[Job], commands: Sequence[str], about: Mapping[str, object]
    ) -> None:
        self.results = [
            replace(job.result(Verdict.INCONCLUSIVE, "the campaign was interrupted"), command=command)
            for job, command in zip(jobs, commands, strict=True)
        ]
        self._folder = folder
        self._about = about
        self._due = 0.0
        self.save()

    def enter(self, number: int, result: Result) -> None:
        self.results[number] = replace(result, command=self.results[number].command)
        if monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        began = monotonic()
        write_results(self._folder, self.results, self._about)
        self._due = began + _SPARINGLY * (monotonic() - began)
