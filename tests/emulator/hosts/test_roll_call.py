"""Hosts in threads of this process, on loopback. Names come from a table, and no name server is asked."""

import socket
import threading
import time
from contextlib import ExitStack, contextmanager

import pytest

from emulator.rig.file import read_rig
from emulator.running import RunningRig
from tests.emulator.processes import free_port
from tests.emulator.rigs import command, write
from transports import fdl
from transports.links.udp import ROLL_CALL
from transports.service import Arrived, Dropped, Opened


@pytest.fixture
def names(monkeypatch):
    table, real = {}, socket.getaddrinfo

    def look_up(host, *rest, **options):
        if isinstance(host, str) and host.endswith(".test"):
            if host not in table:
                raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
            host = table[host]
        return real(host, *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    return table


def until(condition):
    deadline = time.monotonic() + 40
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def host(path, *only):
    with RunningRig(read_rig(path), only=only) as running:
        running.seen = []
        running.observers.append(lambda node, entries: running.seen.extend(each for *_, each in entries))
        thread = threading.Thread(target=running.run, args=(120,))
        thread.start()
        try:
            yield running
        finally:
            running.stop()
            thread.join()


def connected(running):
    return any(isinstance(event, Opened) for event in running.seen)


def pair(folder, evc, lzb, transport="udp"):
    nodes = f"{{evc: {{kind: evc, bus: {evc}}}, lzb: {{kind: stm, nid_stm: 9, bus: {lzb}}}}}"
    return write(folder / "rig.yaml", f"version: 1\ntransport: {transport}\nnodes: {nodes}")


def with_journey(folder, more=""):
    ports = ("power", "tiu1", "tiu2", "tiu4", "odometry", "dmi", "balise")
    text = f"""
        version: 1
        nodes:
          evc: {{kind: evc, {", ".join(f"{port}: {free_port()}" for port in ports)}{more}}}
          train: {{kind: train, position: {free_port()}, journey: [{{wait: 0.1 s}}]}}
          balises: {{kind: balise, line: demonstration{more}}}
        """
    return write(folder / "rig.yaml", text)


@pytest.mark.parametrize("transport", ["udp", "tcp"])
def test_a_name_is_waited_for_and_the_gate_follows_it(tmp_path, names, transport):
    bus, port = free_port(), free_port()
    path = pair(tmp_path, bus, f"'lzb.test:{port}'", transport)
    path.write_text(path.read_text().replace(f"bus: {bus}", f"bus: {{at: {bus}, listen: 'evc.test:{bus}'}}"))
    names["evc.test"] = "127.0.0.1"
    kind = socket.SOCK_DGRAM if transport == "udp" else socket.SOCK_STREAM

    def admits(source):
        evc.seen.clear()
        with socket.socket(type=kind) as sock:
            sock.bind((source, port if transport == "udp" else 0))
            sock.connect(("127.0.0.1", bus))
            sock.send(fdl.encode(2, 79, 1, b""))
            until(lambda: any(isinstance(event, Dropped) for event in evc.seen))
        return any(isinstance(event, Arrived) for event in evc.seen)

    with host(path, "evc") as evc:
        assert (evc.waiting.missing, admits("127.0.0.2")) == (["lzb"], False)
        names["lzb.test"] = "127.0.0.2"
        until(lambda: admits("127.0.0.2"))
        names["lzb.test"] = "127.0.0.3"
        until(lambda: admits("127.0.0.3"))
        assert not admits("127.0.0.2")
        with host(path, "lzb"):
            until(lambda: not evc.waiting.missing)


def test_a_journey_starts_when_every_host_is_there_even_one_without_an_address(tmp_path):
    path = with_journey(tmp_path)
    with host(path, "train") as train, host(path, "evc"):
        until(lambda: train.waiting.missing == ["balises"])
        assert (train.waiting.held, train.seen) == (["train"], [])
        with host(path, "balises"):
            until(lambda: not train.unfinished)
    assert train.failures == {}


def test_nobody_waits_for_a_real_device(tmp_path):
    with RunningRig(read_rig(with_journey(tmp_path, ", external: true")), only=["train"]) as running:
        assert (running.waiting.missing, running.waiting.held) == ([], [])


def test_a_journey_that_never_started_is_no_success(tmp_path):
    result = command("run", with_journey(tmp_path), "--only", "train", "--for", "0.5s", "--out", tmp_path)
    assert result.exit_code == 1
    assert "waiting for evc, balises" in result.stderr
    assert "train did not finish its journey: it was still waiting for evc, balises" in result.stdout


def test_an_stm_owes_no_start_up_until_its_on_board_is_there(tmp_path):
    limits = write(tmp_path / "limits.yaml", "FI002: {Ts3: 100 ms}")
    path = pair(tmp_path, free_port(), free_port())
    arguments = "--only", "lzb", "--limits", limits, "--out", tmp_path
    assert command("run", path, *arguments, "--for", "1s").exit_code == 0
    with host(path, "evc"):
        assert "FI002.Ts3 no answer" in command("run", path, *arguments, "--for", "2s").stdout


def test_hosts_meet_on_ipv6(tmp_path):
    if not socket.has_dualstack_ipv6():
        pytest.skip("there is no IPv6")
    path = pair(tmp_path, f"'[::1]:{free_port()}'", f"'[::1]:{free_port()}'")
    with host(path, "lzb") as lzb, host(path, "evc") as evc:
        until(lambda: connected(evc) and not evc.waiting.missing and not lzb.waiting.missing)


@pytest.mark.parametrize("transport", ["udp", "tcp"])
def test_only_a_call_for_a_node_that_runs_here_is_answered(tmp_path, transport):
    port = free_port()
    with ExitStack() as stack:
        evc = stack.enter_context(host(pair(tmp_path, port, free_port(), transport), "evc"))
        sock = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        sock.settimeout(30)
        for rest in b"", b" ?", b" ? lzb", b" ! lzb", b"x ? evc", b" ? \xff" * 900, b" ? evc lzb \xff":
            sock.sendto(ROLL_CALL + rest, ("127.0.0.1", port))
        assert sock.recv(100) == ROLL_CALL + b" ! evc"
        assert evc.waiting.missing == ["lzb"]


def test_a_port_that_listens_on_ipv6_serves_a_host_on_ipv4(tmp_path):
    if not socket.has_dualstack_ipv6():
        pytest.skip("there is no IPv6")
    port = free_port()
    path = pair(tmp_path, free_port(), f"{{at: {port}, listen: '[::]:{port}'}}")
    with host(path, "lzb") as lzb, host(path, "evc") as evc:
        until(lambda: connected(evc) and not evc.waiting.missing and not lzb.waiting.missing)
