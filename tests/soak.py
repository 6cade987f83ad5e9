"""Journeys under random faults, with what must hold whatever happens.

`python -m tests.soak FIRST LAST` runs those seeds. One seed alone prints its faults and leaves a trace.
"""

import re
import sys
from collections import defaultdict, deque
from dataclasses import replace
from functools import cache
from pathlib import Path
from random import Random

from emulator.faults.fault import read_fault
from emulator.hosts.plan import Transport
from emulator.hosts.unit import Injected
from emulator.rig.file import read_rig
from emulator.rig.on_board import StmEntry
from emulator.running import RunningRig
from nodes.language import stm
from nodes.node import Note
from transports.service import Close, Closed, Isolated, Opened, Received, Send, Switch

RIGS = ("demonstration", "stm-to-stm")
LAST_FAULT_ENDS = 26
RECOVERY_TIME = 30  # two attempts of 5 s, the wait of 10 s, and another attempt
MAX_AGE = 1.124 + 0.1  # STTmax between two of our nodes, and what a local clock may be out by


@cache
def rig_named(name):
    return read_rig(name)


def random_fault(random, rig):
    stms = list(rig.of_kind(StmEntry))
    share, victim = random.choice([0.02, 0.1, 0.5, 1]), random.choice([*stms, "evc"])
    begins = random.uniform(0, LAST_FAULT_ENDS - 1)
    lasting = min(random.choice([0.2, 1, 2, 6]), LAST_FAULT_ENDS - begins)
    when = {"at": f"{begins:.3f} s", "for": f"{lasting:.3f} s"}
    if random.random() < 0.2:
        drift = {"drift": victim, "rate": f"{random.choice([-5, -0.05, 0.05, 0.5])}%"}
        return when | random.choice([{"crash": victim}, {"freeze": victim}, drift])
    seconds = f"{random.choice([0.005, 0.05, 0.5, 2])} s"
    verbs = [{verb: share} for verb in ("loss", "duplicate", "reorder", "corrupt")]
    verbs += [{verb: seconds} for verb in ("delay", "jitter", "replay")]
    verb = random.choice([*verbs, {"bandwidth": "9.6 kbit/s"}, {"partition": True}])
    ends = random.choice([("evc", random.choice(stms))] * 3 + [("evc", "rbc")] * ("rbc" in rig.nodes))
    way = random.choice(
        [{"between": ends}, {"from": ends[0], "to": ends[1]}, {"from": ends[1], "to": ends[0]}]
    )
    only = {"only": ["data", "idle", "DT"]} if "partition" not in verb and random.random() < 0.5 else {}
    return when | verb | way | only


class Invariants:
    """An observer, which sees only what the nodes send and are given."""

    def __init__(self, rig):
        self.broken = []
        self.delivered = 0
        self.levels = {entry.station: entry.safety_level for entry in rig.of_kind(StmEntry).values()}
        self.stations = {name: entry.station for name, entry in rig.of_kind(StmEntry).items()}
        self.names = {entry.nid_stm: name for name, entry in rig.of_kind(StmEntry).items()}
        self.in_flight = defaultdict(lambda: deque(maxlen=200))
        self.radio = set()
        self.active = set()
        self.final = set()
        self.open = defaultdict(set)
        self.given_up = set()
        self.drifted = False

    def __call__(self, node, entries):
        for at, port, event in entries:
            if isinstance(event, Injected) and event.does == "begins":
                self.drifted |= "drift" in event.fault
                if "crash" in event.fault:
                    self.restart(node)
            elif isinstance(event, Note) and (
                failed := re.match(r"STM (\d+) ordered to FA \([A-P]16\)", event.text)
            ):
                # A lost order or report fails an STM for good, though it may not hear (SUBSET-035 10.3.3.7).
                self.given_up.add(self.names[int(failed[1])])
                self.active.discard(int(failed[1]))
            elif port == "radio" and isinstance(event, Send):
                self.radio.add(event.data)
            elif port == "radio" and isinstance(event, Received) and not event.urgent:
                self.require(event.data in self.radio, at, f"{node} got a corrupted radio message")
            elif port == "bus" and hasattr(event, "channel"):
                self.follow_bus(node, event, at)

    def follow_bus(self, node, event, at):
        _, peer, sap, station = channel = event.channel
        if isinstance(event, Send):
            for receiver in self.levels if peer == 127 else [peer]:
                self.in_flight[station, receiver, sap].append((event.data, at))
        elif isinstance(event, Received):
            self.check_delivery(node, (peer, self.stations.get(node, 2), sap), event.data, at)
        elif isinstance(event, Opened):
            self.require(
                (node, channel) not in self.final, at, f"{node} reconnected after a final disconnection"
            )
            self.open[node].add(channel)
        elif isinstance(event, Close | Closed):
            self.open[node].discard(channel)
            if event.final:
                self.final.add((node, channel))
        elif isinstance(event, Isolated) or (isinstance(event, Switch) and not event.on):
            self.given_up.add(node)
        if node == "evc" and sap == 33 and isinstance(event, Send | Received) and self.levels[peer] != "SL0":
            self.follow_orders(stm.decode(event.data), at)

    def check_delivery(self, node, route, data, at):
        if self.levels[max(route[:2])] == "SL0":
            return
        self.delivered += 1
        sent = self.in_flight[route]
        # The same bytes may have been sent before and lost, so take the first that is young enough.
        while sent and (sent[0][0] != data or (at - sent[0][1] > MAX_AGE and not self.drifted)):
            sent.popleft()
        self.require(sent, at, f"{node} got a corrupted, repeated or stale message: {data.hex()}")
        if sent:
            sent.popleft()

    def follow_orders(self, message, at):
        """SUBSET-035 10.3.3.2"""
        order, report = message.find(14), message.find(15)
        if order and order["NID_STMSTATEORDER"] == 7:
            self.active.add(message.nid_stm)
        elif (order and order["NID_STMSTATEORDER"] != 5) or (report and report["NID_STMSTATE"] in (1, 4, 8)):
            self.active.discard(message.nid_stm)
        self.require(len(self.active) < 2, at, "two STMs are active")

    def restart(self, node):
        self.final = {entry for entry in self.final if entry[0] != node}
        self.open[node].clear()
        self.given_up.discard(node)
        if node == "evc":
            self.active.clear()

    def require(self, condition, at, problem):
        if not condition:
            self.broken.append(f"at {at:.3f} s {problem}")

    def unrecovered(self):
        """The STMs that nothing final has happened to, and that lack one of their five connections."""
        cut_off = {channel.peer for node, channel in self.final if node == "evc"}
        alive = [
            name for name, at in self.stations.items() if name not in self.given_up and at not in cut_off
        ]
        return [name for name in alive if len(self.open[name]) < 5]


def soak(seed, trace=None, rig=None, faults=None):
    """Returns the faults, and what held and did not."""
    random = Random(seed)
    rig = rig_named(rig or random.choice(RIGS))
    faults = faults or [random_fault(random, rig) for _ in range(random.randint(1, 4))]
    rig = replace(rig, seed=seed, faults=tuple(map(read_fault, faults)))
    invariants = Invariants(rig)
    with RunningRig(rig, Transport.SIM) as running:
        running.unfinished.clear()  # so that it runs on after the journeys
        if trace:
            running.record(trace)
        running.observers.append(invariants)
        calm = max(fault.at + fault.lasting for fault in rig.faults)
        running.run(calm + 6)  # by then every timeout that a fault has caused has struck
        while invariants.unrecovered() and running.now() < calm + RECOVERY_TIME:
            running.run(running.now() + 1)
    invariants.broken += [f"{name} has not recovered" for name in invariants.unrecovered()]
    return faults, invariants


if __name__ == "__main__":
    first, last = int(sys.argv[1]), int(sys.argv[-1])
    failed = delivered = 0
    for seed in range(first, last + 1):
        faults, invariants = soak(seed, Path(f"etcs-out/soak-{seed}.msgpack") if first == last else None)
        failed += bool(invariants.broken)
        delivered += invariants.delivered
        if invariants.broken or first == last:
            print(f"seed {seed}: {invariants.broken[:3]}", *faults, sep="\n  ", flush=True)
    print(f"{last - first + 1} seeds, {failed} failed, {delivered} messages checked")
    sys.exit(bool(failed))
