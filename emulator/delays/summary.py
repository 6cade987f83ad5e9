"""Each delay's worst value against its limit."""

from collections.abc import Iterator
from dataclasses import dataclass

from rich.table import Table
from rich.text import Text

from emulator.delays.monitor import Measurement
from emulator.delays.table import DELAYS
from emulator.wording import duration

_ORDER = {name: number for number, name in enumerate(DELAYS)}


@dataclass
class Tally:
    worst: Measurement
    count: int = 0
    violations: int = 0


class Summary:
    def __init__(self) -> None:
        self._tallies: dict[str, Tally] = {}

    def __iter__(self) -> Iterator[Tally]:
        return iter(sorted(self._tallies.values(), key=lambda tally: _ORDER[tally.worst.name]))

    @property
    def violations(self) -> int:
        return sum(tally.violations for tally in self._tallies.values())

    def add(self, delay: Measurement) -> None:
        tally = self._tallies.setdefault(delay.name, Tally(delay))
        if not delay.repeated:
            tally.count += 1
            tally.violations += delay.broken
        if (delay.broken, delay.seconds) > (tally.worst.broken, tally.worst.seconds):
            tally.worst = delay

    def table(self, simulated: bool) -> Table:
        table = Table(
            title=f"Delays{' (simulated times)' if simulated else ''}", title_justify="left", box=None
        )
        for heading in "Delay", "Count", "Worst", "Worst node", "Limit", "Result":
            right = heading in ("Count", "Worst", "Limit")
            table.add_column(heading, justify="right" if right else "left", no_wrap=True)
        table.add_column("From, to", style="dim", no_wrap=True)
        for tally in self:
            worst = tally.worst
            table.add_row(
                worst.name,
                str(tally.count),
                duration(worst.seconds) if worst.answered else "no answer",
                Text(worst.node),
                duration(worst.limit),
                Text(f"{tally.violations} broken", "bold red") if tally.violations else Text("ok", "green"),
                DELAYS[worst.name].text,
            )
        return table
