"""Reading a msgpack map from a peer that may send anything."""

from typing import Any, TypeVar

import msgpack
from pydantic import TypeAdapter, ValidationError

from nodes.language.remembered import remembered

T = TypeVar("T")


class FormatError(ValueError):
    """Bytes that are no message of the interface."""


@remembered
def unpack_map(data: bytes) -> dict[Any, Any]:
    try:
        content = msgpack.unpackb(data)
    except (ValueError, msgpack.UnpackException):
        raise FormatError("not msgpack with strings as keys") from None
    if not isinstance(content, dict):
        raise FormatError("not a map")
    return content


def validate(adapter: TypeAdapter[T], content: object) -> T:
    try:
        return adapter.validate_python(content)
    except ValidationError as error:
        problem = error.errors()[0]
        where = ".".join(map(str, problem["loc"]))[:80]
        raise FormatError(f"{where}: {problem['msg']}") from None
