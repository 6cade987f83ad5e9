import pytest

from emulator.delays.table import DELAYS
from emulator.errors import InputError
from emulator.limits import read_limits


def test_every_delay_has_a_default():
    assert list(read_limits()) == list(DELAYS)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.yaml", "FI002:\n  Ts9: 200 ms\n"),
        ("a.yml", "version: 1\r\nfi002:\r\n  TS9: 200000 µs\r\n"),
        ("a.yaml", "FI002.Ts9: 0,2 s"),
        ("a.csv", "FI002.Ts9,200ms"),
        ("a.csv", "FI002.Ts9,0,2 s"),
        ("a.CSV", 'sep=;\r\nDéclaration;\r\nName;Limit\r\n"FI002.Ts9";"0,2 s"\r\n;\r\n'),
        ("a.csv", "note,limit (ms),delay\nours,200,FI002.Ts9\n"),
        ("a.csv", "name,limit,note\nFI002.Ts9,200 ms,measured; see report\n# old\n"),
        ("a.tsv", "FI002.Ts9\t0.2\ts\n"),
    ],
)
def test_a_limit_is_read_however_it_is_saved_and_the_others_keep_their_defaults(
    tmp_path, name, text, encoding
):
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert read_limits(tmp_path / name) == {**read_limits(), "FI002.Ts9": 0.2}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.yaml", "FI002:\n  Ts90: 1 s", r":2: no delay is called 'FI002.Ts90'; did you mean FI002.Ts9\?"),
        ("a.yaml", "FI002:\n  Ts9: 200", ":2: FI002.Ts9: 200 has no unit"),
        ("a.yaml", "FI002:\n  Ts9: -1 s", ":2: .*negative"),
        ("a.yaml", "FI002:\n  Ts9:", ":2: .*not a quantity"),
        ("a.yaml", "FI002:\n  Ts9: 1,500 s", ":2: .*ambiguous"),
        ("a.yaml", "version: 2\nFI002: {Ts9: 1 s}", ":1: .*version 1, not 2"),
        ("a.csv", "FI002.Ts9,1 s\nfi002.ts9,2 s", ":2: FI002.Ts9 is given twice"),
        ("a.csv", "Ts9,1 s", ":1: no delay is called 'Ts9'"),
        ("a.csv", "FI02.T9,1 s\nFI002.Ts1,1 s", ":1: no delay is called"),
        ("a.csv", "name,limit", "no limit in it"),
    ],
)
def test_a_mistake_names_its_line(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        read_limits(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.yaml", 'FI002: {Ts9: "' + "1" * 100_000 + 'x\\nx"}', "unknown unit"),
        ("a.csv", "name;" + "_a" * 60_000 + "!\nFI002.Ts9;1", "no unit"),
    ],
    ids=["number", "heading"],
)
def test_a_very_long_cell_is_refused_without_backtracking(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        read_limits(tmp_path / name)


def test_a_name_that_a_spreadsheet_has_lost_is_no_comment(tmp_path):
    (tmp_path / "a.csv").write_text("#REF!,200 ms\nFI002.Ts2,1 s\n")
    with pytest.raises(InputError, match=":1: no delay is called '#REF!'"):
        read_limits(tmp_path / "a.csv")
