"""The steps for records, the train interface, the radio and several STMs, in a user's own cases."""

import re

import pytest

from emulator.bench.catalogue import select
from emulator.bench.jobs import jobs_for
from emulator.errors import InputError
from emulator.hosts.simulated import SimulatedHost
from emulator.rig.file import read_rig
from tests.emulator.rigs import run_case, write

SLEEP = "{train: {sleeping: true, cab: none}}"
REAL_EVC = """
version: 1
nodes:
  evc:
    kind: evc
    external: true
    bus: 127.0.0.1:47002
    power: 127.0.0.1:47010
    tiu1: 127.0.0.1:47011
    tiu2: 127.0.0.1:47012
    odometry: 127.0.0.1:47013
    juridical: 127.0.0.1:47014
    dmi: 127.0.0.1:47015
    balise: 127.0.0.1:47016
  lzb: {kind: stm, nid_stm: 9, bus: "127.0.0.1:47079"}
  pzb: {kind: stm, nid_stm: 6, bus: "127.0.0.1:47076"}
"""


def run(tmp_path, *steps, start="{mode: SB}", side=""):
    lines = "".join(f"    - {step}\n" for step in steps)
    text = f"version: 1\ntitle: T\nstart: {start}\nevc:\n  {side}\n  steps:\n{lines}"
    return run_case(write(tmp_path / "own.yaml", text))


def assert_passes(result):
    assert result.verdict == "pass", result.reason


def assert_fails(result, reason):
    assert (result.verdict, bool(re.search(reason, result.reason))) == ("fail", True), result.reason


def test_a_record_answers_one_step_only(tmp_path):
    check = "{expect: {JRU-30: 1}, within: 1 s}"
    assert_passes(run(tmp_path, SLEEP, check))
    assert_fails(run(tmp_path, SLEEP, check, check), "no JRU-30 came")


def test_a_periodic_record_is_not_that_of_a_change(tmp_path):
    check = "{expect: {JRU-1: {M_MODE: SL, on_change: true}}, within: 6 s}"
    assert_passes(run(tmp_path, SLEEP, check))
    assert_fails(run(tmp_path, SLEEP, check, check), "on_change False")


def test_a_bit_is_known_by_its_name_and_by_its_number(tmp_path):
    for bit in "MO13", 28:
        assert_passes(run(tmp_path, SLEEP, f"{{expect: {{JRU-21: {{cleared: {bit}}}}}, within: 1 s}}"))


def test_a_bit_that_was_set_before_is_not_set_by_a_later_record(tmp_path):
    steps = "{driver: shunting}", "{expect: {JRU-21: {set: MO01}}, within: 1 s}"
    assert_fails(run(tmp_path, *steps, "{expect: {JRU-21: {set: LE03}}, within: 1 s}"), "set 3 LE03")


@pytest.mark.parametrize("state", ["display: {level: L1}", "TIU-1-O-1: not isolated"])
def test_a_state_that_held_before_counts_unless_it_is_expected_anew(tmp_path, state):
    assert_passes(run(tmp_path, SLEEP, f"{{expect: {{{state}}}, within: 1 s}}"))
    assert_fails(
        run(tmp_path, SLEEP, f"{{expect: {{{state}}}, anew: true, within: 1 s}}"), "it was so before"
    )


def test_a_forbid_after_other_checks_still_covers_the_action(tmp_path):
    steps = SLEEP, "{expect: JRU-1, within: 6 s}", "{forbid: {JRU: {M_MODE: {not: SB}}}, for: 0.1 s}"
    assert_fails(run(tmp_path, *steps), "forbade JRU")


def test_a_record_is_matched_by_what_it_carries(tmp_path):
    steps = "{speed: 5 km/h}", "{balises: {nid_bg: 7, size: 1, packets: {137: {Q_DIR: 2, Q_SRSTOP: 1}}}}"
    check = "{{expect: {{JRU-6: {{telegram: {{N_TOTAL: 0, packets: {{137: {}}}}}}}}}, within: 1 s}}"
    assert_passes(run(tmp_path, *steps, check.format(1), start="{mode: SR}"))
    assert_fails(run(tmp_path, *steps, check.format(0), start="{mode: SR}"), "came instead")


def test_the_laboratory_isolates_the_on_board(tmp_path):
    steps = "{simulate: {isolation: true}}", "{expect: {TIU-1-O-1: isolated}, anew: true, within: 1 s}"
    assert_passes(run(tmp_path, *steps, side="end: {display: {mode: IS}}"))


def test_the_rbc_stamps_its_messages_so_that_the_on_board_takes_them(tmp_path):
    steps = [
        *["{rbc: {RTM-24: {M_ACK: 1}}}"] * 3,
        "{expect: RTM-146, within: 1 s}",
        "{forbid: JRU-13, for: 1 s}",
    ]
    assert_passes(run(tmp_path, *steps, start="{level: L2, mode: SR}"))


def test_the_rbc_sends_a_time_stamp_that_the_case_gives(tmp_path):
    steps = "{rbc: {RTM-24: {T_TRAIN: 1}}}", "{expect: {JRU-13: {M_ERROR: 4}}, within: 1 s}"
    assert_passes(run(tmp_path, *steps, start="{level: L2, mode: SR}"))


def test_the_rbc_sends_nothing_without_a_session(tmp_path):
    assert_fails(run(tmp_path, "{rbc: RTM-24}", "{expect: JRU-9, within: 1 s}"), "no session")


def test_an_end_condition_on_the_radio_or_the_brakes_is_judged(tmp_path):
    end = "end: {radio: {session: true}, TIU-2-O-1: {M_EMERGENCYBRAKE_CM: apply}}"
    result = run(tmp_path, "{expect: JRU-1, within: 6 s}", side=end)
    assert_fails(result, "end conditions: expected radio .*; expected TIU-2-O-1")


def test_a_probe_runs_after_the_end_conditions_and_can_fail_the_case(tmp_path):
    side = f"end: {{display: {{mode: SB}}}}\n  probe: [{SLEEP}, {{forbid: JRU-30, for: 1 s}}]"
    assert_fails(run(tmp_path, "{expect: JRU-1, within: 6 s}", side=side), "forbade JRU-30")


def test_a_step_for_other_starting_conditions_is_left_out(tmp_path):
    never = "{{only: {{level: {}}}, expect: JRU-12, within: 1 s}}"
    assert_passes(run(tmp_path, never.format("L2"), "{expect: JRU-1, within: 6 s}"))
    assert_fails(run(tmp_path, never.format("[L1, L2]")), "no JRU-12 came")


def test_each_stm_is_answered_on_its_own_connection(tmp_path):
    steps = "{send: {STM-1: $version, STM-15: PO}, stm: others}", "{expect: STM-2, stm: others, within: 1 s}"
    side = "variants: {stms: 3}\n  end: [{stm: others, established: [control]}, {not_established: [control]}]"
    assert_passes(run(tmp_path, *steps, side=side))
    assert_fails(
        run(tmp_path, steps[0], "{expect: STM-2, stm: all, within: 1 s}", side=side), "no STM-2 came"
    )


def test_an_order_to_any_stm_must_be_expected_unless_it_obeys(tmp_path):
    steps = "{do: connect to STM Control, stm: 2}", "{send: {STM-181: 0, STM-13: CO, STM-15: PO}, stm: 2}"
    side = "variants: {stms: 2}\n  end: {stm: 2, state: CO}"
    assert_fails(run(tmp_path, *steps, side=side), "no step expects it")
    assert_passes(run(tmp_path, "{obey: true, stm: 2}", *steps, side=side))


def test_a_place_behind_the_train_cannot_be_travelled_to(tmp_path):
    steps = "{speed: 5 km/h}", "{travel: 1 m, past: 1}", "{expect: JRU-1, within: 6 s}"
    assert_fails(run(tmp_path, *steps, start="{mode: FS}"), "the train is past there")


@pytest.mark.parametrize(
    ("step", "problem"),
    [
        ("{forbid: {display: {symbols: MO4}}, for: 1 s}", "symbols cannot be MO4; did you mean MO"),
        ("{forbid: {display: {symbols: [MO01, {not: XX}]}}, for: 1 s}", "symbols cannot be XX"),
        ("{forbid: {display: {mode: TRIP}}, for: 1 s}", "mode cannot be TRIP"),
        ("{forbid: {JRU-21: {set: MO99}}, for: 1 s}", "has no value 'MO99'"),
        ("{forbid: {JRU-23: {set: 24}}, for: 1 s}", "set cannot be 24"),
        ("{forbid: {JRU-1: {M_MODE: 16}}, for: 1 s}", "M_MODE cannot be 16"),
        ("{forbid: {RTM-136: {packets: {7: {}}}}, for: 1 s}", "has no variable 7"),
        ("{forbid: {RTM-3: {}}, for: 1 s}", "not a message that this device sends"),
        ("{forbid: {JRU-1: {}, RTM-136: {}}, for: 1 s}", "several interfaces"),
        ("{forbid: STM-7, for: 1 s, stm: others}", "no such STM among 1"),
        ("{forbid: JRU-1, for: 1 s, stm: 1}", "goes with the steps on the bus"),
        ("{forbid: JRU-1, for: 1 s, only: {level: L4}}", "only.level"),
        ("{rbc: RTM-3}", "15 is missing from message 3"),
        ("{rbc: RTM-136}", "no message to the train is called so"),
        ("{rbc: {RTM-16: 1}}", "takes its variables"),
        ("{balises: {nid_bg: 1, n_pig: 2}}", "a group of 2 has no such balise"),
        ("{balises: {nid_bg: 1, packets: {3: {<<: $level}}}}", "takes a parameter that is a mapping"),
        ("{travel: -1 m}", "greater than 0"),
    ],
)
def test_a_step_that_could_not_work_is_refused_with_its_line(tmp_path, step, problem):
    with pytest.raises(InputError, match=rf"own\.yaml:7: .*{re.escape(problem)}"):
        run(tmp_path, step)


def test_a_real_on_board_is_skipped_where_the_rig_has_too_few_stms_or_no_rbc(tmp_path):
    rig = read_rig(write(tmp_path / "rig.yaml", REAL_EVC))
    jobs = jobs_for(select(["074-2-12/12a.0.1.0", "076-4060300/35"]), rig)
    assert [job.skipped for job in jobs] == [
        "",
        "the case needs 8 STMs, and the rig tells evc of 2",
        "",
        *["the rig has no rbc with a `radio` address for evc to call"] * 2,
    ]


def test_the_bench_takes_the_place_of_the_rigs_own_rbc():
    assert_passes(run_case("076-4060300/21", rig="demonstration"))


def test_what_is_forbidden_fails_the_run_even_if_the_bench_reads_it_late(tmp_path, monkeypatch):
    def deliver_late(host, unit, port, event, deliver=SimulatedHost._deliver):
        delay = 0.5 if port == "tiu1" and unit.name != "evc" else 0
        host._queue.schedule(host.now() + delay, lambda _: deliver(host, unit, port, event), None)

    monkeypatch.setattr(SimulatedHost, "_deliver", deliver_late)
    steps = "{wait: 2 s}", "{simulate: {isolation: true}}", "{forbid: {TIU-1-O-1: isolated}, for: 100 ms}"
    assert_fails(run(tmp_path, *steps), "forbade TIU-1-O-1")
