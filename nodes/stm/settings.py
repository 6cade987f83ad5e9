"""What users can set on an STM."""

from enum import StrEnum
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from nodes.fffis import (
    CAPTION_CHARACTERS,
    CONFIGURABLE_STATIONS,
    MAX_DATA_ITEMS,
    NUMBERED_STATIONS,
    VALUE_CHARACTERS,
    VERSION,
    fits,
)
from nodes.settings import AnySafetyLevel, AnyVersion, KmPerHour, Seconds, Settings, any_case
from transports.service import SafetyLevel


class Service(StrEnum):
    """The functions that an STM may connect to besides STM Control. `dmi` is the active channel."""

    TIU = "tiu"
    BIU = "biu"
    JD = "jd"
    DMI = "dmi"


def _at_most(characters: int) -> AfterValidator:
    def check(text: str) -> str:
        if not fits(text, characters):
            raise ValueError(f"may have up to {characters} characters, each of one or two bytes in UTF-8")
        return text

    return AfterValidator(check)


class NationalItem(Settings):
    """One item of Specific NTC Data (SUBSET-035 15.2.1.4)."""

    caption: Annotated[str, _at_most(CAPTION_CHARACTERS)]
    default: Annotated[str, _at_most(VALUE_CHARACTERS)] = ""
    choices: Annotated[tuple[Annotated[str, _at_most(VALUE_CHARACTERS)], ...], Field(max_length=7)] = ()


class ResponseTimes(Settings):
    start_up: Seconds = 0
    """From power-up until it listens to the bus (part of FI002.Ts3)."""
    version: Seconds = 0
    """To check the on-board's version (Ts4, Ts5)."""
    connect: Seconds = 0
    """From the functions' addresses until it connects to them (Ts6)."""
    request: Seconds = 0
    """Before each state request (Ts19)."""
    order: Seconds = 0
    """To carry out a state order."""


class StmSettings(Settings):
    nid_stm: int = Field(ge=0, le=254)
    address: int | None = Field(default=None, ge=CONFIGURABLE_STATIONS[0], le=NUMBERED_STATIONS[-1])
    """Its station on the bus. Left out, `nid_stm` + 70."""
    safety_level: AnySafetyLevel = SafetyLevel.SL4
    version: AnyVersion = VERSION
    connections: tuple[Annotated[Service, BeforeValidator(any_case(Service))], ...] = tuple(Service)
    needs: Annotated[tuple[NationalItem, ...], Field(max_length=MAX_DATA_ITEMS)] = ()
    """The Specific NTC Data that it asks the driver for."""
    ker: bool = False
    """Whether it reads balises through interface K."""
    max_speed: KmPerHour | None = None
    """The national system's one rule: above this speed it trips the train."""
    response_times: ResponseTimes = ResponseTimes()
    powered: bool = True

    @property
    def station(self) -> int:
        return self.nid_stm + NUMBERED_STATIONS[0] if self.address is None else self.address

    @model_validator(mode="after")
    def _has_a_station(self) -> Self:
        if self.station > NUMBERED_STATIONS[-1]:  # SUBSET-035 6.4.1.3
            raise ValueError(f"nid_stm {self.nid_stm} + 70 is no station: give it an `address` from 50 to 69")
        return self
