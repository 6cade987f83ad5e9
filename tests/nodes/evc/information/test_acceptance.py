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


def test_linking_in_a_radio_message_places_the_rest_of_it_from_the_lrbg():
    distances = []
    for linking in [], [packets.linking(packets.link(110, 2), packets.link(2000, 3))]:
        lab = reach("SR", "L2")
        lab.pass_group()
        former = lab.lrbg
        lab.run(97)
        lab.pass_group()  # after 100 m by the odometer
        lab.from_rbc(3, *packets.authority(300, radio=True), *linking, NID_LRBG=former)
        distances.append(lab.display.target_distance)
    assert distances[0] - distances[1] == 10


def test_linking_in_the_transition_buffer_places_the_rest_of_its_set_from_the_lrbg():
    distances = []
    for linking in [], [packets.linking(packets.link(110, 2), packets.link(2000, 3))]:
        lab = reach("UN", "L0")
        lab.pass_group(*packets.authority(300), level_order("L1", distance=150), *linking)
        lab.run(97)
        lab.pass_group(level_order("L1"))
        distances.append(lab.display.target_distance)
    assert distances[0] - distances[1] == 10
