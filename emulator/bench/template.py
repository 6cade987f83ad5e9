"""A step or an end condition as it is written, into which each run puts its parameters."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from emulator.bench.case import PARAMETER, Dut, Only, Written
from emulator.bench.sides import misfit, misfit_end
from emulator.bench.steps import VERBS, End, Step
from emulator.limits import Limits
from nodes.settings import suggestion


class Template:
    def __init__(self, written: Written) -> None:
        document, where = written.document, written.where
        self.error = written.error
        self.place = f"{document.path.name}:{document.line(where)}"
        self._written = written
        self._content = dict(written.content)
        self._only = None
        if "only" in self._content:
            self._only = document.validate(Only, self._content.pop("only"), (*where, "only"))
        self._verbs = [verb for verb in map(str.lower, map(str, self._content)) if verb in VERBS]
        self._names = PARAMETER.findall(repr(self._content))
        self._steps: dict[tuple[Dut, str], tuple[Limits, Step]] = {}

    def step(self, parameters: Mapping[str, Any], dut: Dut, limits: Limits) -> Step | None:
        """Nothing if it is `only` for other runs. Runs that give it the same values share the step."""
        if len(self._verbs) != 1:
            raise self.error(f"a step has exactly one of {', '.join(VERBS)}")
        if self._only and not self._only.allows(parameters):
            return None
        key = dut, repr([parameters.get(name, ...) for name in self._names])
        if key not in self._steps or self._steps[key][0] is not limits:
            written = self._written
            content = substitute(written, self._content, parameters)
            step = written.document.validate(VERBS[self._verbs[0]], content, written.where, limits=limits)
            if problem := misfit(step, dut):
                raise self.error(problem)
            self._steps[key] = limits, step
        return self._steps[key][1]

    def end(self, parameters: Mapping[str, Any], dut: Dut) -> End | None:
        if self._only and not self._only.allows(parameters):
            return None
        written = self._written
        end = written.document.validate(End, substitute(written, self._content, parameters), written.where)
        if problem := misfit_end(end, dut):
            raise self.error(problem)
        if end.stm and end.states:
            raise self.error("`stm` goes with an STM's state and connections alone")
        return end


@lru_cache(maxsize=1024)
def templates(written: Written) -> list[Template]:
    """Of a list."""
    document, where = written.document, written.where
    return [Template(Written(document, (*where, n), item)) for n, item in enumerate(written.content)]


def substitute(written: Written, content: Any, parameters: Mapping[str, Any]) -> Any:
    if isinstance(content, dict):
        own = {key: substitute(written, value, parameters) for key, value in content.items()}
        merged = own.pop("<<", {})
        if not isinstance(merged, dict):
            raise written.error("`<<` takes a parameter that is a mapping")
        return merged | own
    if isinstance(content, list):
        return [substitute(written, item, parameters) for item in content]
    if not isinstance(content, str) or "$" not in content:
        return content

    def look_up(match: re.Match[str]) -> Any:
        if match[1] not in parameters:
            raise written.error(f"there is no parameter {match[0]}{suggestion(match[1], parameters)}")
        return parameters[match[1]]

    whole = PARAMETER.fullmatch(content)
    return look_up(whole) if whole else PARAMETER.sub(lambda match: str(look_up(match)), content)
