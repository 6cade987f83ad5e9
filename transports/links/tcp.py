"""Frames back to back on TCP connections, accepted or dialled."""

import contextlib
import errno
import itertools
import socket
from collections.abc import Mapping

import trio

from transports.links import Clock, Deliver, sockets
from transports.links.gate import Gate, undeclared
from transports.links.sockets import Resolved
from transports.service import Arrived, Connected, Disconnected, Dropped, Framer, FramingError

MAX_CONNECTIONS = 256
MAX_UNSENT_BYTES = 1024 * 1024
"""A peer that falls this far behind is hung up on."""
FRAMES_A_TURN = 2
"""Then the other sockets have theirs. A backlog of odometry must not keep the buses waiting."""

_DIAL_TIMEOUT = 3.0
_LINGER = 1.0  # closing a socket with unread data would reset it, and lose our last frames


class _Connection:
    def __init__(self, sock: socket.socket) -> None:
        self.socket = sock
        self.scope = trio.CancelScope()
        self.up = False
        self.unsent = bytearray()


class TcpLink:
    def __init__(
        self,
        listener: socket.socket | None,
        peers: Mapping[int, Resolved],
        framer: Framer,
        deliver: Deliver,
        clock: Clock,
        nursery: trio.Nursery,
        gate: Gate | None = None,
    ) -> None:
        self._gate = gate
        self._peers: Mapping[int, Resolved] = {}
        self._framer = framer
        self._deliver = deliver
        self._clock = clock
        self._nursery = nursery
        self._connections: dict[int, _Connection] = {}
        self._sockets = 0  # with those that linger after a hang-up
        self.readdress(peers)
        if listener:
            nursery.start_soon(self._accept, listener)

    def readdress(self, peers: Mapping[int, Resolved]) -> None:
        """Ends the connections to the peers that have moved."""
        for peer, before in self._peers.items():
            if peers[peer] != before and peer in self._connections:
                self._connections[peer].scope.cancel()
        self._peers = {peer: resolved for peer, resolved in peers.items() if resolved.is_known}
        if self._gate:
            self._gate.readdress(peers)

    def send(self, peer: int, frame: bytes) -> float:
        now = self._clock()
        connection = self._connections.get(peer)
        if connection is None or not connection.up:
            return now
        if connection.unsent:
            connection.unsent += frame
            if len(connection.unsent) > MAX_UNSENT_BYTES:
                connection.scope.cancel()
        elif rest := self._write(connection, frame):
            connection.unsent += rest
            self._nursery.start_soon(self._flush, connection)
        return now

    def dial(self, peer: int) -> None:
        if peer not in self._connections:
            try:
                self._start(peer, sockets.open_socket(self._peers[peer].family, socket.SOCK_STREAM))
            except (KeyError, OSError):  # it has no address yet, or we are out of file descriptors
                self._nursery.start_soon(self._fail, peer)

    def hang_up(self, peer: int) -> None:
        if connection := self._connections.pop(peer, None):
            connection.scope.relative_deadline = _LINGER if connection.up else 0
            with contextlib.suppress(OSError):
                connection.socket.shutdown(socket.SHUT_WR)

    def _start(self, peer: int, sock: socket.socket) -> None:
        connection = self._connections[peer] = _Connection(sock)
        self._sockets += 1
        self._nursery.start_soon(self._serve, peer, connection)

    async def _accept(self, listener: socket.socket) -> None:
        for peer in itertools.count(-1, -1):
            await trio.lowlevel.wait_readable(listener)
            try:
                sock, source = listener.accept()
            except OSError:
                await trio.sleep(0.1)  # out of file descriptors, most likely
                continue
            if self._gate and not self._gate.admits_host(source[0]):
                self._deliver(undeclared(source))
                sock.close()
            elif self._sockets >= MAX_CONNECTIONS:
                self._deliver(Dropped("too many connections"))
                sock.close()
            else:
                self._start(peer, sockets.prepare(sock))

    async def _fail(self, peer: int) -> None:
        if peer not in self._connections:
            self._deliver(Disconnected(peer))

    async def _serve(self, peer: int, connection: _Connection) -> None:
        try:
            with connection.scope:
                if peer < 0 or await self._connect(peer, connection.socket):
                    sockets.end_when_silent(connection.socket)
                    connection.up = True
                    self._tell(peer, connection, Connected(peer))
                    await self._read(peer, connection)
        finally:
            trio.lowlevel.notify_closing(connection.socket)
            connection.socket.close()
            self._sockets -= 1
        if self._connections.get(peer) is connection:
            del self._connections[peer]
            self._deliver(Disconnected(peer))

    async def _connect(self, peer: int, sock: socket.socket) -> bool:
        if sock.connect_ex(self._peers[peer].address) not in (0, errno.EINPROGRESS):
            return False
        with trio.move_on_after(_DIAL_TIMEOUT):
            await trio.lowlevel.wait_writable(sock)
        try:
            # Dialling a free local port can pick that very port as the source, and connect to itself.
            return bool(sock.getpeername() != sock.getsockname())
        except OSError:
            return False

    async def _read(self, peer: int, connection: _Connection) -> None:
        stream = b""
        while True:
            await trio.lowlevel.wait_readable(connection.socket)
            try:
                data, at, _ = sockets.read(connection.socket, self._clock)
            except BlockingIOError:
                continue
            except OSError:
                return
            if not data:
                return
            stream += data
            frames = 0
            try:
                while stream and (length := self._framer(stream)):
                    self._tell(peer, connection, Arrived(peer, stream[:length], at))
                    stream = stream[length:]
                    frames += 1
                    if frames % FRAMES_A_TURN == 0:
                        await trio.lowlevel.checkpoint()
            except FramingError as error:
                self._deliver(Dropped("unframeable stream", str(error)))
                return

    def _tell(self, peer: int, connection: _Connection, event: Arrived | Connected) -> None:
        if self._connections.get(peer) is connection:
            self._deliver(event)

    def _write(self, connection: _Connection, data: bytes) -> bytes:
        """Returns what the socket did not take."""
        try:
            return data[connection.socket.send(data) :]
        except BlockingIOError:
            return data
        except OSError:
            connection.scope.cancel()
            return b""

    async def _flush(self, connection: _Connection) -> None:
        with contextlib.suppress(trio.ClosedResourceError):
            while connection.unsent and connection.socket.fileno() >= 0:
                await trio.lowlevel.wait_writable(connection.socket)
                connection.unsent[:] = self._write(connection, bytes(connection.unsent))
