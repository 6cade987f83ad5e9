"""Messages as cases write them: values to send, and patterns to look for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from emulator.bench.kinds import KINDS, Kind, Shape
from emulator.wording import value_text, values_text
from nodes.language import stm
from nodes.language.packet import Packet
from nodes.language.variable import Variable
from nodes.settings import BadKey, suggestion

_RANGE = re.compile(r"(-?\d+)\s*\.\.\s*(-?\d+)")


@dataclass(frozen=True)
class Not:
    """Any other value, or a list without it."""

    value: Any

    def __str__(self) -> str:
        return f"not {value_text('', self.value, {})}"


def kind_of(name: object) -> Kind:
    kind = KINDS.get(str(name).lower())
    if kind is None:
        raise BadKey(
            name, f"no message is called so{suggestion(name, [kind.name for kind in KINDS.values()])}"
        )
    return kind


def raw_values(values: object, keys: tuple[str, ...], variables: Mapping[str, Variable]) -> dict[str, Any]:
    """Labels become numbers, and texts bytes. A lone value is the first variable's; null leaves one out."""
    if values is None:
        return {}
    if not isinstance(values, dict):
        if not keys:
            raise ValueError("has no variables")
        values = {keys[0]: values}
    known = {key.lower(): key for key in (*keys, "L_PACKET")}
    result = {}
    for given, value in values.items():
        key = known.get(str(given).lower())
        if key is None:
            raise ValueError(f"has no variable {given}{suggestion(given, keys)}")
        if value is not None:
            result[key] = _raw(key, value, keys, variables)
    return result


def _raw(key: str, value: object, keys: tuple[str, ...], variables: Mapping[str, Variable]) -> Any:
    if isinstance(value, dict):
        if list(value) == ["not"]:
            return Not(_raw(key, value["not"], keys, variables))
        return raw_values(value, keys, variables) if variables else value
    if isinstance(value, list):
        return [_raw(key, item, keys, variables) for item in value]
    if not isinstance(value, str):
        return value
    if key.startswith("X_"):
        return value.encode()
    if bounds := _RANGE.fullmatch(value):
        return range(int(bounds[1]), int(bounds[2]) + 1)
    variable = variables.get(key) or variables.get(key.rpartition("_")[0])
    return variable.parse(value) if variable else value


def stm_packets(content: object) -> tuple[Packet, ...]:
    packets = []
    for name, values in entries(content):
        kind = kind_of(name)
        try:
            if kind.variables is not stm.VARIABLES:
                raise ValueError("cannot be sent")
            packets.append(
                Packet(int(kind.name.removeprefix("STM-")), raw_values(values, kind.keys, kind.variables))
            )
            stm.encode(stm.Message(0, (packets[-1],)))
        except ValueError as error:
            raise BadKey(name, str(error)) from None
    return tuple(packets)


@dataclass(frozen=True)
class Pattern:
    """Matches a message that has these values, whatever else it has."""

    kind: Kind
    values: Mapping[str, Any]

    def matches(self, values: Mapping[str, Any]) -> bool:
        return _has_values(values, self.values)

    def __str__(self) -> str:
        return in_words(self.kind, self.values)


def patterns(content: object) -> tuple[Pattern, ...]:
    result = []
    for name, values in entries(content):
        kind = kind_of(name)
        try:
            result.append(Pattern(kind, _wanted(kind, values)))
        except ValueError as error:
            raise BadKey(name, str(error)) from None
    return tuple(result)


def _wanted(kind: Kind, content: object) -> dict[str, Any]:
    parts = {}
    if isinstance(content, dict) and kind.parts:
        named = {key: part for key in content if (part := str(key).lower()) in kind.parts}
        parts = {part: _wanted(kind.parts[part], content[key]) for key, part in named.items()}
        content = {key: value for key, value in content.items() if key not in named}
    values = raw_values(content, kind.keys, kind.variables)
    _check_keys(kind, kind.shape, values)
    return values | parts


def _check_keys(kind: Kind, shape: Shape, values: Mapping[str, Any]) -> None:
    """A key or a value that no message can have would let a `forbid` pass."""
    for key, value in values.items():
        if key not in shape:
            group = next((name for name, inner in shape.items() if _is_within(inner, key)), None)
            raise ValueError(f"{key} belongs under `{group}`" if group else f"{key} cannot be checked here")
        _check_value(kind, key, shape[key], value)


def _is_within(held: type | Shape, key: str) -> bool:
    return isinstance(held, Mapping) and (key in held or any(_is_within(each, key) for each in held.values()))


def _check_value(kind: Kind, key: str, held: type | Shape, value: object) -> None:
    if isinstance(value, Not):
        _check_value(kind, key, held, value.value)
    elif isinstance(value, list) and (value or held is not int):
        for item in value:
            _check_value(kind, key, held, item)
    elif isinstance(value, dict) and isinstance(held, Mapping):
        _check_keys(kind, held, value)
    elif not _is_possible(kind, key, held, value):
        text = f"{value.start}..{value.stop - 1}" if isinstance(value, range) else value
        raise ValueError(f"{key} cannot be {text}{suggestion(value, map(str, kind.words.get(key, ())))}")


def _is_possible(kind: Kind, key: str, held: type | Shape, value: object) -> bool:
    if key in kind.words:
        return any(_matches(value, word) for word in kind.words[key])
    if held is int or (held is list and isinstance(value, int | range)):
        wanted = range(value, value + 1) if isinstance(value, int) else value
        if not isinstance(wanted, range) or not wanted:
            return False
        if (variable := kind.variables.get(key) or kind.variables.get(key.rpartition("_")[0])) is None:
            return True
        if key.islower():  # a bit's number
            return any(bit in wanted for bit in variable.labels)
        return wanted.start < variable.range.stop and variable.range.start < wanted.stop
    return held is list or (isinstance(held, type) and isinstance(value, held))


def in_words(kind: Kind, values: Mapping[str, Any]) -> str:
    return f"{kind.name} ({values_text(values, kind.variables)})" if values else kind.name


def entries(content: object) -> list[tuple[object, object]]:
    if isinstance(content, str):
        return [(content, None)]
    if not isinstance(content, dict) or not content:
        raise ValueError("takes messages with their values, such as {STM-15: PO}")
    return list(content.items())


def _matches(wanted: Any, actual: Any) -> bool:
    """A list of values is a choice. Where the message has a list, each wanted item must be in it."""
    if isinstance(wanted, str) and isinstance(actual, str):
        return wanted == actual or _plain(wanted) == _plain(actual)
    if isinstance(wanted, dict) and not isinstance(actual, list):
        return isinstance(actual, (dict, Mapping)) and _has_values(actual, wanted)
    if isinstance(wanted, Not):
        return not _matches(wanted.value, actual)
    if isinstance(wanted, bytes):
        return isinstance(actual, list | bytes) and list(wanted) == list(actual)
    if isinstance(actual, list):
        items = wanted if isinstance(wanted, list) else [wanted]
        return all(_has(actual, item) for item in items) if items else not actual
    if isinstance(wanted, list):
        return any(_matches(choice, actual) for choice in wanted)
    if isinstance(wanted, range):
        return isinstance(actual, int) and actual in wanted
    return bool(wanted == actual)


def _has_values(actual: Mapping[str, Any], wanted: Mapping[str, Any]) -> bool:
    for key, value in wanted.items():  # noqa: SIM110  # `all` would take twice as long
        if key not in actual or not _matches(value, actual[key]):
            return False
    return True


def _plain(text: str) -> str:
    return text.casefold().replace(" ", "")


def _has(actual: list[Any], item: Any) -> bool:
    if isinstance(item, Not):
        return not _has(actual, item.value)
    return any(_matches(item, each) for each in actual)
