"""The step vocabulary. A step has one verb: an action of the bench, or a check on the device."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, PlainValidator, model_validator

from emulator.bench.case_fault import CaseFault
from emulator.bench.kinds import KINDS, RADIO
from emulator.bench.messages import Pattern, patterns, stm_packets
from emulator.bench.references import AnyAt, AnySpan, AnyStms, Span
from emulator.bench.telegrams import BaliseGroup, radio_message, train_message
from nodes.fffis import BUS, State
from nodes.interfaces import dmi
from nodes.language.packet import Packet
from nodes.language.radio import RadioMessage
from nodes.settings import BadKey, Metres, Seconds, Settings, parse_quantity, suggestion

_lower = BeforeValidator(lambda value: str(value).lower())

Connection = Annotated[Literal["control", "tiu", "biu", "jd", "dmi", "other_dmi"], _lower]
"""`dmi` is the active channel, and `other_dmi` any other."""


def lane_of(via: str, stm: int) -> str:
    return via if stm == 1 else f"{via} of STM {stm}"


class Step(Settings):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    needs: ClassVar[tuple[str, ...]] = ()
    """The ports of the device that it uses."""
    takes_time: ClassVar[bool] = False
    """Whether the checks after it look on while it is under way."""

    step: str | None = None
    """Its number in the specification. Left out, that of the step before."""
    at: AnyAt = None
    mark: str | None = None
    stm: AnyStms = None
    """Left out, the first. In a script, each line is for one."""

    @property
    def stm_number(self) -> int:
        return self.stm.number if self.stm else 1

    @property
    def interface(self) -> str:
        return self.needs[0] if self.needs else ""

    @property
    def lane(self) -> str:
        """Where it acts or looks. Actions in one lane keep their order."""
        return lane_of(self.interface, self.stm_number)

    @property
    def ports(self) -> tuple[str, ...]:
        return self.needs


class BusAction(Step):
    needs = (BUS,)


class Send(BusAction):
    """An STM first opens the connection if it has to."""

    send: Annotated[tuple[Packet, ...], PlainValidator(stm_packets, json_schema_input_type=dict)]
    via: Connection = "control"

    @property
    def interface(self) -> str:
        return self.via


class Open(Step):
    """Calls the device. Whether it accepts is for the checks to say."""

    open: Connection | Annotated[Literal["radio"], _lower]

    @property
    def interface(self) -> str:
        return self.open

    @property
    def ports(self) -> tuple[str, ...]:
        return (RADIO if self.open == RADIO else BUS,)


class Close(BusAction):
    close: Connection
    final: bool = False

    @property
    def interface(self) -> str:
        return self.close


class Obey(BusAction):
    """Whether the played STM by itself carries out state orders, and declines Specific NTC Data Entry."""

    obey: bool


class Power(Step):
    needs = ("power",)
    power: Annotated[Literal["on", "off"], _lower]


class Simulation(Settings):
    """SIM-3 and SIM-5 of SUBSET-094. Whatever is left out stays as it is."""

    failure: bool | None = None
    isolation: bool | None = None


class Simulate(Step):
    needs = ("power",)
    simulate: Simulation

    @property
    def ports(self) -> tuple[str, ...]:
        return self.needs if self.simulate.failure or self.simulate.isolation else ()


class TrainInputs(Settings):
    """Whatever is left out stays as it is."""

    cab: Annotated[Literal["a", "b", "none"], _lower] = "none"
    direction: Annotated[Literal["forward", "neutral", "backward"], _lower] = "neutral"
    traction: bool = False
    sleeping: bool = False
    passive_shunting: bool = False
    non_leading: bool = False


class Train(Step):
    needs = ("tiu1",)
    train: TrainInputs


class Speed(Step):
    """Ends when the train has that speed. Below zero it runs towards cab B."""

    needs = ("odometry",)
    takes_time = True
    speed: Annotated[
        float,
        BeforeValidator(
            lambda value: parse_quantity(value, {"km/h": 1}, "20 km/h"), json_schema_input_type=str
        ),
        Field(ge=-600, le=600),
    ]


class Travel(Step):
    needs = ("odometry",)
    takes_time = True
    travel: Annotated[Metres, Field(ge=-100_000, le=100_000)]
    past: int | None = None
    """A balise group. The distance is then from its location reference, and positive towards cab A."""
    by: Annotated[Literal["front", "antenna"], _lower] = "front"

    @model_validator(mode="after")
    def _leads_somewhere(self) -> Self:
        if self.past is None and self.travel <= 0:
            raise BadKey("travel", "should be greater than 0")
        return self


class Balises(Step):
    """The moving train passes a group, whose first balise is where its antenna is now."""

    needs = ("odometry", "balise")
    takes_time = True
    balises: BaliseGroup


class Rbc(Step):
    """Waits for a session."""

    needs = (RADIO,)
    rbc: Annotated[RadioMessage, PlainValidator(radio_message, json_schema_input_type=str | dict[str, Any])]


class Engine(Step):
    """The played on-board first calls the RBC if it has to."""

    needs = (RADIO,)
    engine: Annotated[
        RadioMessage, PlainValidator(train_message, json_schema_input_type=str | dict[str, Any])
    ]


class Radio(Step):
    """While it is off, there is no connection and no call gets through."""

    needs = (RADIO,)
    radio: Annotated[Literal["on", "off"], _lower]


def _driver_action(value: Any) -> dmi.DriverAction:
    content = value if isinstance(value, dict) else {"action": value}
    return dmi.read_action({key: item for key, item in content.items() if item is not None})


class Driver(Step):
    """Waits until the display offers the action."""

    needs = ("dmi",)
    driver: Annotated[
        dmi.DriverAction, PlainValidator(_driver_action, json_schema_input_type=str | dict[str, Any])
    ]


class Wait(Step):
    takes_time = True
    wait: Annotated[Seconds, Field(le=3600)]


class Fault(Step):
    """The steps after it go on once it is set. It ends when it has hit."""

    takes_time = True
    fault: CaseFault
    via: Connection | Annotated[Literal["odometer", "clock"], _lower] | None = None
    within: AnySpan = Span(10.0, "10 s")

    @property
    def interface(self) -> str:
        return self.via or ("control" if self.fault.port is None else f"port {self.fault.port}")

    @property
    def ports(self) -> tuple[str, ...]:
        return (self.fault.port or BUS,)

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if self.via and (self.fault.port or self.fault.node):
            raise BadKey("via", f"does not go with {'port' if self.fault.port else self.fault.verb}")
        return self


_Patterns = Annotated[
    tuple[Pattern, ...], PlainValidator(patterns, json_schema_input_type=str | dict[str, Any])
]


class Check(Step):
    via: Connection | Annotated[Literal["odometer"], _lower] | None = None

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        return ()

    @property
    def interface(self) -> str:
        return self.via or self.patterns[0].kind.via

    @property
    def ports(self) -> tuple[str, ...]:
        return (self.patterns[0].kind.port,)

    @model_validator(mode="after")
    def _looks_in_one_place(self) -> Self:
        # A check that looked in the wrong place could forbid nothing.
        places = {pattern.kind.via for pattern in self.patterns} | ({"control"} if self.via else set())
        if len(places) > 1:
            raise ValueError("looks on several interfaces at once: give each a step of its own")
        return self


class Expect(Check):
    expect: _Patterns
    within: AnySpan
    not_before: Seconds = 0
    together: bool = False
    """In one message."""
    anew: bool = False
    """A state must come about: that it is so already does not count."""

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        return self.expect


class Forbid(Check):
    """None of the messages may come."""

    forbid: _Patterns
    lasting: AnySpan = Field(alias="for")

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        return self.forbid


class Do(Step):
    """The steps of a named sequence."""

    do: str
    parameters: dict[str, Any] = Field(default_factory=dict, alias="with")


VERBS: dict[str, type[Step]] = {
    kind.__name__.lower(): kind
    for kind in (
        *(Send, Close, Obey, Power, Simulate, Train, Speed, Travel, Balises, Rbc, Radio, Driver, Wait),
        *(Open, Engine, Fault, Expect, Forbid, Do),
    )
}


def _states(value: object) -> tuple[State, ...]:
    names = [str(name).upper() for name in (value if isinstance(value, list) else [value])]
    if unknown := [name for name in names if name not in State.__members__]:
        raise ValueError(f"{unknown[0]} is no STM state{suggestion(unknown[0], State.__members__)}")
    return tuple(State[name] for name in names)


class End(Settings):
    """End conditions. A key that names a state, such as `display`, goes to `states`."""

    stm: AnyStms = None
    state: Annotated[tuple[State, ...], PlainValidator(_states, json_schema_input_type=str | list[str])] = ()
    established: tuple[Connection, ...] = ()
    not_established: tuple[Connection, ...] = ()
    states: _Patterns = ()

    @property
    def ports(self) -> set[str]:
        on_the_bus = self.state or self.established or self.not_established
        return {*(state.kind.port for state in self.states), *([BUS] if on_the_bus else [])}

    @model_validator(mode="before")
    @classmethod
    def _gather_states(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        kinds = {key: KINDS.get(str(key).lower()) for key in content}
        states = {key: content[key] for key, kind in kinds.items() if kind and kind.is_state}
        others = {key: value for key, value in content.items() if key not in states}
        return others | {"states": states} if states else others

    @model_validator(mode="after")
    def _names_only_states(self) -> Self:
        if not all(pattern.kind.is_state for pattern in self.states):
            raise BadKey("states", "a message is no end condition")
        return self
