"""The radio messages that an RBC deals in (SUBSET-026 8.5)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from nodes.language.packet import Packet


class ToTrain(IntEnum):
    SR_AUTHORISATION = 2
    AUTHORITY = 3
    TRIP_RECOGNITION = 6
    TRAIN_DATA_ACKNOWLEDGEMENT = 8
    CONDITIONAL_STOP = 15
    UNCONDITIONAL_STOP = 16
    STOP_REVOCATION = 18
    GENERAL = 24
    SH_REFUSED = 27
    SH_AUTHORISED = 28
    SYSTEM_VERSION = 32
    SHIFTED_AUTHORITY = 33
    TERMINATION_ACKNOWLEDGEMENT = 39
    TRAIN_REJECTED = 40
    TRAIN_ACCEPTED = 41
    POSITION_CONFIRMED = 43
    COORDINATES = 45


class FromTrain(IntEnum):
    TRAIN_DATA = 129
    SH_REQUEST = 130
    MA_REQUEST = 132
    ACKNOWLEDGEMENT = 146
    STOP_ACKNOWLEDGEMENT = 147
    END_OF_MISSION = 150
    NO_COMPATIBLE_VERSION = 154
    INITIATION = 155
    TERMINATION = 156
    SOM_POSITION_REPORT = 157
    SESSION_ESTABLISHED = 159


@dataclass(frozen=True, slots=True)
class Draft:
    """A message without its header. One that has no location in it takes the LRBG of the moment."""

    nid: ToTrain
    values: Mapping[str, int] = field(default_factory=dict)
    packets: tuple[Packet, ...] = ()
    lrbg: int | None = None
