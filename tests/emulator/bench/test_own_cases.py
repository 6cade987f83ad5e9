"""Cases that users write: how they are judged, and how their mistakes are reported."""

import re

import pytest

from tests.emulator.rigs import command, run_case, write
from tests.manual import examples

HEAD = "version: 1\ntitle: T\nevc:\n  steps:\n    - {step: 1, do: connect to STM Control}\n"
REQUEST = "    - {send: {STM-181: 0, STM-15: PO}}\n    - {step: 2, send: {STM-13: CO, STM-15: PO}}\n"


def case(tmp_path, *steps, head=HEAD, end=""):
    return write(tmp_path / "own.yaml", head + "".join(f"    - {step}\n" for step in steps) + end)


def test_the_example_in_the_manual_passes(tmp_path):
    assert run_case(write(tmp_path / "example.yaml", examples("cases.md", "yaml")[1])).verdict == "pass"


def test_the_guides_case_passes_and_fails_as_the_guide_says(tmp_path):
    text, failure = (examples("cases.md", kind)[0] for kind in ("yaml", "text"))
    assert run_case(write(tmp_path / "overspeed.yaml", text)).verdict == "pass"
    slower = run_case(write(tmp_path / "overspeed.yaml", text.replace("45 km/h", "32 km/h")))
    assert slower.reason.split() == failure.split()


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (
            "{expect: {STM-14: DE}, within: 1 s}",
            r"step 2 \(own.yaml:8\): expected STM-14 \(NID_STMSTATEORDER 3 DE\) "
            r"within 1 s of STM-13\+STM-15; STM-14 \(NID_STMSTATEORDER 2 CO\) came instead, "
            r"[\d.]+ µs after STM-13\+STM-15 \(at [\d.]+ s\)$",
        ),
        ("{expect: {STM-14: CO}, within: 100 us}", "too late"),
        ("{expect: {STM-14: CO}, not_before: 1 s, within: 2 s}", "too early"),
        ("{forbid: STM-14, for: 1 s}", "forbade STM-14"),
        ("{expect: {STM-14: CO, STM-5: {}}, within: 1 s}", "no STM-5 came"),
        ("{wait: 1 s}", "no step expects it"),
    ],
)
def test_a_failure_says_what_was_expected_and_what_came_when(tmp_path, step, reason):
    result = run_case(case(tmp_path, step, head=HEAD + REQUEST))
    assert (result.verdict, bool(re.search(reason, result.reason))) == ("fail", True), result.reason


def test_packets_from_two_messages_are_not_together(tmp_path):
    head = "version: 1\ntitle: T\nevc:\n  steps:\n    - send: {STM-1: $version, STM-15: PO}\n"
    result = run_case(
        case(tmp_path, "{expect: {STM-1: {}, STM-2: {}}, together: true, within: 1 s}", head=head)
    )
    assert "separate messages" in result.reason


@pytest.mark.parametrize(
    ("end", "reason"),
    [
        ("{state: CO}", "the STM is in PO, not CO"),
        ("{established: [tiu]}", "tiu is not established"),
        ("{not_established: [control]}", "control is established"),
        ("{display: {mode: FS}}", "mode SB"),
    ],
)
def test_an_end_condition_that_does_not_hold_fails(tmp_path, end, reason):
    result = run_case(case(tmp_path, end=f"  end: {end}\n"))
    assert (result.verdict, reason in result.reason) == ("fail", True), result.reason


def test_starting_conditions_that_are_not_reached_are_inconclusive(tmp_path):
    result = run_case(case(tmp_path, end="start: {mode: SB, train_data: valid}\n"))
    assert (result.verdict, "starting conditions" in result.reason) == ("inconclusive", True)


def test_a_device_that_the_rig_sets_up_otherwise_is_skipped(tmp_path):
    text = "version: 1\nnodes: {e: {kind: evc, interface_k: none}, s: {kind: stm, nid_stm: 9}}"
    result = run_case("074-2-8/8a.1", rig=write(tmp_path / "rig.yaml", text))
    assert (result.verdict, "interface_k: guaranteed" in result.reason) == ("skipped", True)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("{sned: STM-15}", "exactly one of"),
        ("{send: {STM-150: PO}}", "did you mean STM-15"),
        ("{send: {STM-15: {NID_STMSTAT: 1}}}", "did you mean NID_STMSTATE?"),
        ("{send: {STM-15: 16}}", "NID_STMSTATE"),
        ("{send: {STM-15: 1..3}}", "NID_STMSTATE"),
        ("{forbid: {STM-14: XY}, for: 1 s}", "has no value 'XY'"),
        ("{forbid: {STM-14: 99}, for: 1 s}", "99"),
        ("{expect: STM-14}", "within: is missing"),
        ("{expect: STM-14, within: FI002.Ts99}", "no delay is called"),
        ("{at: T9 + 1 s, wait: 1 s}", "mark: T9"),
        ("{wait: $pause}", "no parameter $pause"),
        ("{do: conect}", "did you mean connect?"),
        ("{balises: {nid_bg: 1, packets: {137: {}}}}", "Q_SRSTOP"),
    ],
)
def test_a_mistake_is_reported_with_its_line(tmp_path, step, message):
    path = case(tmp_path, step)
    result = command("check", path)
    assert (result.exit_code, f"{path}:6: " in result.stderr, message in result.stderr) == (2, True, True), (
        result.stderr
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("evc: {steps: [{wait: 1 s}]}", "could not fail"),
        ("like: own", "circle"),
        ("sequences: {a: [{do: a}]}\nevc: {steps: [{do: a}]}", "circle"),
        ("stm: {steps: [{driver: start}]}", "its bus and its power switch"),
    ],
)
def test_a_case_that_cannot_work_is_refused(tmp_path, text, message):
    result = command("check", write(tmp_path / "own.yaml", f"version: 1\ntitle: T\n{text}"))
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
