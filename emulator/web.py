"""Serves HTTP beside a running rig, in threads, so that no caller can hold the rig up."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from socketserver import ThreadingMixIn
from typing import Any
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer
from wsgiref.types import WSGIApplication

from emulator.hosts.wiring import listen_error
from transports.links.sockets import Address, resolve

MAX_CALLERS = 64
"""At one time. Each has a thread, and any more are hung up on."""
_GLANCE = 0.25


@contextmanager
def serve_http(what: str, application: WSGIApplication, address: Address) -> Iterator[Address]:
    try:
        server = _Server(address, application)
    except OSError as error:
        raise listen_error(what, address, error) from None
    with server:
        threading.Thread(target=server.serve_forever, args=(_GLANCE,), daemon=True).start()
        try:
            yield Address(address.host, server.server_port)
        finally:
            server.shutdown()


class _Handler(WSGIRequestHandler):
    timeout = 10

    def log_message(self, format: str, *args: Any) -> None:
        """A call is no news."""


class _Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True
    request_queue_size = MAX_CALLERS

    def __init__(self, address: Address, application: WSGIApplication) -> None:
        self._places = threading.Semaphore(MAX_CALLERS)
        self.address_family, where = resolve(address)
        super().__init__(where, _Handler)
        self.set_app(application)

    def server_bind(self) -> None:
        """Without the name look-up that HTTPServer adds."""
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self.socket.bind(self.server_address)
        self.server_name, self.server_port = self.socket.getsockname()[:2]
        self.setup_environ()

    def verify_request(self, request: Any, client_address: Any) -> bool:
        return self._places.acquire(blocking=False)

    def finish_request(self, request: Any, client_address: Any) -> None:
        try:
            super().finish_request(request, client_address)
        finally:
            self._places.release()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A caller that goes away is no news."""
