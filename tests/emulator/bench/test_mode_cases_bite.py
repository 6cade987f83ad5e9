"""Breaks the on-board, one rule at a time, and sees a case of 076-4060300 fail."""

import csv
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

from emulator.bench.catalogue import select
from emulator.bench.jobs import jobs_for
from emulator.bench.run import Conditions, run_simulated
from emulator.files.shipped import BENCH_RIG
from emulator.rig.file import read_rig
from nodes.evc import recorder, train_commands
from nodes.evc.authority import mode_profile
from nodes.evc.driver import display
from nodes.evc.driver.messages import Message
from nodes.evc.modes import conditions, entry, stored
from nodes.evc.national_values import NationalValues
from nodes.evc.radio.session import Session
from nodes.terms import Mode

SUITE = "076-4060300"
COMBINATIONS = Path(__file__).parents[4] / "shared" / "test-specs" / f"{SUITE}-combinations.csv"

# Each condition of SUBSET-026 4.6.3 that the suite names, with a run that must notice its absence.
RUNS = {
    1: "5 L1 SB",
    2: "7 L1 SL",
    3: "2 L1 SL",
    8: "49 L1 SB",
    10: "48 L2 SB",
    12: "43 L1 FS",
    13: "4 L1 SB",
    14: "13 L1 SB",
    15: "54 L1 FS",
    16: "24 L2 FS",
    17: "25 L1 FS",
    18: "26 L1 FS",
    19: "18 L1 SH",
    20: "41 L0 UN",
    21: "3 L1 FS",
    22: "61 L1 PS",
    23: "62 L1 PS",
    25: "19 L0 UN",
    27: "65 L1 SH",
    28: "9 L1 SR",
    29: "1 L1 SB",
    30: "66 L1 SH",
    31: "21 L2 SR",
    32: "44 L1 SR",
    34: "55 L0 UN",
    36: "27 L1 SR",
    37: "56 L1 FS",
    39: "28 L0 UN",
    40: "46 L1 FS",
    41: "30 L2 FS",
    42: "31 L1 SR",
    43: "40 L1 SR",
    44: "52 L0 UN",
    45: "53 L0 UN",
    46: "16 L1 SB",
    47: "11 L1 NL",
    49: "32 L1 SH",
    50: "39 L1 FS",
    51: "57 L1 FS",
    52: "34 L1 SH",
    54: "35 L1 SR",
    56: "6 L1 SR",
    58: "51 LNTC SB",
    59: "22 L1 FS",
    60: "58 L0 SB",
    61: "14 L0 UN",
    65: "36 L1 SR",
    66: "37 L1 FS",
    67: "38 L0 UN",
    69: "67 L1 FS",
    70: "60 L2 SB",
    73: "64 L1 LS",
}
POWER_UP = 4


@cache
def jobs():
    return jobs_for(select([SUITE]), read_rig(BENCH_RIG))


def row(job):
    return job.case.name.partition("/")[2], job.variant["level"], job.variant["mode"]


def run(name):
    return run_simulated(next(job for job in jobs() if row(job) == tuple(name.split())), Conditions())


def assert_fails(name, reason):
    result = run(name)
    assert (result.verdict, bool(re.search(reason, result.reason))) == ("fail", True), result.reason


def named_conditions(job):
    requirements = " ".join(job.case.sides["evc"].requirements)
    return {int(label) for label in re.findall(r"4\.6\.3 \[(\d+)\]", requirements)}


@pytest.mark.skipif(not COMBINATIONS.is_file(), reason="../shared/test-specs is absent")
def test_there_is_one_run_for_each_combination_of_the_document():
    with COMBINATIONS.open(encoding="utf-8") as file:
        rows = [(each["case"], each["level"], each["mode"]) for each in csv.DictReader(file)]
    assert Counter(map(row, jobs())) == Counter(rows)


def test_only_the_combinations_that_cannot_exist_are_skipped_each_with_its_clause():
    skipped = [job for job in jobs() if job.skipped]
    assert [row(job)[0] for job in skipped] == ["1"] * 20
    assert all(re.search(r"SUBSET-026 4\.4\.\d+\.2\.1", job.skipped) for job in skipped)


def test_every_condition_that_a_case_names_is_tried_on_such_a_case():
    named = {row(job)[0]: named_conditions(job) for job in jobs()}
    assert set().union(*named.values()) == {*RUNS, POWER_UP}
    assert all(label in named[name.split()[0]] for label, name in RUNS.items())


@pytest.mark.parametrize(("label", "name"), RUNS.items())
def test_a_missing_condition(monkeypatch, label, name):
    assert run(name).verdict == "pass"
    monkeypatch.setitem(conditions.CONDITIONS, label, lambda p: False)
    assert_fails(name, r"^step \d")


def test_an_on_board_that_never_powers_up_reaches_no_starting_condition(monkeypatch):
    """The bench needs SB to store the level that case 10 starts in."""
    monkeypatch.setitem(conditions.CONDITIONS, POWER_UP, lambda p: False)
    assert run("10 L1 NP").verdict == "inconclusive"


def test_an_on_board_that_powers_up_only_once(monkeypatch):
    starts = iter([True])
    monkeypatch.setitem(conditions.CONDITIONS, POWER_UP, lambda p: p.inputs.powered and next(starts, False))
    assert_fails("10 L1 NP", r"^step 1 ")


@pytest.mark.parametrize(
    ("label", "name", "condition"),
    [
        (16, "24 L2 FS", lambda p: p.position.front_passed(conditions.end_of_authority(p))),
        (12, "43 L1 FS", lambda p: p.position.min_front_passed(conditions.end_of_authority(p))),
        (14, "13 L1 SB", lambda p: p.inputs.sleeping),
        (46, "16 L1 SB", lambda p: p.inputs.non_leading),
        (15, "42 L2 PT", lambda p: p.mode_profile.is_inside(Mode.OS)),
    ],
    ids=["estimated front end", "front end for antenna", "open desk", "no selection", "no acknowledgement"],
)
def test_a_condition_that_is_fulfilled_too_soon(monkeypatch, label, name, condition):
    monkeypatch.setitem(conditions.CONDITIONS, label, condition)
    assert_fails(name, "forbade|it was so before|no JRU|came instead|it stayed")


@pytest.mark.parametrize(
    ("nid", "name"),
    [
        (3, "35 L1 SR"),
        (4, "68 L1 FS"),
        (6, "33 L0 SH"),
        (9, "21 L2 SR"),
        (10, "17 L2 SB"),
        (11, "18 L1 SH"),
        (12, "25 L1 FS"),
        (20, "56 L1 FS"),
        (21, "7 L1 SL"),
        (23, "32 L1 SH"),
        (30, "2 L1 SL"),
        (31, "66 L1 SH"),
        (32, "11 L1 NL"),
        (38, "9 L1 SR"),
        (39, "22 L1 FS"),
    ],
)
def test_a_missing_record(monkeypatch, nid, name):
    record = recorder.Recorder.record
    monkeypatch.setattr(
        recorder.Recorder, "record", lambda self, kind, *rest: kind == nid or record(self, kind, *rest)
    )
    assert_fails(name, f"no JRU-{nid} came")


@pytest.mark.parametrize("name", ["2 L1 SL", "10 L1 NP", "24 L2 FS", "35 L1 SR", "63 L1 PS"])
def test_a_change_of_mode_that_only_the_periodic_record_tells_of(monkeypatch, name):
    enter = entry.enter

    def unrecorded(parts, mode, condition):
        record = parts.record
        parts.record = lambda nid, values: nid == 1 or record(nid, values)
        enter(parts, mode, condition)
        parts.record = record

    monkeypatch.setattr(entry, "enter", unrecorded)
    assert_fails(name, "expected JRU-1")


@pytest.mark.parametrize("name", ["38 L0 UN", "55 L0 UN"])
def test_one_record_for_the_level_and_the_mode_where_the_document_has_two(monkeypatch, name):
    record = recorder.Recorder.record

    def without_the_level_change(self, kind, *rest):
        if not (kind == 1 and self._parts.mode is Mode.UN):
            record(self, kind, *rest)

    monkeypatch.setattr(recorder.Recorder, "record", without_the_level_change)
    assert_fails(name, "expected JRU-1")


@pytest.mark.parametrize(("brake", "name"), [("emergency", "35 L1 SR"), ("service", "68 L1 FS")])
def test_a_brake_command_that_is_recorded_and_shown_but_does_not_reach_the_train(monkeypatch, brake, name):
    update = train_commands.TrainCommands.update
    monkeypatch.setattr(
        train_commands.TrainCommands,
        "update",
        lambda self, parts, brakes: update(self, parts, brakes._replace(**{brake: False})),
    )
    assert_fails(name, "expected TIU-2-O-1")


@pytest.mark.parametrize(
    ("seconds", "name", "reason"),
    [(3, "46 L1 FS", "forbade TIU-2-O-1"), (4.5, "68 L1 FS", "too early"), (7, "68 L1 FS", "too late")],
)
def test_a_wrong_acknowledgement_time(monkeypatch, seconds, name, reason):
    monkeypatch.setattr(mode_profile, "T_ACK", seconds)
    assert_fails(name, reason)


def test_a_wrong_symbol(monkeypatch):
    monkeypatch.setitem(display.MODE_SYMBOLS, Mode.TR, "MO06")
    assert_fails("35 L1 SR", "symbols MO04")


def test_a_symbol_that_is_recorded_in_the_wrong_bit(monkeypatch):
    monkeypatch.setitem(recorder._SYMBOL_BITS, "MO04", 1 << 19)
    assert_fails("35 L1 SR", r"JRU-21 \(set 19")


def test_a_wrong_trip_reason(monkeypatch):
    monkeypatch.setitem(entry.TRIP_REASONS, 54, Message.SH_STOP_ORDER)
    assert_fails("35 L1 SR", "SR stop order")


@pytest.mark.parametrize(("nid", "name"), [(147, "41 L0 UN"), (150, "8 L2 SR"), (156, "39 L2 FS")])
def test_a_missing_radio_message(monkeypatch, nid, name):
    transmit = Session._transmit
    monkeypatch.setattr(
        Session, "_transmit", lambda self, kind, *rest: kind == nid or transmit(self, kind, *rest)
    )
    assert_fails(name, f"no RTM-{nid} came")


def test_an_authority_that_outlasts_the_change_to_un(monkeypatch):
    enter = stored.enter_mode
    monkeypatch.setattr(
        stored, "enter_mode", lambda parts, mode, **rest: mode is Mode.UN or enter(parts, mode, **rest)
    )
    assert_fails("3 L1 FS", "No MA received")


@pytest.mark.parametrize(("kmh", "reason"), [(95, "forbade.*supervision"), (105, "supervision overspeed")])
def test_a_wrong_ceiling_speed_in_un(monkeypatch, kmh, reason):
    speed = NationalValues.kmh
    monkeypatch.setattr(
        NationalValues, "kmh", lambda self, name: kmh if name == "V_NVUNFIT" else speed(self, name)
    )
    assert_fails("3 L1 FS", reason)
