"""Runs the lines of a script, each as soon as its time has come.

An action without `at` waits for every step before it. One with `at` waits for its mark, and for the
actions before it in its lane. A check does not hold up the steps after it, unless they wait for it so.
A fault holds them up only until it is set, since they bring the frames that it is to hit.
"""

from collections.abc import Callable, Generator

from emulator.bench import checks
from emulator.bench.checks import Progress, Window
from emulator.bench.means import Means
from emulator.bench.players.operator import Operator
from emulator.bench.script import Line
from emulator.bench.stage import Activity, Failure, Moment, Observation, Stage
from emulator.bench.steps import Check, Expect, Fault, Forbid, Power, Send, Step
from nodes.node import Note
from transports.service import NEVER


class Runner:
    def __init__(
        self,
        stage: Stage,
        lines: list[Line],
        perform: Callable[[Step], Activity],
        means: Means,
        operator: Operator,
    ) -> None:
        self.deadline = stage.now
        self._stage = stage
        self._lines = lines
        self._perform = perform
        self._means = means
        self._operator = operator
        self._progress = [Progress() for _ in lines]
        self._outset = Progress(Moment(stage.now), Moment(stage.now))
        self._windows = {
            number: self._window(number)
            for number, line in enumerate(lines)
            if line.anchor is not None or isinstance(line.step, Check)
        }
        self._checks = {number for number in self._windows if isinstance(lines[number].step, Check)}
        self._active: dict[int, Generator[float, None, None]] = {}
        self._waiting = list(range(len(lines)))
        self._ended_before = 0  # no line before this one holds anything up
        self._changed = True

    @property
    def finished(self) -> bool:
        return not self._active and not self._waiting

    def advance(self) -> None:
        """Raises `Failure`, with the step named."""
        while True:
            if self._changed:
                self._changed = False
                self._start_what_can()
            self.deadline = NEVER
            for number, activity in list(self._active.items()):
                try:
                    self.deadline = min(self.deadline, next(activity))
                except StopIteration:
                    del self._active[number]
                except Failure as failure:
                    failure.args = (f"{self._name(number)}: {failure}",)
                    raise
            if not self._changed:
                return

    def review(self) -> None:
        """Raises `Failure` for something forbidden that came in time, but that a busy bench read too late."""
        for number, line in enumerate(self._lines):
            if isinstance(line.step, Forbid) and not self._progress[number].vague:
                try:
                    next(checks.forbid(self._stage, line.step, self._windows[number]), None)
                except Failure as failure:
                    raise Failure(f"{self._name(number)}: {failure}") from None

    def surprise(self, observation: Observation) -> Failure:
        """The failure for something that no step expected. It names the step that awaits its like, if any."""
        came = checks.observed(observation)
        for number in self._active:
            step = self._lines[number].step
            if isinstance(step, Expect) and step.lane == observation.via:
                window = self._windows[number]
                wanted = checks.expectation(step, window)
                return Failure(
                    f"{self._name(number)}: {wanted}; {came} came instead, {window.since(observation.at)}"
                )
        return self.blame(f"{came} came at {observation.at:.3f} s, and no step expects it")

    def blame(self, problem: str) -> Failure:
        """A failure during the latest step that has begun."""
        begun = [number for number, progress in enumerate(self._progress) if progress.began or progress.ended]
        return Failure(f"{self._name(begun[-1] if begun else 0)}: {problem}")

    def _start_what_can(self) -> None:
        while self._ended_before < len(self._lines) and self._is_past(self._ended_before):
            self._ended_before += 1
        for number in list(filter(self._can_start, self._waiting)):
            self._waiting.remove(number)
            self._active[number] = self._run(number)

    def _is_past(self, number: int) -> bool:
        progress = self._progress[number]
        return bool(progress.began if isinstance(self._lines[number].step, Fault) else progress.ended)

    def _can_start(self, number: int) -> bool:
        line = self._lines[number]
        if line.anchor is not None and not self._progress[line.anchor].ended:
            return False
        if number in self._checks:
            return self._windows[number].opens != NEVER
        if line.anchor is None:
            return self._ended_before >= number
        return all(
            self._is_past(earlier)
            for earlier in range(self._ended_before, number)
            if earlier not in self._checks and self._lines[earlier].step.lane == line.step.lane
        )

    def _run(self, number: int) -> Generator[float, None, None]:
        line, progress, stage = self._lines[number], self._progress[number], self._stage
        step = line.step
        while line.anchor is not None and stage.now < (due := self._due(number)):
            yield due
        while isinstance(step, Fault) and stage.out:  # what earlier steps have sent is not for it to hit
            yield stage.now
        by_hand = self._means.is_by_hand(step)
        progress.vague = by_hand or (isinstance(step, Power) and not self._means.switches_itself)
        if by_hand and isinstance(step, Check):
            progress.began = Moment(self._windows[number].opens)
            ended = yield from self._operator.check(step, self._windows[number])
        elif isinstance(step, Expect):
            ended = yield from checks.expect(stage, step, self._windows[number], progress)
        elif isinstance(step, Forbid):
            ended = yield from checks.forbid(stage, step, self._windows[number])
        else:
            stage.out.append(Note(f"{self._name(number)}: {type(step).__name__.lower()}"))
            if step.takes_time or progress.vague:
                progress.began = Moment(stage.now)
                self._changed = True
            ended = yield from self._perform(step)
        progress.ended = ended or Moment(stage.now)
        if not isinstance(step, Check):
            progress.began = progress.began or progress.ended
        self._changed = True

    def _due(self, number: int) -> float:
        window = self._windows[number]
        return window.opens if number in self._checks else window.origin

    def _window(self, number: int) -> Window:
        line = self._lines[number]
        if line.anchor is not None and line.step.at:
            mark, offset = line.step.at
            name = f"{mark} + {offset:g} s" if offset else mark
            return Window(self._progress[line.anchor], offset, name, at_mark=True)
        for earlier in range(number - 1, -1, -1):
            step = self._lines[earlier].step
            if not isinstance(step, Check):
                action = self._own_turn(earlier, line.step.stm_number)
                sent = "+".join(f"STM-{packet.nid}" for packet in step.send) if isinstance(step, Send) else ""
                return Window(
                    self._progress[action], 0.0, sent or f"`{type(step).__name__.lower()}`", at_mark=False
                )
        return Window(self._outset, 0.0, "the start", at_mark=False)

    def _own_turn(self, last: int, stm: int) -> int:
        """Where several STMs take the same action, each one's checks look from its own."""
        lines, number = self._lines, last
        while (
            number
            and lines[number - 1].place == lines[number].place
            and stm <= lines[number - 1].step.stm_number < lines[number].step.stm_number
        ):
            number -= 1
        return number

    def _name(self, number: int) -> str:
        line = self._lines[number]
        return f"step {line.label} ({line.place})" if line.label else line.place
