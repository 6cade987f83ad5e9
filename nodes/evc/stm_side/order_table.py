"""The state order table of SUBSET-035 10.3.2.2, with its conditions from 10.3.2.4.

A1, A15 and A17 order nothing (10.3.2.6): they are a connection in PO, the loss of power and a report of FA.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from nodes.evc.stm_side.situation import Cab, Situation
from nodes.fffis import REQUESTS, Order, State
from nodes.terms import Mode
from transports.service import NEVER


class Event(Enum):
    """What has happened since the conditions were last evaluated for an STM."""

    MODE_SB = auto()
    MODE_SH = auto()
    MODE_TR = auto()
    LEFT_FOR_ETCS = auto()
    LEFT_FOR_OTHER_STM = auto()
    DRIVER_LEFT_FOR_ETCS = auto()
    DRIVER_LEFT_FOR_OTHER_STM = auto()
    REROUTED_TO_ETCS = auto()
    REROUTED_TO_OTHER_STM = auto()
    ENTERED = auto()
    WRONG_REPORT = auto()
    ORDER_TIMEOUT = auto()
    FINAL_DISCONNECTION = auto()
    VIEW_TIMEOUT = auto()
    ENTRY_TIMEOUT = auto()
    NOT_TRANSMITTED = auto()
    TRIP_REPEATED = auto()


@dataclass(slots=True)
class StmRecord:
    """What the STM Control Function knows of one STM."""

    nid_stm: int
    state: State = State.NP  # 10.3.2.3
    connected: bool = False
    active: bool = False  # 10.3.3.2
    sent_data_need: bool = False
    wants_test: bool = False  # 10.9.1.1
    request: int | None = None
    order: Order | None = None
    """The last order, until the STM reports its state."""
    answer_by: float = NEVER
    trip_reported: bool = False
    trip_until: float = -NEVER
    events: set[Event] = field(default_factory=set)

    @property
    def available(self) -> bool:
        """10.1.1.2"""
        return self.connected and self.state in (State.CS, State.HS, State.DA)


class Facts(NamedTuple):
    x: StmRecord
    etcs: Situation
    stms: Mapping[int, StmRecord]
    in_level: bool
    """The current level is associated to STM X."""
    announced: bool
    """So is the announced one."""

    def other_reports(self, state: State) -> bool:
        # An unanswered order counts, or two STMs could be sent to the same state.
        return any(
            other is not self.x and state in (other.state, other.order and other.order.state)
            for other in self.stms.values()
        )

    def timed_out(self, *orders: Order) -> bool:
        return Event.ORDER_TIMEOUT in self.x.events and self.x.order in orders


Condition = Callable[[Facts], bool]


def _on(event: Event) -> Condition:
    return lambda f: event in f.x.events


def _desk_closed(f: Facts) -> bool:
    return f.etcs.cab not in (Cab.A, Cab.B)


CONDITIONS: dict[str, Condition] = {
    "A2": lambda f: f.x.request == State.CO,
    "A3": lambda f: f.x.request == State.DE and f.etcs.train_data is not None,
    "A4a": lambda f: f.x.request == State.CS,
    "B4a": _on(Event.LEFT_FOR_ETCS),
    "C4a": _on(Event.REROUTED_TO_OTHER_STM),
    "E4a": _on(Event.MODE_SB),
    "G4a": lambda f: not (f.announced or f.etcs.override or f.in_level),
    "H4a": lambda f: f.etcs.mode is Mode.SB and _desk_closed(f),
    "I4a": _on(Event.MODE_SH),
    "J4a": _on(Event.REROUTED_TO_ETCS),
    "K4a": _on(Event.DRIVER_LEFT_FOR_ETCS),
    "L4a": _on(Event.MODE_TR),
    "A4b": _on(Event.LEFT_FOR_OTHER_STM),
    "B4b": _on(Event.DRIVER_LEFT_FOR_OTHER_STM),
    "A6": lambda f: f.announced and not f.other_reports(State.HS),
    "B6": lambda f: (
        f.etcs.mode is Mode.SB
        and not _desk_closed(f)
        and f.etcs.level_is_valid
        and f.in_level
        and not f.other_reports(State.HS)
    ),
    "A9": lambda f: (
        f.in_level and f.etcs.mode in (Mode.SN, Mode.SL, Mode.NL) and not f.other_reports(State.DA)
    ),
    "A16": lambda f: f.x.request is not None and f.x.request not in REQUESTS.get(f.x.state, ()),
    "B16": _on(Event.WRONG_REPORT),
    "C16": lambda f: f.timed_out(Order.CO, Order.DE, Order.U_CS, Order.HS),
    "D16": lambda f: f.timed_out(Order.DA),
    "E16": lambda f: f.timed_out(Order.C_CS) and not f.x.trip_reported,
    "F16": lambda f: f.timed_out(Order.C_CS) and f.x.trip_reported,
    "H16": _on(Event.FINAL_DISCONNECTION),
    "I16": lambda f: Event.ENTERED in f.x.events and not f.x.available,
    "L16": lambda f: f.x.request == State.CO and not f.x.sent_data_need,
    "N16": _on(Event.VIEW_TIMEOUT),
    "O16": _on(Event.ENTRY_TIMEOUT),
    "P16": _on(Event.NOT_TRANSMITTED),
    "Q16": lambda f: Event.TRIP_REPEATED in f.x.events and f.etcs.mode in (Mode.PT, Mode.UN),
}

# For each state: the orders, by priority, and the conditions for each (10.3.2.7 for the two kinds of CS).
ORDERS: dict[State, dict[Order, str]] = {
    State.NP: {Order.FA: "B16"},
    State.PO: {Order.FA: "A16 B16 C16 H16 I16 L16 P16", Order.CO: "A2"},
    State.CO: {Order.FA: "A16 B16 C16 H16 I16 O16 P16", Order.DE: "A3", Order.U_CS: "A4a"},
    State.DE: {Order.FA: "A16 B16 C16 H16 I16 O16 P16", Order.U_CS: "A4a"},
    State.CS: {Order.FA: "A16 B16 C16 D16 H16 N16 O16 P16", Order.DA: "A9", Order.HS: "A6 B6"},
    State.HS: {
        Order.FA: "A16 B16 C16 D16 H16 N16 O16 P16",
        Order.U_CS: "C4a E4a G4a H4a I4a J4a",
        Order.DA: "A9",
    },
    State.DA: {
        Order.FA: "A16 B16 C16 E16 F16 H16 N16 O16 P16 Q16",
        Order.U_CS: "B4a E4a I4a K4a L4a",
        Order.C_CS: "A4b B4b",
    },
    State.FA: {},
}


def next_order(facts: Facts) -> tuple[Order, str] | None:
    """The order that is due, and the condition that calls for it."""
    for order, labels in ORDERS[facts.x.state].items():
        if order is Order.FA or facts.x.order is None:  # 10.3.3.1
            for label in labels.split():
                if CONDITIONS[label](facts):
                    return order, label
    return None
