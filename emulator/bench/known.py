"""Compares a campaign with the results that a device is known to give."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from emulator.bench.results import FORMAT, Result, Verdict, failing_step
from emulator.errors import InputError
from emulator.files.text import read_text

_MAX_BYTES = 256 * 1024 * 1024


class _Run(BaseModel):
    case: str
    dut: str
    variant: dict[str, Any]
    verdict: Verdict
    step: dict[str, str | None] = {}


class _File(BaseModel):
    format: int
    runs: list[_Run]


class KnownResults:
    """A results.json. Runs of it that are not repeated do not count."""

    def __init__(self, path: Path) -> None:
        try:
            file = _File.model_validate(json.loads(read_text(path, _MAX_BYTES)))
        except json.JSONDecodeError as error:
            raise InputError(f"{path}:{error.lineno}: not a results.json: {error.msg}") from None
        except ValidationError as error:
            where, problem = (error.errors()[0][key] for key in ("loc", "msg"))
            raise InputError(f"{path}: not a results.json: {'.'.join(map(str, where))}: {problem}") from None
        except (RecursionError, ValueError):
            raise InputError(
                f"{path}: not a results.json: it is nested too deep, or has a huge number"
            ) from None
        if file.format > FORMAT:
            raise InputError(f"{path}: this release reads results of format {FORMAT}, not {file.format}")
        self._runs = {_key(run.case, run.dut, run.variant): run for run in file.runs}

    def changes(self, results: Sequence[Result]) -> Iterator[str]:
        for result in results:
            known = self._runs.get(_key(result.case, result.dut, result.variant))
            where = _in_words(failing_step(result))
            if known is None:
                if result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE):
                    yield f"{result.title}: {result.verdict}, and there is no known result"
            elif known.verdict is not result.verdict:
                yield f"{result.title}: {result.verdict}, and it was {known.verdict}"
            elif (was := _in_words(known.step)) != where:
                yield f"{result.title}: {result.verdict} {where}, and it was {was}"


def _in_words(step: Mapping[str, str | None]) -> str:
    """Lines move as a case is edited, so they do not count."""
    if not step:
        return "at no step"
    if step.get("place") == "end conditions":
        return "in the end conditions"
    return f"at step {step['label']}" if step.get("label") else "outside the numbered steps"


def _key(case: str, dut: str, variant: Mapping[str, Any]) -> str:
    return json.dumps([case, dut, variant], sort_keys=True)
