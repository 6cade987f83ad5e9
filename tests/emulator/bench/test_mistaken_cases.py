"""Mistakes in a case file that would let any device pass."""

import pytest

from tests.emulator.rigs import command, write

CHECK = "steps: [{forbid: STM-14, for: 1 s}]"


def check(tmp_path, text):
    return command("check", write(tmp_path / "own.yaml", f"version: 1\ntitle: T\n{text}"))


def assert_refused(tmp_path, text, message):
    result = check(tmp_path, text)
    assert (result.exit_code, message in result.stderr) == (2, True), result.output


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("{STM-14: 5..1}", "cannot be 5..1"),
        ("{STM-14: 20..30}", "cannot be 20..30"),
        ("{STM-14: []}", "cannot be []"),
        ("{STM-14: 1.5}", "cannot be 1.5"),
        ("{STM-14: {L_PACKET: 25}}", "L_PACKET cannot be checked"),
        ("{STM-34: {N_ITER: 1}}, via: dmi", "N_ITER cannot be checked"),
        ("{STM-34: {NID_BUTTON: 1}}, via: dmi", "NID_BUTTON belongs under `events`"),
        ("{STM-34: {events: [{NID_BUTTON: 999}]}}, via: dmi", "cannot be 999"),
        ("{STM-34: {events: [1]}}, via: dmi", "events cannot be 1"),
        ("{disconnection: {reason: 06h}}", "cannot be 06h"),
        ("{display: {speed: 30 km/h}}", "cannot be 30 km/h"),
        ("{display: {speed: {nto: 0}}}", "speed cannot be"),
        ("{display: {mode: []}}", "cannot be []"),
    ],
)
def test_a_pattern_that_no_message_can_match_is_refused(tmp_path, pattern, message):
    assert_refused(tmp_path, f"evc: {{steps: [{{forbid: {pattern}, for: 1 s}}]}}", message)


@pytest.mark.parametrize(
    "pattern",
    [
        "{STM-34: {events: [{NID_BUTTON: 1..999}]}}, via: dmi",
        "{STM-34: {events: []}}, via: dmi",
        "{display: {enabled: [], messages: [Hello], permitted_speed: {not: 0..30}, stm: {buttons: []}}}",
    ],
)
def test_a_pattern_that_can_match_is_taken(tmp_path, pattern):
    result = check(tmp_path, f"evc: {{steps: [{{forbid: {pattern}, for: 1 s}}]}}")
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize(
    ("side", "pattern", "message"),
    [
        ("evc", "STM-15", "STM-15 is not a packet that this device sends"),
        ("evc", "STM-136", "STM-136 comes `via: biu`"),
        ("stm", "STM-128", "STM-128 comes `via: biu`"),
        ("stm", "STM-6, via: dmi", "STM-6 comes `via: control`"),
    ],
)
def test_a_packet_is_not_forbidden_where_it_never_comes(tmp_path, side, pattern, message):
    assert_refused(tmp_path, f"{side}: {{steps: [{{forbid: {pattern}, for: 1 s}}]}}", message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"evc: {{variants: {{levle: [L0, L2]}}, {CHECK}}}", "nothing uses `levle`; did you mean level?"),
        ("like: safety-layers/deletion\nparameters: {reacton: 1 ms}", "did you mean reaction?"),
        (
            "parameters: {time: 1 s}\nsequences: {quiet: [{forbid: STM-14, for: $time}]}\n"
            "evc: {steps: [{do: quiet, with: {tmie: 9 s}}]}",
            "nothing uses `tmie`",
        ),
    ],
)
def test_a_misspelt_parameter_does_not_leave_the_default_in_force(tmp_path, text, message):
    assert_refused(tmp_path, text, message)


def test_a_variant_is_not_lost_to_another_of_the_same_name(tmp_path):
    steps = "steps: [{forbid: {display: {messages: [$text]}}, for: 1 s}]"
    assert_refused(tmp_path, f"evc: {{variants: {{text: [Tür, Tär]}}, {steps}}}", "the same name")
