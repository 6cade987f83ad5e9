"""A YAML 1.2 file as plain data, with the line of everything in it for the error messages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError
from yaml import MarkedYAMLError, YAMLError, events

from emulator.errors import InputError
from emulator.files.text import read_text
from nodes.settings import BadKey

VERSION = 1
"""Of the formats of rig, line, limits and case files."""
MAX_BYTES = 4 * 1024 * 1024
MAX_DEPTH = 32
MAX_VALUES = 200_000
"""With aliases expanded."""

Where = tuple[Any, ...]
"""The keys and indexes that lead to a value."""

M = TypeVar("M", bound=BaseModel)

# The library parses the syntax. The scalars get their types here, by the rules of YAML 1.2: `on` is a word.
_PARSER = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
# A number that would not be written back the same, such as version 4.10 or the number 0047, stays text.
_INTEGER = re.compile(r"[-+]?(0|[1-9]\d{0,30})|0x[0-9a-fA-F]{1,32}")
_DECIMAL = re.compile(r"-?(0|[1-9]\d{0,15})\.(0|\d{0,15}[1-9])")


@dataclass(frozen=True)
class Document:
    path: Path
    content: Any
    lines: dict[Where, int]

    def error(self, where: Where, problem: str) -> InputError:
        return InputError(self._message(where, problem))

    def validate(self, model: type[M], content: Any, where: Where = (), **context: object) -> M:
        """Validators also find the file's `folder` in their context."""
        try:
            return model.model_validate(content, context={"folder": self.path.parent, **context})
        except ValidationError as error:
            messages = [self._message(*explain(where, problem)) for problem in error.errors()[:10]]
            raise InputError("\n".join(dict.fromkeys(messages))) from None

    def check_version(self, kind: str) -> None:
        if not isinstance(self.content, dict):
            raise self.error((), f"a {kind} file is a mapping of keys to values")
        version = next((value for key, value in self.content.items() if str(key).lower() == "version"), None)
        if version is None:
            raise self.error((), f"the format version is missing: start the file with `version: {VERSION}`")
        if str(version).removesuffix(".0") != str(VERSION):
            raise self.error(
                ("version",), f"this release reads {kind} files of version {VERSION}, not {version}"
            )

    def line(self, where: Where) -> int:
        known: Where = ()
        for key in where:  # pydantic puts names of its own in between
            if (*known, _folded(key)) in self.lines:
                known = (*known, _folded(key))
        return self.lines.get(known, 1)

    def _message(self, where: Where, problem: str) -> str:
        name = ".".join(str(key)[:60] for key in where if isinstance(key, str) and "[" not in key)
        return f"{self.path}:{self.line(where)}: {name + ': ' if name else ''}{problem}"


def read_document(path: Path) -> Document:
    return parse_document(read_text(path, MAX_BYTES), path)


def parse_document(text: str, path: Path) -> Document:
    builder = _Builder(path, yaml.parse(text.replace("\u00a0", " "), _PARSER))
    try:
        return Document(path, builder.document(), builder.lines)
    except MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        tab = "\t" in "".join(text.split("\n")[line - 1 : line])
        hint = "; YAML is indented with spaces, not tabs" if tab else ""
        raise InputError(f"{path}:{line}: not valid YAML: {error.problem}{hint}") from None
    except YAMLError as error:
        line = text.encode().count(b"\n", 0, getattr(error, "position", 0)) + 1
        raise InputError(f"{path}:{line}: not valid YAML: {getattr(error, 'reason', error)}") from None


def explain(where: Where, problem: Any) -> tuple[Where, str]:
    where = (*where, *problem["loc"])
    cause = problem.get("ctx", {}).get("error")
    if isinstance(cause, BadKey):
        where = (*where, cause.key)
    if cause:
        return where, str(cause)
    if problem["type"] == "missing":
        return where, "is missing"
    wanted = re.sub(r" or instance of \w+", "", problem["msg"].removeprefix("Input "))
    wanted = wanted.replace("valid dictionary", "mapping").replace("valid tuple", "list")
    given = problem["input"]
    return where, wanted if isinstance(given, dict | list) else f"{wanted}, not {repr(given)[:60]}"


def _folded(key: object) -> object:
    return key.lower() if isinstance(key, str) else key


class _Builder:
    """Builds from the parser's events, so that a file past a limit is refused before it is read whole."""

    def __init__(self, path: Path, stream: Iterator[Any]) -> None:
        self.lines: dict[Where, int] = {}
        self._path = path
        self._stream = stream
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0

    def document(self) -> Any:
        content = None
        for event in self._stream:
            if isinstance(event, events.DocumentStartEvent):
                first = next(self._stream)
                value = self._value(first, ())
                if content is not None and value is not None:
                    raise self._error(first, "a second YAML document")
                content = content if value is None else value
        if content is None:
            raise InputError(f"{self._path}:1: the file is empty")
        return content

    def _value(self, event: Any, where: Where) -> Any:
        self.lines.setdefault(where, _line(event))
        before = self._values
        value: Any
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(event, f"unknown alias {event.anchor}")
            value, size = self._anchors[event.anchor]
            self._count(event, size)
            return value
        self._count(event, 1)
        if len(where) > MAX_DEPTH:
            raise self._error(event, f"nested deeper than the limit of {MAX_DEPTH}")
        if isinstance(event, events.ScalarEvent):
            value = _scalar(event)
        elif isinstance(event, events.SequenceStartEvent):
            value = [self._value(item, (*where, n)) for n, item in enumerate(self._items())]
        else:
            value = self._mapping(where)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _mapping(self, where: Where) -> dict[Any, Any]:
        mapping: dict[Any, Any] = {}
        merged: dict[Any, Any] = {}
        for event in self._items():
            if not isinstance(event, events.ScalarEvent):
                raise self._error(event, "a key must be plain text")
            key = _scalar(event)
            if key in mapping:
                raise self._error(event, f"{key} is given twice")
            place = (*where, _folded(key))
            self.lines.setdefault(place, _line(event))
            value = self._value(next(self._stream), place)
            if key == "<<" and isinstance(value, dict):
                merged |= value
            else:
                mapping[key] = value
        return merged | mapping

    def _items(self) -> Iterator[Any]:
        while not isinstance(event := next(self._stream), events.CollectionEndEvent):
            yield event

    def _count(self, event: Any, values: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            raise self._error(event, f"more than the limit of {MAX_VALUES} values")

    def _error(self, event: Any, problem: str) -> InputError:
        return InputError(f"{self._path}:{_line(event)}: {problem}")


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _scalar(event: Any) -> Any:
    text: str = event.value
    if event.style:
        return text
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text, 0)
    return float(text) if _DECIMAL.fullmatch(text) else text
