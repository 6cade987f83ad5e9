"""`expect` and `forbid`: judging what was observed against a window in time."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from emulator.bench.kinds import KINDS
from emulator.bench.messages import Pattern, in_words
from emulator.bench.stage import Activity, Failure, Moment, Observation, Stage
from emulator.bench.steps import Check, Expect, Forbid
from emulator.wording import duration
from transports.service import NEVER

GRACE = 1.0
"""How long after a window the bench still listens, so that it can tell late from never."""
EARLY_TOLERANCE = 0.01
"""Two clocks may differ by 0.1 % (SUBSET-056 7.4.3.7), which is this much in the longest wait, 10 s."""
QUEUEING = 0.05
"""For a frame that arrived in time to be read."""


@dataclass
class Progress:
    """How far a step has come."""

    began: Moment | None = None
    ended: Moment | None = None
    found: list[Observation] = field(default_factory=list)
    vague: bool = False
    """It was done outside the rig, at some time between its beginning and its end."""


class Window(NamedTuple):
    """It opens when the step before began, or at a mark, and its length counts from when that step ended."""

    anchor: Progress
    offset: float
    name: str
    at_mark: bool

    @property
    def opens(self) -> float:
        moment = self.anchor.ended if self.at_mark and not self.anchor.vague else self.anchor.began
        return moment.at + self.offset if moment else NEVER

    @property
    def origin(self) -> float:
        return self.anchor.ended.at + self.offset if self.anchor.ended else NEVER

    def since(self, at: float) -> str:
        delay = at - min(self.origin, max(at, self.opens))
        return f"{duration(delay)} after {self.name} (at {at:.3f} s)"


class _Watch:
    """Hands out each observation of a pattern's kind once, from the opening of the window on."""

    def __init__(self, stage: Stage, step: Check, pattern: Pattern, window: Window) -> None:
        self.pattern = pattern
        self.other: Observation | None = None
        """The latest that did not match."""
        self._seen = stage.observations[step.lane, pattern.kind.name]
        self._window = window
        self._next = len(self._seen)
        while self._next and self._seen[self._next - 1].at >= window.opens:
            self._next -= 1
        if pattern.kind.is_state:
            self.pass_over_the_past()
            self._next = max(self._next - 1, 0)

    @property
    def never_shown(self) -> str:
        """The state, if it has never come, or never with a key that the pattern names."""
        kind = self.pattern.kind
        if kind.is_state and not self._seen:
            return kind.name
        for key in self.pattern.values if kind.is_state else ():
            if not any(key in each.values for each in self._seen):
                return f"{kind.name} with {key}"
        return ""

    @property
    def has_news(self) -> bool:
        return self._next < len(self._seen)

    @property
    def held_before(self) -> bool:
        """Whether the state matched when the window opened."""
        before = (each for each in reversed(self._seen) if each.at <= self._window.opens)
        latest = next(before, None)
        return self.pattern.kind.is_state and latest is not None and self.pattern.matches(latest.values)

    def unclaimed(self) -> Iterator[Observation]:
        """A message answers one step, and a state any number."""
        return (each for each in self.matches() if self.pattern.kind.is_state or not each.expected)

    def pass_over_the_past(self) -> None:
        while self._next < len(self._seen) and self._seen[self._next].at <= self._window.opens:
            self._next += 1

    def matches(self) -> Iterator[Observation]:
        while self._next < len(self._seen):
            observation = self._seen[self._next]
            self._next += 1
            if self._counts(observation):
                if self.pattern.matches(observation.values):
                    yield observation
                else:
                    self.other = observation

    def _counts(self, observation: Observation) -> bool:
        window = self._window
        if self.pattern.kind.is_state:
            return True
        if window.anchor.found:  # real equipment may send it in the very message that set the mark
            return observation.at >= window.opens and observation not in window.anchor.found
        return observation.at > window.opens


def expectation(step: Expect, window: Window) -> str:
    earliest = f"no sooner than {duration(step.not_before)} and " if step.not_before else ""
    wanted = (" with " if step.together else " and ").join(map(str, step.patterns))
    return f"expected {wanted}{_where(step)} {earliest}within {step.within.text} of {window.name}"


def expect(stage: Stage, step: Expect, window: Window, progress: Progress) -> Activity:
    watches = [_Watch(stage, step, pattern, window) for pattern in step.patterns]
    candidates: list[list[Observation]] = [[] for _ in watches]
    for watch in watches if step.anew else ():
        if watch.held_before:
            raise Failure(f"{expectation(step, window)}; it was so before, and no change can be seen")
        watch.pass_over_the_past()
    while True:
        for watch, found in zip(watches, candidates, strict=True):
            if watch.has_news and (step.together or not found):
                found += watch.unclaimed()
        if all(candidates) and (chosen := _choose(candidates, step.together)):
            break
        for found in [] if step.together else filter(None, candidates):
            found[0].expected = True
        deadline = window.origin + step.within.seconds + GRACE
        if stage.now >= deadline:
            raise Failure(f"{expectation(step, window)}; {_what_came(watches, candidates, window)}")
        yield deadline
    progress.found = chosen
    for observation in chosen:
        observation.expected = True
    first, last = min(each.at for each in chosen), max(each.at for each in chosen)
    if round(last - window.origin, 9) > step.within.seconds:
        raise Failure(f"{expectation(step, window)}; it came too late, {window.since(last)}")
    earliest = window.opens if window.anchor.vague else window.origin
    if step.not_before and first - earliest < step.not_before - EARLY_TOLERANCE:
        raise Failure(f"{expectation(step, window)}; it came too early, {window.since(first)}")
    return Moment(max(last, window.opens))


def forbid(stage: Stage, step: Forbid, window: Window) -> Activity:
    watches = [_Watch(stage, step, pattern, window) for pattern in step.patterns]
    while True:
        closes = window.origin + step.lasting.seconds
        for watch in watches:
            for observation in watch.matches() if watch.has_news else ():
                if observation.at <= closes:
                    rule = f"forbade {watch.pattern}{_where(step)} for {step.lasting.text} from {window.name}"
                    came = observed(observation, watch.pattern.values)
                    raise Failure(f"{rule}; {came} came {window.since(observation.at)}")
        if stage.now >= closes + QUEUEING:
            for watch in watches:
                if lacking := watch.never_shown:
                    raise Failure(f"forbade {watch.pattern}, but no {lacking} has ever come")
            return Moment(closes)
        yield closes + QUEUEING


def observed(observation: Observation, keys: Collection[str] = ()) -> str:
    """A long message is cut down to the values that were asked about."""
    values = observation.values
    if len(values) > 6:
        values = {key: value for key, value in values.items() if key in keys}
    return in_words(KINDS[observation.name.lower()], values)


def _choose(candidates: list[list[Observation]], together: bool) -> list[Observation]:
    if not together:
        return [found[0] for found in candidates]
    for first in candidates[0]:
        same = [next((each for each in found if each.message == first.message), None) for found in candidates]
        if all(same):
            return [each for each in same if each]
    return []


def _where(step: Check) -> str:
    return f" on {step.lane}" if step.via or step.stm else ""


def _what_came(watches: list[_Watch], candidates: list[list[Observation]], window: Window) -> str:
    reports = [_instead(watch, window) for watch, found in zip(watches, candidates, strict=True) if not found]
    return "; ".join(reports) or "they came, but in separate messages"


def _instead(watch: _Watch, window: Window) -> str:
    if watch.other is None:
        return f"no {watch.pattern.kind.name} came"
    other = observed(watch.other, watch.pattern.values)
    if watch.other.at < window.opens:
        return f"it stayed {other}"
    return f"{other} came instead, {window.since(watch.other.at)}"
