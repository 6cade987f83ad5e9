"""Sequence charts, compressed for the page, which unpacks a volume when one of its runs is opened."""

import base64
import json
import zlib
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from emulator.files.text import printable
from emulator.report.delays import measurement_of
from emulator.report.excerpt import Excerpt
from emulator.report.journey import Journeys
from emulator.report.lifelines import BenchLifelines, RigLifelines, Route
from emulator.trace.file import ARRIVED, SENT, Record, TraceReader
from emulator.trace.frames import Describer, sap_name
from emulator.wording import duration
from nodes.fffis import BUS

_CYCLIC_DELAYS = ("FI002.Ts22", "FI002.Ts23")
_COMPRESSION = 3


class Weight(IntEnum):
    IDLE = 0
    PLAIN = 1
    ALARMING = 2


class Item(NamedTuple):
    """A frame or an event in words. Many rows may show the same."""

    kind: str
    """A frame's language, or an event's kind."""
    weight: Weight
    summary: str
    details: tuple[str, ...] = ()
    hex: str = ""


class Volume:
    def __init__(self) -> None:
        self._charts: list[dict[str, Any]] = []
        self._items: dict[Item, int] = {}
        self._frames: dict[tuple[str, bytes], int] = {}

    def add(self, trace: TraceReader, records: Iterable[Record], samples: bool = False) -> None:
        """With `samples`, few of its cyclic frames are kept."""
        journeys = Journeys()
        excerpt = Excerpt(journeys.watching(records), samples)
        played, device = trace.header.get("bench plays"), str(trace.header.get("dut"))
        lifelines = BenchLifelines(device, str(played)) if played else RigLifelines(trace, excerpt.records)
        describer = Describer()
        routes: dict[Route, int] = {}
        steps, on_route, items = [], [], []
        before = 0
        for record in excerpt.records:
            if route := lifelines.route(record):
                microseconds = round(record.time * 1e6)
                steps.append(microseconds - before)
                before = microseconds
                on_route.append(routes.setdefault(route, len(routes)))
                if record.kind in (SENT, ARRIVED):
                    items.append(self._frame(trace, record, describer))
                else:
                    items.append(self._number(_event(record, record.node == played)))
        names = dict.fromkeys(name for route in routes for name in (route.source, *route.targets))
        self._charts.append(
            {
                "lifelines": lifelines.arranged(list(names)),
                "routes": list(routes),
                "rows": {"microseconds": steps, "routes": on_route, "items": items},
                "cuts": excerpt.cuts,
                "journeys": {device if played else node: each for node, each in journeys.charts().items()},
                "problem": f"The trace is damaged: {trace.damage}." if trace.damage else "",
            }
        )

    def add_missing(self, problem: str) -> None:
        self._charts.append({"problem": problem})

    def packed(self) -> str:
        content = {"items": list(self._items), "charts": self._charts}
        text = json.dumps(content, separators=(",", ":"), check_circular=False)
        return base64.b64encode(zlib.compress(text.encode(), _COMPRESSION)).decode()

    def _number(self, item: Item) -> int:
        return self._items.setdefault(item, len(self._items))

    def _frame(self, trace: TraceReader, record: Record, describer: Describer) -> int:
        language = trace.language(record)
        if language == "radio":  # which is read in the version of its session
            connection = record.node, record.port, record.peer
            return self._number(_item(describer, language, record.content, connection))
        key = language, record.content
        if key not in self._frames:
            self._frames[key] = self._number(_item_on_any_connection(*key))
        return self._frames[key]


def _item(describer: Describer, language: str, data: bytes, connection: object = None) -> Item:
    frame = describer.describe(language, data, connection)
    weight = Weight.ALARMING if frame.error else Weight.IDLE if frame.routine else Weight.PLAIN
    return Item(language, weight, printable(frame.summary), tuple(map(printable, frame.details)), data.hex())


@lru_cache(maxsize=16384)
def _item_on_any_connection(language: str, data: bytes) -> Item:
    """The runs of a campaign share most of their frames."""
    return _item(Describer(), language, data)


def _event(record: Record, by_the_bench: bool) -> Item:
    kind, content = record.kind, record.content
    if kind == "delay" and (delay := measurement_of(record)):
        took = duration(delay.seconds) if delay.answered else f"no answer after {duration(delay.seconds)}"
        text = f"{printable(delay.name)}: {took}, limit {duration(delay.limit)}"
        if delay.broken:
            return Item(kind, Weight.ALARMING, f"{text}, broken")
        return Item(kind, Weight.IDLE if delay.name in _CYCLIC_DELAYS else Weight.PLAIN, text)
    if kind == "switch":
        return Item(kind, Weight.IDLE, f"{printable(record.port)} {'on' if content.get('on') else 'off'}")
    if kind in ("opened", "closed"):
        return Item(kind, Weight.IDLE if kind == "opened" else Weight.PLAIN, printable(_connection(record)))
    text = printable(": ".join(value for value in content.values() if value and isinstance(value, str)))
    if by_the_bench and kind in ("note", "finished"):
        return Item("step", Weight.PLAIN, text) if kind == "note" else Item(kind, Weight.IDLE, text)
    alarming = kind in ("isolated", "fault") or content.get("warning") or (kind == "finished" and text)
    return Item(printable(kind), Weight.ALARMING if alarming else Weight.PLAIN, text)


def _connection(record: Record) -> str:
    content = record.content
    where = record.port
    if where.startswith(BUS) and isinstance(sap := content.get("sap"), int):
        where = f"{sap_name(sap)} with station {record.peer}"
    if record.kind == "opened":
        return where
    how = "final" if content.get("final") else "non-final"
    who = "the peer" if content.get("by_peer") else "this end"
    return f"{where}, {how}, by {who}" + (f": {content['text']}" if content.get("text") else "")
