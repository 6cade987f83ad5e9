"""Reads and checks a rig file."""

import re
from pathlib import Path
from random import Random
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from emulator import plugins
from emulator.adapters.open_evc.entry import OpenEvcEntry
from emulator.errors import InputError
from emulator.faults.fault import Fault
from emulator.faults.injector import MAX_FAULTS, mistakes
from emulator.files import shipped
from emulator.files.document import Document, read_document
from emulator.hosts.plan import Transport
from emulator.limits import read_limits
from emulator.rig.entry import AnyAddress, NodeEntry, Rig
from emulator.rig.on_board import EvcEntry, StmEntry
from emulator.rig.relay import RelayEntry
from emulator.rig.trackside import BaliseEntry, RbcEntry
from emulator.rig.train import TrainEntry
from nodes.settings import Settings, any_case, suggestion
from transports.links.sockets import WILDCARDS, Address

KINDS: dict[str, type[NodeEntry]] = {
    "evc": EvcEntry,
    "stm": StmEntry,
    "train": TrainEntry,
    "balise": BaliseEntry,
    "rbc": RbcEntry,
    "relay": RelayEntry,
    "open-evc": OpenEvcEntry,
}

_NAME = re.compile(r"\w[\w-]{0,39}")


class RigFile(Settings):
    version: int
    transport: Annotated[Transport, BeforeValidator(any_case(Transport))] = Transport.UDP
    metrics: AnyAddress | None = None
    control: AnyAddress | None = None
    limits: str | None = None
    seed: int = 1
    nodes: dict[Any, dict[Any, Any]] = Field(min_length=1, max_length=2000)
    faults: tuple[Fault, ...] = Field(default=(), max_length=MAX_FAULTS)


def read_rig(name: str | Path) -> Rig:
    """A rig file, or the name of a shipped rig."""
    return rig_of(read_document(shipped.find("rigs", name)))


def rig_of(document: Document) -> Rig:
    document.check_version("rig")
    file = document.validate(RigFile, document.content)
    nodes = {str(name): _entry(document, name, content) for name, content in file.nodes.items()}
    try:
        limits = read_limits(
            shipped.find("limits", file.limits, document.path.parent) if file.limits else None
        )
    except InputError as error:
        raise document.error(("limits",), str(error)) from None
    rig = Rig(document, file.transport, file.metrics, limits, file.seed, nodes, file.faults, file.control)
    for name, entry in nodes.items():
        entry.check(name, rig)
        _check_plugins(rig, name, entry)
    _check_addresses(rig)
    _check_faults(rig)
    return rig


def transport_for(rig: Rig, wanted: Transport | str | None) -> Transport:
    """The one that is wanted, or else the rig's."""
    try:
        transport = Transport(wanted or rig.transport)
    except ValueError:
        raise InputError(f"no transport is called {wanted}{suggestion(wanted, Transport)}") from None
    check_transport(rig, transport)
    return transport


def check_transport(rig: Rig, transport: Transport) -> None:
    for name, entry in rig.nodes.items():
        if entry.external and transport is Transport.SIM:
            raise rig.error(name, "external", "a real device cannot run on sim: use udp or tcp")


def _entry(document: Document, name: Any, content: dict[Any, Any]) -> NodeEntry:
    where = ("nodes", name)
    if not _NAME.fullmatch(str(name)):
        raise document.error(where, "a node's name is up to 40 letters, digits, _ and -")
    key = next((key for key in content if str(key).lower() == "kind"), None)
    if key is None:
        raise document.error(where, f"needs a `kind`: {', '.join(KINDS)}")
    kind = str(content[key]).lower()
    try:
        entry: type[NodeEntry] = KINDS.get(kind) or plugins.load(plugins.KINDS, kind, tuple(KINDS))
    except ValueError as error:
        raise document.error((*where, "kind"), str(error)) from None
    return document.validate(entry, content | {key: kind}, where)


def _check_addresses(rig: Rig) -> None:
    taken: dict[int, list[tuple[Address, str]]] = {}
    for user, own in ("metrics", rig.metrics), ("control", rig.control):
        if own:
            taken.setdefault(own.port, []).append((own, user))
    for name, entry in rig.nodes.items():
        for key, address in entry.addresses.items():
            if address.port == 0 and entry.external:
                raise rig.error(name, key, "a real device cannot be reached on port 0")
            for other, user in taken.get(address.port, ()):
                if address.port and _same_host(address.host, other.host):
                    raise rig.error(name, key, f"{address} clashes with {user}, which is at {other}")
            taken.setdefault(address.port, []).append((address, f"{name}.{key}"))


def _check_plugins(rig: Rig, name: str, entry: NodeEntry) -> None:
    for key, given in ("stacks", entry.stacks), ("links", entry.links):
        if given and entry.external:
            raise rig.error(name, key, "belongs on the nodes that run here and talk to this device")
        for port in given:
            if port not in (ports := entry.ports(name, rig, Random(0))):
                raise rig.error(name, key, f"{name} has no port {port}{suggestion(port, ports)}")


def _check_faults(rig: Rig) -> None:
    if not rig.faults:
        return
    ports = {name: entry.ports(name, rig, Random(0)) for name, entry in rig.nodes.items()}
    real = [name for name, entry in rig.nodes.items() if entry.external]
    for number, fault in enumerate(rig.faults):
        for key, problem in mistakes(fault, ports, real):
            raise rig.document.error(("faults", number, key), problem)


def _same_host(one: str, other: str) -> bool:
    hosts = {"127.0.0.1" if host == "localhost" else host for host in (one, other)}
    return len(hosts) == 1 or any(host in WILDCARDS for host in hosts)
