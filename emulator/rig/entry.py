"""What every kind of node in a rig file has in common."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from random import Random
from typing import Annotated, TypeVar

from pydantic import AfterValidator, Field

from emulator import plugins
from emulator.faults.fault import Fault
from emulator.files.document import Document
from emulator.hosts.plan import Carrier, Endpoint, NodePlan, Port, Transport
from emulator.limits import Limits
from emulator.rig.address import AnyAddress as AnyAddress
from nodes.node import Environment, Node
from nodes.settings import Seconds, Settings, suggestion
from transports.links.sockets import Address
from transports.plain import PlainStack, lab_message_length, msgpack_length

_PLAIN = {
    "lab": (Carrier.STREAM, lab_message_length),
    "dmi": (Carrier.STREAM, msgpack_length),
    "balise": (Carrier.MESSAGES, msgpack_length),
}


def _plugin(group: str) -> AfterValidator:
    return AfterValidator(lambda name: plugins.load(group, name.lower()) and name.lower())


class NodeEntry(Settings):
    """A kind of node adds its node's settings, and an address for each port that listens.

    Public are `kind`, `external`, `node`, `ports`, `check`, `warnings` and `finishes`.
    """

    kind: str
    external: bool = False
    """A real device: not started here, and reached at its addresses."""
    processing_time: Seconds = 0.0002
    """On `sim`, how long the node takes to answer."""
    stacks: dict[str, Annotated[str, _plugin(plugins.STACKS)]] = Field(default_factory=dict)
    """For a port, another package's stack."""
    links: dict[str, Annotated[str, _plugin(plugins.LINKS)]] = Field(default_factory=dict)
    """For a port, another package's link. `sim` ignores it."""

    @property
    def addresses(self) -> dict[str, Address]:
        return {name: value for name, value in self if isinstance(value, Address)}

    @property
    def finishes(self) -> bool:
        """Whether its node ends with `Finished`. A rig ends when all such nodes have."""
        return False

    def warnings(self, name: str, rig: "Rig") -> list[str]:
        return []

    def check(self, name: str, rig: "Rig") -> None:
        """Raises `rig.error(...)` for whatever cannot work together with the other nodes."""

    def node(self, name: str, rig: "Rig", environment: Environment) -> Node:
        raise rig.error(name, "kind", "this kind of node cannot be started")

    def ports(self, name: str, rig: "Rig", random: Random) -> dict[str, Port]:
        return {}

    def with_plugins(self, ports: Mapping[str, Port]) -> dict[str, Port]:
        changed = dict(ports)
        for port in self.stacks.keys() & changed:
            changed[port] = plugins.load(plugins.STACKS, self.stacks[port])(changed[port])
        for port in self.links.keys() & changed:
            changed[port] = replace(changed[port], link=plugins.load(plugins.LINKS, self.links[port]))
        return changed


E = TypeVar("E", bound=NodeEntry)


@dataclass(frozen=True)
class Rig:
    """Public are `nodes`, `seed`, `of_kind`, `refer` and `error`."""

    document: Document
    transport: Transport
    metrics: Address | None
    limits: Limits
    seed: int
    nodes: Mapping[str, NodeEntry]
    faults: tuple[Fault, ...] = ()
    control: Address | None = None

    def of_kind(self, kind: type[E]) -> dict[str, E]:
        return {name: entry for name, entry in self.nodes.items() if isinstance(entry, kind)}

    def refer(self, name: str, key: str, kind: type[NodeEntry]) -> str:
        """The node that `key` of node `name` names. It may be left out if there is only one of that kind."""
        wanted: str | None = getattr(self.nodes[name], key)
        candidates = self.of_kind(kind)
        if wanted is None and len(candidates) == 1:
            return next(iter(candidates))
        if wanted is None:
            problem = f"there are several: say `{key}: NAME`" if candidates else "the rig has none"
            raise self.error(name, None, f"needs a node of kind {key}, and {problem}")
        if wanted not in candidates:
            raise self.error(name, key, f"no {key} is called {wanted}{suggestion(wanted, candidates)}")
        return wanted

    def reaches(self, endpoint: Endpoint) -> bool:
        """A real device has only the ports that the rig gives an address."""
        entry = self.nodes[endpoint.node]
        return not entry.external or endpoint.port in entry.addresses

    def error(self, name: str, key: str | None, problem: str) -> Exception:
        return self.document.error(("nodes", name, key) if key else ("nodes", name), problem)

    def plan(self, name: str, seed: object, epoch: datetime, here: bool = True) -> NodePlan:
        """Each node draws from a random source of its own, so that adding one changes no other."""
        entry = self.nodes[name]
        random = Random(f"{seed}/{name}")
        node = entry.node(name, self, Environment(random, epoch)) if here and not entry.external else None
        ports = entry.with_plugins(entry.ports(name, self, random))
        return NodePlan(
            name, node, ports, entry.processing_time, lambda n: self.plan(name, f"{seed}/{n}", epoch)
        )


def server(port: str, language: str, address: Address | None) -> Port:
    """`language` is lab, dmi or balise, here and for a client."""
    carrier, framer = _PLAIN[language]
    return Port(carrier, language, PlainStack(port), framer, listens=True, address=address)


def client(port: str, language: str, peers: Mapping[int, Endpoint]) -> Port:
    carrier, framer = _PLAIN[language]
    return Port(carrier, language, PlainStack(port), framer, peers=peers)
