"""What results.json says of a campaign besides its verdicts: all that its report needs."""

import platform
import shlex
from collections.abc import Sequence
from importlib import metadata
from typing import Any

from emulator.bench.case import Case
from emulator.bench.jobs import Job
from emulator.rig.entry import Rig

_PRIVATE = {"reset"}  # a command may hold a password


def versions() -> dict[str, str]:
    return {
        "etcs-emu": metadata.version("etcs-emulator"),
        "Python": platform.python_version(),
        "system": f"{platform.system()} {platform.machine()}",
    }


def run_name(job: Job) -> str:
    """What tells it from the other runs of its case."""
    return job.name.removeprefix(f"{job.case.name}-")


def command(*arguments: str) -> str:
    return shlex.join(["etcs-emu", "test", *arguments])


def run_command(job: Job, options: Sequence[str]) -> str:
    selector = job.case.name if job.case.is_shipped else str(job.case.document.path)
    return command(selector, "--run", run_name(job), *options)


def campaign_record(rig: Rig, jobs: Sequence[Job]) -> dict[str, Any]:
    nodes = {
        name: entry.model_dump(
            mode="json", exclude=_PRIVATE, exclude_unset=True, fallback=str, warnings=False
        )
        | {port: str(address) for port, address in entry.addresses.items()}
        for name, entry in rig.nodes.items()
    }
    cases = {job.case.name: job.case for job in jobs}
    return {
        "versions": versions(),
        "rig": {"file": rig.document.path.name, "nodes": nodes},
        "limits": dict(rig.limits),
        "cases": {name: _case(case) for name, case in cases.items()},
    }


def _case(case: Case) -> dict[str, Any]:
    requirements = {str(dut): side.requirements for dut, side in case.sides.items()}
    return {"title": case.title, "requirements": requirements, "departures": case.departures}
