import pytest

from tests.nodes.evc import packets
from tests.nodes.evc.packets import level_order, packet, session_order
from tests.nodes.evc.routes import reach


@pytest.mark.parametrize(("cab", "taken"), [("A", True), (None, False)])
def test_a_group_gives_the_position_in_stand_by_only_with_a_cab_active(cab, taken):
    lab = reach("SB")
    lab.signal(cab=cab)
    lab.pass_group()
    lab.fault()
    assert (lab.records()[-1]["NID_LRBG"] == lab.lrbg) == taken


@pytest.mark.parametrize(("table", "mode"), [(("LNTC", "L1"), "TR"), (("L2", "L0"), "SH")])
def test_danger_for_shunting_counts_in_level_0_if_the_level_that_is_chosen_is_fitted(table, mode):
    lab = reach("SH", "L0", mobile_terminal=False)
    lab.pass_group(level_order(*table), packet(132, Q_ASPECT=0))
    assert lab.mode == mode


@pytest.mark.parametrize(("terminated", "mode"), [(False, "FS"), (True, "TR")])
def test_what_is_buffered_goes_with_the_session_that_brought_it(terminated, mode):
    lab = reach("UN", "L0")
    lab.pass_group(session_order(establish=True), level_order("L2", distance=100))
    lab.from_rbc(32, M_VERSION=32)
    lab.answer(129, 8)
    lab.from_rbc(3, *packets.authority(radio=True))
    if terminated:
        lab.from_rbc(24, session_order(establish=False))
        lab.from_rbc(39)
        lab.pass_group(session_order(establish=True))
        lab.from_rbc(32, M_VERSION=32)
        lab.answer(129, 8)
    lab.run(110)
    assert (lab.mode, lab.display.level) == (mode, "L2")
