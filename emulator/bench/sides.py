"""Which steps can test which kind of device."""

from emulator.bench import steps
from emulator.bench.case import Dut, Trackside
from emulator.bench.case_fault import CLOCK
from emulator.bench.kinds import FROM_RBC, RADIO
from emulator.bench.players.packet_rules import USES
from emulator.delays.conversation import Party
from nodes.fffis import BUS, DMI_CHANNELS


def misfit(step: steps.Step, dut: Dut) -> str:
    """Why the step cannot be on that side, if it cannot."""
    if isinstance(step, steps.Wait | steps.Do):
        return ""
    if isinstance(step, steps.Forbid) and isinstance(dut, Party) and (problem := _never_there(step, dut)):
        return problem
    if dut is Party.STM:
        return _for_an_stm(step)
    for name in (pattern.kind.name for pattern in step.patterns) if isinstance(step, steps.Check) else ():
        if name.startswith("RTM-") and (name in FROM_RBC) != (dut is Trackside.RBC):
            return f"{name} is not a message that this device sends"
    if dut is Trackside.RBC:
        if isinstance(step, steps.Rbc | steps.Radio) or step.ports != (RADIO,):
            return "an RBC is tested with `open`, `engine`, faults and checks on its radio alone"
    elif isinstance(step, steps.Engine) or (isinstance(step, steps.Open) and step.open == RADIO):
        return "the bench calls by radio only when an RBC is tested"
    elif isinstance(step, steps.Fault) and step.fault.node == CLOCK:
        return "the reference clock is inside the on-board, where no case reaches"
    return ""


def misfit_end(end: steps.End, dut: Dut) -> str:
    if dut is Party.STM and end.states:
        return f"an STM has no {end.states[0].kind.name}"
    if dut is Trackside.RBC and end.ports - {RADIO}:
        return "of an RBC, only `radio` can be seen"
    return ""


def _never_there(step: steps.Forbid, dut: Party) -> str:
    """A packet in the wrong place fails any case, so forbidding it there can only be a slip."""
    for name in (pattern.kind.name for pattern in step.patterns if pattern.kind.name.startswith("STM-")):
        use = USES.get((dut, int(name.removeprefix("STM-"))))
        if use is None:
            return f"{name} is not a packet that this device sends"
        vias = ["dmi" if each in DMI_CHANNELS.values() else each.name.lower() for each in use.functions]
        if step.interface.removeprefix("other_") not in vias:
            return f"{name} comes `via: {vias[0]}`"
    return ""


def _for_an_stm(step: steps.Step) -> str:
    if not isinstance(step, steps.Power) and step.ports != (BUS,):
        return "an STM is tested through its bus and its power switch alone"
    if isinstance(step, steps.Obey):
        return "only a played STM can be told to obey"
    if isinstance(step, steps.Open) or (isinstance(step, steps.Fault) and step.fault.restart):
        return "only a played STM can open a connection, or restart"
    return ""
