"""Keeps the garbage collector from going through the same objects again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def few_collections(short: bool = False) -> Iterator[None]:
    """None looks at what exists already.

    With `short` they are more frequent, but none is a full one, which can take hundreds of milliseconds.
    """
    usual, was_frozen = gc.get_threshold(), gc.get_freeze_count()
    gc.freeze()
    gc.set_threshold(*((2_000, 5, 2**30) if short else (50_000, 10, 10)))
    try:
        yield
    finally:
        gc.set_threshold(*usual)
        if not was_frozen:
            gc.unfreeze()
