"""Decodes a message once, however many parties and observers read it."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TypeVar

T = TypeVar("T")

_MESSAGES = 1024
_LONGEST_BYTES = 640  # so that no peer can make it hold much


def remembered(decode: Callable[[bytes], T]) -> Callable[[bytes], T]:
    """Callers share the result, so they must not change it."""
    recall = lru_cache(_MESSAGES)(decode)

    @wraps(decode)
    def decode_once(data: bytes) -> T:
        return recall(data) if len(data) <= _LONGEST_BYTES else decode(data)

    return decode_once
