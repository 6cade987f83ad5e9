"""An STM on a blocking socket, outside the emulator's process, and an on-board for it to talk to."""

import socket
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from random import Random
from time import perf_counter

from benchmarks.process import EMULATOR, free_port, started
from nodes.fffis import BUS, CONTROL_STATION, VERSION, Function, Nid, State, version_packet
from nodes.language import stm
from nodes.language.packet import Packet
from transports import fdl
from transports.bus import BusStack, BusStation
from transports.service import (
    EVERYONE,
    Arrived,
    Channel,
    Close,
    Open,
    Opened,
    Received,
    Request,
    SafetyLevel,
    Send,
    StackOutput,
    Switch,
    Synchronised,
    Transmit,
)

_STATION = 79
_CONTROL = Channel(BUS, CONTROL_STATION, Function.CONTROL, _STATION)
_TO_EVERYONE = fdl.encode(EVERYONE, CONTROL_STATION, 0, b"")[4]
_RIG = """
version: 1
metrics: 127.0.0.1:0
nodes:
  evc: {{kind: evc, bus: {evc}}}
  stm: {{kind: stm, nid_stm: 9, external: true, bus: {stm}}}
"""


class OutsideStm:
    def __init__(self, sock: socket.socket, evc: int) -> None:
        self.evc = "127.0.0.1", evc
        self.read_at = 0.0
        """When it read the frame that it last waited for."""
        self._socket = sock
        self._stack = BusStack(BusStation(_STATION, SafetyLevel.SL4), frozenset([CONTROL_STATION]), Random(1))
        self._ask(Switch(Channel(BUS), on=True))
        self._await(Synchronised)

    def connect(self) -> None:
        """Afresh, in PO. It returns when it has the ETCS status."""
        self._ask(Open(_CONTROL, SafetyLevel.SL4))
        self._await(Opened)
        self._ask(_message(version_packet(VERSION), Packet(Nid.DATA_NEED, {"Q_DATAENTRY": 0})))
        self._await(Received, Nid.STATUS)

    def request(self) -> bytes:
        """The frame that asks for CO."""
        request = _message(Packet(Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": State.CO}))
        (transmit,) = self._stack.request(request, perf_counter())
        assert isinstance(transmit, Transmit)
        return transmit.frame

    def exchange(self, frame: bytes, server: tuple[str, int]) -> tuple[float, bytes]:
        """How long the answer took, and the answer."""
        multicast = []
        start = perf_counter()
        self._socket.sendto(frame, server)
        while (answer := self._socket.recv(300))[4] == _TO_EVERYONE:
            multicast.append(answer)
        seconds = perf_counter() - start
        for each in multicast:
            self._take(each)
        return seconds, answer

    def disconnect(self, order: bytes) -> None:
        if not _holds(self._take(order), Received, Nid.STATE_ORDER):
            raise RuntimeError("the answer was no state order")
        self._ask(Close(_CONTROL))

    def _ask(self, request: Request) -> None:
        self._transmit(self._stack.request(request, perf_counter()))

    def _take(self, frame: bytes) -> Sequence[StackOutput]:
        now = perf_counter()
        return self._transmit(self._stack.handle(Arrived(-1, frame, now), now))

    def _transmit(self, outputs: Sequence[StackOutput]) -> Sequence[StackOutput]:
        for output in outputs:
            if isinstance(output, Transmit):
                self._socket.sendto(output.frame, self.evc)
        return outputs

    def _await(self, kind: type, nid: int = 0) -> None:
        while True:
            frame = self._socket.recv(300)
            self.read_at = perf_counter()
            if _holds(self._take(frame), kind, nid):
                return


@contextmanager
def outside_stm(folder: Path) -> Iterator[OutsideStm]:
    """The on-board is `etcs-emu run`, with its metrics on and its trace in `folder`."""
    with socket.socket(type=socket.SOCK_DGRAM) as sock:
        sock.bind(("127.0.0.1", 0))
        sock.settimeout(20)
        evc, rig = free_port(socket.SOCK_DGRAM), folder / "rig.yaml"
        rig.write_text(_RIG.format(evc=evc, stm=sock.getsockname()[1]))
        with started(*EMULATOR, "run", rig, "--out", folder):
            yield OutsideStm(sock, evc)


def _message(*packets: Packet) -> Send:
    report = Packet(Nid.STATE_REPORT, {"NID_STMSTATE": State.PO})
    return Send(_CONTROL, stm.encode(stm.Message(9, (*packets, report))))


def _holds(outputs: Sequence[StackOutput], kind: type, nid: int) -> bool:
    return any(
        stm.decode(output.data).find(nid) if isinstance(output, Received) else True
        for output in outputs
        if isinstance(output, kind)
    )
