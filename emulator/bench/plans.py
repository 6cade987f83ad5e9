"""What a run's host starts: the device, and the bench with a port for each party that it plays."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from random import Random

from emulator.bench.case import Trackside
from emulator.bench.jobs import Job
from emulator.bench.kinds import RADIO
from emulator.bench.parties import PlayedRbcEntry
from emulator.bench.players.on_board import stations_in
from emulator.bench.players.stm import bus_port
from emulator.delays.conversation import Party
from emulator.hosts.plan import Endpoint, NodePlan, Port
from emulator.rig.entry import Rig, client
from emulator.rig.on_board import EVC_PORTS, StmEntry, on_board_bus_port
from nodes.fffis import BUS
from nodes.node import Node
from transports.links.sockets import ANY_FREE_PORT


def rig_in_use(job: Job) -> Rig:
    """Without the RBC, unless the case uses the radio."""
    if RADIO in job.script.ports:
        return job.rig
    nodes = {name: each for name, each in job.rig.nodes.items() if not isinstance(each, PlayedRbcEntry)}
    return replace(job.rig, nodes=nodes)


def device_plan(job: Job, rig: Rig, seed: str, epoch: datetime) -> NodePlan:
    """Its peers are the bench's ports."""
    own = {}
    if job.dut is Party.EVC:
        for number, name in enumerate(rig.of_kind(StmEntry), 1):
            own[Endpoint(name, BUS)] = Endpoint(job.played, bus_port(number))
        for name in rig.of_kind(PlayedRbcEntry):
            own[Endpoint(name, RADIO)] = Endpoint(job.played, RADIO)
    plan = rig.plan(job.device, seed, epoch)
    ports = {
        name: replace(port, peers={peer: own.get(end, end) for peer, end in port.peers.items()})
        for name, port in plan.ports.items()
    }
    if _keeps_off_the_bus(job):
        ports[BUS] = replace(ports[BUS], peers={}, address=ANY_FREE_PORT)
    return replace(plan, ports=ports)


def bench_plan(job: Job, rig: Rig, tester: Node, clients: Mapping[str, Port], seed: str) -> NodePlan:
    ports = {**_played_ports(job, rig, Random(seed)), **clients}
    return NodePlan(job.played, tester, ports, rig.nodes[job.played].processing_time)


def clients_of(job: Job) -> dict[str, Port]:
    """One for each server of the device."""
    if job.dut is Trackside.RBC:
        return {}
    servers = EVC_PORTS if job.dut is Party.EVC else {"power": "lab"}
    endpoints = {port: Endpoint(job.device, port) for port in servers}
    reached = {port: endpoint for port, endpoint in endpoints.items() if job.rig.reaches(endpoint)}
    return {port: client(port, servers[port], {0: endpoint}) for port, endpoint in reached.items()}


def _keeps_off_the_bus(job: Job) -> bool:
    """A virtual on-board then sends as ever, and no station listens."""
    return job.dut is Party.EVC and BUS not in job.script.ports and not job.entry.external


def _played_ports(job: Job, rig: Rig, random: Random) -> dict[str, Port]:
    """The bench's stations and its radio."""
    if job.dut is Trackside.RBC:
        return {RADIO: job.evc.radio_port(job.played, rig, random)}
    if job.dut is Party.STM:
        stations = {job.stm.station: Endpoint(job.device, BUS)}
        port = on_board_bus_port(stations_in(job.script), stations, job.evc.bus, random)
        return job.evc.with_plugins({BUS: port})
    stms = {} if _keeps_off_the_bus(job) else rig.of_kind(StmEntry)
    ports = {
        bus_port(number): stm.with_plugins(stm.ports(name, rig, random))[BUS]
        for number, (name, stm) in enumerate(stms.items(), 1)
    }
    for name, rbc in rig.of_kind(PlayedRbcEntry).items():
        ports[RADIO] = rbc.radio_port(name, rig, random, rbc.radio)
    return ports
