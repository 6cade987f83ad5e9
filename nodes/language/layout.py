"""Layouts as data, and the short notation that the tables write them in.

A layout is a sequence of items: `Run`, `When`, `Repeat`, `Rest` and `Bits`. In the notation, a string
names variables in wire order, and `when`, `unless`, `repeat`, `rest` and `bits` give the other items.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from nodes.language.variable import Variable

BITS = "bits"
NID_PACKET = Variable("NID_PACKET", 8)
L_PACKET = Variable("L_PACKET", 13, "bits")


class Slot(NamedTuple):
    """A variable and its key among the values: its name, with `_2`, `_3`... when it comes again."""

    key: str
    variable: Variable


class Run:
    """Variables that always follow one another. The codec moves them as one integer.

    With its sign bits (`signs`) flipped, that integer holds each value as the excess over its lowest.
    """

    __slots__ = ("bits", "cuts", "mask", "only", "signs", "slots")

    def __init__(self, slots: Iterable[Slot]) -> None:
        self.slots = tuple(slots)
        self.bits = shift = sum(variable.bits for _, variable in self.slots)
        self.mask = (1 << self.bits) - 1
        self.signs = 0
        self.cuts: list[tuple[str, int, int, int]] = []
        for key, variable in self.slots:
            shift -= variable.bits
            lowest = variable.range.start
            self.cuts.append((key, shift, (1 << variable.bits) - 1, lowest))
            self.signs |= -lowest << shift
        self.only = self.slots[0].key if len(self.slots) == 1 and not self.signs else None


@dataclass(frozen=True, slots=True)
class When:
    """Items that are present only if the value under `key`, at the same level, is one of `values`."""

    key: str
    values: frozenset[int]
    items: "tuple[Item, ...]"


@dataclass(frozen=True, slots=True)
class Repeat:
    """A counter, then the items that many times. With `single`, each entry is that variable's value."""

    key: str
    counter: Slot
    items: "tuple[Item, ...]"
    single: Variable | None


class Rest(NamedTuple):
    """One variable, as often as it fits before the end."""

    key: str
    variable: Variable


class Bits(NamedTuple):
    """Whatever is left before the end, kept as a string of 0 and 1."""

    key: str = BITS


Item: TypeAlias = Run | When | Repeat | Rest | Bits


def keys_of(
    items: Iterable[Item], values: Mapping[str, Any] | None = None, nested: bool = True
) -> tuple[str, ...]:
    """With `values`, only those whose conditions hold. `nested` adds the keys inside repetitions."""
    keys: list[str] = []
    for item in items:
        if isinstance(item, Run):
            keys += [slot.key for slot in item.slots]
        elif isinstance(item, Repeat):
            keys += item.counter.key, item.key, *(keys_of(item.items) if nested else ())
        elif not isinstance(item, When):
            keys.append(item.key)
        elif values is None or values[item.key] in item.values:
            keys += keys_of(item.items, values, nested)
    return tuple(dict.fromkeys(keys))


@dataclass(frozen=True, slots=True)
class Layout:
    """What follows the header. A packet that is not `framed` has only NID_PACKET for a header."""

    name: str
    items: tuple[Item, ...]
    framed: bool = True


UNKNOWN = Layout("unknown", (Bits(),))


@dataclass(frozen=True, slots=True)
class PacketSet:
    """The packets of one language and direction. `direction` stands before L_PACKET, if there is one."""

    layouts: Mapping[int, Layout]
    direction: Variable | None = None


class Level:
    """The keys given out so far at one level of a layout."""

    def __init__(self, variables: Mapping[str, Variable]) -> None:
        self.variables = variables
        self.latest: dict[str, Slot] = {}
        self._uses: Counter[str] = Counter()

    def slot(self, name: str) -> Slot:
        self._uses[name] += 1
        uses = self._uses[name]
        self.latest[name] = Slot(name if uses == 1 else f"{name}_{uses}", self.variables[name])
        return self.latest[name]

    def items(self, parts: "Iterable[Part]") -> tuple[Item, ...]:
        items: list[Item] = []
        for are_names, group in groupby(parts, lambda part: isinstance(part, str)):
            if are_names:
                items.append(Run(map(self.slot, " ".join(map(str, group)).split())))
            else:
                items += [part(self) for part in group if callable(part)]
        return tuple(items)


Part: TypeAlias = str | Callable[[Level], Item]
Table: TypeAlias = Mapping[int, tuple[Part, ...]]  # a row is a name, then its parts


def when(name: str, values: int | tuple[int, ...], *parts: Part) -> Part:
    wanted = frozenset([values] if isinstance(values, int) else values)
    return lambda level: When(level.latest[name].key, wanted, level.items(parts))


def unless(name: str, value: int, *parts: Part) -> Part:
    def item(level: Level) -> Item:
        key, variable = level.latest[name]
        return When(key, frozenset(variable.range) - {value}, level.items(parts))

    return item


def repeat(key: str, *parts: Part, counter: str = "N_ITER") -> Part:
    """An iteration of `parts`. With none, of the variable `key`."""

    def item(level: Level) -> Item:
        items = Level(level.variables).items(parts or [key])
        match items:
            case [Run(slots=[only])]:
                return Repeat(key, level.slot(counter), items, only.variable)
        return Repeat(key, level.slot(counter), items, None)

    return item


def rest(name: str) -> Part:
    return lambda level: Rest(*level.slot(name))


def bits(_: Level) -> Item:
    return Bits()


def layouts(table: Table, variables: Mapping[str, Variable]) -> dict[int, Layout]:
    """A table of names and parts, with its variables looked up."""
    return {nid: Layout(str(row[0]), Level(variables).items(row[1:])) for nid, row in sorted(table.items())}
