"""Specific NTC Data Entry and Data View (SUBSET-035 10.7 and 10.8)."""

from collections.abc import Mapping

from nodes.evc.stm_side.control import BUS_ALLOWANCE, Control
from nodes.evc.stm_side.order_table import Event, StmRecord
from nodes.evc.stm_side.situation import DataItem
from nodes.fffis import MAX_DATA_ITEMS, Nid, State, text_of, values_fit
from nodes.language.packet import Packet
from nodes.terms import Mode
from transports.service import NEVER

_RESPONSE_TIMEOUT = 10.0 + BUS_ALLOWANCE  # 10.7.4.9, 10.8.1.5
_MODES_THAT_SHOW_A_NEED = (Mode.FS, Mode.LS, Mode.SR, Mode.OS, Mode.UN, Mode.TR, Mode.PT, Mode.SN)  # 10.7.3.4


class _Exchange:
    """Collects each STM's answer, which may come in several packets, against its time limit."""

    def __init__(self, timeout: Event) -> None:
        self.answers: dict[int, tuple[DataItem, ...]] = {}
        self.due: dict[int, float] = {}
        self._timeout = timeout
        self._parts: dict[int, tuple[DataItem, ...]] = {}

    def ask(self, nid_stm: int, now: float) -> None:
        self.forget(nid_stm)
        self.due[nid_stm] = now + _RESPONSE_TIMEOUT

    def receive(self, nid_stm: int, packet: Packet) -> tuple[DataItem, ...] | None:
        """The whole answer, once it is there."""
        if nid_stm not in self.due:
            return None
        items = (*self._parts.pop(nid_stm, ()), *map(_item, packet["data"]))[:MAX_DATA_ITEMS]
        if packet["Q_FOLLOWING"]:
            self._parts[nid_stm] = items
            return None
        del self.due[nid_stm]
        self.answers[nid_stm] = items
        return items

    def forget(self, nid_stm: int) -> None:
        self.answers.pop(nid_stm, None)
        self.due.pop(nid_stm, None)
        self._parts.pop(nid_stm, None)

    def expire(self, stms: Mapping[int, StmRecord], now: float) -> list[int]:
        late = [nid_stm for nid_stm, due in self.due.items() if now >= due]
        for nid_stm in late:
            self.forget(nid_stm)
            stms[nid_stm].events.add(self._timeout)
        return late


def _item(values: Mapping[str, object]) -> DataItem:
    item = Packet(0, values)
    choices = tuple(text_of(choice["X_VALUE"]) for choice in item.get("keyboard", ()))
    return DataItem(item["NID_DATA"], text_of(item["X_CAPTION"]), text_of(item["X_VALUE"]), choices)


class NationalData:
    def __init__(self, control: Control) -> None:
        self.entry = _Exchange(Event.ENTRY_TIMEOUT)
        self.view = _Exchange(Event.VIEW_TIMEOUT)
        self.needed_by: set[int] = set()
        self._control = control

    @property
    def deadline(self) -> float:
        return min([*self.entry.due.values(), *self.view.due.values()], default=NEVER)

    @property
    def entering(self) -> list[int]:
        return [*self.entry.due, *self.entry.answers]

    def start_entry(self, train_data: list[Packet], now: float) -> None:
        """10.7.4.1, 10.7.4.2"""
        self.needed_by.clear()  # 10.7.3.5
        for stm in self._control.stms.values():
            if stm.state not in (State.PO, State.FA):
                self._control.transmit(stm, Packet(Nid.DATA_ENTRY_FLAG, {"M_DATAENTRYFLAG": 1}), *train_data)
                self.entry.ask(stm.nid_stm, now)

    def stop_entry(self, nid_stm: int) -> None:
        """10.7.4.3"""
        if nid_stm in self.entering:
            self.entry.forget(nid_stm)
            self._send_stop(nid_stm)

    def enter(self, nid_stm: int, values: Mapping[int, str], now: float) -> bool:
        """10.7.4.7. An item that is left out keeps its default. False if not asked for, or too long."""
        items = self.entry.answers.get(nid_stm, ())
        data = [(item.nid_data, values.get(item.nid_data, item.value)) for item in items]
        if not data or not values_fit([value for _, value in data]):
            return False
        entries = [{"NID_DATA": nid_data, "X_VALUE": value.encode()} for nid_data, value in data]
        self._control.transmit(self._control.stms[nid_stm], Packet(Nid.DATA_VALUES, {"data": entries}))
        self.entry.ask(nid_stm, now)
        return True

    def start_view(self, now: float) -> None:
        """10.8.1.2"""
        for stm in self._control.stms.values():
            if stm.available:
                self._control.transmit(stm, Packet(Nid.VIEW_REQUEST))
                self.view.ask(stm.nid_stm, now)

    def receive(self, stm: StmRecord, packet: Packet, mode: Mode) -> None:
        if packet.nid == Nid.DATA_REQUEST and self.entry.receive(stm.nid_stm, packet) == ():
            self.stop_entry(stm.nid_stm)
        elif packet.nid == Nid.VIEW_VALUES:
            self.view.receive(stm.nid_stm, packet)
        elif packet.nid == Nid.DATA_NEED and packet["Q_DATAENTRY"] and mode in _MODES_THAT_SHOW_A_NEED:
            self.needed_by.add(stm.nid_stm)

    def forget(self, nid_stm: int) -> None:
        self.entry.forget(nid_stm)
        self.view.forget(nid_stm)
        self.needed_by.discard(nid_stm)

    def expire(self, now: float) -> None:
        for nid_stm in self.entry.expire(self._control.stms, now):
            self._send_stop(nid_stm)
        self.view.expire(self._control.stms, now)

    def _send_stop(self, nid_stm: int) -> None:
        self._control.transmit(
            self._control.stms[nid_stm], Packet(Nid.DATA_ENTRY_FLAG, {"M_DATAENTRYFLAG": 0})
        )
