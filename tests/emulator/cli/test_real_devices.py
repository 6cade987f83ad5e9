"""Our own nodes stand in for real devices, each in a process of its own."""

import json
import os
import pty
import re
import secrets
import socket
import sys
import time
from contextlib import ExitStack, contextmanager

import msgpack
import pytest
import yaml

from emulator.bench import presence
from emulator.bench.catalogue import select
from emulator.bench.jobs import jobs_for
from emulator.files.document import read_document
from emulator.files.shipped import CONFIGS
from emulator.rig.file import read_rig
from emulator.rig.on_board import EVC_PORTS
from tests.emulator.processes import free_port, started, wait_for
from tests.emulator.rigs import command, write

PORTS = {"evc": ["bus", *EVC_PORTS], "stm": ["bus", "power"], "rbc": ["radio"], "train": ["position"]}
PAIR = {"evc": {"kind": "evc"}, "lzb": {"kind": "stm", "nid_stm": 9}}


def placed(nodes):
    return {
        name: node | {port: free_port() for port in PORTS.get(node["kind"], ())}
        for name, node in nodes.items()
    }


def rig_file(path, nodes, real=None, without=(), transport="udp", **settings):
    if real:
        own = {key: value for key, value in nodes[real].items() if key not in without}
        nodes = nodes | {real: own | {"external": True} | settings}
    return write(
        path, yaml.safe_dump({"version": 1, "transport": transport, "nodes": nodes}, sort_keys=False)
    )


@contextmanager
def device(folder, nodes, name, transport="udp"):
    rig = rig_file(folder / f"{name}-alone.yaml", nodes, transport=transport)
    with started("run", rig, "--only", name, "--for", "300s", "--out", folder / name) as process:
        if nodes[name]["kind"] in PORTS:
            wait_for(process.stderr, "listening")
        yield process


def verdicts(folder):
    return [
        (run["verdict"], run["reason"]) for run in json.loads((folder / "results.json").read_text())["runs"]
    ]


def test_the_demonstration_runs_with_each_kind_of_node_swapped(tmp_path, monkeypatch):
    monkeypatch.setenv("ETCS_KMAC", secrets.token_hex(24))
    nodes = read_document(CONFIGS / "rigs" / "demonstration.yaml").content["nodes"]
    with ExitStack() as stack:
        rigs = {}
        for name in "evc", "lzb", "rbc", "balises":  # side by side, since each takes 40 s
            own = placed(nodes)
            stack.enter_context(device(tmp_path, own, name))
            rig = rig_file(tmp_path / f"{name}.yaml", own, real=name)
            rigs[name] = stack.enter_context(
                started("run", rig, "--for", "120s", "--out", tmp_path / f"no-{name}")
            )
        for name, process in rigs.items():
            output, log = process.communicate(timeout=150)
            trace = command("trace", tmp_path / f"no-{name}" / "trace.msgpack", "--node", "train").stdout
            assert "finished" in trace and "did not finish" not in output, (name, output[-2000:], log)
            assert process.returncode == ("BREAKS" in output)  # a busy machine may break a limit
            assert "nothing was heard" not in log


@pytest.mark.parametrize("name", ["evc", "lzb", "rbc", "balises"])
def test_a_run_warns_of_a_device_that_was_never_heard(tmp_path, monkeypatch, name):
    monkeypatch.setenv("ETCS_KMAC", secrets.token_hex(24))
    nodes = placed(read_document(CONFIGS / "rigs" / "demonstration.yaml").content["nodes"])
    rig = rig_file(tmp_path / "rig.yaml", nodes, real=name)
    result = command("run", rig, "--for", "0.3s", "--out", tmp_path)
    assert re.findall(r"nothing was heard from the real device (\w+)", result.stderr) == [name]


@pytest.mark.parametrize(
    ("name", "transport", "runs"),
    [("evc", "udp", ["076-4060300/1", "--run", "*L1-SB"]), ("lzb", "tcp", ["2a.3"])],
)
def test_a_device_is_reset_by_the_power_message(tmp_path, name, transport, runs):
    nodes = placed(PAIR)
    rig = rig_file(tmp_path / "rig.yaml", nodes, real=name, transport=transport)
    with device(tmp_path, nodes, name, transport):
        result = command("test", *runs, "--rig", rig, "--out", tmp_path)
    assert (result.exit_code, set(verdicts(tmp_path))) == (0, {("pass", "")})


SWITCH = """
    import socket, sys
    with socket.create_connection(("127.0.0.1", int(sys.argv[1]))) as supply:
        for word in sys.argv[2:]:
            supply.sendall(bytes.fromhex("02 00 70 00 00 00 07" if word == "on" else "02 00 70 00 00 00 0b"))
    open("called", "a").write(" ".join(sys.argv[2:]) + ";")
    """


@pytest.mark.parametrize(
    ("reset", "called"),
    [({"command": ["off", "on"]}, "off on;off on;"), ({"off": ["off"], "on": ["on"]}, "off;on;off;on;")],
)
def test_a_device_is_reset_by_commands(tmp_path, reset, called):
    nodes = placed(PAIR)
    switch = [sys.executable, write(tmp_path / "switch.py", SWITCH).name, nodes["lzb"]["power"]]
    reset = {key: switch + words for key, words in reset.items()}
    rig = rig_file(tmp_path / "rig.yaml", nodes, real="lzb", without=["power"], reset=reset)
    with device(tmp_path, nodes, "lzb"):
        command("test", "2a.3", "--rig", rig, "--out", tmp_path)
    assert (verdicts(tmp_path), (tmp_path / "called").read_text()) == ([("pass", "")] * 2, called)


def test_a_reset_command_that_fails_is_a_set_up_error(tmp_path):
    reset = {"command": [sys.executable, "-c", "exit('no such outlet')"]}
    rig = rig_file(tmp_path / "rig.yaml", placed(PAIR), real="lzb", reset=reset)
    result = command("test", "2a.3", "--rig", rig, "--out", tmp_path)
    assert (result.exit_code, result.stderr.endswith("ended with status 1: no such outlet\n")) == (2, True)


BY_HAND = """
    version: 1
    title: The driver selects shunting
    evc:
      steps:
        - {step: 1, driver: shunting, mark: selected}
        - {at: selected, expect: {JRU-1: {M_MODE: SH}}, within: 1 s}
        - {step: 2, expect: {display: {mode: SH}}, within: 1 s}
        - {step: 3, forbid: {display: {mode: TR}}, for: 0.1 s}
      end: {display: {level: L1}}
    """
ACTIONS = {
    "driver_id with value 1234": {"action": "driver_id", "value": "1234"},
    "level with level L1": {"action": "level", "level": "L1"},
    "shunting": {"action": "shunting"},
}


def questions(terminal):
    said = ""
    while True:
        try:
            said += os.read(terminal, 4096).decode()
        except OSError:
            return
        if said.lower().endswith("[y/n] "):
            yield said.splitlines()[-1]
            said = ""


@pytest.mark.parametrize(
    ("denied", "verdict", "reason"),
    [
        ("ever shown", "pass", "steps were the operator's, so times are not exact"),
        ("mode SH", "fail", "expected (mode SH); the operator did not see it"),
        ("nothing", "fail", "forbade (mode TR); the operator saw it"),
    ],
)
def test_an_operator_works_and_reads_a_dmi_that_has_no_port(tmp_path, denied, verdict, reason):
    nodes = placed(PAIR)
    rig = rig_file(tmp_path / "rig.yaml", nodes, real="evc", without=["dmi"])
    arguments = "test", write(tmp_path / "case.yaml", BY_HAND), "--rig", rig, "--out", tmp_path
    terminal, theirs = pty.openpty()
    with (
        device(tmp_path, nodes, "evc"),
        socket.create_connection(("127.0.0.1", nodes["evc"]["dmi"])) as dmi,
        started(*arguments, stdin=theirs, stderr=theirs) as bench,
    ):
        os.close(theirs)
        for question in questions(terminal):
            time.sleep(0.5)  # a person would not answer before the device has acted
            for words, action in ACTIONS.items():
                if f"take the action {words}." in question:
                    dmi.sendall(msgpack.packb(action))
            os.write(terminal, b"n\n" if denied in question else b"y\n")
        bench.wait()
    os.close(terminal)
    ((given, text),) = verdicts(tmp_path)
    assert reason in text
    assert given == verdict or text.startswith("the bench itself ran"), text


@pytest.mark.parametrize(
    ("case", "settings", "reason"),
    [
        ("2a.5", {"without": ["dmi"]}, "there is no terminal for an operator to work evc's dmi"),
        (
            "2a.5",
            {"without": ["power", "tiu1"]},
            "there is no terminal for an operator to work evc's power, tiu1",
        ),
        ("2a.3", {}, "the rig has no real stm to test"),
        ("2a.5", {"without": ["power"], "reset": "power"}, "the rig gives evc no address for: power"),
        ("2a.5", {"reset": "Operator"}, "there is no terminal for an operator to work evc's power"),
        ("2a.5", {"safety_levels": ["SL4", "sl2"]}, "the rig does not give evc the safety level SL0"),
        ("076-4060300/1", {"levels": ["L0", "L1", "L2", "LNTC"]}, "the rig does not give evc the level L3"),
        ("076-4060300/1", {"without": ["juridical"]}, "the rig gives evc no address for: juridical"),
        ("076-4060300/1", {}, "the rig has no rbc with a `radio` address for evc to call"),
        (
            "076-4060300/*",
            {"reset": {"command": "x"}},
            "the case needs evc to stay off, and its `reset` only restarts it",
        ),
    ],
)
def test_a_run_that_the_rig_cannot_do_is_skipped_with_the_reason(tmp_path, case, settings, reason):
    rig = read_rig(rig_file(tmp_path / "rig.yaml", placed(PAIR), real="evc", **settings))
    assert reason in {job.skipped for job in jobs_for(select([case]), rig)}


def test_no_virtual_node_passes_in_the_place_of_real_balises(tmp_path):
    nodes = PAIR | {"track": {"kind": "balise"}}
    rig = rig_file(tmp_path / "rig.yaml", nodes, real="track")
    assert "nothing was tested" in command("test", "2a.3", "--rig", rig, "--out", tmp_path).stderr
    assert set(verdicts(tmp_path)) == {("skipped", "the rig has no real stm to test")}


def test_behind_a_relay_the_bench_takes_the_relays_address():
    jobs = jobs_for(select(["2a.4"]), read_rig("relay"))
    assert {job.played: job.rig.nodes[job.played].bus.port for job in jobs} == {"lzb": 47179, "evc": 47102}


@pytest.mark.parametrize(
    ("name", "transport", "without", "port"),
    [("evc", "udp", [], "power"), ("lzb", "udp", ["power"], "bus"), ("lzb", "tcp", ["power"], "bus")],
)
def test_an_unreachable_device_is_one_error_that_names_its_address(tmp_path, name, transport, without, port):
    nodes = placed(PAIR)
    rig = rig_file(tmp_path / "rig.yaml", nodes, name, without, transport)
    result = command("test", "074-2-2", "--rig", rig, "--out", tmp_path)
    error = f"error: {name}.{port} cannot be reached at 127.0.0.1:{nodes[name][port]}: Connection refused\n"
    assert (result.exit_code, result.stderr) == (2, error)


def test_a_device_that_stays_silent_ends_the_campaign(tmp_path, monkeypatch):
    monkeypatch.setattr(presence, "SILENT_RUNS", 2)
    nodes = placed(PAIR)
    reset = {"command": [sys.executable, "-c", ""]}
    rig = rig_file(tmp_path / "rig.yaml", nodes, "lzb", ["power"], reset=reset)
    limits = write(tmp_path / "limits.csv", "FI002.Ts3,0.1 s")
    with socket.socket(type=socket.SOCK_DGRAM) as deaf:
        deaf.bind(("127.0.0.1", nodes["lzb"]["bus"]))
        result = command("test", "074-2-2", "--rig", rig, "--limits", limits, "--out", tmp_path)
    assert (result.exit_code, f"it should send to 127.0.0.1:{nodes['evc']['bus']}" in result.stderr) == (
        2,
        True,
    )


def test_two_campaigns_do_not_share_a_device(tmp_path):
    nodes = placed(PAIR)
    rig = rig_file(tmp_path / "rig.yaml", nodes, real="lzb")
    with (
        device(tmp_path, nodes, "lzb"),
        started("test", "074-2-2", "--rig", rig, "--out", tmp_path / "a") as first,
    ):
        wait_for(first.stderr, " runs")
        result = command("test", "2a.3", "--rig", rig, "--out", tmp_path / "b")
    assert (result.exit_code, "another campaign is testing lzb" in result.stderr) == (2, True)
