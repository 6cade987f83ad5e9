"""What the codec takes and gives."""

from collections.abc import Iterable, Mapping
from dataclasses import field
from typing import Any, NamedTuple

from transports.value import value


@value
class Packet:
    """Raw values under the standard's names. An iteration is a list, of mappings or of integers."""

    nid: int
    values: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def get(self, name: str, default: Any = None) -> Any:
        return self.values.get(name, default)


class Field(NamedTuple):
    """One variable as it stood on the wire. Only `bits`, data without a layout, is a string."""

    name: str
    value: int | str
    meaning: str


def first(packets: Iterable[Packet], nid: int) -> Packet | None:
    for packet in packets:
        if packet.nid == nid:
            return packet
    return None
