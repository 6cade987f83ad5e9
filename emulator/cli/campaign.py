"""`test`: runs cases and gives verdicts."""

import signal
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime
from fnmatch import fnmatchcase
from pathlib import Path
from types import FrameType

import click

from emulator.bench.campaign import Executor, has_real_device, run_campaign
from emulator.bench.jobs import Job
from emulator.bench.known import KnownResults
from emulator.bench.ledger import Ledger
from emulator.bench.outside import has_terminal
from emulator.bench.results import Verdict
from emulator.bench.run import Conditions
from emulator.cases import executor_for, prepare
from emulator.cli import completion
from emulator.cli.campaign_view import print_results, progress
from emulator.cli.options import limits_option, out_option, output_folder, parsed, transport_option
from emulator.cli.report import cores
from emulator.cluster import WAIT
from emulator.errors import InputError
from emulator.files.output import claim
from emulator.files.text import printable
from emulator.hosts.plan import Transport
from emulator.report import record
from emulator.report.campaign import write_campaign_report
from emulator.watch.campaign_metrics import metrics_options, publish
from nodes.settings import parse_seconds, suggestion

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@click.command()
@click.argument("selectors", metavar="[SELECTOR...]", nargs=-1, shell_complete=completion.cases)
@click.option("--run", "run_name", metavar="NAME", help="Only these runs of each case, such as 'evc-SL4-*'.")
@click.option(
    "--rig",
    "rig_name",
    metavar="FILE",
    shell_complete=completion.rigs,
    help="The devices to test.  [default: virtual ones]",
)
@transport_option("the rig's, and sim without one")
@limits_option
@click.option("--seed", type=click.IntRange(0, 2**63 - 1), help="[default: the rig's, or 1]", metavar="N")
@click.option(
    "--jobs", "processes", type=click.IntRange(1, 256), metavar="N", help="Processes.  [default: one a core]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, such as tls://head:8786.")
@click.option(
    "--wait",
    callback=parsed(parse_seconds),
    metavar="TIME",
    help=f"For the scheduler, and for a worker.  [default: {WAIT:g}s]",
)
@click.option(
    "--expect",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="An earlier results.json: fail only on a change.",
)
@metrics_options
@out_option
def test(
    selectors: tuple[str, ...],
    run_name: str | None,
    rig_name: str | None,
    transport: Transport | None,
    limits: str | None,
    seed: int | None,
    processes: int | None,
    scheduler: str | None,
    wait: float | None,
    expect: Path | None,
    push: str | None,
    textfile: Path | None,
    out: Path | None,
) -> None:
    """Run cases, by default all of them in simulated time.

    A SELECTOR is a suite (074-2-2), a case (074-2-2/2a.10), a glob, or your own file or folder.
    """
    if wait is not None and scheduler is None:
        raise click.UsageError("--wait goes with --scheduler")
    processes = processes or cores()
    executor = executor_for(scheduler, processes, WAIT if wait is None else wait)
    attended = has_terminal() and scheduler is None
    rig, jobs, conditions = prepare(selectors, rig_name, transport, limits, seed, attended)
    known = KnownResults(expect) if expect else None
    transport = conditions.transport
    if run_name:
        jobs = _named(jobs, run_name)
    folder = output_folder(out, "test")
    conditions = replace(conditions, out=folder)
    options = _options(rig=rig_name, limits=limits, transport=transport, seed=conditions.seed)
    if has_real_device(jobs):  # any other run can be repeated here
        options += _options(scheduler=scheduler)
    about = {
        "seed": conditions.seed,
        "transport": transport,
        "started": None if transport is Transport.SIM else datetime.now(UTC).isoformat(timespec="seconds"),
        "command": record.command(*selectors, *_options(run=run_name), *options),
        **record.campaign_record(rig, jobs),
    }

    claim(folder, ("results.json", "junit.xml", "report.html"))
    (folder / "report.html").unlink(missing_ok=True)
    ledger = Ledger(folder, jobs, [record.run_command(job, options) for job in jobs], about)
    finished = _carry_out(jobs, conditions, executor, ledger)
    results = ledger.results
    print_results(jobs, results, conditions, folder)
    click.echo(f"Report: {printable(str(write_campaign_report(folder, processes)))}")
    publish(results, push, textfile)
    if all(result.verdict is Verdict.SKIPPED for result in results):
        click.echo("warning: every run was skipped, so nothing was tested", err=True)
    if known:
        changes = list(known.changes(results))
        for line in (*(f"Changed: {change}" for change in changes), f"Changes from {expect}: {len(changes)}"):
            click.echo(printable(line))
        sys.exit(1 if changes or not finished else 0)
    if any(result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE) for result in results):
        sys.exit(1)


def _carry_out(jobs: Sequence[Job], conditions: Conditions, executor: Executor, ledger: Ledger) -> bool:
    """Whether it was not interrupted."""
    asks = any(job.entry.external and not job.skipped and job.means.by_hand for job in jobs)
    with ExitStack() as stack:
        stack.callback(ledger.save)
        for number in _ENDINGS:
            if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
                stack.callback(signal.signal, number, signal.signal(number, _interrupt))
        try:
            run_campaign(jobs, conditions, executor, stack.enter_context(progress(ledger, not asks)))
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            return False
    return True


def _interrupt(_: int, frame: FrameType | None) -> None:
    """As Ctrl-C does. While trio runs that is by its handler, since it cannot bear an exception anywhere."""
    handler = signal.getsignal(signal.SIGINT)
    (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, frame)


def _named(jobs: Sequence[Job], pattern: str) -> list[Job]:
    if named := [job for job in jobs if fnmatchcase(record.run_name(job), pattern)]:
        return named
    raise InputError(f"--run {pattern} selects no run{suggestion(pattern, map(record.run_name, jobs))}")


def _options(**given: object) -> list[str]:
    return [word for name, value in given.items() if value is not None for word in (f"--{name}", str(value))]
