"""One piece of information, as a packet or a radio message gave it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from enum import Enum
from typing import Any

from nodes.language.packet import Packet, first
from nodes.language.variable import METRES_BY_Q_SCALE
from nodes.language.versions import V2_0
from transports.value import value

NO_LIMIT = 32767
"""The special value of a distance: infinite, never or now."""


class Kind(Enum):
    """The rows of SUBSET-026 4.8.3 and 4.8.4 that the on-board implements."""

    NATIONAL_VALUES = "National Values"
    LINKING = "Linking"
    SIGNAL_SPEED = "Signalling Related Speed Restriction"
    MA = "Movement Authority"
    REPOSITIONING = "Repositioning Information"
    GRADIENT = "Gradient Profile"
    SSP = "International SSP"
    ASP = "Axle Load speed profile"
    LEVEL_ORDER = "Level Transition Order"
    CONDITIONAL_LEVEL_ORDER = "Conditional Level Transition Order"
    SESSION = "Session Management"
    MA_REQUEST_PARAMETERS = "MA Request Parameters"
    REPORT_PARAMETERS = "Position Report parameters"
    SR_AUTHORISATION = "SR Authorisation"
    STOP_IF_IN_SR = "Stop if in SR mode"
    TSR = "Temporary Speed Restriction"
    TSR_REVOCATION = "Temporary Speed Restriction Revocation"
    TSR_INHIBITION = "Inhibition of revocable TSRs from balises in L2/3"
    TSR_GRADIENT = "Default Gradient for TSR"
    ROUTE_SUITABILITY = "Route Suitability Data"
    ADHESION = "Adhesion Factor"
    PLAIN_TEXT = "Plain Text Information"
    FIXED_TEXT = "Fixed Text Information"
    RBC_ORDER = "RBC Transition Order"
    DANGER_FOR_SH = "Danger for SH information"
    STOP_SH_ON_DESK_OPENING = "Stop Shunting on desk opening"
    COORDINATES = "Assignment of Co-ordinate system"
    TRACK_CONDITIONS = "Track Conditions excluding big metal masses"
    BIG_METAL_MASSES = "Track condition big metal masses"
    TRIP_RECOGNITION = "Recognition of exit from TRIP mode"
    TRAIN_DATA_ACKNOWLEDGED = "Acknowledgement of Train Data"
    SHORTENED_MA = "Co-operative shortening of MA"
    UNCONDITIONAL_STOP = "Unconditional Emergency Stop"
    CONDITIONAL_STOP = "Conditional Emergency Stop"
    STOP_REVOCATION = "Revocation of Emergency Stop"
    SH_REFUSED = "SH refused"
    SH_AUTHORISED = "SH authorised"
    VERSION_ORDER = "System Version order"
    TAF_REQUEST = "Track Ahead Free Request"
    RUNNING_NUMBER = "Train Running Number"
    TRAIN_REJECTED = "Train Rejected"
    TRAIN_ACCEPTED = "Train Accepted"
    POSITION_CONFIRMED = "SoM Position Report Confirmed by RBC"
    REVERSING_AREA = "Reversing Area Information"
    REVERSING_SUPERVISION = "Reversing Supervision Information"
    DEFAULT_BALISE = "Default Balise/Loop/RIU Information"
    TAF_TO_LEVEL_2_3 = "Track Ahead Free up to level 2/3 transition location"
    LEVEL_CROSSING = "Level Crossing information"
    VBC_ORDER = "Virtual Balise Cover order"
    OUTSIDE_DATA = "Data to be used by applications outside ERTMS/ETCS"


@value
class Source:
    """The balise group or the radio message that information came in."""

    reference: float
    """The location that its distances count from."""
    reading: float
    """The odometer's distance at the balise group or LRBG."""
    country: int
    time: float
    """Where its timers start."""
    m_version: int
    rbc: int | None = None
    stamp: int = 0
    """The T_TRAIN of a radio message."""
    located: bool = True
    """False if the RBC's LRBG is unknown."""
    infill: bool = False

    @property
    def version_1(self) -> bool:
        return self.m_version < V2_0

    def identities(self, elements: Iterable[Mapping[str, Any]]) -> list[int]:
        """Of balise groups. One without a country is in that of the one before."""
        country, found = self.country, []
        for element in elements:
            country = element.get("NID_C", country)
            found.append(country << 14 | element["NID_BG"])
        return found


@value
class Item:
    kind: Kind
    values: Mapping[str, Any]
    source: Source
    packets: tuple[Packet, ...] = ()
    """All that came with it for the train's direction."""

    def metres(self, raw: int) -> float:
        return raw * METRES_BY_Q_SCALE[self.values["Q_SCALE"]]

    def metres_or_infinite(self, raw: int) -> float:
        return math.inf if raw == NO_LIMIT else self.metres(raw)

    def location(self, raw: int) -> float:
        return self.source.reference + self.metres(raw)

    def elements(self, key: str) -> list[Mapping[str, Any]]:
        """The element that stands in the packet itself, and those of its iteration."""
        return [self.values, *self.values[key]]

    def placed(self, key: str, distance: str) -> Iterator[tuple[float, Mapping[str, Any]]]:
        """The elements with their locations, from incremental distances (SUBSET-026 3.6.3.2)."""
        location = self.source.reference
        for element in self.elements(key):
            location += self.metres(element[distance])
            yield location, element

    def companion(self, nid_packet: int) -> "Item | None":
        packet = first(self.packets, nid_packet)
        return replace(self, values=packet.values) if packet else None

    def balise_list(self, nid_packet: int) -> list[int] | None:
        packet = first(self.packets, nid_packet)
        return self.source.identities(packet["groups"]) if packet else None
