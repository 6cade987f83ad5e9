"""The kind `relay`."""

from random import Random

from emulator.hosts.plan import Carrier, Endpoint, Port
from emulator.rig.entry import AnyAddress, NodeEntry, Rig
from emulator.rig.on_board import EvcEntry, relay_of, stms_of
from nodes.fffis import BUS, ON_BOARD_STATIONS
from nodes.node import Environment, Node
from nodes.relay import EVC_BUS, RawStack, Relay
from transports import fdl


class RelayEntry(NodeEntry):
    evc: str | None = None
    """Whose bus it is on."""
    bus: AnyAddress | None = None
    """Where the STMs send their frames."""
    evc_bus: AnyAddress | None = None
    """Where the on-board sends its frames."""

    def check(self, name: str, rig: Rig) -> None:
        evc = rig.refer(name, "evc", EvcEntry)
        stms = stms_of(evc, rig)
        if rig.nodes[evc].kind != "evc":
            raise rig.error(name, None, f"cannot serve a node of kind {rig.nodes[evc].kind}")
        if not stms:
            raise rig.error(name, None, f"has nothing to pass on, since {evc} has no STMs")
        if (first := relay_of(evc, rig)) != name:
            raise rig.error(name, None, f"{evc}'s bus already has the relay {first}")
        for port, senders in (EVC_BUS, [evc]), (BUS, stms):
            for sender in senders:
                if (self.external or rig.nodes[sender].external) and port not in self.addresses:
                    raise rig.error(name, None, f"needs an address for `{port}`, for {sender} to send to")

    def node(self, name: str, rig: Rig, environment: Environment) -> Node:
        return Relay([stm.station for stm in stms_of(rig.refer(name, "evc", EvcEntry), rig).values()])

    def ports(self, name: str, rig: Rig, random: Random) -> dict[str, Port]:
        evc = rig.refer(name, "evc", EvcEntry)
        sides = {
            BUS: {stm.station: Endpoint(other, BUS) for other, stm in stms_of(evc, rig).items()},
            EVC_BUS: dict.fromkeys(ON_BOARD_STATIONS, Endpoint(evc, BUS)),
        }
        return {
            port: Port(
                Carrier.BUS,
                "bus",
                RawStack(port),
                fdl.frame_length,
                listens=True,
                address=self.addresses.get(port),
                peers=peers,
            )
            for port, peers in sides.items()
        }
