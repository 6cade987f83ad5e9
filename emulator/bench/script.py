"""Turns one side of a case, for one variant, into the flat list of steps that the bench runs."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from emulator.bench.case import Case, Dut, Start, Written, shared_parameters, shared_sequences, unused
from emulator.bench.kinds import SAPDU, TELEGRAM
from emulator.bench.references import Stms
from emulator.bench.steps import Check, Do, End, Expect, Fault, Step
from emulator.bench.template import Template, substitute, templates
from emulator.delays.conversation import Party
from emulator.limits import Limits
from nodes.fffis import BUS
from nodes.settings import suggestion

MAX_STEPS = 5000
_MAX_NESTING = 16
_TRAIN_DATA = {"valid": "valid", "invalid": ["invalid", "unknown"], None: None}
_DRAINING = {"wait": "0.2 s"}
"""So that no late answer to the preparation, on another socket, is taken for an answer to the first step."""


class Line(NamedTuple):
    step: Step
    label: str
    place: str
    """Its file and line."""
    anchor: int | None
    """The line that has its mark."""


@dataclass(frozen=True)
class Script:
    preparation: list[Line] = field(default_factory=list)
    """What reaches the starting conditions. If it fails, the run is inconclusive."""
    steps: list[Line] = field(default_factory=list)
    end: list[End] = field(default_factory=list)
    probe: list[Line] = field(default_factory=list)
    """What shows the end conditions that no interface displays."""

    @property
    def lines(self) -> list[Line]:
        return [*self.preparation, *self.steps, *self.probe]

    @cached_property
    def ports(self) -> frozenset[str]:
        used = frozenset(port for line in self.lines for port in line.step.ports)
        return used.union(*(end.ports for end in self.end))

    @cached_property
    def has_faults(self) -> bool:
        return any(isinstance(line.step, Fault) for line in self.lines)

    @property
    def overhears(self) -> bool:
        checks = (line.step for line in self.lines if isinstance(line.step, Check))
        return any(pattern.kind.name in (TELEGRAM, SAPDU) for check in checks for pattern in check.patterns)


class Cast(NamedTuple):
    """Who takes part in a run."""

    dut: Dut
    stms: int
    unused: Collection[str]
    """The connections that the STM under test does without: steps on them are left out."""


def script_of(case: Case, cast: Cast, start: Start, parameters: Mapping[str, Any], limits: Limits) -> Script:
    parts = case.sides[cast.dut].parts
    preparation = _Writer(case, cast, limits)
    if isinstance(cast.dut, Party):
        sequences = preparation.sequences
        opening = "switch the STM off" if cast.dut is Party.STM else _route(case, start, sequences)
        preparation.write(sequences[opening], parameters)
    preparation.write(parts["prepare"], parameters)
    if cast.dut is Party.EVC:
        shown = {"mode": start.mode, "level": start.level, "train_data": _TRAIN_DATA[start.train_data]}
        check = {"expect": {"display": shown}, "within": "5 s"}
        preparation.write(Written(case.document, ("start",), [check, _DRAINING]), parameters)

    steps, probe = _Writer(case, cast, limits), _Writer(case, cast, limits)
    steps.write(parts["steps"], parameters)
    if not any(isinstance(line.step, Check) for line in steps.lines):
        raise parts["steps"].error("nothing is expected or forbidden, so the case could not fail")
    probe.write(parts["probe"], parameters)
    return Script(preparation.lines, steps.lines, list(_ends(parts["end"], cast, parameters)), probe.lines)


def parameters_of(case: Case, given: Mapping[str, Any]) -> dict[str, Any]:
    """The case's own may build on the shared ones and on those `given`."""
    base = {**shared_parameters(), **given}
    own = Written(case.document, ("parameters",), dict(case.parameters))
    return base | dict(substitute(own, own.content, base))


def _ends(ends: Written, cast: Cast, parameters: Mapping[str, Any]) -> Iterator[End]:
    for template in templates(ends):
        if end := template.end(parameters, cast.dut):
            used = tuple(connection for connection in end.established if connection not in cast.unused)
            for stm in _addressed(template, end.stm, cast):
                yield end.model_copy(update={"established": used, "stm": stm})


def _addressed(template: Template, stms: Stms | None, cast: Cast) -> list[Stms | None]:
    if stms is None:
        return [None]
    numbers = stms.among(cast.stms)
    if not numbers or stms.number > cast.stms:
        raise template.error(f"there is no such STM among {cast.stms}: the variant `stms` gives their number")
    return [Stms(number) for number in numbers]


def _route(case: Case, start: Start, sequences: Collection[str]) -> str:
    for name in f"reach {start.level} {start.mode}", f"reach {start.mode}":
        if name in sequences:
            return name
    raise case.document.error(("start",), f"there is no sequence `reach {start.level} {start.mode}`")


class _Writer:
    def __init__(self, case: Case, cast: Cast, limits: Limits) -> None:
        self.lines: list[Line] = []
        self.sequences = {**shared_sequences(), **case.sequences}
        self._names = case.names
        self._cast = cast
        self._limits = limits
        self._marks: dict[str, int | None] = {}
        self._label = ""
        self._read = 0

    def write(
        self, steps: Written, parameters: Mapping[str, Any], call: Do | None = None, depth: int = 0
    ) -> None:
        """The call's `at` is for the first step, or for all the checks before the first action."""
        first = len(self.lines)
        for template in templates(steps):
            self._read += 1
            if self._read > MAX_STEPS:
                raise template.error(f"more than the limit of {MAX_STEPS} steps")
            step = template.step(parameters, self._cast.dut, self._limits)
            if step is None:
                continue
            self._label = step.step or self._label
            at, stms = step.at, step.stm or (call.stm if call else None)
            if stms and not isinstance(step, Do) and step.ports != (BUS,):
                if step.stm:
                    raise template.error("`stm` goes with the steps on the bus")
                stms = None
            if call and call.at and not at and self._is_opening(first, step):
                at = call.at
            for stm in _addressed(template, stms, self._cast):
                own = (
                    step
                    if (at, stm) == (step.at, step.stm)
                    else step.model_copy(update={"at": at, "stm": stm})
                )
                if isinstance(own, Do):
                    self._call(own, template, parameters, depth)
                else:
                    self._add(own, template)

    def _is_opening(self, first: int, step: Step) -> bool:
        before = [line.step for line in self.lines[first:]]
        return not before or (
            isinstance(step, Check | Do) and all(isinstance(each, Check) for each in before)
        )

    def _call(self, step: Do, template: Template, parameters: Mapping[str, Any], depth: int) -> None:
        if step.do not in self.sequences:
            raise template.error(f"no sequence is called {step.do!r}{suggestion(step.do, self.sequences)}")
        if problem := unused(step.parameters, self._names):
            raise template.error(problem)
        if depth >= _MAX_NESTING:
            raise template.error(f"sequences are nested deeper than {_MAX_NESTING}, or in a circle")
        first = len(self.lines)
        self.write(self.sequences[step.do], {**parameters, **step.parameters}, step, depth + 1)
        if step.mark:
            self._marks[step.mark] = len(self.lines) - 1 if len(self.lines) > first else None

    def _add(self, step: Step, template: Template) -> None:
        at = step.at
        if at and at.mark not in self._marks:
            raise template.error(f"no earlier step has `mark: {at.mark}`")
        if isinstance(step, Expect) and step.not_before > step.within.seconds:
            raise template.error("`not_before` is later than `within`")
        anchor = self._marks[at.mark] if at else None
        left_out = self._cast.unused and step.lane in self._cast.unused and not isinstance(step, Fault)
        if at and anchor is None and not left_out:
            raise template.error(f"{at.mark} is on a connection that this STM does not use")
        if step.mark:
            self._marks[step.mark] = None if left_out else len(self.lines)
        if not left_out:
            self.lines.append(Line(step, self._label, template.place, anchor))
