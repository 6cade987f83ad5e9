"""The level, and transitions between levels (SUBSET-026 5.10)."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from nodes.evc.authority.mode_profile import T_ACK
from nodes.evc.clock import Clock, Grace
from nodes.evc.information.item import NO_LIMIT, Item
from nodes.evc.position import Position
from nodes.evc.stm_side.situation import LevelChoice
from nodes.interfaces.dmi import Status
from nodes.terms import LEVELS, Level, Mode
from transports.service import NEVER

UNFITTED_LEVELS = (Level.L0, Level.LNTC)
BUFFERED_MESSAGES = 3  # 4.8.5.1

# 4.7.2
_MODES_THAT_ACKNOWLEDGE = (Mode.SB, Mode.FS, Mode.LS, Mode.SR, Mode.OS, Mode.UN, Mode.TR, Mode.SN)


def same_level(one: LevelChoice, other: LevelChoice) -> bool:
    return (one.level, one.nid_ntc) == (other.level, other.nid_ntc)


@dataclass(slots=True)
class StoredLevel:
    choice: LevelChoice = LevelChoice(Level.L0)  # noqa: RUF009
    status: Status = Status.UNKNOWN
    supported: Sequence[LevelChoice] = ()
    """The table of priority of trackside supported levels."""

    def is_selectable(self, choice: LevelChoice) -> bool:
        """3.18.4.2.5"""
        return not self.supported or any(same_level(choice, each) for each in self.supported)

    def invalidate(self) -> None:
        if self.status is Status.VALID:
            self.status = Status.INVALID

    def delete_supported(self) -> None:
        self.supported = ()


@dataclass(slots=True)
class Order:
    choice: LevelChoice
    border: float
    """Minus infinity for an immediate order."""
    acknowledge_from: float
    supported: Sequence[LevelChoice]
    asked: bool = False
    buffer: deque[list[Item]] = field(default_factory=lambda: deque(maxlen=BUFFERED_MESSAGES))


class LevelTransitions:
    def __init__(self, stored: StoredLevel, position: Position, clock: Clock) -> None:
        self.order: Order | None = None
        self.last_ordered: LevelChoice | None = None
        self.request: LevelChoice | None = None
        """The level that the driver is asked to acknowledge."""
        self._stored = stored
        self._position = position
        self._clock = clock
        self._grace = Grace(clock)
        self._brake_at = NEVER

    @property
    def announced(self) -> Order | None:
        """An order for a further location that will change the level."""
        order = self.order
        if order and order.border != -math.inf and not same_level(order.choice, self._stored.choice):
            return order
        return None

    @property
    def overdue(self) -> bool:
        """5.10.4.2"""
        return self._clock.reached(self._brake_at)

    def receive(self, item: Item, is_available: Callable[[LevelChoice], bool]) -> None:
        """Packet 41, or the conditional order of packet 46."""
        elements = item.elements("levels")
        supported = [
            LevelChoice(LEVELS[each["M_LEVELTR"]], each.get("NID_NTC"), by_version_1=item.source.version_1)
            for each in elements
        ]
        current = self._stored.choice
        if "D_LEVELTR" not in item.values and any(same_level(current, each) for each in supported):
            self._stored.supported = supported  # 5.10.3.14.2
            self.last_ordered = current
            self.delete()
            return
        best = next((n for n, each in enumerate(supported) if is_available(each)), -1)  # 5.10.2.4, 5.10.2.7
        border = -math.inf if is_immediate(item) else item.location(item.values["D_LEVELTR"])
        lead = 0 if is_immediate(item) else item.metres(elements[best]["L_ACKLEVELTR"])
        order = Order(supported[best], border, border - lead, supported)
        if self.order and same_level(self.order.choice, order.choice):  # 4.8.5.4 a
            order.asked, order.buffer = self.order.asked, self.order.buffer
        else:
            self.delete()
        self.order, self.last_ordered = order, order.choice

    def advance(self, mode: Mode, reading_a_group: bool) -> Order | None:
        """The order that is to be executed now. One at a border waits for the balise group there."""
        if mode not in _MODES_THAT_ACKNOWLEDGE:
            self.end_request()
        order = self.order
        at_border = self._grace.confirms(order is not None and self._position.front_passed(order.border))
        if order is None or mode in (Mode.SH, Mode.PS):  # 4.4.8.1.5, 4.4.20.1.11
            return None
        due = order.border == -math.inf or (at_border and not reading_a_group)
        near = mode is not Mode.SB and self._position.max_front_passed(order.acknowledge_from)
        if (due or near) and not order.asked and mode in _MODES_THAT_ACKNOWLEDGE and self._needs_ack(order):
            order.asked, self.request = True, order.choice
        if not due:
            return None
        if self.request and order.asked:
            self._brake_at = min(self._brake_at, self._clock.after(T_ACK))
        self.order, self._stored.supported = None, order.supported
        return order

    def end_request(self) -> None:
        self.request, self._brake_at = None, NEVER

    def delete(self) -> None:
        if self._brake_at == NEVER:
            self.request = None
        self.order = None

    def _needs_ack(self, order: Order) -> bool:
        """5.10.4.4"""
        current = self._stored.choice
        return not same_level(order.choice, current) and (
            order.choice.level in UNFITTED_LEVELS or current.level is Level.LNTC
        )


def is_immediate(order: Item) -> bool:
    return bool(order.values.get("D_LEVELTR", NO_LIMIT) == NO_LIMIT)
