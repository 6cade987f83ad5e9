import pytest

from tests.nodes.evc import packets, routes
from tests.nodes.evc.laboratory import Laboratory
from tests.nodes.evc.packets import RBC, national_values, session_order
from tests.nodes.evc.routes import reach
from transports.service import Channel, Open, Rejected


def calls(lab):
    return sum(isinstance(output, Open) for output in lab.outputs)


def nids(lab):
    return [message.nid for message in lab.to_rbc()]


def call(lab):
    lab.do("driver_id", value="1")
    lab.do("level", level="L2")
    lab.do("rbc", nid_c=RBC >> 14, nid_rbc=RBC & 0x3FFF)


def test_a_start_of_mission_calls_three_times_and_then_lets_the_driver_go_on():
    lab = Laboratory()
    lab.rbc_answers_calls = False
    call(lab)
    lab.wait(60)
    assert (calls(lab), "ST04" in lab.display.symbols) == (3, True)
    lab.do("train_data")
    lab.do("running_number", value="1")
    lab.do("start")
    assert lab.display.acknowledge == "SR"


def test_an_rbc_that_gives_no_version_counts_as_a_failed_call():
    lab = Laboratory()
    call(lab)
    lab.wait(60)
    assert (nids(lab), lab.connected) == ([155] * 3, [])


def test_a_call_ordered_by_the_trackside_is_repeated_until_it_gets_through():
    lab = reach("UN", "L0")
    lab.rbc_answers_calls = False
    lab.pass_group(session_order(establish=True))
    lab.wait(50)
    assert "ST04" in lab.display.symbols
    lab.rbc_answers_calls = True
    lab.wait(1)
    lab.from_rbc(32, M_VERSION=32)
    assert nids(lab) == [155, 159, 136, 129]
    assert "ST03" in lab.display.symbols


@pytest.mark.parametrize(("version", "packets_sent"), [(16, []), (32, []), (33, [2])])
def test_only_version_2_1_is_told_the_supported_versions(version, packets_sent):
    lab = Laboratory()
    lab.rbc_version = version
    routes.stand_by(lab, "L2")
    assert [packet.nid for packet in lab.to_rbc(159)[0].packets] == packets_sent


def test_an_incompatible_rbc_is_told_so_and_left():
    lab = Laboratory()
    call(lab)
    lab.from_rbc(32, M_VERSION=48)
    assert (nids(lab), lab.display.messages) == ([155, 154, 156], ("Trackside not compatible",))
    lab.from_rbc(39)
    assert not lab.connected


def test_a_lost_connection_is_shown_as_up_for_45_s():
    lab = reach("FS", "L2")
    lab.rbc_answers_calls = False
    lab.drop_connection()
    lab.wait(44)
    assert {"ST03", "ST04"} & set(lab.display.symbols) == {"ST03"}
    lab.wait(2)
    assert {"ST03", "ST04"} & set(lab.display.symbols) == {"ST04"}


def test_a_lost_connection_is_set_up_again_within_the_session():
    lab = reach("FS", "L2")
    lab.drop_connection()
    assert (lab.connected, nids(lab)) == ([RBC], [])
    lab.from_rbc(24, M_ACK=1)
    assert nids(lab) == [146]


def test_after_5_minutes_without_a_connection_a_new_session_is_opened():
    lab = reach("FS", "L2")
    lab.rbc_answers_calls = False
    lab.drop_connection()
    lab.wait(301)
    lab.rbc_answers_calls = True
    lab.wait(2)
    assert nids(lab) == [155]


def test_an_end_of_mission_is_repeated_three_times_and_so_is_the_termination():
    lab = reach("FS", "L2")
    lab.signal(cab=None)
    lab.wait(119)
    assert (nids(lab), lab.connected) == ([150] * 4 + [156] * 4, [RBC])
    lab.wait(2)
    assert not lab.connected


def test_time_stamps_rise_from_each_message_to_the_next():
    lab = Laboratory()
    routes.full_supervision(lab, "L2")
    stamps = [message["T_TRAIN"] for message in lab.to_rbc()]
    assert stamps == sorted(set(stamps))


def test_a_message_out_of_sequence_is_rejected_and_reported():
    lab = reach("FS", "L2")
    lab.from_rbc(16, NID_EM=1, T_TRAIN=1)
    assert (lab.mode, lab.to_rbc(136)[0].find(4)["M_ERROR"], lab.records(13)[0]["M_ERROR"]) == ("FS", 4, 4)


def test_high_priority_data_carry_emergency_stops_alone_and_need_no_sequence():
    lab = reach("FS", "L2")
    lab.from_rbc(24, packets.level_order("L0"), urgent=True)
    assert lab.mode == "FS"
    lab.from_rbc(16, NID_EM=1, T_TRAIN=1, urgent=True)
    assert lab.mode == "TR"


def test_silence_brakes_until_a_message_comes():
    lab = reach("FS", "L2")
    lab.from_rbc(24, national_values(T_NVCONTACT=10, M_NVCONTACT=1))
    lab.run(60)
    assert lab.brakes == {"service"}
    assert "Communication error" in lab.display.messages
    lab.from_rbc(24)
    assert not lab.brakes


def test_silence_until_standstill_shortens_the_authority_and_then_renews_the_connection():
    lab = reach("FS", "L2")
    lab.from_rbc(24, national_values(T_NVCONTACT=10, M_NVCONTACT=1))
    lab.run(60)
    lab.stop()
    assert (lab.brakes, lab.display.permitted_speed, lab.to_rbc(132)[0]["Q_MARQSTREASON"]) == (set(), 0, 8)
    lab.wait(60)
    assert calls(lab) == 1


def test_a_radio_hole_suspends_the_supervision_of_the_contact():
    lab = reach("FS", "L2")
    hole = packets.scaled(68, Q_TRACKINIT=0, D_TRACKCOND=0, L_TRACKCOND=100, M_TRACKCOND=4, conditions=[])
    lab.from_rbc(24, national_values(T_NVCONTACT=10, M_NVCONTACT=0), hole)
    lab.run(150)
    assert lab.mode == "FS"
    lab.run(30)
    assert lab.mode == "TR"


def test_a_message_that_euroradio_rejects_is_reported_as_inconsistent():
    lab = reach("FS", "L2")
    lab.feed(Rejected(Channel("radio", RBC)))
    assert (lab.mode, lab.to_rbc(136)[0].find(4)["M_ERROR"], lab.records(13)[0]["M_ERROR"]) == ("FS", 3, 3)
