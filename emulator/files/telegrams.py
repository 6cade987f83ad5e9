"""Reads files of balise telegrams, in the forms that users' tools write.

There are two layouts: rows (a telegram or a `user;shaped` pair on each line) and compiler output (a
directive such as `.TGML`, then hex over any number of lines).
"""

import base64
import binascii
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from emulator.files.text import uncommented
from transports.balise_coding import LONG, SHORT, CodingError, count_invalid_words, deshape

_USER_BITS = {form.user_size: form.user_bits for form in (LONG, SHORT)}
_SHAPED_SIZES = (SHORT.size, LONG.size)
_SIZE_OF_DIRECTIVE = {
    ".TGML": LONG.size,
    ".TGMS": SHORT.size,
    ".DATAL": LONG.user_size,
    ".DATAS": SHORT.user_size,
}

# The last digit of short user data is all padding, and some tools leave it out.
_SHORT_USER_DIGITS = 2 * SHORT.user_size - 1
_SHORT_DIGITS = (_SHORT_USER_DIGITS, 2 * SHORT.user_size, 2 * SHORT.size)
# SUBSET-026 8.4.2.1 and 7.4.2.39
_HEADER_BITS = 50
_PACKET_255 = "1" * 8
_FILLING = b"\xff" * 4
# Of 31 random words, so few are invalid twice in a million times.
_MOST_DAMAGED_WORDS = 3

# CR CR LF is one line end: a CR LF that was converted once more.
_LINE_END = re.compile(r"\r\r\n|\r\n|\r|\n")
# Where line ends are lost, hex follows a directive's name without a space.
_TELEGRAM_DIRECTIVE = re.compile("|".join(map(re.escape, _SIZE_OF_DIRECTIVE)), re.IGNORECASE | re.ASCII)
_DIRECTIVE = re.compile(rf"({_TELEGRAM_DIRECTIVE.pattern}|\.[A-Z]+)", re.IGNORECASE | re.ASCII)
_NOT_HEX = re.compile(r"[^0-9A-Fa-f]")
_HEX_RUN = re.compile(rf"[0-9A-Fa-f]{{{_SHORT_USER_DIGITS}}}")
_BASE64 = re.compile(r"[0-9A-Za-z+/]+={0,2}")
_TITLE = re.compile(r"[^\W\d][\w .()/-]{0,34}")
_LONE_TITLE = re.compile(r"(?:^|[ _])(?:user|(?:de|un)?shaped|telegram|data|hex|base64)", re.IGNORECASE)
_TAB_GROUPS = re.compile(r"\s*(?:[0-9A-Fa-f]{1,32}\s+)*[0-9A-Fa-f]{0,32}")
_EXTRA_COLUMN = re.compile(r"[0-9]{0,4}")


@dataclass(frozen=True, slots=True)
class Entry:
    """A telegram that starts on `line`, counted from 1. It has either `user_data` or an `error`."""

    line: int
    user_data: bytes = b""
    shaped: bool = False
    inverted: bool = False
    error: str = ""


class _UnreadableError(ValueError):
    pass


class _Piece(NamedTuple):
    """A line, or the part of it that belongs to one directive. A new section starts at each directive."""

    line: int
    section: int
    directive: str
    text: str


def read_telegrams(text: str) -> Iterator[Entry]:
    """An entry for each telegram, in order, whether or not it can be read."""
    for _, section in groupby(_pieces(text), lambda piece: piece.section):
        first, *rest = section
        if first.directive in _SIZE_OF_DIRECTIVE:
            for line, digits in _cut_block([first, *rest], _SIZE_OF_DIRECTIVE[first.directive]):
                yield _attempt(line, _read_block, first.directive, digits)
            continue
        if first.directive:
            if _HEX_RUN.search(first.directive + "".join(first.text.split())):
                yield Entry(first.line, error=f"hex after {first.directive[:20]}, an unknown directive")
        elif not _is_header(first.text):
            rest.insert(0, first)
        for piece in rest:
            yield _attempt(piece.line, _read_row, piece.text)


def _attempt(line: int, read: Callable[..., Entry], *texts: str) -> Entry:
    try:
        return read(line, *texts)
    except (CodingError, _UnreadableError) as error:
        return Entry(line, error=str(error))


def _pieces(text: str) -> Iterator[_Piece]:
    line_ends_lost = not _LINE_END.search(text.strip())
    section = 0
    for number, whole_line in enumerate(_LINE_END.split(text), start=1):
        # Without line ends, nothing but the next directive can end a comment.
        line = (whole_line if line_ends_lost else uncommented(whole_line)).strip()
        has_directives = line.startswith(".") or _TELEGRAM_DIRECTIVE.search(line)
        start, *parts = _DIRECTIVE.split(line) if has_directives else [line]
        if any(_cells(uncommented(start))):
            yield _Piece(number, section, "", uncommented(start))
        for directive, argument in zip(parts[::2], parts[1::2], strict=True):
            section += 1
            yield _Piece(number, section, directive.upper(), uncommented(argument))


def _cells(row: str) -> list[str]:
    """A tab parts cells too, unless it stands between groups of hex digits."""
    if not _TAB_GROUPS.fullmatch(row):
        row = row.replace("\t", ";")
    return [cell.strip().strip('"').strip() for cell in row.replace(",", ";").split(";")]


def _is_header(row: str) -> bool:
    titles = [cell for cell in _cells(row) if cell]
    if not all(_TITLE.fullmatch(title) and _NOT_HEX.search(title.replace(" ", "")) for title in titles):
        return False
    return len(titles) > 1 or bool(_LONE_TITLE.search(titles[0]))


def _cut_block(pieces: Iterable[_Piece], size: int) -> Iterator[tuple[int, str]]:
    """The first line and the digits of each telegram under one directive; usually there is one."""
    whole = 2 * size
    ends = (whole, _SHORT_USER_DIGITS) if size == SHORT.user_size else (whole,)
    line, pending = 0, ""
    for piece in pieces:
        digits = "".join(piece.text.split()).rstrip(";")
        if pending and len(digits) in ends:
            yield line, pending
            line, pending = 0, ""
        line = line or piece.line
        pending += digits
        if len(pending) >= min(ends):
            step = whole if len(pending) % whole == 0 else len(pending)
            yield from ((line, pending[at : at + step]) for at in range(0, len(pending), step))
            line, pending = 0, ""
    if line:
        yield line, pending


def _read_block(line: int, directive: str, digits: str) -> Entry:
    size = _SIZE_OF_DIRECTIVE[directive]
    data = _from_hex(digits)
    # Data that is too short and yet filled up with ones has lost a line.
    stops_early = (
        size in _USER_BITS and len(data) < size and _end_of_packets(data) and data[-5:-1] != _FILLING
    )
    if len(data) != size and not stops_early:
        raise _UnreadableError(f"length: {directive} takes {size} bytes, not {len(data)}")
    return _read_shaped(line, data) if size in _SHAPED_SIZES else Entry(line, data)


def _read_row(line: int, row: str) -> Entry:
    cells = _cells(row)
    while len(cells) > 2 and _EXTRA_COLUMN.fullmatch(cells[-1]):  # such as an encoder's result code
        cells.pop()
    match [cell for cell in cells if cell]:
        case [telegram]:
            return _read_either(line, _from_cell(telegram))
        case [user, shaped]:
            return _read_pair(line, _from_cell(user), _from_cell(shaped))
        case _:
            raise _UnreadableError("a line holds one telegram or one user;shaped pair")


def _read_either(line: int, data: bytes) -> Entry:
    if len(data) in _USER_BITS:
        return Entry(line, data)
    could_be_user_data = len(data) < LONG.user_size and _end_of_packets(data)
    if len(data) in _SHAPED_SIZES:
        try:
            return _read_shaped(line, data)
        except CodingError:
            if not could_be_user_data or count_invalid_words(data) <= _MOST_DAMAGED_WORDS:
                raise
    if not could_be_user_data:
        raise _UnreadableError(
            f"length: {len(data)} bytes are no shaped telegram ({SHORT.size} or {LONG.size}) and no user "
            f"data ({SHORT.user_size}, {LONG.user_size}, or fewer that end with packet 255)"
        )
    return Entry(line, data)


def _read_shaped(line: int, telegram: bytes) -> Entry:
    deshaped = deshape(telegram)
    return Entry(line, deshaped.user_data, shaped=True, inverted=deshaped.inverted)


def _read_pair(line: int, user: bytes, telegram: bytes) -> Entry:
    if len(user) > len(telegram) and len(user) in _SHAPED_SIZES:  # the columns are the other way round
        user, telegram = telegram, user
    entry = _read_shaped(line, telegram)
    carried = entry.user_data
    bits = _USER_BITS[len(user)] if len(user) == len(carried) else _end_of_packets(user)
    if not bits or len(user) > len(carried):
        raise _UnreadableError(
            f"the halves disagree: {len(user)} bytes of user data, {len(carried)} in the shaped telegram"
        )
    difference = (int.from_bytes(user) ^ int.from_bytes(carried[: len(user)])) >> (8 * len(user) - bits)
    if difference:
        raise _UnreadableError(
            f"the halves disagree, first in byte {(bits - difference.bit_length()) // 8 + 1}"
        )
    return entry


def _end_of_packets(data: bytes) -> int:
    """The number of bits up to the end of a packet 255 that only padding follows, or 0 if there is none.

    Padding is any bits up to the byte's end, or any number of zeros.
    """
    bits = f"{int.from_bytes(data):0{8 * len(data)}b}"
    earliest_end = min(len(bits) - 7, len(bits.rstrip("0")))
    start = bits.find(_PACKET_255, max(_HEADER_BITS, earliest_end - len(_PACKET_255)))
    return start + len(_PACKET_255) if start >= 0 else 0


def _from_cell(cell: str) -> bytes:
    groups = cell.split()
    if len(groups) > 1 and len(groups[0]) in _SHORT_DIGITS:
        raise _UnreadableError("more text follows the telegram on its line")
    if not _is_base64(cell):
        return _from_hex("".join(groups))
    try:
        return base64.b64decode(cell.rstrip("=") + "==")
    except binascii.Error:
        raise _UnreadableError("neither hex nor base64") from None


def _is_base64(cell: str) -> bool:
    """Hex is valid base64 too, even with a typing error, but two in three base64 characters are not hex.

    `A` does not count, since zeros turn into runs of it.
    """
    return bool(_BASE64.fullmatch(cell)) and 4 * len(_NOT_HEX.findall(cell)) > len(cell) - cell.count("A")


def _from_hex(digits: str) -> bytes:
    if stray := _NOT_HEX.search(digits):
        raise _UnreadableError(f"{stray[0]!a} is not a hex digit")
    if len(digits) == _SHORT_USER_DIGITS:
        digits += "0"
    if len(digits) % 2:
        raise _UnreadableError(f"length: an odd number of hex digits ({len(digits)})")
    return bytes.fromhex(digits)
