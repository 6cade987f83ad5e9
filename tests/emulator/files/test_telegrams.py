import base64
import json
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.files.telegrams import Entry, read_telegrams
from transports.balise_coding import shape

VECTORS = Path(__file__).resolve().parents[3].parent / "shared" / "vectors"

# A header and packet 255.
STOPPED = bytes.fromhex("a01200080001ffc0")
SHORT_USER = STOPPED[:-1] + b"\xff" * 19 + b"\xc0"
LONG_USER = STOPPED[:-1] + b"\xff" * 96 + b"\xfc"
SHORT_SHAPED = shape(SHORT_USER)
LONG_SHAPED = shape(LONG_USER)

FORMS = pytest.mark.parametrize(
    ("directive", "data", "user_data"),
    [
        (".DATAS", SHORT_USER, SHORT_USER),
        (".DATAL", LONG_USER, LONG_USER),
        (".DATAS", STOPPED, STOPPED),
        (".TGMS", SHORT_SHAPED, SHORT_USER),
        (".TGML", LONG_SHAPED, LONG_USER),
    ],
    ids=["short user", "long user", "stopped user", "short shaped", "long shaped"],
)


def read(*lines: str) -> list[Entry]:
    return list(read_telegrams("\n".join(lines)))


def error_of(*lines: str) -> str:
    (entry,) = read(*lines)
    assert not entry.user_data
    return entry.error


def b64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def dump(data: bytes) -> list[str]:
    return [data[at : at + 16].hex(" ").upper() for at in range(0, len(data), 16)]


def flipped(data: bytes, bit: int) -> bytes:
    return (int.from_bytes(data) ^ 1 << (8 * len(data) - 1 - bit)).to_bytes(len(data))


def vectors(name: str) -> list[dict[str, str]]:
    if not VECTORS.is_dir():
        pytest.skip("../shared/vectors is absent")
    return [json.loads(line) for line in (VECTORS / name).read_text().splitlines()]


@FORMS
def test_a_row_is_read_in_every_spelling(directive: str, data: bytes, user_data: bytes) -> None:
    rows = [
        data.hex(),
        data.hex().upper(),
        data.hex(" "),
        data.hex("\t", 4),
        b64(data),
        b64(data).rstrip("="),
    ]
    rows += [f"  {data.hex()} ;", f";{data.hex()}", f'"{data.hex()}",', f"{b64(data)} # signal 4; .TGML"]
    shaped = directive.startswith(".TGM")
    assert read(*rows) == [Entry(line, user_data, shaped) for line in range(1, len(rows) + 1)]


def test_short_user_data_may_have_53_digits() -> None:
    digits = SHORT_USER.hex()[:53]
    assert read(digits, f"{digits};{SHORT_SHAPED.hex()}", ".DATAS", digits) == [
        Entry(1, SHORT_USER),
        Entry(2, SHORT_USER, shaped=True),
        Entry(3, SHORT_USER),
    ]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r\r\n", "\r"])
def test_comments_and_empty_rows_are_skipped_but_counted(end: str) -> None:
    lines = ["# a; b", "", ";", " ; ;,", f"# .TGMS {SHORT_SHAPED.hex()}", STOPPED.hex(), ""]
    assert list(read_telegrams(end.join(lines))) == [Entry(6, STOPPED)]


@pytest.mark.parametrize("text", ["", "\n", "# nothing", ".FILETYPE TGM"])
def test_a_file_without_telegrams_has_no_entries(text: str) -> None:
    assert read(text) == []


def test_an_inverted_telegram_is_marked() -> None:
    inverse = bytes(byte ^ 0xFF for byte in LONG_SHAPED)
    assert read(inverse.hex()) == [Entry(1, LONG_USER, shaped=True, inverted=True)]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        (flipped(LONG_SHAPED, 9).hex(), "check bits"),
        (flipped(SHORT_SHAPED, 9).hex(), "check bits"),
        (LONG_SHAPED[:-1].hex(), "127 bytes"),
        (SHORT_SHAPED[:-1].hex(), "42 bytes"),
        (LONG_USER.hex() + "ff", "105 bytes"),
        ("ffff", "2 bytes"),
        (LONG_USER.hex()[:-1], "odd number"),
        (LONG_USER.hex().replace("0", "O", 1), "'O' is not a hex digit"),
        ("\x1b[0m", r"'\x1b' is not a hex digit"),
        ("hello", "neither hex nor base64"),
        (f"{SHORT_USER.hex()} {SHORT_USER.hex()}", "more text follows"),
        (f"{SHORT_USER.hex()};{SHORT_SHAPED.hex()};{SHORT_SHAPED.hex()}", "one telegram or one"),
        (f"{SHORT_USER.hex()};{SHORT_USER.hex()}", "a shaped telegram has 43 or 128 bytes, not 27"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_row_is_reported_and_the_others_are_read(row: str, reason: str) -> None:
    first, good, bad, last = read(row, STOPPED.hex(), row, STOPPED.hex())
    assert (good, last) == (Entry(2, STOPPED), Entry(4, STOPPED))
    assert (first.line, bad.line, bad.user_data) == (1, 3, b"")
    assert reason in first.error
    assert reason in bad.error


def test_user_data_of_43_bytes_is_not_taken_for_shaped() -> None:
    source = random.Random(1)
    for padding in range(8):
        for _ in range(50):
            body = source.getrandbits(336 - padding) << 8 | 0xFF
            data = (body << padding | source.getrandbits(padding)).to_bytes(43)
            assert read(data.hex()) == [Entry(1, data)]


def test_a_damaged_short_telegram_is_not_taken_for_user_data() -> None:
    assert "check bits" in error_of((SHORT_SHAPED[:-2] + b"\xff\xf8").hex())
    for bit in range(341):
        assert "check bits" in error_of(flipped(SHORT_SHAPED, bit).hex())


def test_hex_that_is_also_base64_is_hex() -> None:
    data = STOPPED[:-1] + b"\xff" * 11
    assert len(base64.b64decode(data.hex())) == len(SHORT_USER)
    assert read(data.hex()) == [Entry(1, data)]
    assert "'g' is not a hex digit" in error_of(data.hex().replace("8", "g"))


@pytest.mark.parametrize("size", [20, 27, 104])
def test_base64_of_mostly_zeros_is_base64(size: int) -> None:
    data = STOPPED.ljust(size, b"\0")
    assert read(b64(data)) == [Entry(1, data)]


@pytest.mark.parametrize("header", ["user;shaped", "User data,Shaped data,", '"a_1";"b_1"', "Telegram"])
def test_a_header_is_skipped_in_the_first_row_only(header: str) -> None:
    good, bad = read("# export", header, STOPPED.hex(), header)
    assert good == Entry(3, STOPPED)
    assert bad.line == 4
    assert bad.error


@pytest.mark.parametrize("layout", ["{};{}", "{},{}", "{} ; {};", "{};{};0", "{};{};0;28;230"])
@pytest.mark.parametrize(
    "user",
    [LONG_USER, LONG_USER[:-1] + b"\xff", SHORT_USER, STOPPED],
    ids=["same", "padded", "short", "stopped"],
)
def test_a_pair_that_agrees_is_one_entry(layout: str, user: bytes) -> None:
    assert read(layout.format(user.hex(), b64(LONG_SHAPED))) == [Entry(1, LONG_USER, shaped=True)]


@pytest.mark.parametrize(
    ("user", "reason"),
    [
        (flipped(SHORT_USER, 0), "first in byte 1"),
        (flipped(SHORT_USER, 209), "first in byte 27"),
        (flipped(STOPPED, 47), "first in byte 6"),
        (STOPPED[:4], "4 bytes of user data, 27 in"),
        (LONG_USER, "104 bytes of user data, 27 in"),
    ],
    ids=["first bit", "last bit", "stopped", "cut", "longer"],
)
def test_a_pair_that_disagrees_is_an_error(user: bytes, reason: str) -> None:
    error = error_of(f"{user.hex()};{SHORT_SHAPED.hex()}")
    assert error.startswith("the halves disagree")
    assert reason in error


@FORMS
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r\r\n", " ", ""])
def test_compiler_output_is_read_with_any_line_ends(
    directive: str, data: bytes, user_data: bytes, end: str
) -> None:
    block = [directive, *dump(data), "# done"]
    text = end.join(["# version 1.2", ".FILETYPE TGM", ".NROFTGMS 2", *block, *block, ".END"])
    lines = (4, 4 + len(block)) if "\n" in end else (1, 1)
    assert list(read_telegrams(text)) == [Entry(line, user_data, "TGM" in directive) for line in lines]


def test_one_directive_may_head_several_telegrams() -> None:
    good = SHORT_SHAPED.hex()
    entries = read(".TGMS", *dump(SHORT_SHAPED), good[:-2], good, good + good)
    assert [(entry.line, entry.user_data) for entry in entries] == [
        (1, SHORT_USER),
        (5, b""),
        (6, SHORT_USER),
        (7, SHORT_USER),
        (7, SHORT_USER),
    ]


@pytest.mark.parametrize(
    ("block", "reason"),
    [
        ([".TGML"], ".TGML takes 128 bytes, not 0"),
        ([".TGML", *dump(SHORT_SHAPED)], ".TGML takes 128 bytes, not 43"),
        ([".TGML", *dump(flipped(LONG_SHAPED, 500))], "check bits"),
        ([".DATAL", *dump(LONG_USER)[1:]], ".DATAL takes 104 bytes, not 88"),
        ([".DATAS", *dump(SHORT_USER + b"\xff")], ".DATAS takes 27 bytes, not 28"),
        ([".DATAS", "A0 1X"], "'X' is not a hex digit"),
        ([f".TGMX {SHORT_SHAPED.hex(' ')}"], ".TGMX, an unknown directive"),
    ],
)
def test_a_bad_block_is_reported_and_the_next_is_read(block: list[str], reason: str) -> None:
    bad, good = read(".FILETYPE", *block, ".TGMS", *dump(SHORT_SHAPED))
    assert bad.line == 2
    assert reason in bad.error
    assert good == Entry(2 + len(block), SHORT_USER, shaped=True)


@pytest.mark.parametrize("unit", ["f", "f ", ";", "0;", "/", ".", " ", "\r", "#", ".A", ".TGML"])
def test_a_huge_line_gives_no_huge_message(unit: str) -> None:
    assert all(len(entry.error) < 200 for entry in read(unit * 20_000))


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.lists(
        st.text(max_size=4)
        | st.sampled_from(
            [".TGMS", ".DATAS", ".X", ";", "\n", "=", '"', "ff", STOPPED.hex(), b64(SHORT_SHAPED)]
        )
    )
)
def test_any_text_gives_entries_with_data_or_a_printable_error(parts: list[str]) -> None:
    for entry in read("".join(parts)):
        assert bool(entry.user_data) != bool(entry.error)
        assert entry.error.isprintable()


def test_other_tools_pairs_agree() -> None:
    for vector in vectors("shaped.jsonl"):
        user, shaped = bytes.fromhex(vector["user_data"]), bytes.fromhex(vector["shaped"])
        assert read(f"{user.hex()};{shaped.hex()}", b64(user), b64(shaped)) == [
            Entry(1, user, shaped=True),
            Entry(2, user),
            Entry(3, user, shaped=True),
        ]


def test_other_tools_user_data_is_read_as_it_is() -> None:
    for vector in vectors("balise.jsonl"):
        assert read(vector["hex"]) == [Entry(1, bytes.fromhex(vector["hex"]))]


@pytest.mark.parametrize(
    "lines",
    [
        ("user\tshaped", f"{SHORT_USER.hex()}\t{SHORT_SHAPED.hex()}"),
        ("shaped,user", f"{SHORT_SHAPED.hex()},{SHORT_USER.hex()}"),
        ("sep=;", "user;shaped", f"{SHORT_USER.hex()};{SHORT_SHAPED.hex()}"),
        (SHORT_SHAPED.hex("\t"),),
    ],
)
def test_rows_are_read_as_a_spreadsheet_leaves_them(lines):
    assert read(*lines) == [Entry(len(lines), SHORT_USER, shaped=True)]


def test_a_telegram_that_a_spreadsheet_has_lost_is_no_comment():
    assert "not a hex digit" in error_of("#N/A")
