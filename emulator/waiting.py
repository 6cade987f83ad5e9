"""What waits, in a rig on several hosts, until the other hosts are there."""

from collections.abc import Collection, Mapping, Sequence

from emulator.delays.tap import Tap
from emulator.hosts.plan import NodePlan
from emulator.hosts.real_time import RealTimeHost
from emulator.hosts.roll_call import RollCall
from emulator.rig.entry import Rig
from emulator.rig.on_board import StmEntry
from nodes.fffis import State


class Waiting:
    def __init__(
        self, rig: Rig, here: Collection[str], plans: Sequence[NodePlan], taps: Mapping[str, Tap]
    ) -> None:
        elsewhere = [name for name, entry in rig.nodes.items() if not (entry.external or name in here)]
        # A host that takes the others for real devices calls nobody, but answers those who call it.
        self.roll_call = RollCall(plans, elsewhere) if len(here) < len(plans) else None
        missing = self.missing
        self.held = [name for name in here if rig.nodes[name].finishes and missing]
        """The nodes whose journeys have not begun."""
        self._without_clock = {
            name: taps[name]
            for name, stm in rig.of_kind(StmEntry).items()
            if name in here and stm.powered and taps[name].monitor.evc in missing
        }
        """The STMs whose time to start up does not run, since their on-board is missing."""
        for name, tap in self._without_clock.items():
            tap.switch(name, False, 0.0)

    @property
    def missing(self) -> list[str]:
        """The nodes on other hosts that are not there. Safe from another thread."""
        return self.roll_call.missing if self.roll_call else []

    def follow(self, host: RealTimeHost) -> None:
        """Ends the waits for those that have come."""
        missing = self.missing
        if self.held and not missing:
            self.held = []
            host.release()
        for name, tap in list(self._without_clock.items()):
            if tap.monitor.evc not in missing:
                del self._without_clock[name]
                if tap.monitor.stms[name].state == State.NP:
                    tap.switch(name, True, host.now())
