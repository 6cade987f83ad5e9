from pathlib import Path

import pytest

from emulator.errors import InputError
from emulator.files.keys import Keys, load_keys, seeded_keys
from transports.euroradio import EtcsType, Key, rbc_identity

HEX = "01020407080b0d0e10131516191a1c1f20232526292a2c2f"
OTHER_HEX = "a1b2c3d4e5f60718293a4b5c6d7e8f90fedcba9876543210"
KEY, OTHER_KEY = Key(bytes.fromhex(HEX)), Key(bytes.fromhex(OTHER_HEX))
RBC = rbc_identity(12, 5)


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8", **environment):
        path = tmp_path / "keys.txt"
        path.write_bytes(text.encode(encoding))
        return load_keys(path, environment)

    return load


@pytest.mark.parametrize(
    "text",
    [
        f"4711 12/5 {HEX}",
        f"# our train\r\n\r\n  4711\t196613\t{HEX.upper()}  # since May\r\n",
        f"sep=;\n4711;12/5;{HEX}",
        f"Engine;RBC;KMAC\n0x1267;0x030005;0x{HEX};\n;;\n",
        f'"4711","12/5","{HEX}"',
        f"4711 12 / 5 {HEX}",
        f"4711 12/5 = {KEY.secret.hex(' ')}",
        f"4711 12/5: {KEY.secret.hex(':')}",
        f"4711\u00a012/5 {KEY.secret.hex('-', 8)}",
        f"4711 12/5 {KEY.secret.hex('|', 8)}\n4711 196613 {HEX}",
    ],
)
def test_a_pair_is_read_however_it_is_spelt(load, text):
    assert load(text) == Keys({(4711, RBC): KEY})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", [f"default {HEX}", f"Default: {HEX}\n", f"default,,{HEX}", f"{HEX}\n"])
def test_the_default_is_read_however_it_is_spelt_and_saved(load, text, encoding):
    assert load(text, encoding) == Keys(default=KEY)


def test_each_station_gets_its_own_keys_and_the_default(load):
    keys = load(f"0 12/5 {HEX}\n1 12/6 {HEX}\ndefault {OTHER_HEX}")
    engine, rbc = keys.station(0, EtcsType.ENGINE), keys.station(RBC, EtcsType.RBC, frozenset({7}))
    assert (engine.keys, rbc.keys, rbc.unchecked) == ({RBC: KEY}, {0: KEY}, {7})
    assert (rbc.key_for(0), rbc.key_for(1)) == (KEY, OTHER_KEY)


def test_the_variable_is_the_default_unless_the_file_has_one(load):
    assert load_keys(None, {"ETCS_KMAC": f" {HEX}\n"}) == Keys(default=KEY)
    assert load(f"1 2 {HEX}", ETCS_KMAC=OTHER_HEX) == Keys({(1, 2): KEY}, OTHER_KEY)
    assert load(f"default {HEX}", ETCS_KMAC=OTHER_HEX) == Keys(default=KEY)


@pytest.mark.parametrize("environment", [{}, {"ETCS_KMAC": ""}])
def test_without_a_file_or_the_variable_there_are_no_keys(environment):
    assert load_keys(None, environment) is None


def test_a_seed_has_its_own_key():
    assert seeded_keys(1) == seeded_keys(1) != seeded_keys(2)


def assert_shows_no_key(text):
    for digits in HEX, OTHER_HEX:
        assert not any(digits[start : start + 6] in text.lower() for start in range(43))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"default {HEX[:-1]}", "the key has 47 hex digits, not 48"),
        (f"1 2 {HEX}00", "the key has 50 hex digits, not 48"),
        (f"12 34 {HEX[:44]}", "the key has 44 hex digits, not 48"),
        ("default", "the key has 0 hex digits, not 48"),
        (f"1 2 {HEX[:9]}O{HEX[10:]}", "character 10 of the key is not a hex digit"),
        (f"4711 {HEX}", "write `ENGINE RBC KEY` or `default KEY`"),
        (HEX[:40], "write `ENGINE RBC KEY` or `default KEY`"),
        (f"{OTHER_HEX} 1 2", "the engine is not a NID_ENGINE"),
        (f"16777216 2 {HEX}", "the engine is not a NID_ENGINE"),
        (f"1 {OTHER_HEX} 2", "the RBC is neither"),
        (f"1 1024/1 {HEX}", "the RBC is neither"),
        (f"1 1/16384 {HEX}", "the RBC is neither"),
        (f"1 030005 {HEX}", "an identity with leading zeros may be hex"),
        (f"9 0/9 {OTHER_HEX}", "line 1 gives another key for this engine and RBC"),
    ],
)
def test_a_faulty_line_is_named_and_never_quoted(load, line, cause):
    with pytest.raises(InputError) as caught:
        load(f"9 9 {HEX}\n{line}\n")
    assert f"keys.txt:2: {cause}" in str(caught.value)
    assert_shows_no_key(str(caught.value).partition("keys.txt")[2] + repr(caught.value.__context__))


def test_a_file_without_keys_is_an_error(load):
    with pytest.raises(InputError, match=r"keys\.txt: no keys in it"):
        load("# to come\n")


def test_a_faulty_variable_is_named_and_never_quoted():
    with pytest.raises(InputError, match=r"^ETCS_KMAC: the key has 46 hex digits, not 48$"):
        load_keys(None, {"ETCS_KMAC": HEX[2:]})


def test_a_key_given_as_the_files_name_is_not_quoted():
    with pytest.raises(InputError, match="a key stands where") as caught:
        load_keys(Path("rigs") / HEX, {})
    assert_shows_no_key(str(caught.value))


def test_keys_do_not_print(load):
    assert repr(load(f"1 2 {HEX}\n{OTHER_HEX}")) == "Keys(pairs={(1, 2): <key>}, default=<key>)"


def test_an_engine_that_a_spreadsheet_has_lost_is_no_comment(load):
    with pytest.raises(InputError, match=":2: the engine is not"):
        load(f"default {HEX}\n#N/A,12/5,{OTHER_HEX}")
