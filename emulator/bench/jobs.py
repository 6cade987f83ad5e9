"""Works out the runs of a campaign: one for each case, device under test and variant."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from emulator.bench.case import Case, Dut, Start, Trackside, Written
from emulator.bench.kinds import RADIO
from emulator.bench.means import Means, means_of, obstacle
from emulator.bench.parties import PlayedRbcEntry, RbcDevice, more_stms, rbc_for, rbcs_to_test, with_an_stm
from emulator.bench.results import Result, Verdict, variant_text
from emulator.bench.script import Cast, Script, parameters_of, script_of
from emulator.delays.conversation import Party
from emulator.rig.entry import NodeEntry, Rig
from emulator.rig.on_board import EvcEntry, StmEntry, relay_of, stms_of
from emulator.rig.radio import RadioEntry
from nodes.fffis import BUS, MAX_STMS, NUMBERED_STATIONS, version_packet
from nodes.relay import EVC_BUS
from nodes.stm import StmSettings
from nodes.stm.settings import Service
from nodes.terms import Level

_NID_WITHOUT_A_STATION = 100
_PLACES: Mapping[Dut, int] = {Party.EVC: 0, Party.STM: 1, Trackside.RBC: -1}

E = TypeVar("E", bound=NodeEntry)


class _Unfit(Exception):
    """The rig cannot do what the run needs."""


@dataclass(frozen=True)
class Job:
    case: Case
    dut: Dut
    variant: Mapping[str, Any]
    start: Start
    rig: Rig
    """Its first node is the on-board and its second the STM, set up for this run. The bench plays one,
    and the further STMs and the RBC that follow them. An RBC under test comes last."""
    skipped: str = ""
    exists: bool = True
    """Whether its starting conditions can."""

    @cached_property
    def evc(self) -> EvcEntry:
        return next(iter(self.rig.of_kind(EvcEntry).values()))

    @cached_property
    def stm(self) -> StmEntry:
        return next(iter(self.rig.of_kind(StmEntry).values()))

    @cached_property
    def rbc(self) -> PlayedRbcEntry:
        return next(iter(self.rig.of_kind(PlayedRbcEntry).values()))

    @cached_property
    def device(self) -> str:
        return list(self.rig.nodes)[_PLACES[self.dut]]

    @property
    def entry(self) -> EvcEntry | StmEntry | RbcDevice:
        if self.dut is Trackside.RBC:
            return self.rig.of_kind(RbcDevice)[self.device]
        return self.evc if self.dut is Party.EVC else self.stm

    @property
    def means(self) -> Means:
        return means_of(self.entry, self.script)

    @cached_property
    def played(self) -> str:
        return list(self.rig.nodes)[1 if self.dut is Party.EVC else 0]

    @cached_property
    def name(self) -> str:
        """Unique in its campaign, and fit for a file."""
        return f"{self.case.name}-{self.dut}-{re.sub(r'[^A-Za-z0-9.=_]+', '-', variant_text(self.variant))}"

    @property
    def trace(self) -> str:
        return f"traces/{self.name}.msgpack"

    @cached_property
    def script(self) -> Script:
        if not self.exists:
            return Script()
        if self.dut is Trackside.RBC:
            own = {**parameters_of(self.case, self.variant), **self.variant}
            return script_of(self.case, Cast(self.dut, 0, ()), self.start, own, self.rig.limits)
        stms = list(self.rig.of_kind(StmEntry).values())
        evc, stm, rbc = self.evc, stms[0], self.rbc
        given = {
            "nid_stm": stm.nid_stm,
            "nid_ntc": stm.nid_stm if self.start.level is Level.LNTC else None,
            "data_need": int(bool(stm.needs)),
            "connection": str(stm.connections[0]) if stm.connections else "control",
            "dmi_channel": evc.dmi_channel,
            "rbc_nid_c": rbc.nid_c,
            "nid_rbc": rbc.nid_rbc,
            "phone": rbc.phone,
            "nid_radio": rbc.nid_radio,
            "position": self.start.position,
            "stm": self.start.stm,
            **{f"nid_stm_{number}": each.nid_stm for number, each in enumerate(stms, 1)},
        }
        parameters = {
            **parameters_of(self.case, {**given, **self.variant}),
            **self.variant,
            "version": dict(version_packet(stm.version).values),
        }
        unused = set(Service) - set(stm.connections) if self.dut is Party.STM else set()
        return script_of(
            self.case, Cast(self.dut, len(stms), unused), self.start, parameters, self.rig.limits
        )

    def result(self, verdict: Verdict, reason: str) -> Result:
        return Result(self.case.name, str(self.dut), self.variant, verdict, reason)


def jobs_for(cases: Iterable[Case], rig: Rig, attended: bool = False) -> list[Job]:
    """A rig with real devices tests those. Any other tests its first on-board and that one's first STM."""
    declared, rig = rig.nodes, with_an_stm(rig)
    pairs = [(evc, stm) for evc in rig.of_kind(EvcEntry) for stm in stms_of(evc, rig)]
    real = {
        Party.EVC: list(
            {evc: (evc, stm) for evc, stm in reversed(pairs) if rig.nodes[evc].external}.values()
        ),
        Party.STM: [(evc, stm) for evc, stm in pairs if rig.nodes[stm].external],
    }
    devices = real if any(entry.external for entry in rig.nodes.values()) else dict.fromkeys(Party, pairs[:1])
    jobs: dict[str, Job] = {}
    for case in cases:
        for dut, side in case.sides.items():
            if dut is Trackside.RBC:
                for job in _rbc_jobs(case, rig, *pairs[0]):
                    _enter(job, jobs)
                continue
            for variant in side.variants:
                for pair in devices[dut] or pairs[:1]:
                    named = {"node": pair[dut is Party.STM]} if len(devices[dut]) > 1 else {}
                    job = _job(case, dut, variant | named, rig, *pair)
                    if not devices[dut]:
                        job = replace(job, skipped=f"the rig has no real {dut} to test")
                    elif not job.skipped and (reason := _lack(job, declared, attended)):
                        job = replace(job, skipped=reason)
                    _enter(job, jobs)
    return list(jobs.values())


def _enter(job: Job, jobs: dict[str, Job]) -> None:
    """A variant that is written twice runs once."""
    first = jobs.setdefault(job.name, job)
    if first.variant != job.variant:
        both = f"{variant_text(first.variant)} and {variant_text(job.variant)}"
        raise job.case.sides[job.dut].parts["variants"].error(f"the runs {both} would get the same name")


def _rbc_jobs(case: Case, rig: Rig, evc_name: str, stm_name: str) -> Iterator[Job]:
    """The bench calls with the identity and the keys of the rig's first on-board."""
    rbcs, evc = rbcs_to_test(rig), rig.of_kind(EvcEntry)[evc_name]
    real = [name for name, rbc in rbcs.items() if rbc.external]
    skipped = ""
    if not real and any(entry.external for entry in rig.nodes.values()):
        skipped = "the rig has no real rbc to test"
    elif evc.external:
        skipped = f"the bench would have to take the place of {evc_name}, which is a real device"
    for name in real or list(rbcs)[:1]:
        nodes: dict[str, NodeEntry] = {
            evc_name: _trusting(evc, name),
            stm_name: rig.nodes[stm_name],
            name: _trusting(_placed(rbcs[name], bool(real)), evc_name),
        }
        for variant in case.sides[Trackside.RBC].variants:
            named = {"node": name} if len(real) > 1 else {}
            whole = {**variant, **named, "level": str(case.start.level), "mode": str(case.start.mode)}
            yield Job(case, Trackside.RBC, whole, case.start, replace(rig, nodes=nodes), skipped)


def _trusting(entry: RadioEntry, peer: str) -> RadioEntry:
    """The others whose MACs it does not check are not in the run."""
    return entry.model_copy(update={"unchecked_macs": (peer,) if peer in entry.unchecked_macs else ()})


def _job(case: Case, dut: Party, variant: Mapping[str, Any], rig: Rig, evc_name: str, stm_name: str) -> Job:
    parts = case.sides[dut].parts
    variants = parts["variants"]
    conditions = {key: value for key, value in variant.items() if key in Start.model_fields}
    start = variants.document.validate(Start, case.start.model_dump() | conditions, variants.where)
    settings = {key: value for key, value in variant.items() if key in StmSettings.model_fields}
    if isinstance(address := settings.get("address"), int) and "nid_stm" not in settings:
        numbered = address in NUMBERED_STATIONS  # SUBSET-035 6.4.1.2, 6.4.1.3
        settings["nid_stm"] = address - NUMBERED_STATIONS[0] if numbered else _NID_WITHOUT_A_STATION

    evc, stm = rig.of_kind(EvcEntry)[evc_name], rig.of_kind(StmEntry)[stm_name]
    skipped = ""
    try:
        varied = _changed(stm, replace(variants, content=settings))
        if dut is Party.EVC:
            evc, stm = _fitted(evc_name, evc, parts), varied
        elif stm.external and _identity(varied) != _identity(stm):
            raise _Unfit(f"{stm_name} is a real device, and is not set up as {variant_text(variant)}")
        else:
            stm = _fitted(stm_name, varied, parts)
    except _Unfit as unfit:
        skipped = str(unfit)

    real = (evc if dut is Party.EVC else stm).external
    relay = relay_of(evc_name, rig)
    if relay and real:  # the device sends its frames there
        relayed = rig.nodes[relay].addresses
        if dut is Party.EVC:
            stm = stm.model_copy(update={"external": False, "bus": relayed.get(EVC_BUS)})
        else:
            evc = evc.model_copy(update={"external": False, "bus": relayed.get(BUS)})
    count = _stm_count(variant, variants, dut)
    others = {name: each for name, each in stms_of(evc_name, rig).items() if name != stm_name}
    stms = more_stms({stm_name: stm}, others, count, rig.nodes)
    if real and len(others) + 1 < count:
        skipped = f"the case needs {count} STMs, and the rig tells {evc_name} of {len(others) + 1}"
    elif real and relay and count > 1:
        skipped = f"the case needs {count} STMs, and the bench plays only one in the place of {relay}"
    rbc_name, rbc = rbc_for(evc_name, rig)
    nodes: dict[str, NodeEntry] = {
        evc_name: _trusting(_placed(evc, real), rbc_name).model_copy(update={"powered": False}),
        **{name: _placed(each, real).model_copy(update={"evc": evc_name}) for name, each in stms.items()},
        rbc_name: _placed(rbc, real),
    }
    whole = {"safety_level": None, **variant, "level": str(start.level), "mode": str(start.mode)}
    whole["safety_level"] = str(settings.get("safety_level", stm.safety_level)).upper()
    job = Job(case, dut, whole, start, replace(rig, nodes=nodes), skipped)
    for impossible in parts["impossible"].content:
        if impossible.allows(dict(start) | {"safety_level": whole["safety_level"]}):
            return replace(job, skipped=impossible.because, exists=False)
    return job


def _lack(job: Job, declared: Collection[str], attended: bool) -> str:
    """What the run needs, and the rig lacks."""
    if job.dut is Party.EVC:
        named = [str(value) for value in job.variant.values()]
        for level in Level:
            if level in named and level not in job.evc.levels:
                return f"the rig does not give {job.device} the level {level}"
        if job.stm.safety_level not in job.evc.safety_levels and BUS in job.script.ports:
            return f"the rig does not give {job.device} the safety level {job.stm.safety_level}"
    if not job.entry.external:
        return ""
    ports = job.script.ports
    for name, entry in job.rig.nodes.items():
        port = RADIO if entry is job.rbc else BUS
        if name != job.device and port in ports and entry.external:
            return f"the bench would have to take the place of {name}, which is a real device"
    if BUS in ports and job.played not in declared and job.dut is Party.EVC:
        return f"the rig has no stm for the bench to play on {job.device}'s bus"
    if RADIO in ports and not job.rbc.radio:
        return f"the rig has no rbc with a `radio` address for {job.device} to call"
    return obstacle(job.device, job.entry, job.script, attended)


def _stm_count(variant: Mapping[str, Any], variants: Written, dut: Party) -> int:
    count = variant.get("stms", 1)
    most = MAX_STMS if dut is Party.EVC else 1
    if type(count) is not int or not 1 <= count <= most:
        raise variants.error(f"`stms` is from 1 to {most} on this side, not {count}")
    return count


def _identity(stm: StmEntry) -> object:
    return stm.model_dump(exclude={"address", "reset"}), stm.station


def _changed(entry: E, settings: Written) -> E:
    if not settings.content:
        return entry
    own = {key: getattr(entry, key) for key in ("kind", "nid_stm", "address") if hasattr(entry, key)}
    checked = settings.document.validate(type(entry), own | settings.content, settings.where)
    return entry.model_copy(update={key: getattr(checked, key) for key in checked.model_fields_set})


def _fitted(name: str, entry: E, parts: Mapping[str, Written]) -> E:
    """A virtual device is set up as the case asks, unless the rig says otherwise. A real one is as it is."""
    for part in "requires", "prefers":
        wanted = _changed(entry, parts[part])
        for key in map(str.lower, parts[part].content):
            has, should = getattr(entry, key), getattr(wanted, key)
            if not entry.external and key not in entry.model_fields_set:
                entry = entry.model_copy(update={key: should})
            elif part == "requires" and has != should and not (isinstance(has, tuple) and has and should):
                what = f"some `{key}`" if isinstance(should, tuple) and should else f"`{key}: {should}`"
                raise _Unfit(f"the case is for a device with {what}, which the rig does not give {name}")
    return entry


def _placed(entry: E, real: bool) -> E:
    """Without a real device the rig's addresses are not needed, so runs can go side by side on free ports."""
    return entry if real else entry.model_copy(update=dict.fromkeys(entry.addresses))
