"""What the driver and the on-board send each other: actions one way, the whole display the other.

Distances are in metres and speeds in km/h.
"""

from collections.abc import Mapping
from enum import StrEnum
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, Self

import msgpack
from pydantic import Field, TypeAdapter, model_validator

from nodes.interfaces.maps import FormatError, unpack_map, validate
from nodes.language.remembered import remembered
from nodes.settings import Settings
from nodes.terms import Level, Mode


class Action(StrEnum):
    """The inputs of SUBSET-026 4.7.2. One that has no class below is a plain `DriverAction`."""

    DRIVER_ID = "driver_id"
    LEVEL = "level"
    TRAIN_DATA = "train_data"
    RUNNING_NUMBER = "running_number"
    RBC = "rbc"
    START = "start"
    ACKNOWLEDGE = "acknowledge"
    SHUNTING = "shunting"
    EXIT_SHUNTING = "exit_shunting"
    MAINTAIN_SHUNTING = "maintain_shunting"
    NON_LEADING = "non_leading"
    OVERRIDE = "override"
    ISOLATE = "isolate"
    LANGUAGE = "language"
    ADHESION = "adhesion"
    SR_DATA = "sr_data"
    TRACK_AHEAD_FREE = "track_ahead_free"
    TRAIN_INTEGRITY = "train_integrity"
    SHOW_LIMITS = "show_limits"
    HIDE_LIMITS = "hide_limits"
    SET_VBC = "set_vbc"
    REMOVE_VBC = "remove_vbc"
    STM_DATA = "stm_data"
    STM_DATA_VIEW = "stm_data_view"
    STM_BUTTON = "stm_button"


class Acknowledgement(StrEnum):
    """What awaits the driver's acknowledgement. A mode's name stands for the change to it."""

    LEVEL = "level"
    TR = "TR"
    OS = "OS"
    SH = "SH"
    LS = "LS"
    SR = "SR"
    UN = "UN"
    SN = "SN"
    RV = "RV"
    BRAKE = "brake"
    TEXT = "text"


class Status(StrEnum):
    """SUBSET-026 5.4.2.1"""

    VALID = "valid"
    INVALID = "invalid"
    UNKNOWN = "unknown"


_Byte = Annotated[int, Field(ge=0, le=255)]
_Country = Annotated[int, Field(ge=0, le=1023)]
_Speed = Annotated[int, Field(ge=0, le=600)]


class DriverAction(Settings):
    action: Action


class Acknowledge(DriverAction):
    """Without `what`: the request that the display names."""

    action: Action = Action.ACKNOWLEDGE
    what: Acknowledgement | None = None


class DriverId(DriverAction):
    action: Action = Action.DRIVER_ID
    value: str = Field(pattern=r"^[ -~]{1,16}$", coerce_numbers_to_str=True)


class RunningNumber(DriverAction):
    action: Action = Action.RUNNING_NUMBER
    value: str = Field(pattern=r"^[0-9]{1,8}$", coerce_numbers_to_str=True)


class Language(DriverAction):
    action: Action = Action.LANGUAGE
    value: str = Field(pattern=r"^[a-z]{2}$")


class LevelEntry(DriverAction):
    action: Action = Action.LEVEL
    level: Level
    nid_ntc: _Byte | None = None

    @model_validator(mode="after")
    def _names_its_system(self) -> Self:
        if (self.level is Level.LNTC) != (self.nid_ntc is not None):
            raise ValueError("nid_ntc goes with LNTC, and with no other level")
        return self


class TrainDataEntry(DriverAction):
    """SUBSET-026 3.18.3.2. Entering them validates them."""

    action: Action = Action.TRAIN_DATA
    length: int = Field(200, ge=1, le=4095)
    max_speed: _Speed = 160
    brake_percentage: int = Field(135, ge=10, le=250)
    brake_position: Literal["passenger P", "freight P", "freight G"] = "passenger P"
    cant_deficiency: Literal[80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300] = 130
    """Millimetres."""
    axle_load: Literal["A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5"] = "A"
    loading_gauge: Literal["none", "G1", "GA", "GB", "GC"] = "G1"
    airtight: bool = False
    axles: int = Field(16, ge=1, le=1022)


class RbcEntry(DriverAction):
    """Without `nid_rbc`: contact the last known RBC."""

    action: Action = Action.RBC
    nid_c: _Country = 0
    nid_rbc: Annotated[int, Field(ge=0, le=16382)] | None = None
    phone: str = Field("", pattern=r"^[0-9]{0,16}$", coerce_numbers_to_str=True)


class Adhesion(DriverAction):
    action: Action = Action.ADHESION
    slippery: bool


class SrData(DriverAction):
    action: Action = Action.SR_DATA
    speed: _Speed
    distance: int = Field(ge=0, le=100_000)


class SetVbc(DriverAction):
    action: Action = Action.SET_VBC
    nid_c: _Country
    nid_vbcmk: int = Field(ge=0, le=63)
    days: _Byte


class RemoveVbc(DriverAction):
    action: Action = Action.REMOVE_VBC
    nid_c: _Country
    nid_vbcmk: int = Field(ge=0, le=63)


class StmData(DriverAction):
    """Specific NTC Data as pairs of NID_DATA and value. Without `values`, the entry is skipped."""

    action: Action = Action.STM_DATA
    nid_stm: _Byte
    values: tuple[tuple[_Byte, Annotated[str, Field(max_length=20)]], ...] | None = Field(None, max_length=15)


class StmButton(DriverAction):
    action: Action = Action.STM_BUTTON
    nid_button: _Byte


_ENTRIES: Mapping[str, type[DriverAction]] = {
    entry.model_fields["action"].default: entry for entry in DriverAction.__subclasses__()
}


class Display(NamedTuple):
    """All that the driver sees. A speed or distance that is not shown is None."""

    mode: Mode
    level: Level
    """The stored level, or level 0 while there is none."""
    nid_ntc: int | None = None
    level_status: Status = Status.UNKNOWN
    driver_id: Status = Status.UNKNOWN
    train_data: Status = Status.UNKNOWN
    running_number: Status = Status.UNKNOWN
    enabled: tuple[Action, ...] = ()
    acknowledge: Acknowledgement | None = None
    symbols: tuple[str, ...] = ()
    """As the DMI specification names them: MO11, LE03, ST01."""
    messages: tuple[str, ...] = ()
    """System status messages, then texts."""
    speed: int = 0
    permitted_speed: int | None = None
    target_speed: int | None = None
    target_distance: int | None = None
    release_speed: int | None = None
    monitoring: str | None = None
    """CSM, TSM or RSM."""
    supervision: str | None = None
    """normal, indication, overspeed, warning or intervention."""
    stm: Mapping[str, Any] | None = None
    """What the STMs show and ask."""


def encode_action(action: DriverAction) -> bytes:
    data: bytes = msgpack.packb(action.model_dump(mode="json", exclude_none=True))
    return data


def read_action(content: Mapping[str, Any]) -> DriverAction:
    """From a map such as `{"action": "level", "level": "L1"}`."""
    name = content.get("action")
    if not isinstance(name, str):
        raise FormatError("action: missing, or not a string")
    action: DriverAction = validate(_adapter(_ENTRIES.get(name, DriverAction)), content)
    return action


@remembered
def decode_action(data: bytes) -> DriverAction:
    return read_action(unpack_map(data))


def encode_display(display: Display) -> bytes:
    data: bytes = msgpack.packb(display._asdict())
    return data


@remembered
def decode_display(data: bytes) -> Display:
    """Keys that it does not know are ignored."""
    content = unpack_map(data)
    display: Display = validate(_adapter(Display), {k: content[k] for k in Display._fields if k in content})
    return display


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
