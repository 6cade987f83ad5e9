"""What the rest of the on-board and its STM side tell each other."""

from collections.abc import Mapping
from dataclasses import field
from enum import Enum
from typing import Any, NamedTuple

from nodes.fffis import State
from nodes.language.packet import Packet
from nodes.terms import Level, Mode
from transports.value import value


class Cab(Enum):
    """M_TICAB_STATUS"""

    UNKNOWN = 0
    A = 1
    B = 2
    NONE = 3


class Controller(Enum):
    """M_TIDIR_STATUS: the direction controller."""

    FAILED = 0
    FORWARD = 1
    NEUTRAL = 2
    BACKWARD = 4
    UNKNOWN = 7


class Traction(Enum):
    """M_TITR_STATUS"""

    UNKNOWN = 0
    OFF = 1
    ON = 2


class LevelChoice(NamedTuple):
    level: Level
    nid_ntc: int | None = None
    """In level NTC only."""
    by_driver: bool = False
    """Selected or validated by the driver, rather than ordered by the trackside."""
    by_version_1: bool = False
    """Ordered by a trackside of system version 1 (SUBSET-035 10.2.1.2)."""


@value
class Situation:
    mode: Mode
    level: LevelChoice
    """What STM-5 reports: the stored level, or level 0 while there is none."""
    national_values: Mapping[str, Any]
    """Raw values for STM-178."""
    level_is_valid: bool = False
    announced: LevelChoice | None = None
    """A level transition for a further location."""
    last_ordered: LevelChoice | None = None
    """The level of the last transition order received, whatever has become of that order."""
    cab: Cab = Cab.A
    controller: Controller = Controller.NEUTRAL
    traction: Traction = Traction.OFF
    standstill: bool = True
    override: bool = False
    trip_recognised: bool = False
    """In level 2 or 3, the RBC has recognised the exit from TR."""
    train_data: Mapping[str, Any] | None = None
    """While they are valid: raw values for STM-175 and STM-176 together."""
    running_number: int = 0xFFFFFFFF
    """NID_OPERATIONAL"""
    nid_engine: int = 0
    slippery: bool = False
    language: str = "en"
    btm_alarm: bool = False
    in_big_metal_mass: bool = False


class Odometry(NamedTuple):
    """SUBSET-035 12.2 and 12.3: metres and metres a second since power-up, positive towards cab A."""

    distance: float = 0.0
    min_distance: float = 0.0
    max_distance: float = 0.0
    speed: float = 0.0
    min_speed: float = 0.0
    max_speed: float = 0.0


class DataItem(NamedTuple):
    """One item of Specific NTC Data, to be entered or viewed."""

    nid_data: int
    caption: str
    value: str
    choices: tuple[str, ...] = ()


class StmText(NamedTuple):
    nid_xmessage: int
    text: str
    needs_acknowledgement: bool


@value
class StmPanel:
    """The DMI objects of the active STM (SUBSET-035 13.4)."""

    texts: tuple[StmText, ...] = ()
    indicators: Mapping[int, str] = field(default_factory=dict)
    buttons: Mapping[int, str] = field(default_factory=dict)
    supervision: Mapping[str, int] = field(default_factory=dict)
    """Raw values of STM-43."""


@value
class Demands:
    """What the STM side asks of the rest of the on-board, for as long as it stands."""

    stm_states: Mapping[int, State] = field(default_factory=dict)
    """By NID_STM. The display passes them on, so that a driver can wait for the STMs before entering data."""
    emergency_brake: bool = False
    service_brake: bool = False
    train_commands: Mapping[str, int] = field(default_factory=dict)
    """The active STM's standing commands: raw values of STM-129 and STM-130, by variable."""
    national_trip: bool = False
    """SUBSET-035 10.13.1.1"""
    max_speed_kmh: float | None = None
    """From the border of the announced level, or at once if that level has been entered (10.12)."""
    system_speed: tuple[float, float] | None = None
    """km/h, and for how many metres in rear of the announced border (10.12.1.4)."""
    status_messages: tuple[str, ...] = ()
    """For the driver, such as "NTC 9 failed"."""
    data_requests: Mapping[int, tuple[DataItem, ...]] = field(default_factory=dict)
    """By NID_STM, what the driver is asked to enter."""
    data_entry_running: bool = False
    data_view: Mapping[int, tuple[DataItem, ...]] = field(default_factory=dict)
    panel: StmPanel = field(default_factory=StmPanel)


class OverrideReported(NamedTuple):
    """The active STM has activated its override (SUBSET-035 10.10.2.1)."""

    nid_stm: int


class PacketExchanged(NamedTuple):
    """A packet that SUBSET-027 may want in an STM INFORMATION record."""

    nid_stm: int
    packet: Packet


class Disconnection(NamedTuple):
    nid_stm: int
    by_stm: bool
    final: bool
    reason: int


Occurrence = OverrideReported | PacketExchanged | Disconnection
