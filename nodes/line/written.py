"""The packets that a line file spells out, by name or in hex."""

import math
import re
from collections.abc import Mapping
from typing import Any

from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.language.reader import Reader
from nodes.language.variable import METRES_BY_Q_SCALE, Variable
from nodes.language.versions import END_OF_INFORMATION, Language, language
from nodes.line.description import Direction, WrittenPacket
from nodes.line.packets import BOTH_DIRECTIONS, METRES
from nodes.settings import parse_quantity, suggestion

_REPETITION = re.compile(r"_\d+$")


def written_packets(written: WrittenPacket, nominal: Direction, version: int) -> list[Packet]:
    """Raises `ValueError`. A missing variable shows only when the packet is encoded."""
    spoken = language(version)
    if written.hex is not None:
        return _from_hex(written.hex, spoken)
    nid = _number(written.name or "", spoken)
    layout = spoken.track_to_train.layouts[nid]
    given = {key.upper(): value for key, value in written.values.items()}
    q_scale = _raw(spoken.variables["Q_SCALE"], given.get("Q_SCALE", METRES), METRES)
    values = _values(written.values, spoken.variables, q_scale)
    if layout.framed:
        both = written.direction == "both"
        values.setdefault("Q_DIR", BOTH_DIRECTIONS if both else int(written.direction == nominal))
    if any(slot.key == "Q_SCALE" for item in layout.items for slot in getattr(item, "slots", ())):
        values["Q_SCALE"] = q_scale
    return [Packet(nid, values)]


def _from_hex(text: str, spoken: Language) -> list[Packet]:
    digits = "".join(text.lower().replace("0x", "").split())
    if not re.fullmatch("[0-9a-f]+", digits):
        raise ValueError("is not hex")
    packets = Reader(bytes.fromhex(digits + "0" * (len(digits) % 2))).packets(spoken.track_to_train)
    return [packet for packet in packets if packet.nid != END_OF_INFORMATION]


def _number(name: str, spoken: Language) -> int:
    layouts = {nid: each for nid, each in spoken.track_to_train.layouts.items() if nid != END_OF_INFORMATION}
    for nid, layout in layouts.items():
        if name.strip().lower() in (str(nid), layout.name.lower()):
            return nid
    names = [layout.name for layout in layouts.values()]
    raise ValueError(f"this system version has no packet {name!r}{suggestion(name, names)}")


def _values(given: Mapping[Any, Any], variables: Mapping[str, Variable], q_scale: int) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in given.items():
        name = str(key).upper()
        variable = variables.get(name) or variables.get(_REPETITION.sub("", name))
        if name == "X_TEXT" and isinstance(value, str):
            values[name] = value.encode("latin-1")
        elif isinstance(value, list):
            values[name if variable else name.lower()] = [
                _values(entry, variables, q_scale) if isinstance(entry, dict) else entry for entry in value
            ]
        elif variable:
            values[name] = _raw(variable, value, q_scale)
        elif name == "BITS":
            values["bits"] = str(value)
        else:
            raise ValueError(f"{key} is no variable{suggestion(key, variables)}")
    return values


def _raw(variable: Variable, value: object, q_scale: int) -> int:
    """A number is in the variable's unit, if it has one. A special value goes by its name."""
    if isinstance(value, str) and value.strip().lower() in map(str.lower, variable.labels.values()):
        return variable.parse(value)
    if not variable.unit and variable.step == 1:
        return value if isinstance(value, int) else variable.parse(str(value))
    if variable.scaled and q_scale not in METRES_BY_Q_SCALE:
        raise LanguageError("Q_SCALE", f"{q_scale} is spare")
    step = METRES_BY_Q_SCALE[q_scale] if variable.scaled else variable.step
    examples = " or ".join([f"{step:g} {variable.unit}", *variable.labels.values()])
    try:
        amount = parse_quantity(value, {"": 1, variable.unit.lower(): 1}, examples)
    except ValueError as error:
        raise ValueError(f"{variable.name}: {error}") from None
    raw = round(amount / step) if abs(amount) < 1e18 else 0
    if not math.isclose(raw * step, amount):
        raise LanguageError(variable.name, f"counts in steps of {step:g} {variable.unit}, so not {value}")
    if raw in variable.labels and raw:
        raise LanguageError(variable.name, f"{value} would be read as {variable.labels[raw]!r}")
    if variable.highest is not None and raw > variable.highest:
        raise LanguageError(variable.name, f"goes up to {variable.describe(variable.highest)}, not {value}")
    return raw
