"""A real scheduler and real workers on loopback. The workers cannot see the client's folder."""

import os
import secrets
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import psutil
import pytest
from distributed import Client

from emulator.bench.campaign import run_campaign
from emulator.bench.processes import Processes
from emulator.cases import executor_for, prepare
from emulator.cluster import worker
from emulator.files.shipped import CONFIGS
from tests.emulator.cli.test_real_devices import PAIR, SWITCH, device, placed, rig_file, verdicts
from tests.emulator.processes import free_port, started
from tests.emulator.rigs import command, write

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
UNSHARE = "unshare", "--map-root-user", "--mount"
KEY, WORKERS_KEY = secrets.token_hex(24), secrets.token_hex(24)
RADIO_NODES = {"evc": {"kind": "evc"}, "centre": {"kind": "rbc", "line": "level-2"}}
RADIO_RUN = "radio-corruption", "--run", "rbc-*"
WAITING_CASE = "version: 1\ntitle: Waits\nevc:\n  steps:\n    - forbid: STM-14\n      for: {}"


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Lab:
    def __init__(self, folder, stack):
        self.address = f"tcp://127.0.0.1:{free_port()}"
        self.home, self.far = folder / "client", folder / "workers"
        self.home.mkdir()
        self.far.mkdir()
        trial = [*UNSHARE, "mount", "-t", "tmpfs", "none", self.home]
        self.hides = shutil.which("unshare") and not subprocess.run(trial, capture_output=True).returncode
        stack.enter_context(self._dask("scheduler", "--port", self.address.rpartition(":")[2]))
        self.wired = stack.enter_context(self.worker("wired", "--resources", "etcs-lzb=2", "--nthreads", "2"))
        self.client = stack.enter_context(Client(self.address, timeout=90, set_as_default=False))
        self.wait_for(1)

    def worker(self, name, *options, **environment):
        options = options or ("--nthreads", "1")
        return self._dask("worker", self.address, "--no-nanny", "--name", name, *options, **environment)

    def wait_for(self, workers):
        until(lambda: len(self.client.nthreads()) == workers)

    def test(self, *arguments):
        return command("test", *arguments, "--scheduler", self.address)

    @contextmanager
    def _dask(self, kind, *arguments, **environment):
        argv = [sys.executable, "-m", f"distributed.cli.dask_{kind}", *arguments, *LOOPBACK]
        if self.hides:
            argv = [*UNSHARE, "sh", "-c", 'mount -t tmpfs none "$0" && exec "$@"', self.home, *argv]
        own = {"ETCS_KMAC": WORKERS_KEY, "TMPDIR": str(self.far), "PYTHONPATH": str(CONFIGS.parent)}
        with (
            (self.far / "log").open("a") as log,
            subprocess.Popen(
                argv, cwd=self.far, env=os.environ | own | environment, stdout=log, stderr=log
            ) as process,
        ):
            try:
                yield psutil.Process(process.pid)
            finally:
                process.kill()


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with ExitStack() as stack:
        yield Lab(tmp_path_factory.mktemp("lab"), stack)


@pytest.fixture
def home(lab, request, monkeypatch):
    monkeypatch.delenv("ETCS_KMAC", raising=False)
    lab.wait_for(1)
    (folder := lab.home / request.node.name).mkdir()
    return folder


def traces(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.msgpack")}


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_own_files_travel_and_the_results_are_a_local_runs_byte_for_byte(lab, home):
    (cases := home / "mine").mkdir()
    write(cases / "base.yaml", "{version: 1, title: Base, like: 074-2-2/2a.5}")
    write(cases / "own.yaml", "{version: 1, title: Own, like: base}")
    shutil.copy(CONFIGS / "lines" / "level-2.yaml", home / "line.yaml")
    nodes = PAIR | {"centre": {"kind": "rbc", "line": "line.yaml"}}
    rig = rig_file(home / "rig.yaml", nodes, transport="sim")
    limits = write(home / "limits.csv", "FI002.Ts9,1 us")
    arguments = cases / "own.yaml", "2a.3", "radio-corruption", "--rig", rig, "--limits", limits

    here, there = home / "here", home / "there"
    assert command("test", *arguments, "--jobs", 1, "--out", here).exit_code == 1
    assert lab.test(*arguments, "--out", there).exit_code == 1
    assert {"pass", "fail"} <= {verdict for verdict, _ in verdicts(there)}
    assert any("-rbc-" in path.name for path in traces(there))
    assert traces(there) == traces(here)
    for name in "results.json", "junit.xml":
        assert (there / name).read_bytes() == (here / name).read_bytes()


def test_the_workers_cannot_read_the_clients_files(lab, home):
    if not lab.hides:
        pytest.skip("there are no mount namespaces here")
    assert list(lab.client.run(os.path.exists, str(write(home / "case.yaml", ""))).values()) == [False]


def test_a_killed_worker_loses_no_run_and_counts_none_twice(lab, home, capsys):
    _, jobs, conditions = prepare(["2a.5", "2a.6"])
    expected, reported, benches = [], [], []
    run_campaign(jobs, conditions, Processes(), lambda *each: expected.append(each))

    def report(number, result):
        reported.append((number, result))
        if not benches and result.verdict != "skipped":
            until(doomed.children)
            doomed.suspend()
            if any(lab.client.processing(["doomed"]).values()):  # so it dies with work in hand
                benches.extend(doomed.children())
                doomed.kill()
            else:
                doomed.resume()

    with lab.worker("doomed") as doomed:
        lab.wait_for(2)
        run_campaign(jobs, conditions, executor_for(lab.address), report)
    assert sorted(reported, key=lambda each: each[0]) == expected
    assert "is lost" in capsys.readouterr().err
    until(lambda: all(map(has_ended, benches)))


def test_a_late_worker_with_another_shipped_case_is_refused(lab, home, capsys):
    other = lab.far / "other"
    for package in "configs", "emulator", "nodes", "transports":
        shutil.copytree(CONFIGS.parent / package, other / package)
    with (other / "configs" / "cases" / "074-2-2" / "2a.3.yaml").open("a") as case:
        case.write("# changed\n")
    _, jobs, conditions = prepare(["2a.5", "2a.6"])
    results, late = [], []

    def report(number, result):
        results.append(result.verdict)
        if not late:
            late.append(stack.enter_context(lab.worker("late", PYTHONPATH=str(other))))
            lab.wait_for(2)

    with ExitStack() as stack:
        run_campaign(jobs, conditions, executor_for(lab.address), report)
        assert not late[0].children()
    assert "is refused: it has etcs-emu " in capsys.readouterr().err
    assert results == ["pass"] * len(jobs)


def test_a_real_device_without_a_worker_is_a_set_up_error(lab, home):
    rig = rig_file(home / "rig.yaml", placed(PAIR), real="evc")
    result = lab.test("076-4060300/1", "--run", "*L1-SB", "--rig", rig, "--wait", "1s", "--out", home)
    assert (result.exit_code, f"dask worker {lab.address} --resources etcs-evc=1" in result.stderr) == (
        2,
        True,
    )


def test_a_real_device_is_run_from_its_worker_until_ctrl_c_which_keeps_what_has_ended(lab, home):
    nodes = placed(PAIR)
    hang = "import os, time\nif os.path.exists('once'):\n    os.rename('once', 'twice'); time.sleep(100)\n"
    script = write(lab.far / "hang.py", SWITCH)
    script.write_text(f"{hang}open('once', 'w')\n{script.read_text()}")
    reset = {"command": [sys.executable, script.name, nodes["lzb"]["power"], "off", "on"]}
    rig = rig_file(home / "rig.yaml", nodes, real="lzb", without=["power"], reset=reset)
    arguments = "test", "2a.3", "--rig", rig, "--scheduler", lab.address, "--out", home
    with device(home, nodes, "lzb"), started(*arguments) as process:
        until((lab.far / "twice").exists)
        (hanging,) = [each for each in lab.wired.children(recursive=True) if script.name in each.cmdline()]
        process.send_signal(signal.SIGINT)
        _, log = process.communicate(timeout=60)
        until(lambda: has_ended(hanging))
    assert (process.returncode, "Traceback" in log) == (1, False)
    assert verdicts(home) == [("pass", ""), ("inconclusive", "the campaign was interrupted")]
    assert (lab.far / "called").read_text() == "off on;"


def test_ctrl_c_keeps_the_runs_that_have_ended_in_an_unfinished_task(lab, home):
    write(home / "quick.yaml", WAITING_CASE.format("100 ms"))
    write(home / "slow.yaml", WAITING_CASE.format("10 min"))
    arguments = "test", home / "quick.yaml", home / "slow.yaml", "--transport", "udp", "--out", home / "out"
    with started(*arguments, "--scheduler", lab.address) as process:
        until(lambda: any(lab.client.run(lambda: any(worker._under_way.values())).values()))
        process.send_signal(signal.SIGINT)
        _, log = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in log) == (1, False)
    assert verdicts(home / "out") == [("pass", ""), ("inconclusive", "the campaign was interrupted")]
    assert [bool(trace) for trace in traces(home / "out").values()] == [True]
    until(lambda: not lab.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)))


def test_keys_come_from_the_worker_and_must_be_the_clients(lab, home):
    write(home / "kmac.txt", KEY)
    nodes = {name: node | {"keys": "kmac.txt"} for name, node in RADIO_NODES.items()}
    arguments = (
        *RADIO_RUN,
        "--rig",
        rig_file(home / "rig.yaml", nodes, transport="sim"),
        "--out",
        home / "out",
    )
    missing = lab.test(*arguments)
    write(lab.far / "kmac.txt", WORKERS_KEY)
    other = lab.test(*arguments)
    write(lab.far / "kmac.txt", KEY)
    same = lab.test(*arguments)
    assert (missing.exit_code, "kmac.txt: No such file" in missing.stderr) == (2, True)
    assert (other.exit_code, "its KMACs are not the client's" in other.stderr) == (2, True)
    assert same.exit_code == 0
    left = [path.read_bytes() for path in (lab.far / "log", *(home / "out").rglob("*.*"))]
    everything = b"".join([*left, *(each.output.encode() for each in (missing, other, same))])
    for key in KEY, WORKERS_KEY:
        assert key.encode() not in everything.lower() and bytes.fromhex(key) not in everything


def test_a_scheduler_that_is_not_there_is_a_set_up_error(tmp_path):
    address = f"127.0.0.1:{free_port()}"
    result = command("test", "2a.3", "--scheduler", address, "--wait", "0.5s", "--out", tmp_path)
    assert (result.exit_code, f"{address} cannot be reached within 0.5 s" in result.stderr) == (2, True)


def test_a_bad_address_is_a_set_up_error_without_a_traceback(tmp_path):
    with started("test", "2a.3", "--scheduler", "what://127.0.0.1:1", "--out", tmp_path) as process:
        _, log = process.communicate(timeout=60)
    assert (process.returncode, "unknown address scheme" in log, "Traceback" in log) == (2, True, False)


def test_without_dask_a_scheduler_names_the_extra(tmp_path):
    code = "import sys; sys.modules.update(dask=None, distributed=None); import emulator.cli as c; c.main()"
    argv = [sys.executable, "-c", code, "test", "2a.3", "--out", tmp_path, "--scheduler", "127.0.0.1:1"]
    refused = subprocess.run(argv, capture_output=True, text=True)
    assert (refused.returncode, "the extra `cluster`" in refused.stderr) == (2, True)
