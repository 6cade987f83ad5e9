"""One scene for each condition of SUBSET-026 4.6.3, which comes out otherwise without that condition."""

import pytest

from nodes.evc.modes.conditions import CONDITIONS
from nodes.evc.modes.table import TRANSITIONS
from nodes.language.packet import Packet
from tests.nodes.evc import packets, routes
from tests.nodes.evc.packets import level_order, mode_profile, national_values, packet
from tests.nodes.evc.scripted_stm import ScriptedStm

SCENES = {}


def scene(label, start, level, end):
    def register(play):
        SCENES[label] = start, level, play, end
        return play

    return register


def enter_level_1(lab, *more, **changes):
    lab.pass_group(*packets.authority(**changes), level_order("L1"), *more)


def open_session(lab):
    lab.pass_group(packets.session_order(establish=True), level_order("L2", distance=60))
    lab.from_rbc(32, M_VERSION=32)
    lab.answer(129, 8)


def trip_in_shunting(lab, level):
    lab.pass_group(packet(132, Q_ASPECT=0))
    lab.pass_group(level_order(level))
    lab.stop()
    lab.do("acknowledge", what="TR")


def acknowledge_area(mode):
    def play(lab):
        routes.give_authority(lab, mode_profile(mode, start=400, acknowledge=390))
        lab.run(20)
        lab.do("acknowledge")

    return play


def start_and_acknowledge(lab):
    lab.do("train_data")
    lab.do("running_number", value="1")
    lab.do("start")
    lab.do("acknowledge")


def run_past_the_end(lab):
    routes.give_authority(lab, length=30)
    lab.run(60)


scene(1, "FS", "L1", "IS")(lambda lab: lab.do("isolate"))
scene(2, "SL", "L0", "SB")(lambda lab: lab.signal(cab="B"))
scene(3, "SL", "L0", "SB")(lambda lab: lab.signal(sleeping=False))
scene(4, "NP", "L1", "SB")(lambda lab: lab.power(True))
scene(5, "FS", "L1", "SH")(lambda lab: lab.do("shunting"))
scene(6, "FS", "L2", "SH")(lambda lab: (lab.do("shunting"), lab.answer(130, 28)))
scene(7, "TR", "L1", "PT")(lambda lab: lab.do("acknowledge"))
scene(8, "SB", "L1", "SR")(start_and_acknowledge)
scene(12, "FS", "L1", "TR")(run_past_the_end)
scene(13, "PS", "L1", "SF")(lambda lab: lab.fault())
scene(14, "PS", "L1", "SL")(lambda lab: lab.signal(sleeping=True))
scene(15, "FS", "L2", "OS")(acknowledge_area("OS"))
scene(16, "FS", "L3", "TR")(run_past_the_end)
scene(18, "SR", "L1", "TR")(lambda lab: lab.pass_group(packets.ma(10, signal=0)))
scene(19, "SH", "L1", "SB")(lambda lab: lab.do("exit_shunting"))
scene(20, "SR", "L2", "TR")(lambda lab: lab.from_rbc(16, NID_EM=1))
scene(21, "FS", "L1", "UN")(lambda lab: lab.pass_group(level_order("L0")))
scene(23, "PS", "L1", "SH")(lambda lab: lab.signal(cab="B"))
scene(25, "UN", "L0", "FS")(enter_level_1)
scene(27, "SH", "L1", "SB")(lambda lab: lab.signal(passive_shunting=True, cab=None))
scene(28, "RV", "L1", "SB")(lambda lab: lab.signal(cab=None))
scene(29, "SF", "L1", "NP")(lambda lab: lab.power(False))
scene(31, "OS", "L2", "FS")(routes.give_authority)
scene(32, "LS", "L1", "FS")(routes.give_authority)
scene(34, "SN", "LNTC", "OS")(lambda lab: enter_level_1(lab, mode_profile("OS")))
scene(37, "FS", "L1", "SR")(lambda lab: lab.do("override"))
scene(39, "UN", "L0", "TR")(lambda lab: lab.pass_group(level_order("L2")))
scene(40, "FS", "L1", "OS")(lambda lab: routes.give_authority(lab, mode_profile("OS")))
scene(42, "SR", "L1", "TR")(lambda lab: (lab.do("sr_data", speed=30, distance=20), lab.run(21)))
scene(44, "UN", "L0", "SR")(lambda lab: (lab.do("override"), lab.pass_group(level_order("L1"))))
scene(45, "SN", "LNTC", "SR")(lambda lab: (lab.do("override"), lab.pass_group(level_order("L3"))))
scene(46, "SH", "L1", "NL")(lambda lab: (lab.signal(non_leading=True), lab.do("non_leading")))
scene(47, "NL", "L1", "SB")(lambda lab: lab.signal(non_leading=False))
scene(49, "SH", "L2", "TR")(lambda lab: lab.pass_group(packet(132, Q_ASPECT=0)))
scene(50, "FS", "L1", "SH")(acknowledge_area("SH"))
scene(51, "SR", "L1", "SH")(lambda lab: routes.give_authority(lab, mode_profile("SH")))
scene(54, "SR", "L1", "TR")(lambda lab: lab.pass_group(packet(137, Q_SRSTOP=0)))
scene(56, "UN", "L0", "SN")(lambda lab: lab.pass_group(level_order("LNTC")))
scene(58, "SB", "LNTC", "SN")(start_and_acknowledge)
scene(60, "SB", "L0", "UN")(start_and_acknowledge)
scene(61, "UN", "L0", "SH")(lambda lab: enter_level_1(lab, mode_profile("SH")))
scene(62, "TR", "L0", "UN")(lambda lab: lab.do("acknowledge"))
scene(63, "TR", "LNTC", "SN")(lambda lab: lab.do("acknowledge"))
scene(65, "SH", "L1", "TR")(lambda lab: lab.pass_group(M_VERSION=48))
scene(67, "UN", "L0", "TR")(lambda lab: enter_level_1(lab, signal=0))
scene(68, "SH", "L1", "SH")(lambda lab: trip_in_shunting(lab, "L0"))
scene(70, "FS", "L1", "LS")(acknowledge_area("LS"))
scene(71, "UN", "L0", "LS")(lambda lab: enter_level_1(lab, mode_profile("LS")))
scene(72, "SR", "L1", "LS")(lambda lab: routes.give_authority(lab, mode_profile("LS")))
scene(73, "LS", "L1", "OS")(lambda lab: routes.give_authority(lab, mode_profile("OS")))
scene(74, "OS", "L1", "LS")(lambda lab: routes.give_authority(lab, mode_profile("LS")))


@scene(10, "FS", "L2", "FS")
def start_again_at_a_known_position(lab):
    lab.signal(cab=None)
    lab.from_rbc(24, packets.session_order(establish=False))
    lab.from_rbc(39)
    lab.signal(cab="A")
    lab.do("driver_id", value="1234")
    lab.from_rbc(32, M_VERSION=32)
    lab.do("train_data")
    lab.do("running_number", value="1")
    lab.answer(129, 8)
    lab.do("start")
    lab.from_rbc(3, *packets.authority(radio=True))


@scene(17, "FS", "L1", "TR")
def miss_a_linked_group(lab):
    lab.pass_group(packets.linking(packets.link(50, 99, reaction=0)))
    lab.run(80)


@scene(22, "PS", "L1", "SB")
def open_the_desk_after_the_order_to_stop_shunting(lab):
    lab.pass_group(packet(135))
    lab.stop()
    lab.signal(cab="A")


@scene(26, "SH", "L1", "PS")
def continue_shunting(lab):
    lab.signal(passive_shunting=True)
    lab.do("maintain_shunting")
    lab.signal(cab=None)


@scene(30, "SH", "L1", "SB")
def continue_shunting_without_the_signal(lab):
    lab.signal(passive_shunting=True)
    lab.do("maintain_shunting")
    lab.signal(passive_shunting=False, cab=None)


def in_a_national_trip(play):
    def tripped(lab):
        ScriptedStm(lab).start().say(Packet(18))
        play(lab)

    return tripped


scene(35, "SN", "LNTC", "TR")(in_a_national_trip(lambda lab: lab.do("shunting")))
scene(38, "SN", "LNTC", "TR")(in_a_national_trip(lambda lab: lab.do("level", level="L0")))


@scene(36, "SR", "L2", "TR")
def pass_a_group_that_is_not_expected_in_sr(lab):
    lab.pass_group()
    lab.from_rbc(2, packets.balise_list(63, 2), Q_SCALE=1, D_SR=500)
    lab.pass_group()
    assert lab.mode == "SR"
    lab.pass_group()


@scene(41, "FS", "L2", "TR")
def hear_nothing_from_the_rbc(lab):
    lab.from_rbc(24, national_values(T_NVCONTACT=10, M_NVCONTACT=0))
    lab.wait(10.1)


@scene(43, "FS", "L1", "TR")
def pass_the_former_end_after_the_override(lab):
    routes.give_authority(lab, length=40)
    lab.stop()
    lab.do("override")
    lab.wait(61)
    lab.run(60)


@scene(52, "FS", "L1", "TR")
def leave_the_shunting_area(lab):
    routes.give_authority(lab, mode_profile("SH"), packets.balise_list(49, 3))
    lab.pass_group()
    assert lab.mode == "SH"
    lab.pass_group()


@scene(59, "FS", "L1", "RV")
def reverse(lab):
    lab.pass_group(*packets.reversing())
    lab.stop()
    lab.signal(controller="backward")
    lab.do("acknowledge")


@scene(66, "FS", "L1", "TR")
def pass_a_group_the_wrong_way_round(lab):
    lab.pass_group(packets.linking(packets.link(50, 99)))
    lab.run(45)
    lab.pass_group(NID_BG=99, numbers=(1, 0))


scene(69, "FS", "L1", "TR")(lambda lab: lab.run(-4))


def play(label, monkeypatch=None):
    start, level, act, _ = SCENES[label]
    lab = routes.reach(start, level)
    if monkeypatch:
        monkeypatch.setitem(CONDITIONS, label, lambda p: False)
    act(lab)
    return lab


def test_every_condition_is_in_the_table_and_has_a_scene():
    used = {label for row in TRANSITIONS.values() for each in row for label in each.conditions}
    assert used == set(CONDITIONS) == set(SCENES)


@pytest.mark.parametrize("label", sorted(SCENES))
def test_the_condition_makes_the_transition(label):
    lab = play(label)
    assert lab.mode == SCENES[label][-1]
    assert any(note.endswith(f"[{label}]") for note in lab.notes)


@pytest.mark.parametrize("label", sorted(SCENES))
def test_the_transition_is_not_made_without_it(label, monkeypatch):
    assert play(label, monkeypatch).mode != SCENES[label][-1]


def test_a_trip_has_priority_over_the_level_transition_that_comes_with_it():
    lab = routes.reach("SR")
    lab.pass_group(level_order("L0"), packet(137, Q_SRSTOP=0))
    assert (lab.mode, lab.display.level) == ("TR", "L0")


@pytest.mark.parametrize("area", ["OS", "LS", "SH"])
@pytest.mark.parametrize(("level", "mode"), [("L0", "UN"), ("LNTC", "SN")])
def test_an_area_that_begins_at_the_border_of_an_unfitted_level_is_not_entered(level, mode, area):
    lab = routes.reach("FS")
    routes.give_authority(lab, mode_profile(area), level_order(level))
    assert (lab.mode, lab.display.level) == (mode, level)


def test_an_emergency_stop_received_before_the_border_outweighs_the_override():
    lab = routes.reach("UN", "L0")
    open_session(lab)
    lab.stop()
    lab.do("override")
    lab.from_rbc(16, NID_EM=3)
    assert lab.mode == "UN"
    lab.run(60)
    assert (lab.mode, lab.display.messages) == ("TR", ("Emergency stop",))
    assert "MO03" not in lab.display.symbols
    assert lab.to_rbc(147)[0]["NID_EM"] == 3


def test_a_fault_while_sleeping_is_acted_on_when_the_engine_wakes():
    lab = routes.reach("SL", "L0")
    lab.fault()
    assert (lab.mode, lab.brakes, len(lab.records(27))) == ("SL", set(), 1)
    lab.signal(sleeping=False)
    assert lab.mode == "SF"
