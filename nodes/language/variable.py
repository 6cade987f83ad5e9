"""A variable: its width, and what its raw values mean."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from nodes.language.errors import LanguageError

# SUBSET-026 7.5.1.129
METRES_BY_Q_SCALE = {0: 0.1, 1: 1, 2: 10}


@dataclass(frozen=True, slots=True)
class Variable:
    """`labels` name single values. Any other value is spare above `highest`, else `step` times `unit`.

    The step of a `scaled` distance comes from Q_SCALE. `spell` words the values that are no quantity,
    such as telephone numbers. Raw 0 stands for `offset` steps.
    """

    name: str
    bits: int
    unit: str = ""
    step: float = 1
    labels: Mapping[int, str] = field(default_factory=dict)
    highest: int | None = None
    signed: bool = False
    scaled: bool = False
    offset: int = 0
    spell: Callable[[int], str] | None = None

    @property
    def range(self) -> range:
        """The raw values that fit."""
        half = 1 << self.bits - 1
        return range(-half, half) if self.signed else range(2 * half)

    def describe(self, raw: int, q_scale: int | None = None) -> str:
        """Such as "CO" or "200 m"; empty if the number says it all."""
        if raw in self.labels:
            return self.labels[raw]
        if self.highest is not None and raw > self.highest:
            return "spare"
        if self.spell:
            return self.spell(raw)
        step = self.step
        if self.scaled:
            if q_scale not in METRES_BY_Q_SCALE:
                return ""
            step = METRES_BY_Q_SCALE[q_scale]
        if not self.unit and step == 1 and not self.offset:
            return ""
        return f"{(raw + self.offset) * step:.12g} {self.unit}".rstrip()

    def parse(self, label: str) -> int:
        wanted = label.strip().casefold()
        for raw, known in self.labels.items():
            if known.casefold() == wanted:
                return raw
        known_labels = ", ".join(self.labels.values()) or "numbers only"
        raise LanguageError(self.name, f"has no value {label!r} (it takes {known_labels})")


def choice(name: str, bits: int, labels: str) -> Variable:
    """An enumeration, its labels from 0 upwards with "|" between. A gap, and the rest, is spare."""
    return Variable(
        name, bits, labels={n: text for n, text in enumerate(labels.split("|")) if text}, highest=-1
    )


def flags(name: str, bits: int, labels: str) -> Variable:
    """A bit set, its labels from the least significant bit upwards."""
    known = labels.split("|")

    def spell(raw: int) -> str:
        found = [label for bit, label in enumerate(known) if raw >> bit & 1]
        return ", ".join([*found, "spare"] if raw >> len(known) else found) or "none"

    return Variable(name, bits, spell=spell)


def digits(name: str, bits: int, labels: Mapping[int, str] | None = None) -> Variable:
    """Binary coded decimal, filled up with F."""
    return Variable(name, bits, labels=labels or {}, spell=lambda raw: f"{raw:0{bits // 4}X}".rstrip("F"))


def character(name: str) -> Variable:
    """A byte of a text."""
    return Variable(name, 8, spell=lambda raw: chr(raw) if 32 < raw < 127 else "")


def distance(name: str, highest_means: str = "") -> Variable:
    """15 bits in the unit that Q_SCALE gives."""
    return Variable(name, 15, "m", labels={32767: highest_means} if highest_means else {}, scaled=True)


def speed(name: str, labels: Mapping[int, str] | None = None) -> Variable:
    """7 bits in steps of 5 km/h, up to 600 km/h."""
    return Variable(name, 7, "km/h", 5, labels or {}, highest=120)


def by_name(variables: Iterable[Variable]) -> dict[str, Variable]:
    return {variable.name: variable for variable in variables}
