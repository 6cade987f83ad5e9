"""Running cases from Python."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from emulator.bench.campaign import Executor, run_campaign
from emulator.bench.catalogue import select
from emulator.bench.jobs import Job, jobs_for
from emulator.bench.processes import Processes
from emulator.bench.results import Result
from emulator.bench.run import Conditions
from emulator.cluster import WAIT
from emulator.errors import InputError
from emulator.files import shipped
from emulator.hosts.plan import Transport
from emulator.limits import read_limits
from emulator.rig.entry import Rig
from emulator.rig.file import read_rig, transport_for


def prepare(
    selectors: Sequence[str | Path],
    rig: str | Path | None = None,
    transport: Transport | str | None = None,
    limits: str | Path | None = None,
    seed: int | None = None,
    attended: bool = False,
) -> tuple[Rig, list[Job], Conditions]:
    """What is left out is the rig's. `attended` says that an operator can be asked."""
    devices = read_rig(rig or shipped.BENCH_RIG)
    if limits:
        devices = replace(devices, limits=read_limits(shipped.find("limits", limits)))
    conditions = Conditions(transport_for(devices, transport), devices.seed if seed is None else seed)
    return devices, jobs_for(select([str(selector) for selector in selectors]), devices, attended), conditions


def executor_for(scheduler: str | None, processes: int = 1, wait: float = WAIT) -> Executor:
    """The cluster of that scheduler, or else this machine."""
    if scheduler is None:
        return Processes(processes)
    try:
        from emulator.cluster.executor import Cluster
    except ModuleNotFoundError as error:
        if error.name not in ("dask", "distributed"):
            raise
        raise InputError(
            "a scheduler needs the extra `cluster`, which brings Dask: in a clone, pip install '.[cluster]'"
        ) from None
    return Cluster(scheduler, wait)


def run_jobs(jobs: Sequence[Job], conditions: Conditions, scheduler: str | None = None) -> list[Result]:
    results: dict[int, Result] = {}
    run_campaign(jobs, conditions, executor_for(scheduler), results.__setitem__)
    return [results[number] for number in range(len(jobs))]


def run_cases(
    *selectors: str | Path,
    rig: str | Path | None = None,
    transport: Transport | str | None = None,
    limits: str | Path | None = None,
    seed: int | None = None,
    out: str | Path | None = None,
    scheduler: str | None = None,
) -> list[Result]:
    """Like `etcs-emu test`, in this process or on a cluster. With `out`, the traces are kept there."""
    _, jobs, conditions = prepare(selectors, rig, transport, limits, seed)
    return run_jobs(jobs, replace(conditions, out=Path(out) if out else None), scheduler)
