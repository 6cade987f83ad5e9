"""The kind `train`."""

from random import Random

from emulator.hosts.plan import Endpoint, Port
from emulator.rig.entry import AnyAddress, NodeEntry, Rig, client, server
from emulator.rig.on_board import EvcEntry, stms_of
from emulator.rig.radio import RadioEntry
from nodes.interfaces import dmi
from nodes.line.detection import POSITION
from nodes.node import Environment, Node
from nodes.settings import suggestion
from nodes.terms import RADIO_LEVELS
from nodes.train.node import ON_BOARD_PORTS, Train
from nodes.train.settings import TrainSettings
from nodes.train.start import Briefing
from transports.euroradio import EtcsType, rbc_identity


class TrainEntry(NodeEntry, TrainSettings):
    evc: str | None = None
    position: AnyAddress | None = None

    @property
    def finishes(self) -> bool:
        return bool(self.journey)

    def check(self, name: str, rig: Rig) -> None:
        evc = rig.refer(name, "evc", EvcEntry)
        for other in rig.of_kind(TrainEntry):
            if other == name:
                break
            if rig.refer(other, "evc", EvcEntry) == evc:
                raise rig.error(name, "evc", f"{evc} is already on {other}")
        if self.external and self.journey:
            raise rig.error(name, "journey", "a real train has no automatic driver")
        for port in ("dmi", "odometry") if self.journey else ():
            if not rig.reaches(Endpoint(evc, port)):
                raise rig.error(name, "journey", f"needs the `{port}` address of {evc}, which is external")
        self._rbcs(name, rig)

    def node(self, name: str, rig: Rig, environment: Environment) -> Node:
        evc = rig.refer(name, "evc", EvcEntry)
        stms = stms_of(evc, rig).values() if rig.of_kind(EvcEntry)[evc].shows_stms else ()
        return Train(self, Briefing(tuple(stm.nid_stm for stm in stms if stm.powered), self._rbcs(name, rig)))

    def ports(self, name: str, rig: Rig, random: Random) -> dict[str, Port]:
        evc = rig.refer(name, "evc", EvcEntry)
        return {
            POSITION: server(POSITION, "lab", self.position),
            **{
                port: client(port, language, {0: Endpoint(evc, port)})
                for port, language in ON_BOARD_PORTS.items()
                if rig.reaches(Endpoint(evc, port))
            },
        }

    def _rbcs(self, name: str, rig: Rig) -> dict[str | None, dmi.RbcEntry]:
        """What the driver enters to call each RBC of the journey."""
        rbcs = {
            other: each for other, each in rig.of_kind(RadioEntry).items() if each.etcs_type is EtcsType.RBC
        }
        contacts = {}
        for index, step in enumerate(self.journey):
            if not step.start_mission or step.start_mission.level not in RADIO_LEVELS:
                continue
            wanted = step.start_mission.rbc
            rbc = next(iter(rbcs.values())) if wanted is None and len(rbcs) == 1 else rbcs.get(wanted or "")
            if rbc is None:
                unnamed = (
                    "there are several RBCs: say `rbc: NAME`"
                    if rbcs
                    else "this level needs an rbc in the rig"
                )
                problem = f"no rbc is called {wanted}{suggestion(wanted, rbcs)}" if wanted else unnamed
                raise rig.document.error(("nodes", name, "journey", index), problem)
            nid_c, nid_rbc = divmod(rbc.identity, rbc_identity(1, 0))
            contacts[wanted] = dmi.RbcEntry(nid_c=nid_c, nid_rbc=nid_rbc, phone=rbc.phone)
        return contacts
