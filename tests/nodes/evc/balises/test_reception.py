import pytest

from nodes.interfaces import balise
from nodes.language.packet import Packet
from tests.nodes.evc import packets
from tests.nodes.evc.packets import COUNTRY, link, linking, packet, tsr
from tests.nodes.evc.routes import reach

SLOW = tsr(1, 0, 900, 25)


def errors(lab):
    return [(record["NID_ERRORBG"], record["M_ERROR"]) for record in lab.records(12)]


def slowed(lab):
    return lab.limits().permitted_speed == 25


@pytest.mark.parametrize(
    ("numbers", "q_dir", "used"), [((0, 1), 0, False), ((1, 0), 0, True), ((1, 0), 2, True)]
)
def test_only_packets_for_the_trains_direction_are_used(numbers, q_dir, used):
    lab = reach("SR")
    lab.pass_group(Packet(65, {**SLOW.values, "Q_DIR": q_dir}), numbers=numbers)
    assert slowed(lab) == used


def test_from_cab_b_the_train_runs_down_the_odometers_scale():
    lab = reach("SR")
    lab.signal(cab="B")
    assert lab.mode == "SB"
    for action, values in [("driver_id", {"value": "1"}), ("level", {"level": "L1"}), ("train_data", {})]:
        lab.do(action, **values)
    lab.do("running_number", value="1")
    lab.do("start")
    lab.do("acknowledge")
    lab.pass_group(*packets.authority(100), way=-1)
    lab.run(-90, kmh=5)
    assert lab.mode == "FS"
    lab.run(-30, kmh=5)
    assert lab.mode == "TR"


def test_a_single_balise_has_no_direction_unless_linking_gives_it_one():
    lab = reach("FS")
    lab.pass_group(SLOW, numbers=(0,), N_TOTAL=0)
    assert not slowed(lab)
    lab.pass_group(linking(link(53, 9)))
    lab.run(50)
    lab.pass_group(SLOW, numbers=(0,), N_TOTAL=0, NID_BG=9)
    assert slowed(lab)


def test_a_missed_balise_brakes_to_standstill_and_shortens_the_authority():
    lab = reach("FS")
    lab.pass_group(SLOW, numbers=(0,))
    lab.run(20)
    assert (lab.brakes, errors(lab)) == ({"service"}, [(2, 1)])
    assert "Balise read error" in lab.display.messages
    lab.stop()
    assert (lab.mode, lab.brakes, lab.limits().permitted_speed) == ("FS", set(), 0)
    lab.wait(31)
    assert "Balise read error" not in lab.display.messages


def test_a_duplicate_stands_in_for_a_missed_balise():
    lab = reach("SR")
    lab.pass_group(Packet(65, {**SLOW.values, "Q_DIR": 2}), numbers=(0,), M_DUP=1)
    lab.run(20)
    assert slowed(lab)
    assert not lab.brakes


def test_packet_145_inhibits_the_reaction_but_not_the_rejection():
    lab = reach("SR")
    lab.pass_group(packet(145), Packet(65, {**SLOW.values, "Q_DIR": 2}), numbers=(0,))
    lab.run(20)
    assert (slowed(lab), lab.brakes) == (False, set())


def test_message_counters_must_match():
    lab = reach("SR")
    lab.telegram([SLOW], M_MCOUNT=1, Q_LINK=0)
    lab.run(3)
    lab.telegram(N_PIG=1, M_MCOUNT=2, Q_LINK=0)
    assert (slowed(lab), lab.brakes, errors(lab)) == (False, {"service"}, [(0, 2)])


@pytest.mark.parametrize(
    ("bad", "version", "rejected"),
    [
        (Packet(65, {**SLOW.values, "Q_SCALE": 3}), 32, True),
        (packet(99, bits="1010"), 32, True),
        (packet(99, bits="1010"), 34, False),
    ],
)
def test_a_spare_value_rejects_the_message_unless_a_later_version_defines_it(bad, version, rejected):
    lab = reach("SR")
    lab.pass_group(SLOW, bad, M_VERSION=version)
    assert (slowed(lab), bool(lab.brakes)) == (not rejected, rejected)


def test_a_telegram_that_cannot_be_decoded_counts_as_an_unlinked_group():
    lab = reach("SR")
    lab.receive("balise", balise.encode(balise.Passage(bytes(43), 0, 0)))
    lab.run(20)
    assert (lab.brakes, errors(lab)) == ({"service"}, [(16383, 2)])


def test_a_higher_system_version_is_ignored_in_level_0():
    lab = reach("UN", "L0")
    lab.pass_group(SLOW, M_VERSION=48)
    lab.run(20)
    assert (lab.mode, slowed(lab), lab.brakes) == ("UN", False, set())


def test_linking_hides_other_linked_groups_but_not_unlinked_ones():
    lab = reach("FS")
    lab.pass_group(linking(link(500, 99)))
    lab.pass_group(SLOW)
    assert not slowed(lab)
    lab.pass_group(SLOW, Q_LINK=0)
    assert slowed(lab)


@pytest.mark.parametrize(("run", "accepted"), [(60, False), (85, True), (110, True), (125, False)])
def test_a_linked_group_is_accepted_only_in_its_window(run, accepted):
    lab = reach("FS")
    lab.pass_group(linking(link(103, 99, reaction=1), link(500, 100)))
    lab.run(run)
    lab.pass_group(SLOW, NID_BG=99)
    assert (slowed(lab), lab.brakes) == (accepted, set() if accepted else {"service"})


def test_a_linked_group_relocates_the_train_and_resets_the_confidence_interval():
    lab = reach("FS")
    lab.pass_group(*packets.authority(400), linking(link(103, 99, accuracy=2)))
    lab.run(90)
    lab.pass_group(NID_BG=99)
    lab.stop()
    assert lab.display.target_distance == 400 - 103 - 3 - 4
    assert lab.records()[-1]["L_DOUBTOVER"] == 4


def test_two_missed_groups_in_a_row_brake_whatever_their_reaction():
    lab = reach("FS")
    lab.pass_group(linking(link(50, 98), link(50, 99)))
    lab.run(80)
    assert not lab.brakes
    lab.run(50)
    assert (lab.brakes, errors(lab)) == ({"service"}, [(98, 0), (99, 0), (99, 7)])


@pytest.mark.parametrize("telegrams_first", [True, False])
def test_telegrams_may_come_before_or_after_the_odometry_that_covers_them(telegrams_first):
    lab = reach("FS")
    lab.pass_group(linking(link(53, 99, reaction=0, accuracy=0)))
    lab.run(45)
    lab.position += 30
    if not telegrams_first:
        lab.measure(100)
        lab.wait(0.01)
    lab.telegram([packets.tsr(1, 0, 900, 120)], at=56, NID_BG=99)
    lab.telegram(at=59, N_PIG=1, NID_BG=99)
    lab.measure(100)
    lab.wait(1)
    assert (lab.mode, lab.limits().permitted_speed, errors(lab)) == ("FS", 120, [])


def test_an_authority_read_ahead_of_the_odometry_does_not_start_ahead_of_the_train():
    lab = reach("SR")
    lab.run(1)
    lab.telegram(packets.authority(), at=2)
    lab.telegram(at=5, N_PIG=1)
    lab.measure(20)
    assert lab.mode == "FS"


def test_infill_extends_the_authority_from_the_next_signal():
    lab = reach("FS")
    lab.pass_group(*packets.authority(300, described=3000), linking(link(290, 99)))
    lab.pass_group(packet(136, Q_NEWCOUNTRY=0, NID_BG=99), packets.ma(250), Q_LINK=0)
    lab.stop()
    assert lab.display.target_distance in range(500, 535)


def test_a_repositioning_group_corrects_the_length_of_the_section():
    lab = reach("FS")
    lab.pass_group(*packets.authority(300, described=3000), linking(link(100, 16383)))
    lab.run(47)
    lab.pass_group(packets.scaled(16, L_SECTION=400))
    assert lab.display.target_distance in range(375, 398)


def test_a_cover_hides_the_telegrams_that_carry_its_marker():
    lab = reach("SR")
    lab.pass_group(packet(6, Q_VBCO=1, NID_VBCMK=5, NID_C=COUNTRY, T_VBC=1))
    lab.telegram([Packet(0, {"NID_VBCMK": 5}), Packet(65, {**SLOW.values, "Q_DIR": 2})], N_TOTAL=0, NID_BG=8)
    assert not slowed(lab)


def test_national_values_apply_from_their_location_and_fall_back_in_another_country():
    lab = reach("SR")
    lab.pass_group(packets.national_values(distance=50, V_NVSTFF=5))
    assert not slowed(lab)
    lab.run(50)
    assert slowed(lab)
    lab.pass_group(NID_C=COUNTRY + 1)
    assert lab.limits().permitted_speed == 40


def test_a_packet_that_is_not_implemented_is_named_in_a_warning():
    lab = reach("FS")
    lab.pass_group(packets.scaled(40, D_CURRENT=0, M_CURRENT=10))
    assert any("packet 40" in note and "not implemented" in note for note in lab.notes)


def test_every_group_that_the_odometry_has_overtaken_is_still_read_whole():
    lab = reach("SR")
    for nid_bg in (1, 2):
        lab.position += 30
        lab.measure(30)
        lab.telegram(at=lab.position - 25, NID_BG=nid_bg)
        lab.telegram(at=lab.position - 22, NID_BG=nid_bg, N_PIG=1)
        lab.wait(1)
    assert errors(lab) == []
