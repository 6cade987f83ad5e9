import json
import subprocess
import sys

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.cli import main
from emulator.files.text import MAX_BYTES
from nodes.language import balise, radio, stm
from nodes.language.packet import Packet
from transports.balise_coding import shape

ORDER = "09060e00c900"
ORDER_FIELDS = [
    ["NID_STM", 9],
    ["L_MESSAGE", 6],
    ["NID_PACKET", 14],
    ["L_PACKET", 25],
    ["NID_STMSTATEORDER", 2],
]
USER_DATA = "a01200080001" + "ff" * 20 + "c0"
LONG_USER_DATA = "a01200080001" + "ff" * 97 + "fc"
SAMPLES = {"stm": ORDER, "lab": "0100700000001b", "radio": "9b028000001900000200", "balise": USER_DATA}


def run(*arguments, stdin=None, charset="utf-8"):
    return CliRunner(charset=charset).invoke(main, arguments, input=stdin, catch_exceptions=False)


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def text_message(text):
    values = {"NID_XMESSAGE": 1, "M_XATTRIBUTE": 0, "Q_ACK": 0, "X_TEXT": text}
    return stm.encode(stm.Message(9, (Packet(38, values),))).hex()


def test_decode_is_readable_by_default():
    result = run("decode", "stm", ORDER)
    assert result.exit_code == 0
    assert result.stdout.splitlines() == [
        "NID_STM 9",
        "L_MESSAGE 6 6 bytes",
        "NID_PACKET 14 State order to STM",
        "  L_PACKET 25 25 bits",
        "  NID_STMSTATEORDER 2 CO",
    ]


@pytest.mark.parametrize(
    "written", [ORDER, ORDER.upper(), "09 06 0e 00 c9 00", "09:06:0e:00:c9:00", "0x09, 0x06, 0x0e00c900"]
)
def test_hex_may_be_written_in_the_usual_ways(written):
    assert records(run("decode", "stm", written, "--json")) == [{"fields": ORDER_FIELDS}]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(encoding, tmp_path):
    path = tmp_path / "orders.txt"
    path.write_bytes(f"# Prüfung\r\n{ORDER}\r\n\r\n{ORDER} # again\r\n".encode(encoding))
    assert records(run("decode", "stm", str(path), "--json")) == [{"fields": ORDER_FIELDS}] * 2
    assert records(run("decode", "stm", "--json", stdin=path.read_bytes())) == [{"fields": ORDER_FIELDS}] * 2


def test_a_bad_message_is_reported_with_its_line_and_the_others_are_decoded():
    text = f"{ORDER}\n09070e00c900\nzz\n9 06\n{ORDER}\n"
    result = run("decode", "stm", "-", "--json", stdin=text)
    assert result.exit_code == 1
    assert [record.get("error") for record in records(result)] == [
        None,
        "line 2: bit 8: L_MESSAGE is 7, but the message has 6 bytes",
        "line 3: 'z' is not a hex digit",
        "line 4: an odd number of hex digits (1): a byte takes two",
        None,
    ]
    readable = run("decode", "stm", stdin=text)
    assert readable.stdout.count("NID_STMSTATEORDER 2 CO") == 2
    assert "# line 2\nNID_STM 9\nL_MESSAGE 7 7 bytes\n\n# line 5" in readable.stdout
    assert readable.stderr.startswith("error: stdin:2: bit 8: L_MESSAGE")


def test_text_from_a_device_is_shown_without_control_characters():
    result = run("decode", "stm", text_message("Tür\x1b[2J\n".encode() + b"\xff"))
    assert '  X_TEXT "Tür\\x1b[2J\\n\\xff"\n' in result.stdout


def test_text_that_the_terminal_cannot_show_is_spelt_out():
    assert '"\\u0416"' in run("decode", "stm", text_message("Ж".encode()), charset="latin-1").stdout


def test_hex_too_long_for_a_file_name_is_decoded():
    assert run("decode", "stm", text_message(b"x" * 200)).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "stdin", "problem"),
    [
        (["decode", "stm", "missing.txt"], None, "missing.txt: no such file, and not hex"),
        (["decode", "balise", "missing"], None, "missing: no such file, and not hex"),
        (["decode", "stm", "."], None, "directory"),
        (["decode", "stm", ""], None, "holds no message"),
        (["decode", "stm"], "# nothing\n", "stdin holds no message"),
        (["decode", "stm", ORDER, "--system-version", "1.0"], None, "applies to radio only"),
        (["encode", "stm", "--shaped"], "", "applies to balise only"),
        (["encode", "stm"], "", "stdin holds no message"),
        (["encode", "stm"], ORDER, "stdin:1: not the JSON"),
        (["encode", "stm"], "[]", "expected"),
        (["encode", "stm"], '{"fields": [["NID_STM"]]}', "expected"),
        (["encode", "stm"], '{"fields": [["NID_STM", 256]]}', "NID_STM takes 0 to 255, not 256"),
        (["encode", "stm"], '{"error": "x"}', "could not be decoded"),
        (["encode", "radio"], '{"system_version": "3.0"}', "one of 1.0, 1.1, 2.0, 2.1"),
        (["encode", "balise"], '{"user_data": 7}', "user_data is not hex"),
    ],
)
def test_unusable_input_is_named_and_exits_with_2(arguments, stdin, problem):
    result = run(*arguments, stdin=stdin)
    assert (result.exit_code, result.stdout) == (2, "")
    assert problem in result.stderr


def test_input_over_the_limit_is_refused():
    result = run("decode", "stm", stdin=b"0" * (MAX_BYTES + 1))
    assert result.exit_code == 2
    assert "larger than the limit" in result.stderr


def test_json_nested_too_deeply_is_refused():
    assert run("encode", "stm", stdin="[" * 100_000).exit_code == 2


@pytest.mark.parametrize("kind", SAMPLES)
def test_encode_reads_what_decode_wrote(kind):
    decoded = run("decode", kind, SAMPLES[kind], "--json").stdout
    assert run("encode", kind, stdin=decoded).stdout == f"{SAMPLES[kind]}\n"
    indented = json.dumps(json.loads(decoded), indent=2)
    assert run("encode", kind, stdin=f"{indented}\n{indented}").stdout == f"{SAMPLES[kind]}\n" * 2


def test_encode_computes_missing_lengths_and_keeps_given_ones():
    bare = [pair for pair in ORDER_FIELDS if not pair[0].startswith("L_")]
    wrong = [bare[0], ["L_MESSAGE", 7], *bare[1:]]
    lines = [json.dumps({"fields": bare}), "oops", json.dumps({"fields": wrong})]
    result = run("encode", "stm", stdin="\n".join(lines))
    assert result.stdout.split() == [ORDER, "09070e00c900"]
    assert result.stderr.startswith("error: stdin:2:")


def test_the_system_version_travels_with_the_json():
    values = {"T_TRAIN": 1, "M_ACK": 0, "NID_LRBG": 0, "Q_SCALE": 1, "Q_DIR": 1}
    message = radio.encode(radio.RadioMessage(34, {**values, "D_TAFDISPLAY": 5, "L_TAFDISPLAY": 9}), 16).hex()
    assert run("decode", "radio", message).exit_code == 1
    decoded = run("decode", "radio", message, "--system-version", "1.0", "--json").stdout
    assert run("encode", "radio", stdin=decoded).stdout.strip() == message


@pytest.mark.parametrize("user_data", [USER_DATA, LONG_USER_DATA])
def test_a_shaped_telegram_is_recognised_and_written_again(user_data):
    shaped = shape(bytes.fromhex(user_data)).hex()
    decoded = run("decode", "balise", shaped, "--json")
    assert records(decoded) == records(run("decode", "balise", user_data, "--json"))
    assert records(decoded)[0]["user_data"] == user_data
    assert run("encode", "balise", "--shaped", stdin=decoded.stdout).stdout.strip() == shaped
    assert run("decode", "balise", shaped).stdout.startswith("# shaped\nQ_UPDOWN 1 up\n")


def test_changed_fields_count_over_the_user_data_but_keep_its_format():
    [record] = records(run("decode", "balise", LONG_USER_DATA, "--json"))
    record["fields"][8] = ["NID_BG", 77]
    data = bytes.fromhex(run("encode", "balise", stdin=json.dumps(record)).stdout)
    assert (len(data), balise.decode(data).header["NID_BG"]) == (104, 77)


def test_a_long_telegram_can_be_asked_for():
    decoded = run("decode", "balise", USER_DATA, "--json").stdout
    assert run("encode", "balise", "--long", stdin=decoded).stdout.strip() == LONG_USER_DATA


def test_user_data_that_is_no_telegram_is_still_given_and_shaped():
    pattern = "55" * 26 + "40"
    shaped = shape(bytes.fromhex(pattern)).hex()
    decoded = run("decode", "balise", shaped, "--json")
    [record] = records(decoded)
    assert (decoded.exit_code, record["user_data"], "error" in record) == (1, pattern, True)
    assert run("encode", "balise", "--shaped", stdin=decoded.stdout).stdout.strip() == shaped


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=1), inner, max_size=1),
    max_leaves=3,
)


@settings(derandomize=True, database=None, deadline=None)
@given(st.sampled_from(list(SAMPLES)), st.integers(0, 3), st.integers(0, 1), JSON, st.binary(max_size=20))
def test_no_input_gives_a_traceback(kind, field, half, value, noise):
    [record] = records(run("decode", kind, SAMPLES[kind], "--json"))
    record["fields"][field][half] = value
    assert run("encode", kind, stdin=json.dumps(record)).exit_code in (0, 2)
    assert run("encode", kind, stdin=noise).exit_code == 2
    assert run("decode", kind, stdin=noise).exit_code in (1, 2)


def test_it_loads_no_library_but_click_and_no_other_language():
    code = "import sys, emulator.cli as c; c.main(sys.argv[1:], standalone_mode=False); print(*sys.modules)"
    argv = [sys.executable, "-c", code, "decode", "stm", "09060e00c900"]
    loaded = subprocess.run(argv, capture_output=True, text=True, check=True).stdout.split()
    assert "nodes.language.stm" in loaded
    libraries = "trio", "pydantic", "yaml", "rich", "msgpack", "structlog", "anycrc", "prometheus_client"
    assert {*libraries, "nodes.language.radio", "transports.service", "transports.balise_coding"}.isdisjoint(
        loaded
    )
