"""Applies the tables of SUBSET-026 3.13.10. Their inputs take few values, so the results are remembered."""

from collections.abc import Collection
from functools import cache, lru_cache
from typing import NamedTuple

from nodes.evc.braking.tables import CHANGES, RULES, Command, Condition, Monitoring, Status


class Standing(NamedTuple):
    """How the train stands to one target, in the terms of `Condition`. `kept` if it was and is the MRDT."""

    mrsp: int
    target: int = 0
    place: int = 0
    indicated: bool = False
    kept: bool = False


class Options(NamedTuple):
    service_brake_in_tsm: bool
    early_emergency_release: bool


class State(NamedTuple):
    """`substitute_brake` is the emergency brake in place of the service brake (3.13.10.2.3)."""

    monitoring: Monitoring = Monitoring.CSM
    status: Status = Status.NORMAL
    traction_cut_off: bool = False
    service_brake: bool = False
    substitute_brake: bool = False
    emergency_brake: bool = False

    @property
    def braking(self) -> bool:
        return self.service_brake or self.substitute_brake or self.emergency_brake


@cache
def change_monitoring(state: State, updated: bool, pre_indicated: bool, release_started: bool) -> State:
    """Table 16. One sample can take a train through more than one row."""
    monitoring = state.monitoring
    for row in CHANGES.values():
        if (
            monitoring in row.origins
            and updated in row.updated
            and pre_indicated in row.pre_indicated
            and release_started in row.release_started
        ):
            monitoring = row.to
    if state.monitoring is Monitoring.TSM and monitoring is not Monitoring.TSM:
        state = state._replace(traction_cut_off=False)  # 3.13.10.6.3
        if monitoring is Monitoring.RSM:  # 3.13.10.6.4, 3.13.10.6.5
            state = state._replace(service_brake=False, substitute_brake=False)
            if state.status is Status.INTERVENTION and not state.braking:
                state = state._replace(status=Status.INDICATION)
    return state._replace(monitoring=monitoring)


@lru_cache(maxsize=4096)
def supervise(state: State, standings: tuple[Standing, ...], standstill: bool, options: Options) -> State:
    """One target is enough to trigger something, but each must agree to revoke it."""
    rules = RULES[state.monitoring]
    triggers = {label for one in standings for label in _met(rules.triggers, one, standstill)}
    revocations = [_met(rules.revocations, one, standstill) for one in standings]

    def applied(command: Command, before: bool, available: bool = True) -> bool:
        if available and any(command in rules.triggers[label].commands for label in triggers):
            return True
        revoking = [label for label, row in rules.revocations.items() if command in row.commands]
        if command is Command.EB and not options.early_emergency_release:
            revoking = ["r0"]
        return before and not _each_has(revocations, revoking)

    service = state.monitoring is Monitoring.CSM or options.service_brake_in_tsm
    state = state._replace(
        traction_cut_off=applied(Command.TCO, state.traction_cut_off),
        service_brake=applied(Command.SB, state.service_brake, service),
        substitute_brake=applied(Command.SB, state.substitute_brake, not service),  # 3.13.10.2.4
        emergency_brake=applied(Command.EB, state.emergency_brake),
    )
    if state.status is Status.INTERVENTION and state.braking:  # 3.13.10.2.5
        return state
    if state.status is Status.INDICATION:  # 3.13.10.4.14
        revocations = [
            met - {"r2"} if one.kept else met for one, met in zip(standings, revocations, strict=True)
        ]
    for to, origins, labels in rules.transitions:
        if state.status in origins and (triggers.intersection(labels) or _each_has(revocations, labels)):
            return state._replace(status=to)
    return state


def _met(table: dict[str, Condition], standing: Standing, standstill: bool) -> set[str]:
    return {
        label
        for label, row in table.items()
        if standing.mrsp in row.mrsp
        and standing.target in row.target
        and standing.place in row.place
        and standing.indicated in row.indicated
        and (standstill or not row.standstill)
    }


def _each_has(met: list[set[str]], labels: Collection[str]) -> bool:
    return all(one.intersection(labels) for one in met)
