"""A real-time host's sockets: where its ports listen, where their peers are, and the links on them."""

import errno
import socket
import sys
from contextlib import ExitStack
from functools import partial

import trio

from emulator.errors import InputError
from emulator.hosts.directory import Directory
from emulator.hosts.plan import Carrier, Endpoint, LinkContext, NodePlan, Port, Transport, ports_in_use
from emulator.hosts.roll_call import RollCall
from transports.links import Clock, Deliver, Link, sockets
from transports.links.gate import Gate
from transports.links.sockets import ANY_FREE_PORT, Address, Resolved
from transports.links.tcp import TcpLink
from transports.links.tcp_bus import TcpBusLink
from transports.links.udp import UdpLink


def listen_error(what: object, address: Address, error: OSError) -> InputError:
    cause = "the port is in use" if error.errno == errno.EADDRINUSE else error.strerror or error
    return InputError(f"{what} cannot listen on {address}: {cause}")


def _allow_many_sockets() -> None:
    """Fifty trains need more than the usual 1024."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 10_000 if hard == resource.RLIM_INFINITY else min(hard, 10_000)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


class Wiring:
    """Binds its sockets when it is made."""

    def __init__(
        self, plans: list[NodePlan], transport: Transport, roll_call: RollCall | None, clock: Clock
    ) -> None:
        self.ports = ports_in_use(plans)
        self._plans = {plan.name: plan for plan in plans}
        self._transport = transport
        self._roll_call = roll_call
        self._elsewhere = roll_call.elsewhere if roll_call else ()
        self._clock = clock
        _allow_many_sockets()
        with ExitStack() as stack:
            self._sockets = {
                endpoint: stack.enter_context(self._listen(endpoint, port))
                for endpoint, port in self.ports.items()
                if (port.listens or self._is_udp(port)) and not port.link
            }
            self._doors = [
                stack.enter_context(self._open_door(door))
                for door in (roll_call.own_doors if roll_call else ())
                if not self._is_udp(self._port(door))
            ]
            self._directory = self._make_directory()
            self._close = stack.pop_all()

    def close(self) -> None:
        self._close.close()

    @property
    def addresses(self) -> dict[Endpoint, Address]:
        """Where the nodes listen."""
        listening = {
            endpoint: sock for endpoint, sock in self._sockets.items() if self.ports[endpoint].listens
        }
        return {endpoint: Address(*sock.getsockname()[:2]) for endpoint, sock in listening.items()}

    def link(self, endpoint: Endpoint, port: Port, deliver: Deliver, nursery: trio.Nursery) -> Link:
        if port.link:
            given = {peer: self._port(other).address for peer, other in port.peers.items()}
            return port.link(LinkContext(port.address, given, port.framer, deliver, self._clock, nursery))
        link = self._socket_link(endpoint, port, deliver, nursery)
        self._directory.on_change.append(lambda: link.readdress(self._peers(port)))
        return link

    def start_roll_call(self, nursery: trio.Nursery) -> None:
        if self._roll_call:
            for sock in self._doors:
                nursery.start_soon(self._roll_call.keep_door, sock)
            for door in self._roll_call.other_doors:
                nursery.start_soon(self._roll_call.keep_calling, door, self._directory)

    def _is_udp(self, port: Port) -> bool:
        return self._transport is Transport.UDP and port.carrier is not Carrier.STREAM

    def _listen(self, endpoint: Endpoint, port: Port) -> socket.socket:
        address = sockets.listening(port.address or ANY_FREE_PORT)
        given = [self._port(other).address for other in port.peers.values() if other not in self.ports]
        afar = next((other for other in given if other and not sockets.is_loopback(other.host)), None)
        if afar and port.listens and sockets.is_loopback(address.host):
            raise InputError(f"{endpoint} is on loopback, so it cannot talk to {afar}: give it an address")
        try:
            if not port.listens and any(map(self._may_move, port.peers.values())):
                address = sockets.source_towards_anywhere()
            elif afar and not port.listens:
                address = sockets.source_towards(afar)
            return sockets.listen(address, socket.SOCK_DGRAM if self._is_udp(port) else socket.SOCK_STREAM)
        except OSError as error:
            raise listen_error(endpoint, address, error) from None

    def _open_door(self, door: Endpoint) -> socket.socket:
        address = Address(*self._sockets[door].getsockname()[:2])
        try:
            return sockets.listen(address, socket.SOCK_DGRAM)
        except OSError as error:
            raise listen_error(f"the roll call of {door.node}", address, error) from None

    def _may_move(self, endpoint: Endpoint) -> Address | None:
        """Its address, if that is the name of another host."""
        address = self._port(endpoint).address if endpoint.node in self._elsewhere else None
        return address if address and sockets.is_name(address.host) else None

    def _make_directory(self) -> Directory:
        peers = [peer for port in self.ports.values() if not port.link for peer in port.peers.values()]
        peers += self._roll_call.other_doors if self._roll_call else ()
        named = {peer: address for peer in peers if (address := self._may_move(peer))}
        return Directory({peer: self._resolve(peer) for peer in peers if peer not in named}, named)

    def _port(self, endpoint: Endpoint) -> Port:
        return self._plans[endpoint.node].ports[endpoint.port]

    def _resolve(self, endpoint: Endpoint) -> Resolved:
        if sock := self._sockets.get(endpoint):
            return Resolved(sock.family, sock.getsockname())
        address = self._port(endpoint).address
        if address is None:
            raise InputError(
                f"{endpoint.node} does not run here, so it needs an address for `{endpoint.port}`"
            )
        try:
            return sockets.resolve(address)
        except OSError as error:
            raise InputError(f"{endpoint}: cannot resolve {address}: {error.strerror or error}") from None

    def _peers(self, port: Port) -> dict[int, Resolved]:
        return {peer: self._directory[other] for peer, other in port.peers.items()}

    def _socket_link(
        self, endpoint: Endpoint, port: Port, deliver: Deliver, nursery: trio.Nursery
    ) -> UdpLink | TcpBusLink | TcpLink:
        peers = self._peers(port)
        if self._is_udp(port):
            sock = self._sockets[endpoint]
            answer = partial(self._roll_call.answer, sock) if self._roll_call else None
            loose = [peer for peer, other in port.peers.items() if self._port(other).any_source_port]
            gate = Gate(peers, loose) if port.carrier is Carrier.BUS else None
            return UdpLink(sock, peers, deliver, self._clock, nursery, gate, answer)
        if port.carrier is Carrier.BUS:
            return TcpBusLink(self._sockets[endpoint], peers, deliver, self._clock, nursery)
        return TcpLink(self._sockets.get(endpoint), peers, port.framer, deliver, self._clock, nursery)
