"""Times and packets in words, for terminals, verdicts and traces."""

from collections.abc import Mapping
from typing import Any

from nodes.language.variable import Variable


def duration(seconds: float) -> str:
    for unit, size in ("s", 1), ("ms", 1e-3), ("µs", 1e-6):
        if abs(seconds) >= size * 0.99995:
            return f"{seconds / size:.4g} {unit}" if abs(seconds) < 1000 else f"{seconds:.0f} s"
    return f"{seconds * 1e9:.4g} ns" if seconds else "0 s"


def value_text(name: str, value: Any, variables: Mapping[str, Variable], q_scale: int | None = None) -> str:
    """Such as `2 CO`."""
    if isinstance(value, int):
        variable = variables.get(name) or variables.get(name.rpartition("_")[0])
        meaning = variable.describe(value, q_scale) if variable else ""
        return f"{int(value)} {meaning}" if meaning else str(value)
    if isinstance(value, str):
        return str(value)
    if isinstance(value, (list, tuple, bytes)):
        if name.startswith("X_"):
            return repr(bytes(value).decode(errors="replace"))
        if name in ("M_DATA", "JRU_MESSAGE") or isinstance(value, bytes):
            return bytes(value).hex()
        return f"[{', '.join([value_text(name, item, variables, q_scale) for item in value])}]"
    if isinstance(value, Mapping):
        return f"{{{values_text(value, variables, q_scale)}}}"
    return f"{value.start}..{value.stop - 1}" if isinstance(value, range) else str(value)


def values_text(
    values: Mapping[str, Any], variables: Mapping[str, Variable], q_scale: int | None = None
) -> str:
    q_scale = values.get("Q_SCALE", q_scale)
    return ", ".join(
        [f"{name} {value_text(name, value, variables, q_scale)}" for name, value in values.items()]
    )
