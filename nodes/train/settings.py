"""What users can set on a train, and the steps of its journey."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from nodes.interfaces.dmi import DriverId, RunningNumber, TrainDataEntry
from nodes.line.description import AnyDirection, AnyLevel, Direction, NidNtc
from nodes.settings import BadKey, KmPerHour, Metres, Seconds, Settings, any_case
from nodes.terms import RADIO_LEVELS, Level, Mode

_AnyMode = Annotated[Mode, BeforeValidator(any_case(Mode))]
_Text = Annotated[str, Field(max_length=20, coerce_numbers_to_str=True)]
_Rate = Annotated[float, Field(ge=0.05, le=4)]
"""m/s2, up to what A_TEST can say."""


class StartMission(Settings):
    level: AnyLevel
    nid_ntc: NidNtc | None = None
    rbc: str | None = None
    """The node to call. It may be left out if the rig has only one."""
    driver_id: Annotated[str, DriverId.model_fields["value"]] = "1"
    running_number: Annotated[str, RunningNumber.model_fields["value"]] = "1"
    train_data: TrainDataEntry = Field(default_factory=lambda: TrainDataEntry.model_validate({}))
    """Without a `length`, the train's."""
    stm_data: dict[int, dict[str, _Text]] = Field(default_factory=dict)
    """Specific NTC Data by NID_STM and caption. Left out, an item's default or its first choice."""

    @model_validator(mode="after")
    def _names_its_system(self) -> Self:
        if (self.level is Level.LNTC) != (self.nid_ntc is not None):
            raise ValueError("nid_ntc goes with LNTC, and with no other level")
        if self.rbc is not None and self.level not in RADIO_LEVELS:
            raise BadKey("rbc", "goes with L2 and L3")
        return self


class Drive(Settings):
    to: Metres
    """Where the front end is to be, on the line. The train sets back to a position behind it."""
    speed: KmPerHour = Field(600, ge=1)
    stop: bool = True
    release_speed: bool = False
    """Runs up to an end of authority and past it, as a driver does who sees the signal clear."""
    until: _AnyMode | None = None
    """The step ends in this mode, and fails if the train gets to `to` first."""


class Expect(Settings):
    mode: _AnyMode | None = None
    level: AnyLevel | None = None
    nid_ntc: NidNtc | None = None


class Step(Settings):
    """One of these. A step without a value is written as a plain word."""

    start_mission: StartMission | None = None
    drive: Drive | None = None
    wait: Seconds | None = None
    expect: Expect | None = None
    override: Literal[True] | None = None
    shunt: Literal[True] | None = None
    restart: Literal[True] | None = None
    end_mission: Literal[True] | None = None

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if sum(value is not None for _, value in self) != 1:
            raise ValueError(f"a step is one of {', '.join(type(self).model_fields)}")
        return self

    @property
    def name(self) -> str:
        return next(name for name, value in self if value is not None)


def _word_as_step(step: object) -> object:
    return {step: True} if isinstance(step, str) else step


class TrainSettings(Settings):
    at: Metres = 0
    """Where its front end, which has cab A, stands on the line."""
    direction: AnyDirection = Direction.UP
    length: Metres = Field(200, ge=1, le=4095)
    acceleration: _Rate = 0.8
    service_brake: _Rate = 1.0
    emergency_brake: _Rate = 1.3
    patience: Seconds = Field(120, gt=0)
    """How long the driver waits for anything before giving up."""
    journey: tuple[Annotated[Step, BeforeValidator(_word_as_step, str | Step)], ...] = ()
