"""Faults in a running rig, seen in what the nodes are given."""

import pytest

from emulator.errors import InputError
from emulator.hosts.plan import Transport
from emulator.hosts.unit import Injected
from emulator.rig.file import read_rig
from emulator.running import RunningRig
from nodes.language import stm
from tests.emulator.rigs import command, write
from transports.safe_link.telegram import Reason
from transports.service import Arrived, Closed, Dropped, Isolated, Opened, Received, Transmit

RIG = """
    version: 1
    transport: sim
    nodes:
      evc: {kind: evc}
      lzb: {kind: stm, nid_stm: 9, connections: []}
      pzb: {kind: stm, nid_stm: 6, connections: []}
    """
DOWN = {"from": "evc", "to": "lzb"}


class Story:
    def __init__(self, rig, *faults, seconds=20, transport=Transport.SIM, runs_on=False):
        self.entries = []
        with RunningRig(read_rig(rig), transport, with_faults=True) as running:
            if runs_on:
                running.unfinished.clear()
            running.observers.append(
                lambda node, entries: self.entries.extend((node, *each) for each in entries)
            )
            for fault in faults:
                running.inject(fault)
            running.run(seconds)
        self.running = running

    def of(self, node, kind, port="bus"):
        return [
            (at, each)
            for who, at, where, each in self.entries
            if (who, where) == (node, port) and isinstance(each, kind)
        ]

    def reasons(self, node):
        return [event.reason for _, event in self.of(node, Closed)]

    def frames(self, node):
        return [event.frame for _, event in self.of(node, Arrived)]

    def odometry(self, node):
        return [at for at, event in self.of(node, Received) if stm.decode(event.data).find(8)]


@pytest.fixture
def rig(tmp_path):
    return write(tmp_path / "rig.yaml", RIG)


def test_a_rig_that_could_take_faults_behaves_like_one_that_could_not(rig):
    plain = []
    with RunningRig(read_rig(rig)) as running:
        running.observers.append(lambda node, entries: plain.extend((node, *each) for each in entries))
        running.run(20)
    assert Story(rig).entries == plain


def test_a_delay_holds_one_direction_of_one_link_for_its_time(rig):
    clean, story = (
        Story(rig),
        Story(rig, {**DOWN, "delay": "50 ms", "at": "5 s", "for": "5 s"}),
    )
    late = [round(a - b, 2) for a, b in zip(story.odometry("lzb"), clean.odometry("lzb"), strict=True)]
    assert late == [0.05 if 5 < at < 10 else 0 for at in clean.odometry("lzb")]
    assert story.odometry("pzb") == pytest.approx(clean.odometry("pzb"), abs=0.005)


def test_jitter_and_loss_are_seeded(rig):
    faults = {**DOWN, "jitter": "20 ms"}, {**DOWN, "loss": "30%", "only": "STM-8"}
    story = Story(rig, *faults)
    assert story.entries == Story(rig, *faults).entries
    assert 0.8 < len(story.odometry("lzb")) / len(Story(rig).odometry("lzb")) < 1  # each is sent twice


@pytest.mark.parametrize(
    "fault", [{"loss": 1}, {"duplicate": 1}, {"reorder": 1}, {"corrupt": 1}, {"replay": "1 s"}], ids=str
)
def test_the_safety_layer_notices_one_bad_telegram_and_the_connection_returns(rig, fault):
    story = Story(rig, {**DOWN, **fault, "only": "STM-1", "count": 1, "at": "2.001 s"})
    assert story.reasons("lzb") == [Reason.FIRST_INCORRECT]
    assert (len(story.of("lzb", Opened)), story.reasons("pzb")) == (2, [])
    assert [event.does for _, event in story.of("evc", Injected)] == ["hits"]


def test_a_bandwidth_cap_queues_frames(rig):
    story = Story(rig, {**DOWN, "bandwidth": "2 kbit/s"})
    assert sum(map(len, story.frames("lzb"))) * 8 == pytest.approx(2000 * 20, rel=0.02)


def test_a_partition_cuts_both_ways_and_spares_other_links(rig):
    story = Story(rig, {"partition": True, "between": ["lzb", "evc"], "at": "5 s"})
    assert max(at for at, _ in story.of("lzb", Arrived)) < 5
    assert (story.reasons("evc"), story.reasons("pzb")) == ([Reason.IDLE_TIMEOUT], [])
    assert story.of("lzb", Isolated)


def test_a_crashed_node_is_silent_and_starts_afresh(rig):
    story = Story(rig, {"crash": "lzb", "at": "5 s", "for": "2 s"})
    assert not [at for at, _ in story.of("lzb", Transmit | Arrived) if 5 < at < 7]
    states = [
        stm.decode(event.data).find(15)["NID_STMSTATE"] for at, event in story.of("evc", Received) if at > 7
    ]
    assert states == [1, 1, 1, 2]


def test_a_frozen_node_gets_its_frames_when_it_thaws(rig):
    story = Story(rig, {"freeze": "lzb", "at": "5.1 s", "for": "1 s"})
    times = [at for at, _ in story.of("lzb", Arrived) if 5.1 < at < 6.11]
    assert (len(times) > 8, set(times)) == (True, {6.1})


@pytest.mark.parametrize(("rate", "isolated"), [("500 ppm", False), ("0.2%", True), ("-0.2%", True)])
def test_drift_beyond_a_thousandth_loses_synchronisation(rig, rate, isolated):
    story = Story(rig, {"drift": "lzb", "rate": rate}, seconds=70)
    assert ["long-term" in event.cause for _, event in story.of("lzb", Isolated)] == [True] * isolated


def test_a_partition_ends_a_radio_connection_and_the_session_survives():
    story = Story(
        "demonstration", {"partition": True, "port": "radio", "at": "22 s", "for": "3 s"}, seconds=90
    )
    assert [round(at) for at, _ in story.of("rbc", Closed, "radio")][:1] == [22]
    assert len(story.of("rbc", Opened, "radio")) >= 2
    assert story.running.failures == {}


def test_a_corrupted_radio_message_is_dropped():
    story = Story("demonstration", {"corrupt": 1, "from": "rbc", "only": "message 3", "count": 1}, seconds=10)
    assert ["MAC" in event.cause for _, event in story.of("evc", Dropped, "radio")] == [True]


def test_streams_in_pieces_change_nothing():
    story = Story("demonstration", *({"pieces": 5, "port": port} for port in ("radio", "tiu1")), seconds=90)
    assert (story.running.failures, story.running.now() < 60) == ({}, True)
    assert story.of("rbc", Injected, "radio")


def test_a_bus_on_tcp_survives_being_cut_into_pieces(rig):
    story = Story(rig, {"pieces": 20}, seconds=4, transport=Transport.TCP)
    assert (len(story.of("evc", Opened)), story.of("lzb", Dropped)) == (2, [])


@pytest.mark.parametrize("node", ["evc", "rbc", "train", "balises"])
def test_any_kind_of_node_can_restart(node):
    story = Story("demonstration", {"restart": node, "at": "12 s"}, seconds=30, runs_on=True)
    assert any(who == node and at > 12 and isinstance(each, Opened) for who, at, _, each in story.entries)


def test_the_timeline_of_a_rig_file_is_run_and_traced(tmp_path):
    rig = write(tmp_path / "rig.yaml", RIG + "faults:\n      - {at: 4 s, loss: 100%, from: lzb, count: 1}\n")
    command("run", rig, "--for", "10s", "--out", tmp_path)
    lines = [
        line
        for line in command("trace", tmp_path / "trace.msgpack").stdout.splitlines()
        if "  fault  " in line
    ]
    assert [line.split(": ")[1].split()[0] for line in lines] == ["is", "hits"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"loss": 1, "delay": "1 s"}, "exactly one"),
        ({"los": 1}, "did you mean loss"),
        ({"loss": "130%"}, "less than or equal to 1"),
        ({"loss": 1, "to": "lzp"}, "did you mean lzb"),
        ({"loss": 1, "port": "buss"}, "did you mean bus"),
        ({"loss": 1, "only": "STM-999"}, "no message is called"),
        ({"crash": "lzb", "port": "bus"}, "does not go with crash"),
        ({"drift": "lzb"}, "go together"),
    ],
)
def test_a_fault_that_cannot_work_is_refused(rig, tmp_path, fault, message):
    with pytest.raises(InputError, match=message):
        Story(rig, fault)
    result = command("check", write(tmp_path / "bad.yaml", RIG + f"faults:\n      - {fault}\n"))
    assert (result.exit_code, "bad.yaml:8: " in result.stderr, message in result.stderr) == (2, True, True)
