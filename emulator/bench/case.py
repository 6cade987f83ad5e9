"""Case files, and the files of shared sequences."""

import itertools
import os
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from emulator.delays.conversation import Party
from emulator.files.document import Document, Where, read_document
from emulator.files.shipped import CONFIGS
from nodes.settings import Settings, any_case, suggestion
from nodes.stm import StmSettings
from nodes.terms import Level, Mode
from transports.service import SafetyLevel

CASES = CONFIGS / "cases"
SEQUENCES = CASES / "sequences"
MAX_VARIANTS = 1000
PARAMETER = re.compile(r"\$(\w+)")

_MAX_LIKE_DEPTH = 8


class Trackside(StrEnum):
    RBC = "rbc"


Dut = Party | Trackside
"""A kind of device under test."""
DUTS: tuple[Dut, ...] = (*Party, *Trackside)


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


_Steps = list[dict[Any, Any]]
_Options = dict[str, Annotated[list[str | int | float | bool], BeforeValidator(_listed), Field(min_length=1)]]
_Texts = Annotated[tuple[str, ...], BeforeValidator(_listed)]
_Level = Annotated[Level, BeforeValidator(any_case(Level))]
_Mode = Annotated[Mode, BeforeValidator(any_case(Mode))]
_SafetyLevel = Annotated[SafetyLevel, BeforeValidator(any_case(SafetyLevel))]
_Position = Literal["unknown", "invalid", "valid"]
_StmCondition = Literal["absent", "working"]


class _Part(Settings):
    model_config = ConfigDict(coerce_numbers_to_str=True)


class Start(_Part):
    """The starting conditions. A variant's key replaces the one here."""

    level: _Level = Level.L1
    mode: _Mode = Mode.SB
    train_data: Literal["valid", "invalid"] | None = None
    position: _Position = "unknown"
    """In Stand By, at the start of mission."""
    stm: _StmCondition = "absent"
    """A working one has started up, and obeys."""


class Only(_Part):
    """Some of the starting conditions. A key that is left out allows any."""

    level: Annotated[tuple[_Level, ...], BeforeValidator(_listed)] = ()
    mode: Annotated[tuple[_Mode, ...], BeforeValidator(_listed)] = ()
    position: Annotated[tuple[_Position, ...], BeforeValidator(_listed)] = ()
    stm: Annotated[tuple[_StmCondition, ...], BeforeValidator(_listed)] = ()
    safety_level: Annotated[tuple[_SafetyLevel, ...], BeforeValidator(_listed)] = ()

    def allows(self, conditions: Mapping[str, Any]) -> bool:
        return all(conditions.get(key) in values for key, values in self._allowed)

    @cached_property
    def _allowed(self) -> list[tuple[str, tuple[object, ...]]]:
        return [(key, values) for key in Only.model_fields if (values := getattr(self, key))]


class Impossible(Only):
    because: str


class SideFile(_Part):
    requirements: _Texts = ()
    variants: Annotated[list[_Options], BeforeValidator(_listed), Field(min_length=1)] = Field([{}])
    impossible: tuple[Impossible, ...] = ()
    requires: dict[str, Any] = Field(default_factory=dict)
    prefers: dict[str, Any] = Field(default_factory=dict)
    prepare: _Steps = Field(default_factory=list)
    steps: _Steps = Field(default_factory=list)
    end: Annotated[_Steps, BeforeValidator(_listed)] = Field(default_factory=list)
    probe: _Steps = Field(default_factory=list)


class CaseFile(_Part):
    version: int
    title: str
    like: str | None = None
    departures: _Texts = ()
    start: Start = Start()
    parameters: dict[str, Any] = Field(default_factory=dict)
    sequences: dict[str, _Steps] = Field(default_factory=dict)
    evc: SideFile | None = None
    stm: SideFile | None = None
    rbc: SideFile | None = None


class _SequenceFile(_Part):
    version: int
    parameters: dict[str, Any] = Field(default_factory=dict)
    sequences: dict[str, _Steps]


@dataclass(frozen=True, eq=False)
class Written:
    """A part of a file that cannot be validated before its parameters are known."""

    document: Document
    where: Where
    content: Any

    def error(self, problem: str) -> Exception:
        return self.document.error(self.where, problem)


@dataclass(frozen=True)
class Side:
    """The case as it tests one kind of device. Each part remembers its file, which `like` may have named."""

    parts: Mapping[str, Written]

    @property
    def requirements(self) -> tuple[str, ...]:
        return tuple(self.parts["requirements"].content)

    @property
    def variants(self) -> list[dict[str, Any]]:
        """Every combination within each entry."""
        combinations = (
            dict(zip(options, values, strict=True))
            for options in self.parts["variants"].content
            for values in itertools.product(*options.values())
        )
        variants = list(itertools.islice(combinations, MAX_VARIANTS + 1))
        if len(variants) > MAX_VARIANTS:
            raise self.parts["variants"].error(f"more than the limit of {MAX_VARIANTS} variants")
        return variants


@dataclass(frozen=True)
class Case:
    name: str
    """Such as 074-2-2/2a.10: its folder and its file."""
    document: Document
    title: str
    departures: tuple[str, ...]
    start: Start
    parameters: Mapping[str, Any]
    sequences: Mapping[str, Written]
    sides: Mapping[Dut, Side]
    names: frozenset[str]
    """Of the parameters that it, or a shared sequence, refers to."""

    @cached_property
    def is_shipped(self) -> bool:
        return self.document.path.is_relative_to(CASES)

    @property
    def suite(self) -> str:
        return self.name.partition("/")[0]


def read_case(path: Path, depth: int = 0) -> Case:
    document = _shipped(path) if path.is_relative_to(CASES) else read_document(path)
    document.check_version("case")
    file = document.validate(CaseFile, document.content)
    base = _base(document, file.like, depth) if file.like else None
    start = file.start
    if base:
        start = base.start.model_copy(update=file.start.model_dump(exclude_unset=True))
    sides = {}
    for party in DUTS:
        inherited = base.sides.get(party) if base else None
        own: SideFile | None = getattr(file, party)
        if own:
            keys = own.model_fields_set if inherited else SideFile.model_fields
            parts = {key: Written(document, (str(party), key), getattr(own, key)) for key in keys}
            sides[party] = Side({**(inherited.parts if inherited else {}), **parts})
            if not sides[party].parts["steps"].content:
                raise document.error((str(party),), "has no `steps`")
        elif inherited and party not in file.model_fields_set:
            sides[party] = inherited
    if not sides:
        raise document.error((), "a case needs `evc`, `stm` or `rbc`, with the steps that test that device")
    names = (base.names if base else _shared_names()).union(PARAMETER.findall(repr(document.content)))
    if problem := unused(file.parameters, names):
        raise document.error(("parameters",), problem)
    variant_keys = {*names, *Start.model_fields, *StmSettings.model_fields, "stms"}
    for variants in (side.parts["variants"] for side in sides.values()):
        if problem := unused(itertools.chain(*variants.content), variant_keys):
            raise variants.error(problem)
    return Case(
        f"{path.absolute().parent.name}/{path.stem}",
        document,
        file.title,
        file.departures,
        start,
        {**(base.parameters if base else {}), **file.parameters},
        {**(base.sequences if base else {}), **_sequences(document, file.sequences)},
        sides,
        names,
    )


def unused(given: Iterable[str], names: Collection[str]) -> str:
    """A misspelt name would leave the default in force."""
    name = next((name for name in given if name not in names), None)
    return "" if name is None else f"nothing uses `{name}`{suggestion(name, names)}"


@cache
def shared_sequences() -> dict[str, Written]:
    sequences: dict[str, Written] = {}
    for document, file in _sequence_files():
        own = _sequences(document, file.sequences)
        for name in own.keys() & sequences.keys():
            raise own[name].error(f"is also a sequence of {sequences[name].document.path.name}")
        sequences |= own
    return sequences


@cache
def shared_parameters() -> dict[str, Any]:
    """What the sequences take unless a case says otherwise."""
    return {name: value for _, file in _sequence_files() for name, value in file.parameters.items()}


@cache
def _shared_names() -> frozenset[str]:
    written = repr([document.content for document, _ in _sequence_files()])
    return frozenset((*PARAMETER.findall(written), *Only.model_fields))


@cache
def _sequence_files() -> list[tuple[Document, _SequenceFile]]:
    documents = map(read_document, sorted(SEQUENCES.glob("*.yaml")))
    return [(document, document.validate(_SequenceFile, document.content)) for document in documents]


@cache
def _shipped(path: Path) -> Document:
    return read_document(path)


def _sequences(document: Document, sequences: Mapping[str, _Steps]) -> dict[str, Written]:
    return {name: Written(document, ("sequences", name), steps) for name, steps in sequences.items()}


def _base(document: Document, name: str, depth: int) -> Case:
    """A case beside this one, or a shipped one by its full name."""
    if depth >= _MAX_LIKE_DEPTH:
        raise document.error(("like",), f"leads through more than {_MAX_LIKE_DEPTH} cases, or in a circle")
    for path in document.path.parent / f"{name}.yaml", CASES / f"{name}.yaml":
        if os.path.isfile(path):  # noqa: PTH113  # `Path` raises for too long a name
            return read_case(path, depth + 1)
    raise document.error(("like",), f"no case is called {name}")
