"""The trace format: a header map, then records `[time, node, port, kind, peer, content]`."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, Self

import msgpack

from emulator.delays.monitor import Measurement
from emulator.errors import InputError
from emulator.hosts.plan import Endpoint, NodePlan
from emulator.hosts.unit import Entry, Injected
from nodes.node import Finished, Note
from transports.service import Arrived, Closed, Dropped, Isolated, Opened, Switch, Transmit

FORMAT = 1
SENT, ARRIVED = "tx", "rx"

_MAGIC = "etcs-emu trace"
_MAX_RECORD_BYTES = 1024 * 1024
_FRAMES, _NUMBERS = (SENT, ARRIVED), (float, int)
_BUFFER_BYTES = 64 * 1024
_LONGEST_RUN = 1e9
_STRUCTURE = ("type", "format", "languages", "links", "framed", "merged")


class WriteError(InputError, OSError):
    """The disk is full, most likely. What was written before stays readable."""


class Record(NamedTuple):
    time: float
    node: str
    port: str
    kind: str
    peer: int
    content: Any
    """The bytes of a frame, and a map for any other kind."""


_FIELDS = len(Record._fields)


class TraceWriter:
    """An observer. Of a node that is not among `framed` it keeps the events, but no frames."""

    def __init__(
        self, path: Path, about: Mapping[str, object], plans: list[NodePlan], framed: Collection[str]
    ) -> None:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._file = path.open("wb", buffering=_BUFFER_BYTES)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None
        self._path = path
        self._pack = msgpack.Packer().pack
        self._framed = framed
        languages = {plan.name: {name: port.language for name, port in plan.ports.items()} for plan in plans}
        links = [
            (plan.name, name, peer, *other)
            for plan in plans
            for name, port in plan.ports.items()
            for peer, other in port.peers.items()
        ]
        structure = {"languages": languages, "links": links, "framed": list(framed)}
        self._write({"type": _MAGIC, "format": FORMAT, **about, **structure})
        self.flush()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            self._file.close()
        except OSError as error:
            if failure is None:
                raise self._failed(error) from None

    def __call__(self, node: str, entries: Sequence[Entry]) -> None:
        write, pack, framed = self._file.write, self._pack, node in self._framed
        try:
            for at, port, happening in entries:
                if type(happening) is Transmit:
                    if framed:
                        write(pack((at, node, port, SENT, happening.peer, happening.frame)))
                elif type(happening) is Arrived:
                    if framed:
                        write(pack((at, node, port, ARRIVED, happening.peer, happening.frame)))
                elif describe := _EVENTS.get(type(happening)):
                    write(pack((at, node, port, *describe(happening))))
        except OSError as error:
            raise self._failed(error) from None

    def add(self, at: float, node: str, kind: str, content: Mapping[str, object]) -> None:
        self._write((at, node, "", kind, 0, content))

    def add_delay(self, delay: Measurement) -> None:
        self._write(delay_record(delay))

    def flush(self) -> None:
        try:
            self._file.flush()
        except OSError as error:
            raise self._failed(error) from None

    def _write(self, value: object) -> None:
        try:
            self._file.write(self._pack(value))
        except OSError as error:
            raise self._failed(error) from None

    def _failed(self, error: OSError) -> WriteError:
        return WriteError(f"cannot write {self._path}: {error.strerror}")


def delay_record(delay: Measurement) -> Record:
    content = {"name": delay.name, "seconds": delay.seconds, "limit": delay.limit, "answered": delay.answered}
    return Record(delay.at, delay.node, "", "delay", 0, content)


def _closed(event: Closed) -> tuple[str, int, dict[str, object]]:
    why = {"final": event.final, "by_peer": event.by_peer, "reason": int(event.reason), "text": event.text}
    return "closed", event.channel.peer, {"sap": int(event.channel.sap), **why}


_EVENTS: dict[type, Any] = {
    Opened: lambda event: ("opened", event.channel.peer, {"sap": int(event.channel.sap)}),
    Closed: _closed,
    Switch: lambda event: ("switch", 0, {"on": event.on}),
    Isolated: lambda event: ("isolated", 0, {"text": event.cause}),
    Dropped: lambda event: ("dropped", 0, {"cause": event.cause, "text": str(event.detail)}),
    Note: lambda event: ("note", 0, {"text": event.text, "warning": event.warning}),
    Injected: lambda event: ("fault", 0, {"fault": event.fault, "does": event.does, "frame": event.frame}),
    Finished: lambda event: ("finished", 0, {"text": event.failure}),
}


class TraceReader:
    """Reads up to the last whole record. Afterwards `damage` says why the rest could not be read, if any."""

    def __init__(self, path: Path) -> None:
        self.damage = ""
        self._path = path
        self._items = self._unpack()
        header = next(self._items, None)
        if not isinstance(header, dict) or header.get("type") != _MAGIC:
            raise InputError(f"{path}: not a trace")
        if header.get("format") != FORMAT:
            raise InputError(
                f"{path}: this release reads traces of format {FORMAT}, not {header.get('format')}"
            )
        self.header: dict[str, Any] = header

    def __iter__(self) -> Iterator[Record]:
        for number, item in enumerate(self._items, start=1):
            if type(item) is list and len(item) == _FIELDS:
                time, node, port, kind, peer, content = item
                if (
                    type(node) is type(port) is type(kind) is str
                    and type(peer) is int
                    and type(content) is (bytes if kind in _FRAMES else dict)
                    and isinstance(time, _NUMBERS)
                    and -_LONGEST_RUN < time < _LONGEST_RUN
                ):
                    yield tuple.__new__(Record, item)
                    continue
            self.damage = f"record {number} is malformed"
            return

    @property
    def about(self) -> dict[str, Any]:
        """What was run."""
        return {key: value for key, value in self.header.items() if key not in _STRUCTURE}

    def links(self) -> dict[Endpoint, dict[int, Endpoint]]:
        """The peers of each port that has any."""
        links: dict[Endpoint, dict[int, Endpoint]] = {}
        with suppress(TypeError, ValueError):
            for node, port, peer, other, its_port in self.header.get("links", ()):
                links.setdefault(Endpoint(node, port), {})[peer] = Endpoint(str(other), str(its_port))
        return links

    def framed(self) -> list[str]:
        """The nodes whose frames it has."""
        names = self.header.get("framed")
        return names if isinstance(names, list) else []

    def merged(self) -> list[str]:
        """If it was merged from several hosts' traces, how each was aligned."""
        notes = self.header.get("merged")
        return [str(note) for note in notes] if isinstance(notes, list) else []

    def language(self, record: Record) -> str:
        try:
            return str(self.header["languages"][record.node][record.port])
        except (KeyError, TypeError):
            return ""

    def _unpack(self) -> Iterator[Any]:
        try:
            with self._path.open("rb") as file:
                unpacker = msgpack.Unpacker(file, max_buffer_size=_MAX_RECORD_BYTES)
                whole = 0
                for item in unpacker:
                    whole = unpacker.tell()
                    yield item
                if whole < file.tell():
                    self.damage = "the last record is cut short"
        except OSError as error:
            raise InputError(f"{self._path}: {error.strerror}") from None
        except (ValueError, msgpack.UnpackException):
            self.damage = "the rest is not msgpack"
