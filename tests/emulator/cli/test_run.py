import re
import signal
import socket
import urllib.request

import pytest

from tests.emulator.cli.foreign_stm import ForeignStm
from tests.emulator.processes import free_port, started, wait_for
from tests.emulator.rigs import command, write

TWO_STMS = """
    version: 1
    transport: sim
    nodes:
      evc: {kind: evc}
      lzb: {kind: stm, nid_stm: 9}
      pzb: {kind: stm, nid_stm: 6, safety_level: SL0, response_times: {request: 200 ms}}
    """


def test_a_rig_starts_its_stms_up_and_shows_states_delays_and_the_trace(tmp_path):
    result = command("run", write(tmp_path / "rig.yaml", TWO_STMS), "--for", "10s", "--out", tmp_path)
    assert result.exit_code == 0
    for text in (
        "evc  mode SB",
        "pzb  state CO",
        "lzb  connections JD DMI1 CONTROL TIU BIU",
        "simulated times",
    ):
        assert text in result.stdout
    assert "FI002.Ts19 200." in result.stdout
    assert "\x1b" not in result.stdout
    assert "rig.yaml --for 10s" in (tmp_path / "report.html").read_text()
    assert result.stdout.endswith(f"Trace: {tmp_path / 'trace.msgpack'}\n")


def test_eight_stms_share_a_bus(tmp_path):
    nodes = "".join(f"  s{n}: {{kind: stm, nid_stm: {n}}}\n" for n in range(8))
    rig = write(tmp_path / "rig.yaml", f"version: 1\ntransport: sim\nnodes:\n  evc: {{kind: evc}}\n{nodes}")
    result = command("run", rig, "--for", "40", "--out", tmp_path)
    assert (result.exit_code, result.stdout.count("  state CO\n"), "warning" in result.stderr) == (
        0,
        8,
        False,
    )


def test_a_broken_limit_gives_exit_status_1(tmp_path):
    limits = write(tmp_path / "limits.yaml", "FI002: {Ts19: 100 ms}")
    result = command(
        "run", write(tmp_path / "rig.yaml", TWO_STMS), "--for", "5s", "--limits", limits, "--out", tmp_path
    )
    assert result.exit_code == 1
    assert "BREAKS its limit of 100 ms" in result.stdout


def test_the_delay_table_says_that_its_node_is_the_worst_one(tmp_path):
    result = command("run", write(tmp_path / "rig.yaml", TWO_STMS), "--for", "5s", "--out", tmp_path)
    assert re.search(r"Count +Worst +Worst node", result.stdout)
    assert re.search(r"FI002.Ts19 +2 +200\S* ms +pzb", result.stdout)


def test_a_port_in_use_is_named(tmp_path):
    with socket.socket(type=socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        rig = write(tmp_path / "rig.yaml", f"version: 1\nnodes: {{evc: {{kind: evc, bus: '{address}'}}}}")
        result = command("run", rig, "--out", tmp_path)
    assert (result.exit_code, result.stderr) == (
        2,
        f"error: evc.bus cannot listen on {address}: the port is in use\n",
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--only", "evc", "lzp", "--transport", "udp"], "no node lzp; did you mean lzb?"),
        (["--only", "evc", "--transport", "udp"], "lzb does not run here, so it needs an address for `bus`"),
        (["--for", "soon"], "not a quantity"),
    ],
)
def test_an_unusable_option_gives_exit_status_2(tmp_path, arguments, message):
    result = command("run", write(tmp_path / "rig.yaml", TWO_STMS), *arguments, "--out", tmp_path)
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.mark.parametrize(("transport", "stop"), [("udp", signal.SIGINT), ("tcp", signal.SIGTERM)])
def test_a_foreign_stm_starts_up_is_measured_and_a_signal_ends_the_run_cleanly(tmp_path, transport, stop):
    kind = socket.SOCK_DGRAM if transport == "udp" else socket.SOCK_STREAM
    with socket.socket(type=kind) as sock:
        sock.bind(("127.0.0.1", 0))
        sock.settimeout(30)
        evc = ("127.0.0.1", free_port(kind))
        text = f"""
            version: 1
            transport: {transport}
            metrics: 127.0.0.1:0
            nodes:
              evc:
                kind: evc
                bus: 127.0.0.1:{evc[1]}
              lzb:
                kind: stm
                nid_stm: 9
                safety_level: SL4
                external: true
                bus: 127.0.0.1:{sock.getsockname()[1]}
            """
        with started("run", write(tmp_path / "rig.yaml", text), "--out", tmp_path) as process:
            url = wait_for(process.stderr, "serving metrics").split("url=")[1].strip()
            if transport == "udp":
                answers = ForeignStm(lambda: sock.recv(300), lambda frame: sock.sendto(frame, evc)).start_up()
            else:
                sock.listen()
                with sock.accept()[0] as connection:
                    connection.settimeout(30)
                    answers = ForeignStm(lambda: connection.recv(300), connection.sendall).start_up()
            wait_for(process.stdout, "FI002.Ts20")
            metrics = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url).read().decode()
            process.send_signal(stop)
            output, log = process.communicate(timeout=30)

    assert answers == ("0000010000000000", "0000110", "0010")  # version 4.0; level 0 and SB; CO
    assert 'etcs_delay_seconds_count{delay="FI002.Ts16",node="evc"} 1.0' in metrics
    assert 'etcs_delay_seconds_count{delay="FI002.Ts19",node="lzb"} 1.0' in metrics
    assert 'etcs_delay_limit_seconds{delay="FI002.Ts9",node="evc"} 1.5' in metrics
    assert 'etcs_delay_violations_total{delay="FI002.Ts9",node="evc"} 0.0' in metrics
    assert all(line.startswith(("#", "etcs_")) for line in metrics.splitlines())
    assert ("Trace:" in output, "Traceback" in log, process.returncode) == (
        True,
        False,
        int("broken" in output),
    )
    assert "nothing was heard" not in log
    trace = command("trace", tmp_path / "trace.msgpack")
    assert ("STM-14  NID_STMSTATEORDER 2 CO" in trace.stdout, trace.stderr) == (True, "")
