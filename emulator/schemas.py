"""JSON Schemas of the YAML files, for editors to complete and check keys with. `check` has the last word."""

from collections.abc import Callable, Mapping
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from emulator.bench.case import CaseFile, Only
from emulator.bench.references import Span
from emulator.bench.steps import VERBS
from emulator.delays.table import DELAYS
from emulator.rig.file import KINDS, RigFile
from emulator.wording import duration
from nodes.line.description import Line, parse_m_version
from nodes.settings import Version, parse_seconds
from transports.links.sockets import Address

Schema = dict[str, Any]

_ANY_TEXT = {"type": ["string", "number"]}
_PARAMETER = {"type": "string", "pattern": r"\$"}
_WRITERS: dict[object, Callable[[Any], str]] = {
    parse_seconds: duration,
    parse_m_version: lambda m_version: str(Version(*divmod(m_version, 16))),
}
"""By the function that reads a value, the one that writes it."""


def _reader(schema: Any) -> object:
    while schema and schema["type"] != "function-before":
        schema = schema.get("schema")
    return schema["function"]["function"] if schema else None


class _Generator(GenerateJsonSchema):
    def function_before_schema(self, schema: Any) -> Schema:
        """A value that is read leniently: offer its strict form, and let any other pass."""
        strict = super().function_before_schema(schema)
        checks_keys = getattr(schema["function"]["function"], "__name__", "") == "_read_keys_in_any_case"
        return strict if checks_keys or "json_schema_input_schema" in schema else {"anyOf": [strict, {}]}

    def function_plain_schema(self, schema: Any) -> Schema:
        return {}

    def str_schema(self, schema: Any) -> Schema:
        return super().str_schema(schema) | _ANY_TEXT

    def default_schema(self, schema: Any) -> Schema:
        """A default is shown as a file would give it, not as it is held."""
        described, default = super().default_schema(schema), schema.get("default")
        if default is None or isinstance(default, BaseModel):  # a model's own keys have their defaults
            described.pop("default", None)
        elif isinstance(default, Version | Address):
            described["default"] = str(default)
        elif isinstance(default, Span):
            described["default"] = default.text
        elif write := _WRITERS.get(_reader(schema)):
            described["default"] = write(default)
        return described

    def emit_warning(self, kind: Any, detail: str) -> None:
        """A default that is no JSON is left out."""


def _definitions(*models: type[BaseModel]) -> Schema:
    """The first model's schema, with the definitions of all."""
    references, schema = models_json_schema(
        [(model, "validation") for model in models], schema_generator=_Generator
    )
    return {"$schema": _Generator.schema_dialect, **references[models[0], "validation"], **schema}


def _one_of(choices: Mapping[str, tuple[Schema, type[BaseModel]]]) -> list[Schema]:
    return [{"if": test, "then": {"$ref": f"#/$defs/{model.__name__}"}} for test, model in choices.values()]


def _rig() -> Schema:
    schema = _definitions(RigFile, *KINDS.values())
    kinds = {name: ({"properties": {"kind": {"const": name}}}, entry) for name, entry in KINDS.items()}
    kind = {"anyOf": [{"enum": list(KINDS)}, {"type": "string"}]}
    node = {"type": "object", "required": ["kind"], "properties": {"kind": kind}, "allOf": _one_of(kinds)}
    schema["$defs"]["RigFile"]["properties"]["nodes"] = {"type": "object", "additionalProperties": node}
    return schema


def _case() -> Schema:
    schema = _definitions(CaseFile, Only, *VERBS.values())
    definitions = schema["$defs"]
    for step_model in VERBS.values():
        definitions[step_model.__name__]["properties"]["only"] = {"$ref": "#/$defs/Only"}
    for name, definition in definitions.items():
        if name != "CaseFile" and "properties" in definition:
            properties = definition["properties"]
            definition["properties"] = {
                key: {"anyOf": [value, _PARAMETER]} for key, value in properties.items()
            }
            definition["patternProperties"] = {"^<<$": {}}
    verbs = {verb: ({"required": [verb]}, step) for verb, step in VERBS.items()}
    step = {"type": "object", "properties": {verb: {} for verb in VERBS}, "allOf": _one_of(verbs)}
    steps = {"type": "array", "items": step}
    definitions["SideFile"]["properties"] |= dict.fromkeys(("prepare", "steps", "probe"), steps)
    definitions["CaseFile"]["properties"]["sequences"] = {"type": "object", "additionalProperties": steps}
    return schema


def _line() -> Schema:
    schema = _definitions(Line)
    schema["$defs"]["Line"]["properties"]["version"] = {"const": 1}
    return schema


def _limits() -> Schema:
    properties: Schema = {"version": {"const": 1}}
    for name, delay in DELAYS.items():
        document, _, own = name.partition(".")
        group = properties.setdefault(
            document, {"type": "object", "properties": {}, "additionalProperties": False}
        )
        properties[name] = group["properties"][own] = {"type": "string", "description": delay.text}
    return {
        "$schema": _Generator.schema_dialect,
        "type": "object",
        "properties": properties,
        "additionalProperties": False,
    }


SCHEMAS: dict[str, Callable[[], Schema]] = {
    "rig": _rig,
    "line": _line,
    "limits": _limits,
    "case": _case,
}
