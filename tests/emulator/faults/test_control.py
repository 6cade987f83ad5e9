import http.client

import pytest

from emulator.errors import InputError
from emulator.faults import injector
from emulator.faults.control import TOKEN_VARIABLE, serve
from emulator.hosts.plan import Transport
from emulator.rig.file import read_rig
from emulator.running import RunningRig
from tests.emulator.rigs import command
from transports.links.sockets import ANY_FREE_PORT, Address

TOKEN = "a secret long enough"


@pytest.fixture
def running():
    with RunningRig(read_rig("demonstration"), Transport.SIM, with_faults=True) as running:
        yield running


def status(address, method="POST", body=b"{}", path="/faults", **headers):
    connection = http.client.HTTPConnection(*address, timeout=10)
    try:
        connection.request(method, path, body, headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_faults_are_injected_listed_and_cleared(running):
    with serve(running, ANY_FREE_PORT, "") as address:
        assert command("fault", "--control", address, "partition", "between=evc,rbc").exit_code == 0
        assert command("fault", "--control", address, "crash=lzb").exit_code == 0
        running.run(1)
        assert command("fault", "--control", address).stdout == "partition, between evc rbc\ncrash lzb\n"
        command("fault", "--control", address, "--clear")
        running.run(60)
        assert command("fault", "--control", address).stdout == "No fault is on.\n"
    assert running.failures == {}


def test_a_mistake_comes_back_in_words(running):
    with serve(running, ANY_FREE_PORT, "") as address:
        result = command("fault", "--control", address, "crash=lzp")
    assert (result.exit_code, result.stderr) == (
        2,
        "error: crash: no node is called lzp; did you mean lzb?\n",
    )


def test_faults_that_are_over_leave_room_for_new_ones(running, monkeypatch):
    monkeypatch.setattr(injector, "MAX_FAULTS", 1)
    running.inject({"loss": "1%", "for": "2 s"})
    running.run(1)
    with pytest.raises(InputError, match="already 1 faults"):
        running.inject({"loss": "2%"})
    running.run(3)
    running.inject({"loss": "2%"})


def test_beyond_loopback_it_does_not_start_without_a_token(running):
    with pytest.raises(InputError, match=TOKEN_VARIABLE), serve(running, Address("0.0.0.0", 0), "short"):
        pass


def test_with_a_token_every_call_needs_it(running, monkeypatch):
    with serve(running, ANY_FREE_PORT, TOKEN) as address:
        assert {
            status(address, method, Authorization="Bearer no") for method in ("GET", "POST", "DELETE")
        } == {401}
        monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
        assert command("fault", "--control", address, "freeze=lzb").exit_code == 0


def test_web_pages_and_bad_requests_are_refused(running):
    with serve(running, ANY_FREE_PORT, "") as address:
        assert status(address, Origin="http://page.invalid") == status(address, Host="page.invalid:80") == 403
        assert status(address, path="/") == 404
        assert status(address, body=b"", **{"Content-Length": "5000"}) == 413
        assert {status(address, body=body) for body in (b"[" * 4000, b"\xff", b"[]", b"{}")} == {400}
    running.run(1)
    assert running.faults() == []
