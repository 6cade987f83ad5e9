"""The Euroradio safety layer (SUBSET-037) over its adaptation layer for TCP (SUBSET-098)."""

from transports.euroradio.ale import frame_length
from transports.euroradio.description import describe
from transports.euroradio.mac import Key
from transports.euroradio.reasons import Cause
from transports.euroradio.sapdu import Direction, Kind
from transports.euroradio.stack import EuroradioStack
from transports.euroradio.station import EtcsType, RadioStation, rbc_identity

__all__ = [
    "Cause",
    "Direction",
    "EtcsType",
    "EuroradioStack",
    "Key",
    "Kind",
    "RadioStation",
    "describe",
    "frame_length",
    "rbc_identity",
]
