"""Garbage on every port of a rig that runs on loopback."""

import re
import socket
import threading
from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from emulator.hosts.plan import Carrier, Transport
from emulator.rig.file import read_rig
from emulator.running import RunningRig
from emulator.watch.log import MAX_LINES_A_SECOND, Log
from nodes.node import Note
from tests.emulator.rigs import write
from transports.service import Dropped

RIG = """
    version: 1
    nodes:
      evc: {kind: evc, juridical: 0}
      lzb: {kind: stm, nid_stm: 9, power: 0}
      train:
        kind: train
        at: 200
        journey:
          - start_mission: {level: LNTC, nid_ntc: 9}
          - expect: {mode: SN}
      balises: {kind: balise, line: demonstration}
      rbc: {kind: rbc, line: demonstration}
"""
# Whole frames that hold no message, so that they reach the node and the connection stays up.
FRAMED = {"lab": b"\xee\x00\x40\x00", "dmi": b"\x81\xa1x\x01", "balise": b"\x81\xa1x\x01"}


def flood(ports, stop):
    random = Random(0)
    while not stop.wait(0.05):
        for address, kind, language in ports:
            for garbage in random.randbytes(random.randint(1, 600)), FRAMED.get(language, b"\x68") * 20:
                with socket.socket(type=kind) as sock, suppress(OSError):
                    sock.settimeout(0.2)
                    sock.connect(address)
                    for _ in range(3):
                        sock.send(garbage)


@pytest.mark.parametrize("transport", [Transport.UDP, Transport.TCP])
def test_a_flood_on_every_port_stops_no_journey_and_fills_no_log(tmp_path, capsys, transport):
    refused, stop = Counter(), threading.Event()

    def count(node, entries):
        refused[node] += sum(isinstance(event, Dropped | Note) for _, _, event in entries)

    with RunningRig(read_rig(write(tmp_path / "rig.yaml", RIG)), transport) as running:
        running.observers += [Log(), count]
        plans, ports = {plan.name: plan for plan in running.plans}, []
        for (node, name), address in running.addresses.items():
            port = plans[node].ports[name]
            is_udp = transport is Transport.UDP and port.carrier is not Carrier.STREAM
            ports.append((address, socket.SOCK_DGRAM if is_udp else socket.SOCK_STREAM, port.language))
        assert {address.host for address, *_ in ports} == {"127.0.0.1"}
        flooding = threading.Thread(target=flood, args=(ports, stop))
        flooding.start()
        try:
            running.run(60)
        finally:
            stop.set()
            flooding.join()
        seconds = int(running.now()) + 1

    assert not running.unfinished
    assert not running.failures
    lines = Counter(re.findall(r"node=(\w+)", capsys.readouterr().err))
    assert max(lines.values()) <= MAX_LINES_A_SECOND * seconds < refused["evc"]
    assert min(refused[node] for node in ("lzb", "rbc")) > 10
