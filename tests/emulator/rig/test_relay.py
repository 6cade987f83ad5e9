import signal
import socket
import urllib.request
from contextlib import ExitStack

import pytest

from emulator import RunningRig, Transport, read_rig
from emulator.errors import InputError
from tests.emulator.capture.captures import ONE_STM, delays, records
from tests.emulator.processes import free_port, started, wait_for
from tests.emulator.rigs import command, write
from transports import fdl

RELAYED = ONE_STM + "  relay: {kind: relay}\n    "


def rig_on_sockets(path, transport, ports, external):
    evc, lzb, evc_bus, bus = ports
    text = f"""
        version: 1
        transport: {transport}
        nodes:
          evc: {{kind: evc, bus: {evc}, external: {external}}}
          lzb:
            {{kind: stm, nid_stm: 9, bus: {lzb}, external: {external}, response_times: {{request: 200 ms}}}}
          relay: {{kind: relay, evc_bus: {evc_bus}, bus: {bus}}}
        """
    return write(path, text)


def socket_kind(transport):
    return socket.SOCK_DGRAM if transport == "udp" else socket.SOCK_STREAM


def test_one_line_puts_a_relay_in_a_rig_and_no_delay_is_measured_twice(tmp_path):
    measured = []
    for text in ONE_STM, RELAYED:
        assert (
            command("run", write(tmp_path / "rig.yaml", text), "--for", "5s", "--out", tmp_path).exit_code
            == 0
        )
        found, _ = records(tmp_path / "trace.msgpack")
        measured.append([name for name, _ in delays(found)])
    assert measured[0] == measured[1]
    passed = {
        kind: [e["frame"] for e in found if (e["node"], e["kind"]) == ("relay", kind)]
        for kind in ("rx", "tx")
    }
    assert passed["rx"] == passed["tx"] != []


def test_the_relay_tells_of_a_wrong_crc_and_leaves_the_reaction_to_the_receiver(tmp_path):
    faults = "faults: [{corrupt: 100%, from: lzb, to: relay, only: STM-13, count: 1}]\n"
    command("run", write(tmp_path / "rig.yaml", RELAYED + faults), "--for", "6s", "--out", tmp_path)
    text = command("trace", tmp_path / "trace.msgpack").stdout
    assert "relay.bus  dropped  wrong CRC: passed on" in text
    assert "evc.bus  dropped  wrong CRC" in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RELAYED + "  second: {kind: relay}\n", "already has the relay relay"),
        (RELAYED + "faults: [{loss: 5%, from: lzb, to: evc}]\n", "lzb and evc are linked through relay"),
        (RELAYED.replace("kind: evc", "kind: evc, external: true, bus: 1"), "needs an address for `evc_bus`"),
        ("version: 1\nnodes: {evc: {kind: evc}, relay: {kind: relay}}", "evc has no STMs"),
    ],
)
def test_a_rig_that_cannot_work_is_refused(tmp_path, text, message):
    result = command("check", write(tmp_path / "rig.yaml", text))
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.mark.parametrize("ends", [{"from": "lzb", "to": "evc"}, {"between": ["evc", "lzb"]}])
def test_a_live_fault_that_names_both_ends_of_a_relayed_link_is_refused(tmp_path, ends):
    with RunningRig(read_rig(write(tmp_path / "rig.yaml", RELAYED)), Transport.SIM, with_faults=True) as rig:
        rig.inject({"loss": "5%", "from": "lzb", "to": "relay"})
        with pytest.raises(InputError, match="are linked through relay"):
            rig.inject({"loss": "5%", **ends})


@pytest.mark.parametrize("transport", ["udp", "tcp"])
def test_two_devices_start_up_through_it_and_both_are_shown_measured_and_faulted(tmp_path, transport):
    ports = [free_port(socket_kind(transport)) for _ in range(4)]
    devices = rig_on_sockets(tmp_path / "devices.yaml", transport, ports, external=False)
    rig = rig_on_sockets(tmp_path / "rig.yaml", transport, ports, external=True)
    rig.write_text(rig.read_text() + "faults: [{delay: 300 ms, from: relay, to: evc, only: STM-13}]\n")
    with ExitStack() as stack:
        relay = stack.enter_context(started("run", rig, "--metrics", "127.0.0.1:0", "--out", tmp_path))
        for name in "evc", "lzb":
            stack.enter_context(started("run", devices, "--only", name, "--out", tmp_path / name))
        url = wait_for(relay.stderr, "serving metrics").split("url=")[1].strip()
        wait_for(relay.stdout, "evc  mode SB")
        wait_for(relay.stdout, "lzb  state CO")
        metrics = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url).read().decode()
        relay.send_signal(signal.SIGTERM)
        _, log = relay.communicate(timeout=30)

    assert ("dropped" in log, "nothing was heard" in log, "Traceback" in log) == (False, False, False)
    assert 'etcs_delay_seconds_count{delay="FI002.Ts16",node="evc"} 1.0' in metrics
    assert 'etcs_delay_seconds_count{delay="FI002.Ts19",node="lzb"} 1.0' in metrics
    found, _ = records(tmp_path / "trace.msgpack")
    measured = dict(delays(found))
    assert (measured["FI002.Ts19"] > 0.19, measured["FI002.Ts16"] > 0.29) == (True, True)
    assert {each["node"] for each in found if each["kind"] == "opened"} == {"evc", "lzb"}


@pytest.mark.parametrize("transport", ["udp", "tcp"])
def test_malformed_frames_pass_unchanged_in_both_directions(tmp_path, transport):
    kind = socket_kind(transport)
    with ExitStack() as stack:
        ends = [stack.enter_context(socket.socket(type=kind)) for _ in range(2)]
        for end in ends:
            end.bind(("127.0.0.1", 0))
            end.settimeout(30)
        relay_ports = [free_port(kind), free_port(kind)]
        ports = [end.getsockname()[1] for end in ends] + relay_ports
        rig = rig_on_sockets(tmp_path / "rig.yaml", transport, ports, external=True)
        relay = stack.enter_context(started("run", rig, "--out", tmp_path))
        wait_for(relay.stderr, "listening")
        if transport == "tcp":
            ends[1].listen()
        for side, stations in enumerate(((79, 2), (2, 79))):
            good = fdl.encode(*stations, 33, b"no telegram")
            frames = [good[:-2] + b"\0\x16", b"not a frame", fdl.encode(99, 98, 1, b""), good]
            if transport == "udp":
                for frame in frames:
                    ends[side].sendto(frame, ("127.0.0.1", relay_ports[side]))
                assert [ends[1 - side].recv(300) for _ in frames] == frames
                continue
            if side == 0:  # the on-board dials, and the STM listens
                ends[0].connect(("127.0.0.1", relay_ports[0]))
            ends[side].sendall(b"".join(frames))
            if side == 0:
                ends[1] = stack.enter_context(ends[1].accept()[0])
                ends[1].settimeout(30)
            with ends[1 - side].makefile("rb") as stream:
                assert stream.read(sum(map(len, frames))) == b"".join(frames)
