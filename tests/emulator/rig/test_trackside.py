"""The kinds `train`, `balise` and `rbc` in a rig file."""

from pathlib import Path

import pytest

from emulator.errors import InputError
from emulator.files.document import parse_document
from emulator.files.shipped import CONFIGS
from emulator.rig.file import read_rig, rig_of

EVC = "evc: {kind: evc}"
RBC = "rbc: {kind: rbc, line: level-2}"
REAL_RBC = "rbc: {kind: rbc, line: level-2, external: true, radio: '127.0.0.1:47100'}"


@pytest.fixture(autouse=True)
def no_key(monkeypatch):
    monkeypatch.delenv("ETCS_KMAC", raising=False)


def rig(*nodes):
    text = "version: 1\nnodes:\n" + "".join(f"  {node}\n" for node in nodes)
    return rig_of(parse_document(text, Path("rig.yaml")))


def train(journey):
    return f"train: {{kind: train, journey: [{journey}]}}"


@pytest.mark.parametrize("path", sorted((CONFIGS / "rigs").glob("*.yaml")), ids=lambda path: path.stem)
def test_the_shipped_rigs_are_sound(path):
    assert read_rig(path).nodes


@pytest.mark.parametrize(
    ("nodes", "problem"),
    [
        ([EVC, "b: {kind: balise}"], "needs a `line`"),
        ([EVC, "b: {kind: balises}"], "did you mean balise?"),
        ([EVC, "b: {kind: balise, line: level2}"], "did you mean level-2"),
        ([EVC, "rbc: {kind: rbc, line: level-1}"], "no area of level 2 or 3"),
        ([EVC, "rbc: {kind: rbc, line: level-2, nid_rbc: 2}"], "one of the line's: 1"),
        (
            [EVC, "rbc: {kind: rbc, line: level-2, emergency_stops: [{after: 1 s, nid_engine: 2}]}"],
            "no evc has",
        ),
        ([EVC, "rbc: {kind: rbc, line: level-2, unchecked_macs: [ecv]}"], "ecv is no radio peer"),
        ([EVC, "rbc: {kind: rbc, line: level-2, keys: absent.txt}"], "absent.txt"),
        ([RBC, EVC, "other: {kind: evc}"], "same ETCS identity"),
        ([REAL_RBC, EVC], "has no key for rbc"),
        (["evc: {kind: evc, external: true}", RBC], "has no key for evc"),
        (["evc: {kind: evc, external: true}", train("end_mission")], "needs the `dmi` address"),
        ([EVC, train("end_misson")], "did you mean end_mission"),
        ([EVC, train("{wait: 1 s, drive: {to: 5}}")], "a step is one of"),
        ([EVC, train("start_mission: {level: LNTC}")], "nid_ntc goes with LNTC"),
        ([EVC, train("start_mission: {level: L2}")], "needs an rbc"),
        ([EVC, RBC, train("drive: {to: 9 km}")], "9000 m is off the line"),
        ([EVC, "a: {kind: train}", "b: {kind: train}"], "evc is already on a"),
        (
            [
                *(RBC, EVC, "other: {kind: evc, nid_engine: 2}"),
                *("a: {kind: train, evc: evc, at: 300}", "b: {kind: train, evc: other, at: 499}"),
            ],
            "a and b stand on the same track",
        ),
    ],
)
def test_a_mistake_is_reported_with_its_line(nodes, problem):
    with pytest.raises(InputError, match=f"^rig.yaml:{len(nodes) + 2}: .*{problem}"):
        rig(*nodes)


def test_the_environment_gives_the_key_for_a_real_peer(monkeypatch):
    monkeypatch.setenv("ETCS_KMAC", "0123456789abcdef23456789abcdef01456789abcdef0123")
    assert rig(REAL_RBC, EVC).nodes


def test_unchecked_macs_need_no_key_and_are_warned_of():
    checked = rig(REAL_RBC, "evc: {kind: evc, unchecked_macs: [rbc]}")
    [warning] = checked.nodes["evc"].warnings("evc", checked)
    assert "evc does not check the MACs of rbc" in warning
