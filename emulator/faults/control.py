"""The HTTP API that injects faults into a running rig."""

import hmac
import json
from collections.abc import Iterable
from contextlib import AbstractContextManager
from http import HTTPStatus
from typing import Protocol
from wsgiref.types import StartResponse, WSGIEnvironment

from emulator.errors import InputError
from emulator.faults.fault import Fault, read_fault
from emulator.web import serve_http
from transports.links.sockets import Address, is_loopback

TOKEN_VARIABLE = "ETCS_CONTROL_TOKEN"
MAX_BODY_BYTES = 4096

_MIN_TOKEN_LENGTH = 16

_Answer = tuple[HTTPStatus, dict[str, object]]


class Target(Protocol):
    def inject(self, fault: Fault) -> None: ...

    def clear_faults(self) -> None: ...

    def faults(self) -> list[str]: ...


def serve(target: Target, address: Address, token: str) -> AbstractContextManager[Address]:
    if not is_loopback(address.host) and len(token) < _MIN_TOKEN_LENGTH:
        problem = f"set {TOKEN_VARIABLE} to a secret of {_MIN_TOKEN_LENGTH} characters or more"
        raise InputError(f"the control API would listen on {address}, beyond loopback: {problem}")

    def application(request: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        status, content = _refusal(request, token) or _obey(request, target)
        start(f"{status.value} {status.phrase}", [("Content-Type", "application/json")])
        return [json.dumps(content).encode()]

    return serve_http("the control API", application, address)


def _refusal(request: WSGIEnvironment, token: str) -> _Answer | None:
    given = request.get("HTTP_AUTHORIZATION", "")
    host = request.get("HTTP_HOST", "").rpartition(":")[0].strip("[]")
    if token and not hmac.compare_digest(given.encode(), f"Bearer {token}".encode()):
        return HTTPStatus.UNAUTHORIZED, {"error": f"wrong or missing token: see {TOKEN_VARIABLE}"}
    if not token and ("HTTP_ORIGIN" in request or not is_loopback(host)):
        return HTTPStatus.FORBIDDEN, {"error": "a web page may not call this"}
    if request["PATH_INFO"] != "/faults":
        return HTTPStatus.NOT_FOUND, {"error": "there is only /faults"}
    return None


def _obey(request: WSGIEnvironment, target: Target) -> _Answer:
    match request["REQUEST_METHOD"]:
        case "GET":
            return HTTPStatus.OK, {"faults": target.faults()}
        case "DELETE":
            target.clear_faults()
            return HTTPStatus.ACCEPTED, {}
        case "POST":
            return _inject(request, target)
    return HTTPStatus.NOT_IMPLEMENTED, {"error": "there are only GET, POST and DELETE"}


def _inject(request: WSGIEnvironment, target: Target) -> _Answer:
    length = request.get("CONTENT_LENGTH", "")
    if not (length.isascii() and length.isdigit() and len(length) < 9 and int(length) <= MAX_BODY_BYTES):
        return HTTPStatus.REQUEST_ENTITY_TOO_LARGE, {"error": f"send up to {MAX_BODY_BYTES} bytes"}
    try:
        content = json.loads(request["wsgi.input"].read(int(length)))
        if not isinstance(content, dict):
            raise InputError("a fault is a JSON object")
        fault = read_fault(content)
        target.inject(fault)
    except (ValueError, RecursionError, OSError, InputError) as error:
        return HTTPStatus.BAD_REQUEST, {"error": str(error)}
    return HTTPStatus.ACCEPTED, {"fault": str(fault)}
