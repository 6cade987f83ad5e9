"""Finds the messages in what `decode` and `encode` are given."""

import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from emulator.errors import InputError
from emulator.files.text import MAX_BYTES, decode_text, read_text, uncommented

# What may stand between bytes, as analysers, spreadsheets and C arrays write them.
_BETWEEN_BYTES = re.compile(r"""(?:[\s,;:"'-]|\b0[xX])+""")
_NOT_HEX = re.compile(r"[^0-9A-Fa-f]")


class Found(NamedTuple):
    """A message that starts on `line`, or the reason why it has no bytes."""

    line: int
    data: bytes = b""
    problem: str = ""
    notes: tuple[str, ...] = ()


def read_source(source: str) -> tuple[str, str]:
    """The name and the text of a file, or of standard input for "-"."""
    if source != "-":
        return source, read_text(Path(source))
    return "stdin", decode_text(sys.stdin.buffer.read(MAX_BYTES + 1), "stdin")


def hex_or_file(kind: str, source: str) -> tuple[str, str]:
    """As `read_source`, but a message given in place has no name. A file of that name comes first."""
    exists = False
    with suppress(OSError):  # hex is often too long for a file name
        exists = source == "-" or (bool(source) and Path(source).exists())
    if exists:
        return read_source(source)
    is_hex = not _NOT_HEX.search(_BETWEEN_BYTES.sub("", source))
    if is_hex or not any(found.problem for found in messages(kind, source)):
        return "", source
    raise InputError(f"{source}: no such file, and not hex")


def messages(kind: str, text: str) -> Iterator[Found]:
    return _telegrams(text) if kind == "balise" else _hex_lines(text)


def json_objects(text: str) -> Iterator[tuple[int, str]]:
    """The first line and the text of each object, whether it takes one line or many."""
    start = 0
    pending: list[str] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if not line or line.startswith("#"):
            continue
        if pending and (line.startswith("{") or pending[-1].endswith("}")):
            yield start, " ".join(pending)
            pending = []
        if not pending:
            start = number
        pending.append(line)
    if pending:
        yield start, " ".join(pending)


def _hex_lines(text: str) -> Iterator[Found]:
    for number, line in enumerate(text.split("\n"), start=1):
        groups = _BETWEEN_BYTES.split(uncommented(line))
        digits = "".join(groups)
        if stray := _NOT_HEX.search(digits):
            yield Found(number, problem=f"{stray[0]!a} is not a hex digit")
        elif odd := next((group for group in groups if len(group) % 2), ""):
            yield Found(number, problem=f"an odd number of hex digits ({len(odd)}): a byte takes two")
        elif digits:
            yield Found(number, bytes.fromhex(digits))


def _telegrams(text: str) -> Iterator[Found]:
    from emulator.files.telegrams import read_telegrams

    for entry in read_telegrams(text):
        notes = ("shaped",) * entry.shaped + ("inverted",) * entry.inverted
        yield Found(entry.line, entry.user_data, entry.error, notes)
