import socket
import sys
import time

import pytest
import trio

from emulator.hosts.plan import Endpoint, NodePlan, Transport
from emulator.hosts.real_time import RealTimeHost
from emulator.rig.entry import server
from transports.links.sockets import ANY_FREE_PORT
from transports.service import NEVER, Received, Tick

PORT = "balise"


class Listener:
    def __init__(self):
        self.deadline = NEVER
        self.events = []
        self.on_frame = lambda: None

    def handle(self, event, now):
        self.events.append(type(event))
        self.deadline = NEVER
        if isinstance(event, Received):
            self.on_frame()
        return []


def run(node, frames):
    plan = NodePlan("node", node, {PORT: server(PORT, "balise", ANY_FREE_PORT)})
    with RealTimeHost([plan], Transport.UDP, []) as host, socket.socket(type=socket.SOCK_DGRAM) as sock:

        async def send():
            async with trio.open_nursery() as nursery:
                nursery.start_soon(host.run)
                await trio.sleep(0.05)
                for _ in range(frames):
                    sock.sendto(b"frame", host.wiring.addresses[Endpoint("node", PORT)])
                with trio.fail_after(10):
                    while node.events.count(Received) < frames:  # noqa: ASYNC110
                        await trio.sleep(0.01)
                host.stop()

        trio.run(send)
        return host


def test_a_timer_that_is_due_goes_before_the_frames_that_wait():
    node = Listener()
    node.on_frame = lambda: setattr(node, "deadline", 0.0)
    run(node, frames=3)
    assert node.events == [Tick, *[Received, Tick] * 3]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux stamps a frame's arrival")
def test_a_frame_that_had_to_wait_makes_the_host_late():
    node = Listener()
    node.on_frame = lambda: time.sleep(0.2)
    host = run(node, frames=2)
    assert host.take_lateness() >= 0.2
    assert host.take_lateness() == 0
