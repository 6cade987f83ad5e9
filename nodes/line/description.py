"""What a line file says: one track, with positions in metres from its start and speeds in km/h."""

from enum import StrEnum
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from nodes.language.versions import V2_0, VERSIONS
from nodes.settings import BadKey, KmPerHour, Metres, Seconds, Settings, any_case, parse_version
from nodes.terms import RADIO_LEVELS, Level


class Direction(StrEnum):
    """Up is towards higher positions."""

    UP = "up"
    DOWN = "down"

    @property
    def sign(self) -> int:
        return 1 if self is Direction.UP else -1


class Aspect(StrEnum):
    STOP = "stop"
    PROCEED = "proceed"


def parse_m_version(value: object) -> int:
    major, minor = parse_version(value)
    if minor > 15 or major << 4 | minor not in VERSIONS:
        raise ValueError(f"{value} is none of the system versions 1.0, 1.1, 2.0 and 2.1")
    return major << 4 | minor


def _in_steps(kmh: float) -> float:
    if kmh % 5:
        raise ValueError(f"{kmh:g} km/h cannot be sent: ETCS counts in steps of 5 km/h")
    return kmh


def _quoted(value: object) -> object:
    if isinstance(value, int | float):
        raise ValueError("reads as a number: put it in quotes")
    return value


def _lower(value: object) -> object:
    return value.lower() if isinstance(value, str) else value


SystemVersion = Annotated[int, BeforeValidator(parse_m_version, str | float)]
"""Written like 2.0, held as M_VERSION."""
AnyDirection = Annotated[Direction, BeforeValidator(any_case(Direction))]
AnyLevel = Annotated[Level, BeforeValidator(any_case(Level))]
NidNtc = Annotated[int, Field(ge=0, le=255)]
NidRbc = Annotated[int, Field(ge=0, le=16382)]
_Aspect = Annotated[Aspect, BeforeValidator(any_case(Aspect))]
_Directions = Annotated[Literal["up", "down", "both"], BeforeValidator(_lower)]
_Speed = Annotated[KmPerHour, AfterValidator(_in_steps)]
_Name = Annotated[str, Field(coerce_numbers_to_str=True)]


class Section(Settings):
    """Reaches up to the next one in its list, or to the end of the line."""

    start: Metres = Field(alias="from")


class Speed(Section):
    speed: _Speed


class Gradient(Section):
    gradient: int = Field(ge=-254, le=254)
    """Per mille, positive where the track rises in the up direction."""


class LevelArea(Section):
    level: AnyLevel
    nid_ntc: NidNtc | None = None
    nid_rbc: NidRbc | None = None
    phone: str = Field("", pattern=r"^[0-9]{0,16}$", coerce_numbers_to_str=True)
    """The RBC's. Left out, the train uses its short number."""

    @model_validator(mode="after")
    def _names_its_system(self) -> Self:
        if (self.level is Level.LNTC) != (self.nid_ntc is not None):
            raise ValueError("nid_ntc goes with LNTC, and with no other level")
        if (self.level in RADIO_LEVELS) != (self.nid_rbc is not None):
            raise ValueError("nid_rbc goes with L2 and L3, and with no other level")
        return self


class ModeArea(Settings):
    start: Metres = Field(alias="from")
    end: Metres = Field(alias="to")
    mode: Annotated[Literal["OS", "SH", "LS"], BeforeValidator(lambda mode: str(mode).upper())]
    speed: _Speed | None = None
    """Left out, the national value."""


class Signal(Settings):
    """Where an authority can end: a lineside signal or a marker board."""

    name: _Name
    at: Metres
    direction: AnyDirection = Direction.UP
    """Of the trains that it applies to."""
    aspect: _Aspect = Aspect.PROCEED
    """`proceed` still needs the track beyond to be free."""
    clears_after: Seconds | None = None

    @model_validator(mode="after")
    def _clears_from_stop(self) -> Self:
        if self.clears_after is not None and self.aspect is not Aspect.STOP:
            raise BadKey("clears_after", "goes with `aspect: stop`")
        return self

    def is_held(self, now: float) -> bool:
        return self.aspect is Aspect.STOP and (self.clears_after is None or now < self.clears_after)


class WrittenPacket(Settings):
    """A packet by its `name` or number with its `values`, or packets in `hex`."""

    name: _Name | None = None
    values: dict[str, Any] = Field(default_factory=dict)
    direction: _Directions = "both"
    hex: Annotated[str | None, BeforeValidator(_quoted)] = None
    aspect: _Aspect | None = None
    """Sent only while the group's signal shows this."""
    balise: int | None = Field(None, ge=1, le=8)
    """Left out, the first that has room."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.name is None) == (self.hex is None):
            raise ValueError("a packet has either a `name` or `hex`")
        for key in ("values", "direction"):
            if self.hex is not None and key in self.model_fields_set:
                raise BadKey(key, "does not go with `hex`, which holds the whole packet")
        return self


class BaliseGroup(Settings):
    nid_bg: int = Field(ge=0, le=16382)
    at: Metres
    """Of its first balise, the location reference."""
    direction: AnyDirection = Direction.UP
    """Its nominal direction."""
    balises: int = Field(2, ge=1, le=8)
    spacing: Metres = Field(3, ge=2.3, le=12)
    linked: bool = True
    link_reaction: Annotated[Literal["trip", "service brake", "none"], BeforeValidator(_lower)] = (
        "service brake"
    )
    signal: _Name | None = None
    """Makes it switchable: it gives that signal's level 1 authority."""
    announces: _Directions | None = None
    """Prepares the trains that run this way for the next level border."""
    packets: tuple[WrittenPacket, ...] = Field((), max_length=200)

    @property
    def positions(self) -> list[float]:
        """By N_PIG."""
        return [self.at + n * self.spacing * self.direction.sign for n in range(self.balises)]

    def announces_to(self, direction: Direction) -> bool:
        return self.announces in (direction, "both")


class Line(Settings):
    length: Metres = Field(gt=0, le=40_000_000)
    nid_c: int = Field(1, ge=0, le=1023)
    system_version: SystemVersion = V2_0
    blocks: int = Field(3, ge=1, le=30)
    """How many signals ahead an authority reaches at most."""
    overlap: Metres = Field(50, ge=0, le=5000)
    """From the end of an authority to its danger point."""
    release_speed: _Speed = 20
    acknowledgement: Metres = Field(100, ge=0, le=5000)
    """How far in rear of a level border or mode area the driver is asked to acknowledge it."""
    speeds: tuple[Speed, ...] = ()
    gradients: tuple[Gradient, ...] = ()
    levels: tuple[LevelArea, ...] = ()
    modes: tuple[ModeArea, ...] = ()
    signals: tuple[Signal, ...] = ()
    balise_groups: tuple[BaliseGroup, ...] = ()
