"""Limits files: the longest that each delay may take, in YAML or CSV."""

import csv
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

from emulator.delays.table import DELAYS
from emulator.errors import InputError
from emulator.files.document import MAX_BYTES, Document, parse_document
from emulator.files.shipped import CONFIGS
from emulator.files.text import read_text, uncommented
from nodes.settings import SECONDS, parse_seconds, suggestion

Limits = Mapping[str, float]
"""Seconds, by the delay's full name."""

_Row = tuple[int, str, object]  # a line, a name and a limit

_NAMES = {name.lower().replace("-", "."): name for name in DELAYS}
_LOOKS_LIKE_A_NAME = re.compile(r"(fi\d+\W*)?ts\d+|subset\W*059\W+\d[\d.]*", re.IGNORECASE)
_UNIT_IN_HEADING = re.compile(r"[(\[_ ](\w{1,3})[)\]]?$")
_SHEETS = (".csv", ".tsv", ".txt")


def read_limits(path: Path | None = None) -> Limits:
    """The file's limits, and the default for each that it leaves out."""
    return _defaults() | _read(path) if path else _defaults()


def is_sheet(path: Path) -> bool:
    return path.suffix.lower() in _SHEETS


@cache
def _defaults() -> dict[str, float]:
    return _read(CONFIGS / "limits" / "default.yaml")


def _read(path: Path) -> dict[str, float]:
    text = read_text(path, MAX_BYTES)
    limits: dict[str, float] = {}
    for line, given, value in _sheet(text, path) if is_sheet(path) else _yaml(parse_document(text, path)):
        name = _NAMES.get(re.sub(r"[\s./_-]+", ".", given.strip().lower()))
        if name is None:
            raise InputError(f"{path}:{line}: no delay is called {given[:60]!r}{suggestion(given, DELAYS)}")
        if name in limits:
            raise InputError(f"{path}:{line}: {name} is given twice")
        try:
            limits[name] = parse_seconds("" if value is None else value)
        except ValueError as error:
            raise InputError(f"{path}:{line}: {name}: {error}") from None
    if not limits:
        raise InputError(f"{path}:1: there is no limit in it, such as FI002.Ts9 with 200 ms")
    return limits


def _yaml(document: Document) -> Iterator[_Row]:
    if not isinstance(document.content, dict):
        raise document.error((), "a limits file maps each document, such as FI002, to its delays")
    for key, value in document.content.items():
        group = str(key).lower()
        if group == "version":
            document.check_version("limits")
        elif isinstance(value, dict):
            for name, limit in value.items():
                yield document.line((key, name)), f"{key}.{name}", limit
        else:
            yield document.line((key,)), str(key), value


def _sheet(text: str, path: Path) -> Iterator[_Row]:
    """A row is a name and, in the next cell, its limit. Rows above the first name are headings."""
    lines = text.split("\n")
    delimiter = _delimiter(lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    headings: list[str] = []
    started = False
    try:
        for row in reader:
            cells = [cell.strip().strip("'") for cell in row]
            if not any(cells) or (cells[0] and not uncommented(cells[0])):
                continue
            names = [n for n, cell in enumerate(cells) if _LOOKS_LIKE_A_NAME.fullmatch(cell)]
            if not (names or started or any(_is_limit(cell) for cell in cells)):
                headings = cells
                continue
            started = True
            column = names[0] if names else 0
            yield reader.line_num, cells[column], _limit(cells, column, headings, delimiter)
    except csv.Error as error:
        raise InputError(f"{path}:{reader.line_num}: {error}") from None


def _delimiter(lines: list[str]) -> str:
    """The one that sets the most names apart, since a note may hold the others."""
    named = [line for line in lines if _LOOKS_LIKE_A_NAME.search(line)]

    def names(delimiter: str) -> int:
        cells = [cell for line in named for cell in line.split(delimiter)]
        return sum(bool(_LOOKS_LIKE_A_NAME.fullmatch(cell.strip().strip("\"'"))) for cell in cells)

    return max((each for each in "\t;|," if any(each in line for line in named)), key=names, default=",")


def _limit(cells: list[str], name_column: int, headings: list[str], delimiter: str) -> str:
    """The cell under a heading that says "limit", or else the next. A unit may stand beside or above it."""
    headed = [n for n, heading in enumerate(headings) if "limit" in heading.lower() and n != name_column]
    filled = [n for n, cell in enumerate(cells) if cell and n > name_column]
    column = (headed or filled or [name_column - 1])[0]
    limit, following = [*cells[column:], "", ""][:2] if column >= 0 else ("", "")
    if not limit[-1:].isdigit():
        return limit
    if following.lower() in SECONDS:
        return f"{limit} {following}"
    if delimiter == "," and following[:1].isdigit() and not any(headings[column + 1 :]):
        limit = f"{limit},{following}"  # an unquoted decimal comma
    unit = _UNIT_IN_HEADING.search(headings[column].lower()) if column < len(headings) else None
    return f"{limit} {unit[1]}" if unit and unit[1] in SECONDS and limit[-1].isdigit() else limit


def _is_limit(cell: str) -> bool:
    try:
        parse_seconds(cell)
    except ValueError:
        return False
    return True
