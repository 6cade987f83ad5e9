"""Between whom each record of a trace is drawn."""

from collections.abc import Sequence
from typing import NamedTuple

from emulator.trace.file import ARRIVED, SENT, Record, TraceReader
from emulator.trace.items import FarEnds
from nodes.fffis import BUS

_PLAYED = {"radio": "RBC", "dmi": "driver", "balise": "balises", "juridical": "recorder"}
_UNKNOWN = ("elsewhere",)


class Route(NamedTuple):
    source: str
    targets: tuple[str, ...]
    """None for an event."""
    port: str


class BenchLifelines:
    """The device under test, and a lifeline for each party that the bench plays."""

    def __init__(self, device: str, played: str) -> None:
        self._device, self._played = device, played
        self._routes: dict[tuple[str, str, str], Route] = {}

    def route(self, record: Record) -> Route | None:
        key = record.node, record.port, record.kind
        if key not in self._routes:
            self._routes[key] = self._route(*key)
        return self._routes[key]

    def arranged(self, names: Sequence[str]) -> list[tuple[str, str]]:
        """Each with its role: the bus on the device's left, and the rest on its right."""
        bench = [name for name in names if name != self._device]
        stations = sorted((name for name in bench if name.startswith(self._played)), reverse=True)
        others = [
            name for name in ("RBC", "balises", "driver", "train", "power", "recorder") if name in bench
        ]
        order = [*stations, self._device, *(name for name in others if name not in stations)]
        return [(name, "under test" if name == self._device else "bench") for name in dict.fromkeys(order)]

    def _route(self, node: str, port: str, kind: str) -> Route:
        if kind == SENT:
            return Route(self._party(port), (self._device,), port)
        if kind == ARRIVED:
            return Route(self._device, (self._party(port),), port)
        return Route(self._party(port) if node == self._played and port else self._device, (), port)

    def _party(self, port: str) -> str:
        if port.startswith(BUS):
            return f"{self._played} {port.removeprefix(BUS)}".strip()
        party = _PLAYED.get(port, "power" if port == "power" else "train")
        return party if party != self._device else f"{self._played} ({party})"


class RigLifelines:
    """A lifeline for each node. A frame is drawn when it leaves, or failing that when it arrives."""

    def __init__(self, trace: TraceReader, records: Sequence[Record]) -> None:
        self._far_ends = FarEnds(trace)
        self._traced = [str(name) for name in trace.framed()]
        sent = (record for record in records if record.kind == SENT)
        self._drawn = {(record.content, target) for record in sent for target in self._others(record)}
        self._arrived = {record.content for record in records if record.kind == ARRIVED}

    def route(self, record: Record) -> Route | None:
        _, node, port, kind, _, content = record
        if kind == SENT:
            targets = self._others(record)
            return Route(node, targets or _UNKNOWN, port) if targets or content not in self._arrived else None
        if kind == ARRIVED:
            source = (self._others(record) or _UNKNOWN)[0]
            return None if (content, node) in self._drawn else Route(source, (node,), port)
        return Route(node, (), port)

    def arranged(self, names: Sequence[str]) -> list[tuple[str, str]]:
        order = dict.fromkeys([*(name for name in self._traced if name in names), *names])
        return [(name, "" if name in self._traced else "not traced") for name in order]

    def _others(self, record: Record) -> tuple[str, ...]:
        return tuple(other.node for other in self._far_ends.others(record))
