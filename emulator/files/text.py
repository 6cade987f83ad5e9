"""Turns a file into text, however it was saved."""

import codecs
import re
from pathlib import Path

from emulator.errors import InputError

MAX_BYTES = 16 * 1024 * 1024

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMMENT = re.compile(r"""^"?sep=.{1,2}$|#(?!N/A\b|NV\b|NAME\?|(?:REF|BEZUG|VALUE|WERT|NUM|DIV/0)!)""")


def read_text(path: Path, max_bytes: int = MAX_BYTES) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    return decode_text(data, str(path), max_bytes)


def decode_text(data: bytes, name: str, max_bytes: int = MAX_BYTES) -> str:
    """The text with LF line ends and no byte-order mark."""
    if len(data) > max_bytes:
        raise InputError(f"{name}: larger than the limit of {max_bytes // 1024} KiB")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{name}: not valid {encoding.upper()} at byte {error.start}") from None
        # Every name and value that we act on is ASCII, so a legacy code page can only affect free text.
        text = data.decode("cp1252", errors="replace")
    text = re.sub(r"\r\r\n|\r\n|\r", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}:{line}: not a text file")
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def printable(text: str) -> str:
    """Text from a user or a device, with whatever a terminal would act on spelt out."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def uncommented(line: str) -> str:
    """A spreadsheet's `sep=;` line is a comment. Its error values, such as #N/A, are data gone wrong."""
    return _COMMENT.split(line, maxsplit=1)[0]
