import socket
import subprocess

import pytest

from tests.emulator.rigs import command, write
from tests.programs import require
from tests.servers import get, pushgateway


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def campaign(tmp_path, *arguments, case="074-2-8/8b.1"):
    return command("test", case, "--jobs", 1, "--out", tmp_path / "out", *arguments)


def test_a_textfile_has_the_verdicts_and_the_delays_and_is_replaced_whole(tmp_path):
    file = tmp_path / "collector" / "etcs.prom"
    limits = write(tmp_path / "limits.yaml", "FI008: {Ts3: 1 us}")
    assert campaign(tmp_path, "--textfile", file, "--limits", limits).exit_code == 1
    first = file.read_text()
    runs = 'etcs_campaign_runs{case="074-2-8/8b.1",dut="evc",suite="074-2-8",verdict='
    assert (f'{runs}"pass"}} 0.0' in first, f'{runs}"fail"}} 0.0' in first) == (True, False)
    assert 'etcs_delay_limit_seconds{delay="FI008.Ts3",node="evc"} 1e-06' in first
    assert 'etcs_delay_violations_total{delay="FI008.Ts3",node="evc"} 0.0' not in first
    with file.open() as reader:
        assert campaign(tmp_path, "--textfile", file).exit_code == 0
        assert reader.read() == first
    assert f'{runs}"fail"}} 0.0' in file.read_text()
    assert list(file.parent.iterdir()) == [file]
    check = subprocess.run(
        [require("promtool"), "check", "metrics"], input=file.read_bytes(), capture_output=True
    )
    assert (check.returncode, check.stdout + check.stderr) == (0, b"")


def test_a_push_replaces_the_last_campaign(tmp_path):
    with pushgateway() as address:
        for case, url in ("074-2-8/8b.1", address), ("074-2-8/8a.1", f"http://{address}/"):
            assert campaign(tmp_path, "--push", url, case=case).exit_code == 0
        pushed = get(f"http://{address}/metrics")
    assert ('case="074-2-8/8a.1"' in pushed, "8b.1" in pushed, 'job="etcs-campaign"' in pushed) == (
        True,
        False,
        True,
    )


def test_a_push_that_fails_is_an_error_after_the_results_are_written(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = campaign(tmp_path, "--push", f"127.0.0.1:{deaf.getsockname()[1]}")
    assert (result.exit_code, "cannot push the metrics to http://127.0.0.1" in result.stderr) == (2, True)
    assert (tmp_path / "out" / "results.json").exists()


@pytest.mark.parametrize("url", ["ftp://127.0.0.1:1", "http://", "127.0.0.1:port", "http://a:b@127.0.0.1:1"])
def test_an_unusable_url_is_refused_before_the_campaign(tmp_path, url):
    result = campaign(tmp_path, "--push", url)
    assert (result.exit_code, "--push" in result.stderr, (tmp_path / "out").exists()) == (2, True, False)


def test_a_file_that_the_node_exporter_would_not_read_is_refused(tmp_path):
    result = campaign(tmp_path, "--textfile", tmp_path / "etcs.txt")
    assert (result.exit_code, "end in .prom" in result.stderr) == (2, True)


def test_a_file_of_someone_else_is_not_replaced(tmp_path):
    file = write(tmp_path / "other.prom", "backup_age_seconds 4\n")
    result = campaign(tmp_path, "--textfile", file)
    assert (result.exit_code, file.read_text()) == (2, "backup_age_seconds 4\n")
