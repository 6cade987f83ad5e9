"""Standard output, for tables."""

import sys

from rich.console import Console

_PIPED_WIDTH = 200


def console() -> Console:
    """It takes no text for markup."""
    return Console(
        highlight=False, markup=False, emoji=False, width=None if sys.stdout.isatty() else _PIPED_WIDTH
    )
