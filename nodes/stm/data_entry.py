"""An STM's side of Specific NTC Data Entry and Data View (SUBSET-035 10.7.4, 10.8)."""

from collections.abc import Sequence
from typing import Any

from nodes.fffis import VALUE_CHARACTERS, Nid, State, fits, text_of
from nodes.language.packet import Packet
from nodes.stm.settings import NationalItem

_END = Packet(Nid.DATA_REQUEST, {"Q_FOLLOWING": 0, "data": []})


class DataEntry:
    def __init__(self, items: Sequence[NationalItem]) -> None:
        self.started = False
        """Whether the procedure has ever been started."""
        self.running = False
        self._items = items
        self._values = [item.default for item in items]
        self._owes_answer = False

    def receive(self, packet: Packet) -> list[Packet]:
        """The packets that answer it, each for a message of its own."""
        if packet.nid == Nid.DATA_ENTRY_FLAG:
            self.running = bool(packet["M_DATAENTRYFLAG"])
            self.started |= self.running
            self._owes_answer = False
        elif packet.nid == Nid.TRAIN_DATA:
            self._owes_answer = self.running
        elif packet.nid == Nid.DATA_VALUES and self.running:
            return [_END] if self._accept(packet) else self._request()  # 10.7.4.8
        elif packet.nid == Nid.VIEW_REQUEST:
            return _one_by_one(Nid.VIEW_VALUES, [self._entry(number) for number in range(len(self._items))])
        return []

    def owed(self, state: State) -> list[Packet]:
        """10.7.4.5. In CO, a request waits for DE."""
        if not self._owes_answer or (self._items and state is State.CO):
            return []
        self._owes_answer = False
        return self._request()

    def _accept(self, packet: Packet) -> bool:
        given = {entry["NID_DATA"]: text_of(entry["X_VALUE"]) for entry in packet["data"]}
        values = [given.get(number, "") for number in range(len(self._items))]
        for item, value in zip(self._items, values, strict=True):
            if not value or not fits(value, VALUE_CHARACTERS) or (item.choices and value not in item.choices):
                return False
        self._values = values
        return True

    def _request(self) -> list[Packet]:
        entries = [
            self._entry(number) | {"keyboard": [{"X_VALUE": choice.encode()} for choice in item.choices]}
            for number, item in enumerate(self._items)
        ]
        return _one_by_one(Nid.DATA_REQUEST, entries)

    def _entry(self, number: int) -> dict[str, Any]:
        caption, value = self._items[number].caption, self._values[number]
        return {"NID_DATA": number, "X_CAPTION": caption.encode(), "X_VALUE": value.encode()}


def _one_by_one(nid: Nid, entries: list[dict[str, Any]]) -> list[Packet]:
    """An item a packet, since no more than one is sure to fit a message."""
    packets = [
        Packet(nid, {"Q_FOLLOWING": int(entry is not entries[-1]), "data": [entry]}) for entry in entries
    ]
    return packets or [Packet(nid, {"Q_FOLLOWING": 0, "data": []})]
