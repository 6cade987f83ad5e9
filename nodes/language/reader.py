"""Bits to values."""

from collections.abc import Callable, Iterable
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.layout import (
    L_PACKET,
    NID_PACKET,
    UNKNOWN,
    Bits,
    Item,
    PacketSet,
    Repeat,
    Rest,
    Run,
    When,
)
from nodes.language.packet import Field, Packet
from nodes.language.variable import Variable


class Reader:
    """A message as one integer, read from the top. `left` bits remain, and reading stops at `floor`."""

    __slots__ = ("fields", "floor", "left", "number", "q_scale", "size")

    def __init__(self, data: bytes, fields: list[Field] | None = None) -> None:
        self.number = int.from_bytes(data)
        self.size = self.left = 8 * len(data)
        self.floor = 0
        self.fields = fields
        self.q_scale: int | None = None

    @property
    def offset(self) -> int:
        return self.size - self.left

    def take(self, variable: Variable) -> int:
        """The next variable, which is unsigned."""
        bits = variable.bits
        left = self.left - bits
        if left < self.floor:
            raise self._cut_short([variable])
        self.left = left
        value = self.number >> left & (1 << bits) - 1
        if self.fields is not None:
            self._note(self.fields, variable, value)
        return value

    def name_last(self, name: str) -> None:
        """Gives the identifier that was just read its meaning."""
        if self.fields is not None:
            self.fields[-1] = self.fields[-1]._replace(meaning=name)

    def message_length(self, variable: Variable) -> None:
        length = self.take(variable)
        if 8 * length != self.size:
            problem = f"is {length}, but the message has {self.size // 8} bytes"
            raise LanguageError(variable.name, problem, self.offset - variable.bits)

    def values(self, items: Iterable[Item], values: dict[str, Any]) -> dict[str, Any]:
        """Adds the items' values to `values`."""
        for item in items:
            if type(item) is Run:
                left = self.left - item.bits
                if left < self.floor:
                    raise self._cut_short(variable for _, variable in item.slots)
                self.left = left
                run = self.number >> left & item.mask
                if item.only:
                    values[item.only] = run
                else:
                    run ^= item.signs
                    for key, shift, mask, lowest in item.cuts:
                        values[key] = (run >> shift & mask) + lowest
                if self.fields is not None:
                    for key, variable in item.slots:
                        self._note(self.fields, variable, values[key])
            elif type(item) is When:
                if values[item.key] in item.values:
                    self.values(item.items, values)
            elif type(item) is Repeat:
                counter = item.counter.variable
                values[item.key] = self._entries(item, self.take(counter) + counter.offset)
            elif type(item) is Rest:
                values[item.key] = self._row(item.variable, (self.left - self.floor) // item.variable.bits)
            elif type(item) is Bits:
                values[item.key] = self._bits(item.key)
        return values

    def packet(self, packets: PacketSet) -> Packet:
        """NID_PACKET (8 bits) and L_PACKET (13) are read in place, since they are most of a short packet."""
        start = self.left
        if start - 8 < self.floor:
            raise self._cut_short([NID_PACKET])
        self.left = start - 8
        nid = self.number >> start - 8 & 0xFF
        layout = packets.layouts.get(nid, UNKNOWN)
        if self.fields is not None:
            self.fields.append(Field(NID_PACKET.name, nid, layout.name))
        if not layout.framed:
            return Packet(nid, self.values(layout.items, {}))
        direction = packets.direction
        values = {direction.name: self.take(direction)} if direction else {}
        body = self.left - 13
        if body < self.floor:
            raise self._cut_short([L_PACKET])
        self.left, length = body, self.number >> body & 0x1FFF
        if self.fields is not None:
            self._note(self.fields, L_PACKET, length)
        end = start - length
        if not 0 <= end <= body:
            reason = "runs past the end of the data" if end < 0 else "is less than its header"
            raise self._wrong_length(body, f"is {length} in packet {nid}, which {reason}")
        self.floor = end
        try:
            self.values(layout.items, values)
        except LanguageError as error:
            problem = f"runs past the end of packet {nid}, whose L_PACKET is {length}"
            raise LanguageError(error.variable, problem, error.offset) from None
        self.floor = 0
        if self.left != end:
            raise self._wrong_length(body, f"is {length}, but packet {nid} has {start - self.left} bits")
        return Packet(nid, values)

    def packets(self, packets: PacketSet) -> tuple[Packet, ...]:
        """All the packets before the padding."""
        found = []
        while self.left >= 8:
            found.append(self.packet(packets))
        return tuple(found)

    def _entries(self, item: Repeat, count: int) -> list[Any]:
        if item.single:
            return self._row(item.single, count)
        entries = []
        for _ in range(count):
            entries.append(self.values(item.items, {}))
        return entries

    def _row(self, variable: Variable, count: int) -> list[int]:
        bits = variable.bits * count
        if variable.bits != 8 or self.fields is not None or self.left - bits < self.floor:
            return [self.take(variable) for _ in range(count)]
        self.left -= bits
        return list((self.number >> self.left & (1 << bits) - 1).to_bytes(count))

    def _bits(self, key: str) -> str:
        count = self.left - self.floor
        self.left = self.floor
        text = f"{self.number >> self.floor & (1 << count) - 1:0{count}b}" if count else ""
        if self.fields is not None and text:
            self.fields.append(Field(key, text, f"{count} bits"))
        return text

    def _note(self, fields: list[Field], variable: Variable, value: int) -> None:
        if variable.name == "Q_SCALE":
            self.q_scale = value
        fields.append(Field(variable.name, value, variable.describe(value, self.q_scale)))

    def _cut_short(self, variables: Iterable[Variable]) -> LanguageError:
        left = self.left
        for variable in variables:
            if left - variable.bits < self.floor:
                break
            left -= variable.bits
        return LanguageError(variable.name, "runs past the end of the data", self.size - left)

    def _wrong_length(self, body: int, problem: str) -> LanguageError:
        return LanguageError(L_PACKET.name, problem, self.size - body - L_PACKET.bits)


def list_fields(read: Callable[[Reader], object], data: bytes) -> list[Field]:
    """Every variable that `read` takes from `data`, in wire order."""
    fields: list[Field] = []
    try:
        read(Reader(data, fields))
    except LanguageError as error:
        error.fields = fields
        raise
    return fields
