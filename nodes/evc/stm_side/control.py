"""The part of the STM Control Function that follows the STMs' states and orders them (SUBSET-035 10.3)."""

from nodes.evc.stm_side.association import Associations
from nodes.evc.stm_side.connections import Connections
from nodes.evc.stm_side.order_table import Event, Facts, StmRecord, next_order
from nodes.evc.stm_side.settings import StmSideSettings
from nodes.evc.stm_side.situation import Situation
from nodes.fffis import REQUESTS, Function, Nid, Order, State
from nodes.language.packet import Packet
from nodes.node import Note, Output
from nodes.terms import Mode
from transports.service import NEVER

ANSWER_TIME = 10.0  # C16, E16, F16
DA_ANSWER_TIME = 5.0  # D16
BUS_ALLOWANCE = 0.1
"""Added to each time limit, so that a report that was sent in time is not refused for its journey."""

_TRIP_VALIDITY = 10.0  # 10.13.1.1
_MODE_EVENTS = {Mode.SB: Event.MODE_SB, Mode.SH: Event.MODE_SH, Mode.TR: Event.MODE_TR}
_LEAVING = {  # by whether the driver did it, and whether the new level is an ETCS one
    (False, True): Event.LEFT_FOR_ETCS,
    (False, False): Event.LEFT_FOR_OTHER_STM,
    (True, True): Event.DRIVER_LEFT_FOR_ETCS,
    (True, False): Event.DRIVER_LEFT_FOR_OTHER_STM,
}
_PASSING = {Event.ENTERED, Event.TRIP_REPEATED}  # not kept while an order is unanswered


class Control:
    def __init__(
        self, settings: StmSideSettings, situation: Situation, connections: Connections, out: list[Output]
    ) -> None:
        self.stms: dict[int, StmRecord] = {}
        self.associations = Associations(settings, self.stms)
        self.level_stm = self.associations.stm_for(situation.level)
        self.announced_stm: int | None = None
        self._situation = situation
        self._connections = connections
        self._out = out

    @property
    def deadline(self) -> float:
        return min([stm.answer_by for stm in self.stms.values()], default=NEVER)

    @property
    def active(self) -> StmRecord | None:
        for stm in self.stms.values():
            if stm.active:
                return stm
        return None

    def refuses(self, nid_stm: int, reported: State) -> bool:
        """10.3.3.7"""
        return nid_stm in self.stms and self.stms[nid_stm].state is State.FA and reported is not State.PO

    def connect(self, nid_stm: int, reported: State) -> None:
        if reported is State.PO:  # A1
            self.stms[nid_stm] = StmRecord(nid_stm, State.PO)
        self.stms.setdefault(nid_stm, StmRecord(nid_stm)).connected = True

    def disconnect(self, nid_stm: int, final: bool) -> None:
        self.stms[nid_stm].connected = False
        if final:
            self.stms[nid_stm].events.add(Event.FINAL_DISCONNECTION)

    def report(self, stm: StmRecord, state: State) -> bool:
        """Whether the STM has entered a new state."""
        if state is stm.state or stm.state is State.FA:
            return False
        if state is not State.FA and (stm.order is None or state is not stm.order.state):
            stm.events.add(Event.WRONG_REPORT)
            return False
        self._settle(stm, state)  # as ordered, or A17
        return True

    def receive(self, stm: StmRecord, packet: Packet, now: float) -> None:
        if packet.nid == Nid.STATE_REQUEST:
            request = packet["NID_STMSTATEREQUEST"]
            # A request that crossed its own order on the bus has been answered already.
            if request != stm.order or request not in REQUESTS.get(stm.state, ()):
                stm.request = request
                self._evaluate(stm, now)
        elif packet.nid == Nid.DATA_NEED:
            stm.sent_data_need = True
        elif packet.nid == Nid.NATIONAL_TRIP and stm.state is State.DA:
            if now < stm.trip_until:
                stm.events.add(Event.TRIP_REPEATED)
            stm.trip_until = now + _TRIP_VALIDITY
            if stm.order is Order.C_CS:
                stm.trip_reported = True
                stm.answer_by = now + ANSWER_TIME + BUS_ALLOWANCE

    def transmit(self, stm: StmRecord, *packets: Packet) -> None:
        """Sends safety-related information, which a reconnection would not bring again (P16)."""
        if not self._connections.send(Function.CONTROL, stm.nid_stm, *packets):
            stm.events.add(Event.NOT_TRANSMITTED)

    def update(self, new: Situation) -> None:
        old, self._situation = self._situation, new
        if new.mode is not old.mode and new.mode in _MODE_EVENTS:
            for stm in self.stms.values():
                stm.events.add(_MODE_EVENTS[new.mode])
            if new.mode is Mode.SB:
                self.associations.release_all()
        level_changed = new.level[:2] != old.level[:2]
        # A stored level is associated only until the driver validates it (10.2.1.2 c).
        validated = new.mode is Mode.SB and new.level_is_valid and not old.level_is_valid
        if level_changed or validated:
            self.associations.release(old.level.nid_ntc)
        left, self.level_stm = self.level_stm, self.associations.stm_for(new.level)
        if level_changed and left != self.level_stm:
            self._note(left, _LEAVING[new.level.by_driver, self.level_stm is None])
        if level_changed and not new.level.by_driver:
            self._note(self.level_stm, Event.ENTERED)

        expected, self.announced_stm = self.announced_stm, self.associations.stm_for(new.announced)
        instead = self.announced_stm if new.announced else self.level_stm
        if expected != instead and new.last_ordered != old.last_ordered:
            self._note(expected, Event.REROUTED_TO_ETCS if instead is None else Event.REROUTED_TO_OTHER_STM)

    def expire(self, now: float) -> None:
        for stm in self.stms.values():
            if now >= stm.answer_by:
                stm.answer_by = NEVER
                stm.events.add(Event.ORDER_TIMEOUT)

    def evaluate(self, now: float) -> None:
        """Gives every order that is due. One order can make another due, for another STM."""
        while any([self._evaluate(stm, now) for stm in self.stms.values()]):  # noqa: C419
            pass

    def _evaluate(self, stm: StmRecord, now: float) -> bool:
        nid_stm = stm.nid_stm
        due = next_order(
            Facts(stm, self._situation, self.stms, nid_stm == self.level_stm, nid_stm == self.announced_stm)
        )
        if stm.order is None:
            stm.request = None
            stm.events.clear()
        elif stm.events:
            stm.events -= _PASSING
        if due is None:
            return False
        order, label = due
        self.transmit(stm, Packet(Nid.STATE_ORDER, {"NID_STMSTATEORDER": order}))
        self._out.append(Note(f"STM {nid_stm} ordered to {order.state.name} ({label})", order is Order.FA))
        if order is Order.FA:
            self._settle(stm, State.FA)
        else:
            stm.order = order
            stm.active = order is Order.DA or (stm.active and order is Order.C_CS)
            stm.trip_reported = now < stm.trip_until
            stm.answer_by = now + (DA_ANSWER_TIME if order is Order.DA else ANSWER_TIME) + BUS_ALLOWANCE
        return True

    def _settle(self, stm: StmRecord, state: State) -> None:
        stm.state = state
        stm.order = None
        stm.answer_by = NEVER
        stm.active = stm.active and state is State.DA

    def _note(self, nid_stm: int | None, event: Event) -> None:
        if nid_stm in self.stms:
            self.stms[nid_stm].events.add(event)
