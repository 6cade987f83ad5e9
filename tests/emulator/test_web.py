import socket
from contextlib import suppress

from emulator import web
from tests.servers import poll
from transports.links.sockets import ANY_FREE_PORT


def greet(request, start):
    start("200 OK", [])
    return [b"hello"]


def test_a_caller_too_many_is_hung_up_on_until_another_has_left(monkeypatch):
    def is_refused():
        with socket.create_connection(address, 30) as caller, suppress(ConnectionError):
            caller.sendall(b"GET / HTTP/1.0\r\n\r\n")
            return not caller.recv(100)
        return True

    monkeypatch.setattr(web, "MAX_CALLERS", 1)
    with web.serve_http("a greeting", greet, ANY_FREE_PORT) as address:
        with socket.create_connection(address, 30):
            assert is_refused()
        assert not poll(is_refused)
