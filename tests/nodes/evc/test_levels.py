import pytest

from tests.nodes.evc import packets
from tests.nodes.evc.packets import conditional_level_order, level_order
from tests.nodes.evc.routes import reach


def test_a_transition_is_announced_acknowledged_and_executed_at_the_border():
    lab = reach("FS")
    lab.pass_group(level_order("L0", distance=200, acknowledge=80))
    assert "LE06" in lab.display.symbols
    lab.run(110)
    assert lab.display.acknowledge == "level"
    assert "LE07" in lab.display.symbols
    lab.do("acknowledge")
    lab.run(85)
    assert lab.mode == "FS"
    lab.run(5)
    lab.wait(6)
    assert (lab.mode, lab.display.level, lab.display.acknowledge, lab.brakes) == ("UN", "L0", None, set())


def test_a_transition_that_is_not_acknowledged_in_5_s_brakes_until_it_is():
    lab = reach("UN", "L0")
    lab.pass_group(level_order("LNTC"))
    lab.wait(4.9)
    assert not lab.brakes
    lab.wait(0.2)
    assert lab.brakes == {"service"}
    lab.do("acknowledge")
    assert not lab.brakes
    assert lab.records(26)[0]["NID_NTC"] == 9


def test_entering_level_1_from_level_0_needs_no_acknowledgement():
    lab = reach("UN", "L0")
    lab.pass_group(*packets.authority(), level_order("L1"))
    assert (lab.mode, lab.display.acknowledge) == ("FS", None)


def test_an_authority_waits_in_the_buffer_until_the_border():
    lab = reach("UN", "L0")
    lab.pass_group(*packets.authority(kmh=50), level_order("L1", distance=100))
    lab.run(20, 90)
    assert (lab.mode, lab.display.supervision) == ("UN", "normal")
    lab.run(80)
    assert (lab.mode, lab.display.permitted_speed) == ("FS", 50)


def test_the_buffer_is_emptied_by_an_order_for_another_level():
    lab = reach("UN", "L0")
    lab.pass_group(*packets.authority(), level_order("L1", distance=100))
    lab.pass_group(level_order("L2", distance=500))
    lab.pass_group(level_order("L1"))
    assert lab.display.messages == ("No MA received at level transition",)


def test_the_group_at_the_border_may_bring_the_authority():
    lab = reach("UN", "L0")
    lab.pass_group(level_order("L1", distance=103))
    lab.run(100)
    lab.pass_group(*packets.authority(), level_order("L1"))
    assert lab.mode == "FS"


@pytest.mark.parametrize(
    ("table", "settings", "chosen"),
    [
        (("LNTC", "L2", "L1"), {}, "L2"),
        (("L2", "L0"), {"mobile_terminal": False}, "L0"),
        (("L2", "LNTC"), {"mobile_terminal": False}, "LNTC"),
    ],
)
def test_the_best_available_level_is_chosen_or_else_the_last(table, settings, chosen):
    lab = reach("SR", **settings)
    lab.pass_group(level_order(*table))
    assert lab.display.level == chosen


@pytest.mark.parametrize(("table", "level"), [(("L0", "L1"), "L1"), (("L0", "L2"), "L0")])
def test_a_conditional_order_changes_only_a_level_that_it_does_not_list(table, level):
    lab = reach("SR")
    lab.pass_group(conditional_level_order(*table))
    assert lab.display.level == level


def test_the_driver_can_choose_only_a_level_that_the_trackside_supports():
    lab = reach("SR")
    lab.pass_group(level_order("L1", "L0"))
    lab.stop()
    lab.do("level", level="L2")
    assert lab.display.level == "L1"
    lab.do("level", level="L0")
    assert lab.mode == "UN"
