"""Values to bits."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.layout import (
    BITS,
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
    keys_of,
)
from nodes.language.packet import Packet
from nodes.language.variable import Variable


class Writer:
    """A message as one integer of `size` bits, growing at the bottom."""

    __slots__ = ("number", "size")

    def __init__(self) -> None:
        self.number = 0
        self.size = 0

    def put(self, variable: Variable, value: Any) -> None:
        """Appends a variable that is unsigned."""
        bits = variable.bits
        if not isinstance(value, int) or value >> bits:
            raise _misfit(variable.name, variable, value)
        self.number = self.number << bits | value
        self.size += bits

    def reserve(self, length: Variable) -> int:
        """Leaves room for a length, and returns the place to `fill` it in at."""
        self.number <<= length.bits
        self.size += length.bits
        return self.size

    def fill(self, place: int, length: Variable, value: Any) -> None:
        if not isinstance(value, int) or value >> length.bits:
            raise _misfit(length.name, length, value)
        self.number |= value << self.size - place

    def ones(self, count: int) -> None:
        self.number = (self.number + 1 << count) - 1
        self.size += count

    def message(self, place: int, length: Variable, value: int | None) -> bytes:
        """The bytes, with their number filled in at `place` unless `value` is to stand there."""
        self.fill(place, length, (self.size + 7) // 8 if value is None else value)
        return self.to_bytes()

    def to_bytes(self) -> bytes:
        """With zeros up to the end of the last byte."""
        return (self.number << -self.size % 8).to_bytes((self.size + 7) // 8)

    def values(
        self, items: Collection[Item], values: Mapping[str, Any], header: Collection[str] = ()
    ) -> None:
        """Appends one level. Its values may also hold the keys in `header`, which the caller writes."""
        used = self._items(items, values)
        for key in header:
            used += key in values
        if used != len(values):
            raise _surplus(items, values, header)

    def packet(self, packets: PacketSet, packet: Packet) -> None:
        nid, values, start = packet.nid, packet.values, self.size
        self.put(NID_PACKET, nid)
        layout = packets.layouts.get(nid, UNKNOWN)
        if layout is UNKNOWN and BITS not in values:
            raise LanguageError(NID_PACKET.name, f"{nid} is unknown here: give its content as {BITS!r}")
        try:
            if not layout.framed:
                self.values(layout.items, values)
                return
            direction = packets.direction
            if direction:
                self.put(direction, values.get(direction.name))
            self.number <<= L_PACKET.bits
            place = self.size = self.size + L_PACKET.bits
            surplus = len(values) - self._items(layout.items, values) - (direction is not None)
            if surplus and surplus != ("L_PACKET" in values):
                raise _surplus(layout.items, values, ["L_PACKET", *([direction.name] if direction else [])])
            self.fill(place, L_PACKET, values["L_PACKET"] if surplus else self.size - start)
        except LanguageError as error:
            raise error.within(f"packet {nid}") from None

    def _items(self, items: Iterable[Item], values: Mapping[str, Any]) -> int:
        """Returns how many of the values it used."""
        used = 0
        for item in items:
            if type(item) is Run:
                run = 0
                try:
                    for key, shift, mask, lowest in item.cuts:
                        excess = values[key] - lowest
                        if not 0 <= excess <= mask:
                            raise ValueError
                        run |= excess << shift
                except (KeyError, TypeError, ValueError):
                    raise _misfit(key, dict(item.slots)[key], values.get(key)) from None
                self.number = self.number << item.bits | run ^ item.signs
                self.size += item.bits
                used += len(item.cuts)
            elif type(item) is When:
                if values[item.key] in item.values:
                    used += self._items(item.items, values)
            elif type(item) is Repeat:
                self._repeat(item, values)
                used += (item.key in values) + (item.counter.key in values)
            elif type(item) is Rest:
                self._row(item.variable, _entries(item.key, values))
                used += item.key in values
            elif type(item) is Bits:
                self._bits(item.key, values.get(item.key, ""))
                used += item.key in values
        return used

    def _repeat(self, item: Repeat, values: Mapping[str, Any]) -> None:
        entries = _entries(item.key, values)
        key, counter = item.counter
        count = len(entries) - counter.offset
        if key not in values and count >> counter.bits:
            most = counter.range[-1] + counter.offset
            problem = f"has {len(entries)} entries, but {counter.name} counts {counter.offset} to {most}"
            raise LanguageError(item.key, problem)
        self.put(counter, values.get(key, count))
        if item.single:
            self._row(item.single, entries)
            return
        for entry in entries:
            if not isinstance(entry, (dict, Mapping)):
                raise LanguageError(item.key, f"takes a list of mappings, not of {type(entry).__name__}")
            if self._items(item.items, entry) != len(entry):
                raise _surplus(item.items, entry, ())

    def _row(self, variable: Variable, entries: Collection[Any]) -> None:
        if variable.bits == 8 and isinstance(entries, bytes):
            self.number = self.number << 8 * len(entries) | int.from_bytes(entries)
            self.size += 8 * len(entries)
        else:
            for entry in entries:
                self.put(variable, entry)

    def _bits(self, key: str, text: object) -> None:
        if not isinstance(text, str) or text.strip("01"):
            raise LanguageError(key, "takes a string of 0 and 1")
        self.number = self.number << len(text) | int(text or "0", 2)
        self.size += len(text)


def _entries(key: str, values: Mapping[str, Any]) -> Collection[Any]:
    entries = values.get(key, ())
    if not isinstance(entries, (list, tuple, bytes, bytearray)):
        raise LanguageError(key, f"takes a list, not {type(entries).__name__}")
    return entries


def _misfit(key: str, variable: Variable, value: object) -> LanguageError:
    if value is None:
        return LanguageError(key, "is missing")
    if not isinstance(value, int):
        return LanguageError(key, f"takes an integer, not {type(value).__name__}")
    shown = value if value.bit_length() <= 128 else f"a number of {value.bit_length()} bits"
    return LanguageError(key, f"takes {variable.range.start} to {variable.range[-1]}, not {shown}")


def _surplus(items: Collection[Item], values: Mapping[str, Any], header: Collection[str]) -> LanguageError:
    sent = {*header, *keys_of(items, values, nested=False)}
    key = next(key for key in values if key not in sent)
    if key in keys_of(items, nested=False):
        return LanguageError(key, "is given, but its condition does not hold")
    return LanguageError(str(key), "is unknown")
