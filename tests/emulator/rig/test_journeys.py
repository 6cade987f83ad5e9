"""Whole rigs in simulated time."""

from collections import defaultdict
from itertools import groupby, pairwise

import pytest
from pytest import approx

from emulator.files.shipped import CONFIGS
from emulator.hosts.plan import Transport
from emulator.rig.file import read_rig
from emulator.running import RunningRig
from nodes.interfaces import dmi
from nodes.language import lab, radio
from nodes.language.odometry import Odometry
from nodes.node import Note
from transports.service import Received, Send

LINE = """\
version: 1
length: 4000
speeds: [{from: 0, speed: 100}]
gradients: [{from: 0, gradient: 0}]
"""
LEVEL_1 = f"""{LINE}
levels: [{{from: 0, level: L1}}]
signals: [{{name: A, at: 260}}, {{name: B, at: 800, aspect: stop}}]
balise_groups: [{{nid_bg: 1, at: 250, signal: A}}, {{nid_bg: 2, at: 790, signal: B}}]
"""
LEVEL_2 = f"""{LINE}
levels: [{{from: 0, level: L2, nid_rbc: 1}}]
balise_groups: [{{nid_bg: 1, at: 250}}, {{nid_bg: 2, at: 600}}, {{nid_bg: 3, at: 3750}}]
"""


class Journeys:
    def __init__(self, rig):
        self.rig = read_rig(rig)
        self.displays, self.places, self.radio = defaultdict(list), defaultdict(list), defaultdict(list)
        self.warnings = []
        with RunningRig(self.rig, Transport.SIM) as running:
            running.observers.append(self._observe)
            running.on_delay.append(self._judge)
            running.run(3000)
            assert not running.unfinished
            self.failures, self.duration = running.failures, running.now()

    def modes(self, train="train"):
        return " ".join(
            key for key, _ in groupby(f"{each.mode}/{each.level}" for each in self.displays[train])
        )

    def front(self, train="train"):
        return self.places[train][-1][1]

    def assert_smooth(self):
        assert (self.failures, self.warnings) == ({}, [])
        for display in (each for displays in self.displays.values() for each in displays):
            assert display.supervision in (None, "normal", "indication")

    def _observe(self, node, entries):
        entry = self.rig.nodes[node]
        for at, port, event in entries:
            if isinstance(event, Note) and event.warning:
                self.warnings.append(f"{node}: {event.text}")
            elif isinstance(event, Received) and (entry.kind, port) == ("train", "dmi"):
                self.displays[node].append(dmi.decode_display(event.data))
            elif isinstance(event, Send) and port == "odometry":
                distance = Odometry.of(lab.decode(event.data)).position
                self.places[node].append((at, entry.at + entry.direction.sign * distance))
            elif isinstance(event, Send) and (entry.kind, port) == ("rbc", "radio"):
                version = entry.system_version or entry.line.system_version
                self.radio[event.channel.peer].append((at, radio.decode(event.data, version)))

    def _judge(self, delay):
        if delay.broken:
            self.warnings.append(str(delay))


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.delenv("ETCS_KMAC", raising=False)

    def run(line, journey, train="at: 200", evc="", rbc=None, more=""):
        nodes = [
            f"evc: {{kind: evc, {evc}}}",
            f"train: {{kind: train, evc: evc, journey: [{journey}], {train}}}",
            "balises: {kind: balise, line: line.yaml}",
            "" if rbc is None else f"rbc: {{kind: rbc, line: line.yaml, {rbc}}}",
            *more.splitlines(),
        ]
        (tmp_path / "line.yaml").write_text(line)
        (tmp_path / "rig.yaml").write_text("version: 1\nnodes:\n" + "".join(f"  {each}\n" for each in nodes))
        return Journeys(tmp_path / "rig.yaml")

    return run


def test_the_demonstration_goes_from_a_national_system_into_level_2_in_under_a_minute():
    journeys = Journeys(CONFIGS / "rigs/demonstration.yaml")
    journeys.assert_smooth()
    assert journeys.modes() == "SB/L0 SB/LNTC SN/LNTC FS/L2 SB/L2"
    assert journeys.duration < 50
    assert journeys.radio[1][-1][1].nid == 39


@pytest.mark.parametrize(
    ("name", "modes"),
    [
        ("level-1", "SB/L0 SB/L1 SR/L1 FS/L1 OS/L1 FS/L1 SB/L1"),
        ("stm-to-stm", "SB/L0 SB/LNTC SN/LNTC SB/LNTC"),
    ],
)
def test_a_shipped_rig_runs_to_its_end(name, modes):
    journeys = Journeys(CONFIGS / f"rigs/{name}.yaml")
    journeys.assert_smooth()
    assert journeys.modes() == modes


def test_no_train_is_given_track_that_another_still_holds():
    journeys = Journeys(CONFIGS / "rigs/several-trains.yaml")
    journeys.assert_smooth()
    groups = {group.nid_bg: group.at for group in journeys.rig.nodes["rbc"].line.balise_groups}
    for (leader, _), (_, follower) in pairwise(zip(("first", "second", "third"), (1, 2, 3), strict=True)):
        authorities = [(at, each) for at, each in journeys.radio[follower] if each.find(15)]
        assert len(authorities) > 5
        for at, message in authorities:
            end = groups[message["NID_LRBG"] & 0x3FFF] + message.find(15)["L_ENDSECTION"]
            rear = max(front for time, front in journeys.places[leader] if time <= at) - 200
            assert end + message.find(15)["D_DP"] <= rear
    held = max(front for time, front in journeys.places["second"] if time < 200)
    assert 2900 < held < 3000


def test_the_permitted_speed_does_not_flutter_as_the_driver_approaches_a_signal(run):
    journeys = run(LEVEL_1, "start_mission: {level: L1}, drive: {to: 760}")
    speeds = [each.permitted_speed for each in journeys.displays["train"] if each.target_speed == 0]
    assert max(after - before for before, after in pairwise(speeds)) <= 2


@pytest.mark.parametrize("version", ["1.0", "1.1", "2.0", "2.1"])
def test_a_train_crosses_every_level_in_each_system_version(run, version):
    line = f"""{LINE}
system_version: {version}
levels:
  - {{from: 0, level: L0}}
  - {{from: 400, level: L1}}
  - {{from: 1000, level: L2, nid_rbc: 1}}
  - {{from: 1500, level: L3, nid_rbc: 1}}
  - {{from: 2000, level: L0}}
signals: [{{name: A, at: 410}}, {{name: B, at: 1700}}, {{name: C, at: 3500}}]
balise_groups:
  - {{nid_bg: 1, at: 250, announces: up}}
  - {{nid_bg: 2, at: 400, signal: A}}
  - {{nid_bg: 3, at: 700, announces: up}}
  - {{nid_bg: 4, at: 1000}}
  - {{nid_bg: 5, at: 1200, balises: 1, direction: down}}
  - {{nid_bg: 6, at: 1500, balises: 8}}
  - {{nid_bg: 7, at: 2000}}
"""
    journeys = run(line, "start_mission: {level: L0}, drive: {to: 2600, speed: 80}", rbc="")
    journeys.assert_smooth()
    assert journeys.modes() == "SB/L0 UN/L0 FS/L1 FS/L2 FS/L3 UN/L0"
    assert journeys.radio[1][-1][1].nid == 39


def test_a_train_runs_down_the_line_and_stops_where_it_is_told(run):
    journey = "start_mission: {level: L2}, drive: {to: 3500, stop: false}, drive: {to: 3000, speed: 50}"
    journeys = run(LEVEL_2, journey, train="at: 3800, direction: down", evc="antenna: 5", rbc="")
    journeys.assert_smooth()
    assert journeys.modes() == "SB/L0 SB/L2 SR/L2 FS/L2"
    assert journeys.front() == approx(3000, abs=0.05)


def test_single_balises_are_enough_to_locate_a_train(run):
    line = LEVEL_2.replace("at: 250", "at: 250, balises: 1").replace("at: 600", "at: 300, balises: 1")
    journeys = run(line, "start_mission: {level: L2}, drive: {to: 400}, expect: {mode: FS}", rbc="")
    journeys.assert_smooth()


def test_a_second_mission_starts_from_the_position_that_the_first_left(run):
    mission = "start_mission: {level: L2}, drive: {to: %d}, end_mission, wait: 5 s"
    journeys = run(LEVEL_2, f"{mission % 300}, {mission % 400}", rbc="")
    journeys.assert_smooth()
    assert journeys.modes() == "SB/L0 SB/L2 SR/L2 FS/L2 SB/L2 FS/L2 SB/L2"


def test_a_train_shunts_to_and_fro_with_the_rbcs_leave(run):
    journey = "start_mission: {level: L2}, shunt, drive: {to: 300}, drive: {to: 220}, end_mission"
    journeys = run(LEVEL_2, journey, rbc="")
    journeys.assert_smooth()
    assert journeys.modes() == "SB/L0 SB/L2 SR/L2 SH/L2 SB/L2"
    assert journeys.front() == approx(220, abs=0.05)


def test_a_train_goes_on_after_an_unconditional_stop_is_revoked(run):
    journey = "start_mission: {level: L2}, drive: {to: 900, until: TR}, restart, drive: {to: 900}"
    journeys = run(LEVEL_2, journey, rbc="emergency_stops: [{after: 20 s, revoked_after: 25 s}]")
    assert not journeys.failures
    assert journeys.modes() == "SB/L0 SB/L2 SR/L2 FS/L2 TR/L2 PT/L2 FS/L2"


def test_a_signal_at_stop_is_passed_under_override(run):
    journey = "start_mission: {level: L1}, drive: {to: 770, release_speed: true}, override, drive: {to: 900}"
    journeys = run(LEVEL_1, journey)
    assert not journeys.failures
    assert journeys.modes() == "SB/L0 SB/L1 SR/L1 FS/L1 SR/L1"


def test_in_unfitted_the_driver_keeps_under_the_trains_maximum_speed(run):
    journey = "start_mission: {level: L0, train_data: {max_speed: 60}}, drive: {to: 2000}"
    journeys = run(f"{LINE}levels: [{{from: 0, level: L0}}]", journey)
    journeys.assert_smooth()
    assert max(each.speed for each in journeys.displays["train"]) == 57


def test_in_limited_supervision_the_driver_heeds_the_status_and_stops_short_of_a_signal(run):
    line = f"{LEVEL_1}modes: [{{from: 250, to: 2000, mode: LS, speed: 50}}]"
    journeys = run(line, "start_mission: {level: L1}, drive: {to: 900}")
    assert "waited 120 s for an authority to move" in journeys.failures["train"]
    assert journeys.modes().endswith("LS/L1")
    assert 700 < journeys.front() < 800
    assert "intervention" not in {each.supervision for each in journeys.displays["train"]}


def test_a_journey_fails_if_the_authority_never_comes(run):
    journeys = run(LEVEL_1, "start_mission: {level: L1}, drive: {to: 900}")
    assert "step 2, drive: waited 120 s for an authority to move" in journeys.failures["train"]
    assert 700 < journeys.front() < 790


def test_a_journey_fails_at_a_trip(run):
    journeys = run(LEVEL_1, "start_mission: {level: L1}, drive: {to: 900, release_speed: true}")
    assert "the train has been tripped" in journeys.failures["train"]


def test_a_journey_fails_if_the_trip_that_it_expects_does_not_come(run):
    journeys = run(LEVEL_1, "start_mission: {level: L1}, drive: {to: 300, until: TR}")
    assert "the mode has not become TR" in journeys.failures["train"]


def test_a_journey_fails_if_the_rbc_rejects_the_train(run):
    journeys = run(LEVEL_2, "start_mission: {level: L2}", rbc="accepts_unknown_position: false")
    assert "the RBC has ended the session" in journeys.failures["train"]
    assert "rbc: engine 1: is rejected, since its position is not known" in journeys.warnings


@pytest.mark.parametrize(
    ("data", "failure"),
    [("{}", "needs 'Key' under `stm_data`"), ("{9: {Kye: 1}}", "did you mean Key"), ("{9: {Key: 1}}", "")],
)
def test_the_driver_enters_the_national_data_or_says_what_is_missing(run, data, failure):
    stm = "lzb: {kind: stm, nid_stm: 9, needs: [{caption: Key}], response_times: {start_up: 3 s}}"
    journeys = run(LINE, f"start_mission: {{level: LNTC, nid_ntc: 9, stm_data: {data}}}, wait: 5 s", more=stm)
    assert failure in journeys.failures["train"] if failure else not journeys.failures


def test_a_wrong_key_fails_the_journey_and_says_so(run, tmp_path):
    (tmp_path / "keys.txt").write_text(
        "default " + "0123456789abcdef" + "23456789abcdef01" + "456789abcdef0123"
    )
    journeys = run(LEVEL_2, "start_mission: {level: L2}", evc="keys: keys.txt", rbc="")
    assert "no connection to the RBC" in journeys.failures["train"]
    assert any("key" in warning for warning in journeys.warnings)

    evc, rbc = "keys: keys.txt, unchecked_macs: [rbc]", "unchecked_macs: [evc]"
    assert not run(LEVEL_2, "start_mission: {level: L2}", evc=evc, rbc=rbc).failures
