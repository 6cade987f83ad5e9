"""One frame a datagram."""

import socket
from collections.abc import Callable, Mapping
from typing import Any

import trio

from transports.links import ANONYMOUS, Clock, Deliver, sockets
from transports.links.gate import Gate, undeclared
from transports.links.sockets import MAPPED, Resolved
from transports.service import EVERYONE, Arrived, Connected

ROLL_CALL = b"etcs-emu-roll-call/1"
"""Starts a datagram from one host to another, which no stack sees."""

_DATAGRAMS_A_TURN = 64  # a busy host must still empty a socket before its connections time out


class UdpLink:
    def __init__(
        self,
        sock: socket.socket,
        peers: Mapping[int, Resolved],
        deliver: Deliver,
        clock: Clock,
        nursery: trio.Nursery,
        gate: Gate | None = None,
        on_roll_call: Callable[[bytes, Any], None] | None = None,
    ) -> None:
        self._on_roll_call = on_roll_call
        self._gate = gate
        self._socket = sock
        self._deliver = deliver
        self._clock = clock
        self._nursery = nursery
        self.readdress(peers)
        nursery.start_soon(self._read)

    def readdress(self, peers: Mapping[int, Resolved]) -> None:
        known = {peer: self._destination(resolved) for peer, resolved in peers.items() if resolved.is_known}
        self._addresses = {peer: [address] for peer, address in known.items()}
        self._addresses[EVERYONE] = list(dict.fromkeys(known.values()))
        if self._gate:
            self._gate.readdress(peers)

    def send(self, peer: int, frame: bytes) -> float:
        now = self._clock()
        for address in self._addresses.get(peer, ()):
            try:
                self._socket.sendto(frame, address)
            except OSError:
                continue
        return now

    def dial(self, peer: int) -> None:
        self._nursery.start_soon(self._connect, peer)

    def hang_up(self, peer: int) -> None:
        """There is no connection to end."""

    def _destination(self, peer: Resolved) -> Any:
        if (self._socket.family, peer.family) == (socket.AF_INET6, socket.AF_INET):
            return MAPPED + peer.address[0], peer.address[1]
        return peer.address

    async def _connect(self, peer: int) -> None:
        self._deliver(Connected(peer))

    async def _read(self) -> None:
        while True:
            await trio.lowlevel.wait_readable(self._socket)
            for _ in range(_DATAGRAMS_A_TURN):
                try:
                    datagram = sockets.read(self._socket, self._clock)
                except OSError:
                    break
                self._take(*datagram)

    def _take(self, frame: bytes, at: float, source: Any) -> None:
        if frame.startswith(ROLL_CALL):
            if self._on_roll_call:
                self._on_roll_call(frame, source)
        elif self._gate is None or self._gate.admits(source, frame):
            self._deliver(Arrived(ANONYMOUS, frame, at))
        else:
            self._deliver(undeclared(source))
