"""A campaign on the terminal: its progress, and its closing tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

import click
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table
from rich.text import Text

from emulator.bench.campaign import Report
from emulator.bench.jobs import Job
from emulator.bench.ledger import Ledger
from emulator.bench.results import Result, Verdict
from emulator.bench.run import Conditions
from emulator.delays.summary import Summary
from emulator.files.text import printable
from emulator.hosts.plan import Transport
from emulator.terminal import console

_STYLES = {
    Verdict.PASS: "green",
    Verdict.FAIL: "bold red",
    Verdict.INCONCLUSIVE: "yellow",
    Verdict.SKIPPED: "dim",
}


@contextmanager
def progress(ledger: Ledger, may_draw: bool) -> Iterator[Report]:
    """A bar on a terminal, and otherwise a line for each tenth."""
    stderr, results = Console(stderr=True), ledger.results
    draws = may_draw and stderr.is_terminal
    columns = *Progress.get_default_columns()[:2], MofNCompleteColumn()
    # It is redrawn by hand, since a thread of its own would not survive the forking of workers.
    bar = Progress(*columns, console=stderr, auto_refresh=False, transient=True, disable=not draws)
    task = bar.add_task("Runs", total=len(results))

    def report(number: int, result: Result) -> None:
        ledger.enter(number, result)
        bar.update(task, advance=1, refresh=True)
        done = int(bar.tasks[0].completed)
        if not draws and done * 10 // len(results) > (done - 1) * 10 // len(results):
            click.echo(f"{done} of {len(results)} runs", err=True)

    with bar:
        yield report


def print_results(
    jobs: Sequence[Job], results: Sequence[Result], conditions: Conditions, folder: Path
) -> None:
    terminal = console()
    titles = {job.case.name: job.case.title for job in jobs}
    table = Table(title="Verdicts", title_justify="left", box=None)
    for heading in "Case", "Verdict", "Runs", "Title":
        table.add_column(heading, no_wrap=heading != "Title")
    cases: Counter[Verdict] = Counter()
    for case, group in groupby(results, lambda result: result.case):
        runs = Counter(result.verdict for result in group)
        verdict = next(verdict for verdict in Verdict if runs[verdict])
        cases[verdict] += 1
        table.add_row(
            printable(case), Text(verdict, _STYLES[verdict]), _counts(runs), printable(titles[case])
        )

    summary = Summary()
    for result in results:
        for delay in result.delays:
            summary.add(delay)
    terminal.print(table, "")
    if any(result.delays for result in results):
        terminal.print(summary.table(conditions.transport is Transport.SIM), "")
    for result in results:
        if result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE) and result.trace:
            headline = Text.assemble(
                (result.verdict.upper(), _STYLES[result.verdict]), " ", printable(result.title)
            )
            lines = f"  {printable(result.reason)}", f"  {printable(str(folder / result.trace))}"
            terminal.print(headline, *lines, sep="\n", soft_wrap=True)
    for (verdict, reason), count in Counter(
        (each.verdict, each.reason) for each in results if not each.trace
    ).items():
        terminal.print(f"{count} {verdict}: {printable(reason)}", soft_wrap=True)
    total = _counts(Counter(result.verdict for result in results))
    terminal.print(
        f"Cases: {_counts(cases)}. Runs: {total}. On {conditions.transport}, seed {conditions.seed}."
    )
    terminal.print(f"Results and traces: {printable(str(folder))}", soft_wrap=True)


def _counts(verdicts: Counter[Verdict]) -> str:
    return ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in Verdict if verdicts[verdict])
