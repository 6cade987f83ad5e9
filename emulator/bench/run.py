"""One run of a job: the rig of its device and the tester, and its result."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from emulator.bench.jobs import Job
from emulator.bench.outside import Outside
from emulator.bench.plans import bench_plan, clients_of, device_plan, rig_in_use
from emulator.bench.players.network import Ends
from emulator.bench.players.stm import bus_port
from emulator.bench.results import Result, Verdict, variant_text
from emulator.bench.tester import Tester
from emulator.delays.conversation import Conversation, Party
from emulator.delays.monitor import Measurement, Monitor
from emulator.delays.surroundings import Surroundings
from emulator.delays.table import DELAYS
from emulator.delays.tap import Tap
from emulator.hosts.plan import Transport
from emulator.hosts.simulated import EPOCH, SimulatedHost
from emulator.hosts.unit import Entry, Injected, Observer
from emulator.rig.on_board import StmEntry
from emulator.rig.radio import RadioEntry
from emulator.trace.file import TraceWriter
from emulator.wording import duration
from nodes.fffis import BUS
from transports.service import Arrived

BENCH = "bench"
MAX_LATENESS = 0.1
"""A run that fails on a host that was later than this, with a timer or a frame, is inconclusive."""


@dataclass(frozen=True)
class Conditions:
    """What all the runs of a campaign share."""

    transport: Transport = Transport.SIM
    seed: int = 1
    out: Path | None = None
    """Where `traces/` goes."""


def run_simulated(job: Job, conditions: Conditions) -> Result:
    with ExitStack() as stack:
        run = Run(job, conditions, stack)
        host = SimulatedHost(run.plans, run.observers, run.make_unit)
        run.on_verdict = host.stop
        host.run()
        return run.result(host.now(), lateness=0.0)


class Run:
    def __init__(self, job: Job, conditions: Conditions, stack: ExitStack) -> None:
        self.on_verdict: Callable[[], None] = lambda: None
        self._job = job
        self._delays: list[Measurement] = []
        epoch = EPOCH if conditions.transport is Transport.SIM else datetime.now(UTC)
        seed = f"{conditions.seed}/{job.name}/{epoch.isoformat()}"
        uses_the_bus = BUS in job.script.ports
        self.silent = uses_the_bus and job.entry.external
        """Whether a real device has yet to send a frame on the bus."""
        rig = rig_in_use(job)
        stms = rig.of_kind(StmEntry)
        clients = clients_of(job)
        outside = Outside(job.rig.document.path.parent, job.name, stack)
        ends = Ends(job.played, job.device, conditions.transport, seed)
        engine, rbc = (entry.identity for entry in job.rig.of_kind(RadioEntry).values())
        self._tester = Tester(
            job.script,
            job.dut,
            list(stms.values()),
            list(clients),
            job.evc.antenna,
            job.means,
            outside,
            ends,
            (engine, rbc),
            lambda since, now: self._monitor.awaits(job.dut, since, now),
        )
        self.make_unit = self._tester.make_unit
        self._measures = uses_the_bus and not job.script.has_faults
        """A message that a fault has hit starts no delay."""
        bench = bench_plan(job, rig, self._tester, clients, seed)
        self.plans = [device_plan(job, rig, seed, epoch), bench]

        interface_k = job.evc.interface_k != "none"
        talks = [Conversation(name, stm.ker and interface_k) for name, stm in stms.items()]
        self._monitor = Monitor(next(iter(rig.nodes)), talks, rig.limits, self._measured)
        side = Party.STM if job.dut is Party.EVC else Party.EVC
        self._further_stms = {bus_port(number): name for number, name in enumerate(stms, 1) if number > 1}
        watchers = (job.played, *self._further_stms.values())
        self._tap: Observer = Tap(
            self._monitor, side, watchers, {stm.station: name for name, stm in stms.items()}
        )
        if job.dut is Party.EVC:
            self._tap = Surroundings(self._monitor, self._tap, job.rig, [bench])
        self.observers: list[Observer] = [self._follow]
        self._trace: TraceWriter | None = None
        self._trace_name = job.trace if conditions.out else None
        if conditions.out and self._trace_name:
            about = {
                "case": job.case.name,
                "dut": job.device,
                "bench plays": job.played,
                "variant": variant_text(job.variant),
                "transport": str(conditions.transport),
                "seed": conditions.seed,
                "started": epoch.isoformat(),
            }
            writer = TraceWriter(conditions.out / self._trace_name, about, self.plans, [job.played])
            self._trace = stack.enter_context(writer)
            self.observers.insert(0, writer)

    @property
    def unanswered(self) -> str:
        return self._tester.unanswered

    def result(self, now: float, lateness: float) -> Result:
        self._monitor.expire(now)
        verdict, reason = self._tester.verdict or Verdict.INCONCLUSIVE, self._tester.reason
        broken = [delay for delay in self._delays if delay.broken]
        if broken and verdict is Verdict.PASS:
            verdict, reason = Verdict.FAIL, _broken_limit(broken[0])
        if verdict is Verdict.FAIL and lateness > MAX_LATENESS:
            verdict, reason = (
                Verdict.INCONCLUSIVE,
                f"the bench itself ran {duration(lateness)} late; {reason}",
            )
        if self._trace:
            self._trace.add(now, BENCH, "verdict", {"verdict": str(verdict), "text": reason})
        result = self._job.result(verdict, reason)
        return replace(result, duration=now, trace=self._trace_name, delays=tuple(self._delays))

    def _follow(self, node: str, entries: Sequence[Entry]) -> None:
        if node == self._job.played and not isinstance(entries[0][2], Injected):
            self._tester.stamp(entries)
            if self.silent:
                self.silent = not any(port == BUS and isinstance(each, Arrived) for _, port, each in entries)
            if self._measures:
                self._tap(node, entries)
            for at, port, happening in entries if self._measures and self._further_stms else ():
                if port in self._further_stms:
                    self._tap(self._further_stms[port], [(at, BUS, happening)])
            if self._tester.verdict:
                self.on_verdict()

    def _measured(self, delay: Measurement) -> None:
        if DELAYS[delay.name].party is self._job.dut:
            self._delays.append(delay)
            if self._trace:
                self._trace.add_delay(delay)


def _broken_limit(delay: Measurement) -> str:
    came = (
        f"took {duration(delay.seconds)}"
        if delay.answered
        else f"had no answer after {duration(delay.seconds)}"
    )
    what = DELAYS[delay.name].text
    return f"{delay.name} ({what}) {came} at {delay.at:.3f} s; its limit is {duration(delay.limit)}"
