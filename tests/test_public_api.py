"""What users may rely on. A change to these lists is a change to the contract."""

import inspect
import re
from operator import attrgetter
from pathlib import Path
from typing import get_args

import pytest

import emulator
import nodes
import transports
from emulator import InputError, RunningRig, read_rig, run_cases
from transports.service import LinkEvent, StackOutput

EXPORTS = {
    emulator: """AnyAddress Endpoint InputError LinkContext NodeEntry Port Result Rig RunningRig Transport
        client read_rig run_cases server""",
    nodes: "Environment Finished Input Node Note Output",
    transports: """EVERYONE NEVER Arrived Channel Close Closed Connected Dial Disconnected Dropped
        FramingError HangUp Isolated Link Open Opened Received Rejected SafetyLevel Send Stack Switch
        Synchronised Tick Transmit""",
}
MEMBERS = {
    "RunningRig": "run stop record now inject faults clear_faults failures summary.violations",
    "Rig": "nodes seed of_kind refer error",
    "NodeEntry": "kind external node ports check warnings finishes",
    "Port": "language stack framer",
    "Result": "case dut variant verdict reason duration trace delays",
    "delay": "name node seconds limit answered broken",
}
ARGUMENTS = {
    "run_cases": "selectors rig transport limits seed out scheduler",
    "read_rig": "name",
    "server": "port language address",
    "client": "port language peers",
    "RunningRig": "rig transport only with_faults",
    "RunningRig.run": "self until",
    "RunningRig.record": "self trace command",
    "RunningRig.inject": "self fault",
    "NodeEntry.node": "self name rig environment",
    "NodeEntry.ports": "self name rig random",
    "NodeEntry.check": "self name rig",
    "NodeEntry.warnings": "self name rig",
    "Rig.of_kind": "self kind",
    "Rig.refer": "self name key kind",
    "Rig.error": "self name key problem",
}


def documented():
    """The words in code style, in the manual's sections on Python and plugins."""
    docs, words = Path(__file__).parents[1] / "docs", set()
    for page, heading in ("start.md", "Python and pytest"), ("devices.md", "Plugins"):
        section = (docs / page).read_text(encoding="utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]
        spans = re.findall(r"`([^`]+)`", re.sub(r"```.*?```", "", section, flags=re.S))
        words.update(re.findall(r"\w+", " ".join(spans)))
    return words


@pytest.mark.parametrize("package", EXPORTS, ids=lambda package: package.__name__)
def test_each_export_is_pinned_imports_and_is_documented_or_passes_through_a_node_or_stack(package):
    assert package.__all__ == EXPORTS[package].split()
    passing = [
        kind for union in (nodes.Input, nodes.Output, LinkEvent, StackOutput) for kind in get_args(union)
    ]
    exported = {name: getattr(package, name) for name in package.__all__}
    assert {name for name, each in exported.items() if each not in passing} <= documented()
    assert {kind.__name__ for kind in passing} <= {*nodes.__all__, *transports.__all__}


def test_each_public_member_is_there_and_is_documented():
    rig, (result, *_) = read_rig("demonstration"), run_cases("074-2-8/8b.1")
    with RunningRig(rig, "sim") as running:
        objects = {
            "RunningRig": running,
            "Rig": rig,
            "NodeEntry": rig.nodes["evc"],
            "Port": emulator.server("dmi", "dmi", None),
            "Result": result,
            "delay": result.delays[0],
        }
        for owner, members in MEMBERS.items():
            attrgetter(*members.split())(objects[owner])
            assert set(re.findall(r"\w+", members)) <= documented()


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_arguments_keep_their_names_and_order(name):
    assert list(inspect.signature(attrgetter(name)(emulator)).parameters) == ARGUMENTS[name].split()


def test_an_unknown_transport_is_unusable_input():
    with pytest.raises(InputError, match="no transport is called bus"):
        run_cases("074-2-8", transport="bus")
