"""A running rig on standard output: a live table on a terminal, and plain lines otherwise."""

import sys
from typing import Self

from rich.console import Group
from rich.live import Live
from rich.table import Table
from rich.text import Text

from emulator.delays.monitor import Measurement
from emulator.delays.summary import Summary
from emulator.terminal import console
from emulator.watch.board import Board
from emulator.wording import duration


class View:
    def __init__(self, simulated: bool) -> None:
        self.console = console()
        self._simulated = simulated
        self._live: Live | None = None
        self._shown: set[tuple[str, str]] = set()
        if sys.stdout.isatty() and not simulated:
            self._live = Live(
                console=self.console, auto_refresh=False, transient=True, redirect_stderr=sys.stderr.isatty()
            )

    def __enter__(self) -> Self:
        if self._live:
            self._live.start()
        elif self._simulated:
            print("Times are simulated.", flush=True)
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._live.stop()

    def changed(self, at: float, node: str, what: str, value: str) -> None:
        if not self._live:
            print(f"{at:9.3f} s  {node}  {what} {value}")

    def measured(self, delay: Measurement) -> None:
        """Prints the first value of each delay, and every violation."""
        if delay.broken or (delay.name, delay.node) not in self._shown:
            self._shown.add((delay.name, delay.node))
            value = duration(delay.seconds) if delay.answered else "no answer"
            against = f"{'BREAKS its' if delay.broken else 'within its'} limit of {duration(delay.limit)}"
            self.changed(delay.at, delay.node, delay.name, f"{value}, {against}")

    def refresh(self, now: float, board: Board, summary: Summary) -> None:
        if self._live:
            self._live.update(Group(nodes_table(now, board), Text(), summary.table(False)), refresh=True)
        else:
            sys.stdout.flush()


def nodes_table(now: float, board: Board) -> Table:
    table = Table("Node", "Kind", "Status", title=f"After {now:.0f} s", title_justify="left", box=None)
    for node, facts in board.facts.items():
        status = Text("   ").join(
            Text.assemble((f"{what} ", "dim"), (value, "bold")) for what, value in facts.items()
        )
        table.add_row(Text(node), board.kinds[node], status)
    return table
