"""The plugin, and the Python in the manual."""

import os
import subprocess
import sys

from tests.emulator.rigs import write
from tests.manual import examples


def run_pytest(folder, *options):
    argv = [sys.executable, "-m", "pytest", "-p", "emulator.pytest_plugin", "-q", *options]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return subprocess.run(argv, cwd=folder, env=environment, capture_output=True, text=True).stdout


def test_case_files_and_the_fixture_run_as_tests(tmp_path):
    case = examples("cases.md", "yaml")[1]
    write(tmp_path / "good.case.yaml", case)
    write(tmp_path / "bad.case.yaml", case.replace("STM-14: FA", "STM-14: CO"))
    write(tmp_path / "other.yaml", "not: a case")
    write(tmp_path / "test_rig.py", examples("start.md", "python")[1])
    output = run_pytest(tmp_path)
    assert "2 failed, 3 passed" in output
    assert "FAILED bad.case.yaml::evc[SL0-L1-FS]" in output
    assert "fail: step 2 (bad.case.yaml:" in output


def test_a_mistake_in_a_case_is_an_error_without_a_traceback(tmp_path):
    write(tmp_path / "a.case.yaml", "version: 1\ntitel: T")
    output = run_pytest(tmp_path)
    assert ("did you mean title?" in output, "InputError" in output) == (True, False)


def test_the_python_in_the_manual_runs():
    names = {}
    exec(examples("start.md", "python")[0], names)
    assert names["rig"].now() > 30
