import errno
import socket
from itertools import groupby

import trio

from transports.links import sockets
from transports.links.tcp import FRAMES_A_TURN, TcpLink
from transports.plain import msgpack_length
from transports.service import Arrived, Connected, Disconnected


def test_a_peer_with_many_tiny_frames_does_not_hold_up_another():
    senders = []

    async def serve(listener):
        def deliver(event):
            if isinstance(event, Arrived):
                senders.append(event.peer)
            if len(senders) == 2000:
                nursery.cancel_scope.cancel()

        with trio.fail_after(30):
            async with trio.open_nursery() as nursery:
                TcpLink(listener, {}, msgpack_length, deliver, trio.current_time, nursery)

    with (
        sockets.listen(sockets.ANY_FREE_PORT, socket.SOCK_STREAM) as listener,
        socket.create_connection(listener.getsockname()) as one,
        socket.create_connection(listener.getsockname()) as other,
    ):
        for peer in one, other:
            peer.sendall(bytes(1000))
        trio.run(serve, listener)
    assert max(len(list(turn)) for _, turn in groupby(senders)) <= 10 * FRAMES_A_TURN


def test_a_call_without_a_free_file_descriptor_fails_like_any_other(monkeypatch):
    def exhausted(family, kind):
        raise OSError(errno.EMFILE, "Too many open files")

    async def call():
        send, events = trio.open_memory_channel(1)
        async with trio.open_nursery() as nursery:
            peers = {0: sockets.Resolved(socket.AF_INET, ("127.0.0.1", 1))}
            TcpLink(None, peers, msgpack_length, send.send_nowait, trio.current_time, nursery).dial(0)
        return events.receive_nowait()

    monkeypatch.setattr(sockets, "open_socket", exhausted)
    assert trio.run(call) == Disconnected(0)


def test_a_peer_that_moves_is_hung_up_on_and_dialled_at_its_new_address():
    async def follow(old, new):
        send, events = trio.open_memory_channel(10)
        with trio.fail_after(30):
            async with trio.open_nursery() as nursery:
                nowhere = {0: sockets.unresolved(sockets.Address("rbc.test", 1))}
                link = TcpLink(None, nowhere, msgpack_length, send.send_nowait, trio.current_time, nursery)
                link.dial(0)
                assert await events.receive() == Disconnected(0)
                for listener in old, new:
                    link.readdress({0: sockets.Resolved(listener.family, listener.getsockname())})
                    if listener is new:
                        assert await events.receive() == Disconnected(0)
                    link.dial(0)
                    assert await events.receive() == Connected(0)
                new.accept()[0].close()
                nursery.cancel_scope.cancel()

    with (
        sockets.listen(sockets.ANY_FREE_PORT, socket.SOCK_STREAM) as old,
        sockets.listen(sockets.ANY_FREE_PORT, socket.SOCK_STREAM) as new,
    ):
        trio.run(follow, old, new)
