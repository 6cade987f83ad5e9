"""A fault as users write it: in a rig's timeline, in a case, in Python or to the control API."""

from collections.abc import Collection, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, model_validator

from emulator.errors import InputError
from emulator.files.document import explain
from emulator.trace.frames import frame_names
from emulator.wording import duration
from nodes.settings import BadKey, Seconds, Settings, parse_quantity, suggestion

LINK_VERBS = (
    "delay",
    "jitter",
    "loss",
    "duplicate",
    "reorder",
    "corrupt",
    "replay",
    "insert",
    "masquerade",
    "bandwidth",
    "partition",
    "pieces",
)
NODE_VERBS = ("crash", "restart", "freeze", "drift")

_TIMES = ("for", "delay", "jitter", "replay", "insert")
_SHARES = ("loss", "duplicate", "reorder", "corrupt", "rate")
_FRAME_KEYS = ("only", "count", "renumber")
_LINK_KEYS = ("sender", "receiver", "between", "port", "sap", *_FRAME_KEYS)


def _quantity(units: Mapping[str, float], example: str) -> BeforeValidator:
    return BeforeValidator(
        lambda value: parse_quantity(value, units, example), json_schema_input_type=str | float
    )


def _known_name(name: str) -> str:
    if name.lower() not in frame_names():
        raise ValueError(f"no message is called {name}{suggestion(name, frame_names())}")
    return name.lower()


_Share = Annotated[float, _quantity({"": 1, "%": 0.01}, "30% or 0.3"), Field(gt=0, le=1)]
_Time = Annotated[Seconds, Field(le=10**7)]
_Names = Annotated[
    tuple[Annotated[str, AfterValidator(_known_name)], ...],
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value]),
]


class Fault(Settings):
    """It has one verb. A link fault without `from`, `to`, `between` or `port` hits every link."""

    at: _Time = 0
    """On the rig's clock, or after it is injected."""
    lasting: _Time | None = Field(default=None, alias="for")

    delay: _Time | None = None
    jitter: _Time | None = None
    loss: _Share | None = None
    duplicate: _Share | None = None
    reorder: _Share | None = None
    corrupt: _Share | None = None
    replay: _Time | None = None
    insert: _Time | None = None
    masquerade: Literal["address", "level", "key"] | None = None
    bandwidth: (
        Annotated[float, _quantity({"bit/s": 1, "kbit/s": 1e3, "mbit/s": 1e6}, "9.6 kbit/s"), Field(ge=1)]
        | None
    ) = None
    partition: bool | None = None
    pieces: Annotated[int, Field(ge=1)] | None = None

    sender: str | None = Field(default=None, alias="from")
    receiver: str | None = Field(default=None, alias="to")
    between: tuple[str, str] | None = None
    port: str | None = None
    sap: Annotated[int, Field(ge=0, le=63)] | None = None
    only: _Names = ()
    count: Annotated[int, Field(ge=1)] | None = None
    """It ends after hitting so many frames."""
    byte: Annotated[int, Field(ge=-1032, le=1031)] | None = None
    """The one to corrupt, in a telegram or a SaPDU. Below zero, from its end."""
    renumber: bool = False
    """On radio, the ALE packets are from then on numbered as they pass."""

    crash: str | None = None
    restart: str | None = None
    freeze: str | None = None
    drift: str | None = None
    rate: (
        Annotated[float, _quantity({"%": 0.01, "ppm": 1e-6}, "0.2% or -50 ppm"), Field(ge=-0.5, le=1)] | None
    ) = None

    @property
    def verb(self) -> str:
        return next(verb for verb in (*LINK_VERBS, *NODE_VERBS) if getattr(self, verb) is not None)

    @property
    def node(self) -> str | None:
        """The one that a node fault hits."""
        return getattr(self, self.verb) if self.verb in NODE_VERBS else None

    @property
    def share(self) -> float:
        """Of the chosen frames, those that it hits."""
        return self.loss or self.duplicate or self.reorder or self.corrupt or 1.0

    def hits(self, sender: str | None, receiver: str | None) -> bool:
        """None stands for a client that the rig does not know by its connection."""
        ways = [self.between, self.between[::-1]] if self.between else [(self.sender, self.receiver)]
        return any(
            all(
                wanted in (None, actual) or (actual is None and wanted not in (sender, receiver))
                for wanted, actual in zip(way, (sender, receiver), strict=True)
            )
            for way in ways
        )

    def nodes_named(self) -> dict[str, Collection[str]]:
        named = {
            "from": [self.sender],
            "to": [self.receiver],
            "between": self.between or (),
            self.verb: [self.node],
        }
        return {key: [name for name in names if name] for key, names in named.items()}

    def __str__(self) -> str:
        given = self.model_dump(by_alias=True, exclude_defaults=True, exclude={"at"})
        return ", ".join(_written(key, value) for key, value in given.items())

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        verbs = [verb for verb in (*LINK_VERBS, *NODE_VERBS) if getattr(self, verb) is not None]
        if len(verbs) != 1 or self.partition is False:
            raise ValueError(f"a fault has exactly one of {', '.join((*LINK_VERBS, *NODE_VERBS))}")
        unfit = _LINK_KEYS if self.node else _FRAME_KEYS if self.partition or self.pieces else ()
        for key in (*unfit, *(() if self.corrupt else ("byte",))):
            if getattr(self, key) != Fault.model_fields[key].default:
                raise BadKey(Fault.model_fields[key].alias or key, f"does not go with {self.verb}")
        if self.renumber and self.port != "radio":
            raise BadKey("renumber", "goes with `port: radio`")
        if self.between and (self.sender or self.receiver):
            raise BadKey("between", "goes in place of `from` and `to`")
        if (self.rate is None) == bool(self.drift):
            raise ValueError("`drift` and `rate` go together")
        if self.restart and self.lasting is not None:
            raise BadKey("for", "does not go with restart: a crash with `for` ends in one")
        return self


def _written(key: str, value: Any) -> str:
    if key in _TIMES:
        return f"{key} {duration(value)}"
    if key in _SHARES:
        return f"{key} {100 * value:g}%"
    if key == "bandwidth":
        return f"{key} {value / 1000:g} kbit/s"
    if isinstance(value, tuple):
        return " ".join((key, *value))
    return key if value is True else f"{key} {value}"


def read_fault(content: Fault | Mapping[str, Any]) -> Fault:
    try:
        return content if isinstance(content, Fault) else Fault.model_validate(dict(content))
    except ValidationError as error:
        where, problem = explain((), error.errors()[0])
        raise InputError("".join([*(f"{key}: " for key in where[:1]), problem])) from None
