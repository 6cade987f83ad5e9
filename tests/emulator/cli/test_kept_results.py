import json
import signal

import psutil
import pytest

from tests.emulator.processes import started, wait_for
from tests.emulator.rigs import command, write
from tests.servers import poll


def runs(folder):
    return json.loads((folder / "results.json").read_text())["runs"]


@pytest.fixture
def known(tmp_path):
    """A device that is known to be too slow."""
    limits = write(tmp_path / "limits.csv", "FI002.Ts9,1 us")
    assert command("test", "2a.5", "--limits", limits, "--out", tmp_path / "known").exit_code == 1
    return "--limits", limits, "--expect", tmp_path / "known" / "results.json", "--out", tmp_path / "new"


def test_known_failures_do_not_fail_a_campaign(known, tmp_path):
    result = command("test", "2a.5", *known)
    assert (result.exit_code, {run["verdict"] for run in runs(tmp_path / "new")}) == (0, {"fail"})


def test_a_failure_that_has_gone_is_a_change(known):
    result = command("test", "2a.5", *known[2:])
    assert (result.exit_code, "[SL4 L1 " in result.stdout, "pass, and it was fail" in result.stdout) == (
        1,
        True,
        True,
    )


def test_a_failure_of_another_case_is_a_change_and_a_pass_is_none(known):
    assert "fail, and there is no known result" in command("test", "2a.6", *known).stdout
    assert command("test", "2a.3", *known).exit_code == 0


def test_a_known_broken_limit_does_not_cover_a_failing_step(tmp_path):
    text = "version: 1\ntitle: T\nevc: {steps: [{do: connect to STM Control}], end: {state: %s}}"
    case, limits = (
        write(tmp_path / "own.yaml", text % "PO"),
        write(tmp_path / "limits.csv", "FI002.Ts21,1 us"),
    )
    assert command("test", case, "--limits", limits, "--out", tmp_path / "known").exit_code == 1
    write(case, text % "CO")
    result = command("test", case, "--expect", tmp_path / "known" / "results.json", "--out", tmp_path / "new")
    assert (result.exit_code, "fail in the end conditions, and it was at no step" in result.stdout) == (
        1,
        True,
    )


def test_a_failure_at_another_step_is_a_change(known):
    write(known[1], "FI002.Ts14,1 us")
    result = command("test", "2a.5", *known)
    assert (result.exit_code, ", and it was at step" in result.stdout) == (1, True)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('{\n"format": 1,,', "known.json:2: not a results.json"),
        ('{"format": 1, "runs": [{"case": "a"}]}', "runs.0.dut: Field required"),
        ('{"format": 2, "runs": []}', "reads results of format 1, not 2"),
        ("[" * 100_000, "nested too deep"),
    ],
    ids=["syntax", "content", "newer", "deep"],
)
def test_unusable_known_results_are_refused_before_the_campaign(tmp_path, text, error):
    result = command("test", "--expect", write(tmp_path / "known.json", text), "--out", tmp_path / "out")
    assert (result.exit_code, error in result.stderr, (tmp_path / "out").exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        *((["test", "2a.3"], name) for name in ("results.json", "junit.xml", "report.html")),
        (["test", "2a.3"], "traces/074-2-2/2a.3-stm-SL4-evc_major=3-L1-SH.msgpack"),
        *((["run", "--transport", "sim", "--for", "1s"], name) for name in ("trace.msgpack", "report.html")),
    ],
)
def test_out_replaces_our_own_files_and_no_one_elses(tmp_path, arguments, name):
    notes = write(tmp_path / "notes.txt", "mine")
    assert [command(*arguments, "--out", tmp_path).exit_code for _ in range(2)] == [0, 0]
    theirs = write(tmp_path / name, "mine")
    result = command(*arguments, "--out", tmp_path)
    assert (result.exit_code, f"{theirs} was not written by etcs-emu" in result.stderr) == (2, True)
    assert (notes.read_text(), theirs.read_text()) == ("mine", "mine")


@pytest.mark.parametrize(("ending", "jobs"), [(signal.SIGINT, 1), (signal.SIGTERM, 1), (signal.SIGTERM, 2)])
def test_a_signal_to_every_process_ends_the_runs_on_sockets_in_good_order(tmp_path, ending, jobs):
    case = "version: 1\ntitle: Waits\nevc: {steps: [{forbid: STM-14, for: %s}]}"
    cases = write(tmp_path / "quick.yaml", case % "10 ms"), write(tmp_path / "slow.yaml", case % "10 min")
    with started("test", *cases, "--transport", "udp", "--jobs", jobs, "--out", tmp_path / "out") as process:
        wait_for(process.stderr, "1 of 2 runs")
        parent = psutil.Process(process.pid)
        parent.suspend()  # so that it does not end its workers before they have had the signal
        for each in (*parent.children(), parent):
            each.send_signal(ending)
        poll(lambda: [each for each in parent.children() if each.status() != psutil.STATUS_ZOMBIE])
        parent.resume()
        _, log = process.communicate(timeout=30)
    assert (process.returncode, "Traceback" in log, "Warning" in log) == (1, False, False)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_campaign_keeps_its_finished_results(tmp_path, ending):
    with started("test", "074-*", "--jobs", 2, "--out", tmp_path) as process:
        while not (tmp_path / "results.json").exists() or all(
            run["verdict"] != "pass" for run in runs(tmp_path)
        ):
            wait_for(process.stderr, " runs")
        process.send_signal(ending)
        _, log = process.communicate(timeout=30)  # which returns only when the workers have ended too
    assert (process.returncode != 0, "Traceback" in log) == (True, False)
    left = {(run["verdict"], run["reason"]) for run in runs(tmp_path)}
    assert left == {("pass", ""), ("inconclusive", "the campaign was interrupted")}
