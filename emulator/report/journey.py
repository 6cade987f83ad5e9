"""Speed over distance, with modes, levels and balises, from the frames on the on-board's ports."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from emulator.trace.file import ARRIVED, SENT, Record
from nodes.interfaces import balise as balise_port
from nodes.interfaces.dmi import Display, decode_display
from nodes.language import balise, lab
from nodes.language.odometry import Odometry
from nodes.train.motion import KMH_PER_MPS
from transports.balise_coding import deshape

MAX_JOURNEYS = 20
MAX_SAMPLES = 4000
MAX_MARKS = 1000
"""Changes of mode or level, and as many balises."""

_PORTS = frozenset(("odometry", "dmi", "balise"))
_SHORTEST_METRES = 1.0


class _Sample(NamedTuple):
    time: float
    odometry: bytes
    display: Display | None
    passage: balise_port.Passage | None = None
    pinned: bool = False
    """It is never thinned out."""


class _Journey:
    """What one node saw."""

    def __init__(self) -> None:
        self.is_on_board = False
        self.first_odometry = self._odometry = b""
        self._display: Display | None = None
        self._samples: list[_Sample] = []
        self._stride = 1
        self._seen = self._changes = self._balises = self._loose = 0
        self._time = 0.0

    def see_odometry(self, record: Record) -> None:
        self.is_on_board = record.kind == ARRIVED
        self._time, self._odometry = record.time, record.content
        self.first_odometry = self.first_odometry or record.content
        if self._seen % self._stride == 0:
            self._samples.append(_Sample(record.time, self._odometry, self._display))
            self._loose += 1
        self._seen += 1
        if self._loose > MAX_SAMPLES:
            turns = iter(range(self._loose))
            self._samples = [each for each in self._samples if each.pinned or next(turns) % 2 == 0]
            self._stride, self._loose = 2 * self._stride, (self._loose + 1) // 2

    def see_display(self, record: Record) -> None:
        before, display = self._display, _display(record.content)
        if display:
            self._display = display
            if not before or _state(before) != _state(display):
                self._changes += 1
                if self._changes <= MAX_MARKS:
                    self._samples.append(_Sample(record.time, self._odometry, display, pinned=True))

    def see_balise(self, record: Record) -> None:
        try:
            passage = balise_port.decode(record.content)
        except ValueError:
            return
        if isinstance(passage, balise_port.Passage):
            self._balises += 1
            if self._balises <= MAX_MARKS:
                self._samples.append(_Sample(record.time, self._odometry, self._display, passage, True))

    def chart(self) -> dict[str, Any] | None:
        """Nothing if the train stood still."""
        points: list[tuple[float, float, int | None]] = []
        states, balises = [], []
        travelled, position = 0.0, None
        for sample in [*self._samples, _Sample(self._time, self._odometry, self._display)]:
            if odometry := _odometry(sample.odometry):
                travelled += abs(odometry.position - (odometry.position if position is None else position))
                position = odometry.position
                permitted = sample.display.permitted_speed if sample.display else None
                point = round(travelled, 1), round(abs(odometry.velocity) * KMH_PER_MPS, 1), permitted
                if not points or point != points[-1]:
                    points.append(point)
            if sample.passage:
                beyond = 0.0 if position is None else abs(sample.passage.position - position)
                balises.append((round(travelled + beyond, 1), _group(sample.passage.telegram)))
            elif sample.pinned and sample.display:
                states.append((round(sample.time, 3), round(travelled, 1), *_state(sample.display)))
        if travelled < _SHORTEST_METRES:
            return None
        return {"points": points, "states": states, "balises": balises, "cuts": self._cuts()}

    def _cuts(self) -> list[str]:
        cuts = [f"Thinned to one odometry message in {self._stride}."] if self._stride > 1 else []
        for count, what in (self._changes, "changes of mode or level"), (self._balises, "balises"):
            if count > MAX_MARKS:
                cuts.append(f"Only the first {MAX_MARKS} of {count} {what} are shown.")
        return cuts


class Journeys:
    def __init__(self) -> None:
        self._nodes: dict[str, _Journey] = {}
        self._moving: list[_Journey] = []

    def watching(self, records: Iterable[Record]) -> Iterator[Record]:
        for record in records:
            if record.port in _PORTS and record.kind in (SENT, ARRIVED):
                self._see(record)
            yield record

    def charts(self) -> dict[str, dict[str, Any]]:
        """By node. A train's is left out if its on-board, which saw the same and the balises, is traced."""
        received = {each.first_odometry for each in self._nodes.values() if each.is_on_board}
        nodes = [
            node
            for node, each in self._nodes.items()
            if each.is_on_board or (each.first_odometry and each.first_odometry not in received)
        ]
        charts = {node: chart for node in nodes[:MAX_JOURNEYS] if (chart := self._nodes[node].chart())}
        if charts and len(nodes) > MAX_JOURNEYS:
            next(iter(charts.values()))["cuts"].append(
                f"Only {len(charts)} of {len(nodes)} trains are shown."
            )
        return charts

    def _see(self, record: Record) -> None:
        journey = self._nodes.get(record.node) or self._nodes.setdefault(record.node, _Journey())
        if record.port == "odometry":
            if not journey.first_odometry and record.content:
                self._moving.append(journey)
            journey.see_odometry(record)
        elif record.port == "dmi":
            journey.see_display(record)
        elif journey.first_odometry:
            journey.see_balise(record)
        elif len(self._moving) == 1 and not self._moving[0].is_on_board:
            self._moving[0].see_balise(record)  # the track's, for one train whose on-board is a real device


def _state(display: Display) -> tuple[str, str]:
    return display.mode, display.level if display.nid_ntc is None else f"{display.level} {display.nid_ntc}"


@lru_cache(maxsize=8192)
def _odometry(frame: bytes) -> Odometry | None:
    try:
        return Odometry.of(lab.decode(frame))
    except (ValueError, LookupError):
        return None


@lru_cache(maxsize=4096)
def _display(frame: bytes) -> Display | None:
    try:
        return decode_display(frame)
    except ValueError:
        return None


@lru_cache(maxsize=1024)
def _group(telegram: bytes) -> str:
    try:
        header = balise.decode(deshape(telegram).user_data).header
    except (ValueError, LookupError):
        return "?"
    return f"{header['NID_C']}/{header['NID_BG']}"
