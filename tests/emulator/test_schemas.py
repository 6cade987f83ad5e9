import json
from typing import Annotated

import pytest
from jsonschema import Draft202012Validator
from pydantic import TypeAdapter

from emulator.files.document import read_document
from emulator.files.shipped import CONFIGS
from nodes.settings import Settings
from tests.emulator.rigs import command

FILES = {"rig": "rigs/*.yaml", "line": "lines/*.yaml", "limits": "limits/*.yaml", "case": "cases/*-*/*.yaml"}


def validator(kind):
    schema = json.loads(command("schema", kind).stdout)
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.mark.parametrize("kind", FILES)
def test_every_shipped_file_fits_its_schema(kind):
    check, paths = validator(kind), list(CONFIGS.glob(FILES[kind]))
    errors = [
        f"{path.name}: {error.json_path}: {error.message}"
        for path in paths
        for error in check.iter_errors(read_document(path).content)
    ]
    assert (errors, bool(paths)) == ([], True)


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("rig", {"version": 1, "nodes": {"a": {"kind": "stm", "nid_stm": 9, "safety_levle": "SL4"}}}),
        ("rig", {"version": 1, "nodes": {"a": {"kind": "stm", "nid_stm": 255}}}),
        ("line", {"version": 1, "lenght": 100}),
        ("limits", {"FI002": {"Ts99": "1 s"}}),
        ("case", {"version": 1, "title": "T", "evc": {"steps": [{"expect": "STM-1", "witin": "1 s"}]}}),
    ],
)
def test_a_mistake_does_not(kind, content):
    assert not validator(kind).is_valid(content)


def descendants(model):
    return [each for child in model.__subclasses__() for each in (child, *descendants(child))]


@pytest.mark.parametrize("kind", ["rig", "line", "case"])
def test_a_default_that_a_schema_shows_can_be_written_in_the_file_and_changes_nothing(kind):
    definitions, checked = validator(kind).schema["$defs"], 0
    for model in descendants(Settings):
        if model.__module__.startswith("emulator.bench") != (kind == "case"):  # some names are in both
            continue
        shown = definitions.get(model.__name__, {}).get("properties", {})
        for name, field in model.model_fields.items():
            described = shown.get(field.alias or name, {})
            for form in described, *described.get("anyOf", ()):
                if "default" in form:
                    reader = TypeAdapter(Annotated[field.annotation, None, *field.metadata])
                    assert reader.validate_python(form["default"], context={"limits": {}}) == field.default, (
                        model,
                        name,
                    )
                    checked += 1
    assert checked > 10
