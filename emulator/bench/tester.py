"""The bench as a node: it runs one script against one device, and reaches a verdict."""

from collections.abc import Callable, Collection, Generator, Sequence

from emulator.bench import checks, steps
from emulator.bench.case import Dut
from emulator.bench.checks import QUEUEING
from emulator.bench.kinds import DISPLAY, JURIDICAL, RADIO
from emulator.bench.means import Means
from emulator.bench.outside import Outside
from emulator.bench.players.driver import PlayedDriver
from emulator.bench.players.engine import PlayedEngine
from emulator.bench.players.network import LOOK_AGAIN, Ends, PlayedNetwork
from emulator.bench.players.on_board import PlayedOnBoard
from emulator.bench.players.operator import Operator
from emulator.bench.players.rbc import PlayedRbc
from emulator.bench.players.recorder import PlayedRecorder
from emulator.bench.players.stm import PlayedStm, bus_port
from emulator.bench.players.supply import PlayedSupply, Unanswered
from emulator.bench.players.train import PlayedTrain
from emulator.bench.results import Verdict
from emulator.bench.runner import Runner
from emulator.bench.script import Line, Script
from emulator.bench.stage import Activity, Failure, Inconclusive, Stage
from emulator.delays.conversation import Party
from emulator.hosts.unit import Entry, MakeUnit, Unit
from nodes.fffis import BUS, State
from nodes.language.lab import TRAIN_OUTPUTS
from nodes.node import Finished, Input, Output
from nodes.stm import StmSettings
from transports.service import NEVER, Closed, Opened, Received, Tick

SETTLING_TIME = 2.0
"""Between the last step and the end conditions: longer than a state order may take (SUBSET-059 5.2.10.21)."""

_POLL = 0.1  # the monitor sees an answer only after the tester has


class _Passed(Exception):
    """The script has run to its end. A stray `StopIteration` must not be taken for that."""


class Tester:
    def __init__(
        self,
        script: Script,
        dut: Dut,
        stms: Sequence[StmSettings],
        ports: Collection[str],
        antenna: float,
        means: Means,
        outside: Outside,
        ends: Ends,
        identities: tuple[int, int],
        owes: Callable[[float, float], bool],
    ) -> None:
        """`stms` are the one under test, or those to play. `ports` are the device's servers.

        `identities` are those of the engine and the RBC. `owes` tells whether the device has yet to answer
        something from before the first time, and at the second still may.
        """
        self.verdict: Verdict | None = None
        self.reason = ""
        self.unanswered = ""
        """A port of the device that took no call."""
        self.deadline = 0.0
        self._means = means
        self._owes = owes
        self._script = script
        self._stage = stage = Stage()
        self._operator = Operator(stage, outside)
        self._supply = PlayedSupply(stage, ports, means, self._operator, outside)
        self._train = PlayedTrain(stage, antenna)
        self._driver = PlayedDriver(stage)
        self._recorder = PlayedRecorder(stage)
        self._rbc = PlayedRbc(stage)
        self._engine = None if isinstance(dut, Party) else PlayedEngine(stage, *identities)
        self._timed: list[PlayedTrain | PlayedOnBoard] = [self._train]
        self._buses: dict[str, PlayedStm | PlayedOnBoard] = {}
        used = script.ports
        if dut is Party.STM:
            self._buses[BUS] = on_board = PlayedOnBoard(stage, stms[0], script)
            self._timed.insert(0, on_board)
        elif BUS in used:
            self._buses = {bus_port(n): PlayedStm(stage, stm, n) for n, stm in enumerate(stms, 1)}
        self._network = PlayedNetwork(stage, ends, {port: bus.view for port, bus in self._buses.items()})
        self._on_the_wire = script.has_faults or script.overhears
        readers: dict[str, Callable[[Received], None]] = {
            "dmi": self._driver.receive,
            JURIDICAL: self._recorder.receive,
            **dict.fromkeys(TRAIN_OUTPUTS.values(), self._train.receive),
        }
        self._readers = {port: reader for port, reader in readers.items() if port in used}
        self._runner: Runner | None = None
        self._started = False
        self._course = self._run()
        self._due = 0.0

    @property
    def make_unit(self) -> MakeUnit:
        return self._network.unit if self._on_the_wire else Unit

    def stamp(self, entries: Sequence[Entry]) -> None:
        self._stage.stamp(entries)

    def handle(self, event: Input, now: float) -> list[Output]:
        if self.verdict:
            return []
        stage = self._stage
        stage.now = now
        try:
            self._take(event)
            if now >= self._due or not isinstance(event, Tick):
                self._due = next(self._course)
                if self._on_the_wire:
                    self._due = min(self._due, now + LOOK_AGAIN)
            self.deadline = self._due
            for player in self._timed:
                if player.deadline < self.deadline:
                    self.deadline = player.deadline
        except _Passed:
            self._conclude(Verdict.PASS, "")
        except Failure as failure:
            if isinstance(failure, Unanswered) and not self._started:
                self.unanswered = failure.port
            if self._started:
                verdict = Verdict.INCONCLUSIVE if isinstance(failure, Inconclusive) else Verdict.FAIL
                self._conclude(verdict, str(failure))
            else:
                self._conclude(Verdict.INCONCLUSIVE, f"the starting conditions were not reached: {failure}")
        outputs, stage.out = stage.out, []
        return outputs

    def _conclude(self, verdict: Verdict, reason: str) -> None:
        if self._operator.questions:
            remark = f"{self._operator.questions} steps were the operator's, so times are not exact"
            reason = f"{reason}; {remark}" if reason else remark
        self.verdict, self.reason, self.deadline = verdict, reason, NEVER
        self._stage.out.append(Finished("" if verdict is Verdict.PASS else reason))
        # Left to the garbage collector, those of many runs would go at once and hold up the runs beside them.
        self._course.close()
        self._stage.observations.clear()

    def _take(self, event: Input) -> None:
        try:
            if isinstance(event, Tick):
                for player in self._timed:
                    if self._stage.now >= player.deadline:
                        player.tick()
            elif bus := self._buses.get(event.channel.port):
                bus.handle(event)
            elif event.channel.port == RADIO:
                (self._engine or self._rbc).handle(event)
            elif isinstance(event, Received):
                if reader := self._readers.get(event.channel.port):
                    reader(event)
            elif isinstance(event, Opened | Closed):
                self._supply.follow(event)
                if isinstance(event, Opened):
                    self._train.connected(event.channel.port)
        except Failure as failure:
            raise (self._runner.blame(str(failure)) if self._runner else failure) from None

    def _run(self) -> Activity:
        yield from self._supply.begin()
        yield from self._play(self._script.preparation)
        self._started = True
        yield from self._play(self._script.steps, SETTLING_TIME - QUEUEING, QUEUEING)
        problems = []
        for end in self._script.end:
            problems += yield from self._unmet(end)
        if problems:
            raise Failure(f"end conditions: {'; '.join(problems)}")
        if self._script.probe:
            yield from self._play(self._script.probe, QUEUEING)
        ended = self._stage.now
        while self._runner and self._advance(self._runner) and self._owes(ended, self._stage.now):
            yield self._stage.now + _POLL
        raise _Passed

    def _play(self, lines: list[Line], *lingering: float) -> Activity:
        """Each wait counts from when the one before really ended, so a bench that has stalled catches up."""
        stage = self._stage
        self._runner = runner = Runner(stage, lines, self._perform, self._means, self._operator)
        while not self._advance(runner):
            yield runner.deadline
        for seconds in lingering:
            settled = stage.now + seconds
            while self._advance(runner) and stage.now < settled:
                yield settled
        runner.review()
        return None

    def _advance(self, runner: Runner) -> bool:
        runner.advance()
        for bus in self._buses.values():
            for observation in bus.view.demanding:
                if not observation.expected:
                    raise runner.surprise(observation)
            bus.view.demanding.clear()
        return runner.finished

    def _perform(self, step: steps.Step) -> Activity:
        match step:
            case steps.BusAction():
                return (yield from self._buses[bus_port(step.stm_number)].perform(step))
            case steps.Fault():
                bus = self._buses.get(bus_port(step.stm_number))
                return (yield from self._network.perform(step, lambda: bus.switch(True) if bus else None))
            case steps.Open() if self._engine:
                self._engine.call()
            case steps.Open():
                stm = self._buses[bus_port(step.stm_number)]
                assert isinstance(stm, PlayedStm)
                return (yield from stm.open(step.open))
            case steps.Engine() if self._engine:
                return (yield from self._engine.send(step))
            case steps.Power():
                return (yield from self._switch(step))
            case _ if self._means.is_by_hand(step):
                return (yield from self._operator.perform(step))
            case steps.Simulate(simulate=signals):
                return self._supply.signal(dict(signals))
            case steps.Train():
                return self._train.set_inputs(step)
            case steps.Speed():
                return (yield from self._train.change_speed(step))
            case steps.Travel():
                return (yield from self._train.travel(step))
            case steps.Balises():
                return (yield from self._train.pass_balises(step))
            case steps.Rbc():
                return (yield from self._rbc.send(step))
            case steps.Radio(radio=radio):
                self._rbc.switch(radio == "on")
            case steps.Driver():
                return (yield from self._driver.perform(step))
            case steps.Wait(wait=seconds):
                yield from self._stage.sleep_until(self._stage.now + seconds)
        return None

    def _switch(self, step: steps.Power) -> Activity:
        """A device that is restarted from outside must not meet the bench's stations before that."""
        on = step.power == "on"
        afterwards = on and not self._means.switches_itself
        self._recorder.forget()
        self._rbc.device_is_on = False
        for bus in () if afterwards else self._buses.values():
            bus.switch(on)
        moment = yield from self._supply.switch(step)
        self._rbc.device_is_on = on
        for bus in self._buses.values() if afterwards else ():
            bus.switch(on)
        return moment

    def _unmet(self, end: steps.End) -> Generator[float, None, list[str]]:
        problems = self._unmet_on_the_bus(end) if BUS in end.ports else []
        for state in end.states:
            seen = self._stage.observations[state.kind.via, state.kind.name]
            if state.kind.via == DISPLAY and "dmi" in self._means.by_hand:
                if not (yield from self._operator.confirm(state)):
                    problems.append(f"expected {state}, but the operator did not see it")
            elif not seen:
                problems.append(f"expected {state}, but no {state.kind.name} has come")
            elif not state.matches(seen[-1].values):
                problems.append(f"expected {state}, but there is {checks.observed(seen[-1], state.values)}")
        return problems

    def _unmet_on_the_bus(self, end: steps.End) -> list[str]:
        number = end.stm.number if end.stm else 1
        view = self._buses[bus_port(number)].view
        problems = []
        if end.state and view.talk.state not in end.state:
            wanted = " or ".join(state.name for state in end.state)
            who = f"STM {number}" if end.stm else "the STM"
            problems.append(f"{who} is in {State(view.talk.state).name}, not {wanted}")
        established = view.established()
        lacking = [steps.lane_of(via, number) for via in end.established if via not in established]
        surplus = [steps.lane_of(via, number) for via in end.not_established if via in established]
        problems += [f"{lane} is not established" for lane in lacking]
        return problems + [f"{lane} is established" for lane in surplus]
