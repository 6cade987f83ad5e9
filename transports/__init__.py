"""Moves bytes: frames, safety layers and links.

The names in `__all__` are the public API. They are imported when first used, which the codec never does.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from transports.links import Link
    from transports.service import (
        EVERYONE,
        NEVER,
        Arrived,
        Channel,
        Close,
        Closed,
        Connected,
        Dial,
        Disconnected,
        Dropped,
        FramingError,
        HangUp,
        Isolated,
        Open,
        Opened,
        Received,
        Rejected,
        SafetyLevel,
        Send,
        Stack,
        Switch,
        Synchronised,
        Tick,
        Transmit,
    )

__all__ = [
    "EVERYONE",
    "NEVER",
    "Arrived",
    "Channel",
    "Close",
    "Closed",
    "Connected",
    "Dial",
    "Disconnected",
    "Dropped",
    "FramingError",
    "HangUp",
    "Isolated",
    "Link",
    "Open",
    "Opened",
    "Received",
    "Rejected",
    "SafetyLevel",
    "Send",
    "Stack",
    "Switch",
    "Synchronised",
    "Tick",
    "Transmit",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(
        importlib.import_module("transports.links" if name == "Link" else "transports.service"), name
    )
