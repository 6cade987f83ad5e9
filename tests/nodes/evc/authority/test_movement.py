import pytest

from tests.nodes.evc import packets
from tests.nodes.evc.routes import give_authority, reach

TIMED = {"L_SECTION": 200, "Q_SECTIONTIMER": 0}


def distance(lab):
    return lab.display.target_distance


@pytest.mark.parametrize(("described", "mode"), [(1049, "SR"), (1050, "FS")])
def test_an_authority_must_be_described_up_to_its_supervised_location(described, mode):
    lab = reach("SR")
    give_authority(lab, length=1000, described=described, Q_DANGERPOINT=1, D_DP=50, V_RELEASEDP=4)
    assert lab.mode == mode


def test_a_section_that_is_not_entered_in_time_is_withdrawn():
    lab = reach("SR")
    give_authority(lab, sections=[TIMED], Q_SECTIONTIMER=1, T_SECTIONTIMER=30, D_SECTIONTIMERSTOPLOC=0)
    lab.stop()
    lab.wait(28)
    assert distance(lab) is None
    lab.wait(2)
    assert distance(lab) in range(180, 198)


def test_a_section_timer_stops_at_its_stop_location():
    lab = reach("SR")
    give_authority(lab, sections=[TIMED], Q_SECTIONTIMER=1, T_SECTIONTIMER=60, D_SECTIONTIMERSTOPLOC=0)
    lab.run(220, kmh=40)
    lab.wait(100)
    assert (lab.mode, distance(lab)) == ("FS", None)


def test_the_end_section_timer_withdraws_the_authority_to_the_train():
    lab = reach("SR")
    give_authority(lab, Q_ENDTIMER=1, T_ENDTIMER=20, D_ENDTIMERSTARTLOC=2900)
    lab.run(100)
    lab.stop()
    lab.wait(21)
    assert (lab.mode, distance(lab)) == ("FS", 0)


def test_a_limit_of_authority_becomes_an_end_when_its_timer_runs_out():
    lab = reach("SR")
    give_authority(lab, length=300, V_LOA=8, T_LOA=10)
    assert lab.display.target_speed == 40
    lab.wait(10)
    assert lab.display.target_speed == 0


def test_the_overlap_is_released_at_standstill_once_its_timer_runs():
    lab = reach("SR")
    overlap = {"Q_OVERLAP": 1, "D_STARTOL": 60, "T_OL": 1023, "D_OL": 100, "V_RELEASEOL": 8}
    give_authority(lab, length=100, Q_DANGERPOINT=1, D_DP=20, V_RELEASEDP=3, **overlap)
    lab.run(50, kmh=10)
    assert lab.display.release_speed == 40
    lab.stop()
    assert lab.display.release_speed == 15


def test_the_signals_speed_holds_until_the_next():
    lab = reach("SR")
    give_authority(lab, signal=60)
    assert lab.display.permitted_speed == 60
    give_authority(lab)
    assert lab.display.permitted_speed == 160


@pytest.mark.parametrize(
    ("location", "outcome", "target"), [(300, 0, True), (3200, 1, False), (10, 3, False)]
)
def test_a_conditional_stop_counts_only_between_the_train_and_its_end(location, outcome, target):
    lab = reach("FS", "L2")
    lab.run(50)
    lab.from_rbc(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=1, D_EMERGENCYSTOP=location)
    assert lab.to_rbc(147)[0]["Q_EMERGENCYSTOP"] == outcome
    assert (distance(lab) < 300) == target


def test_no_authority_is_taken_until_the_emergency_stop_is_revoked():
    lab = reach("FS", "L2")
    lab.from_rbc(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=1, D_EMERGENCYSTOP=300)
    lab.from_rbc(3, *packets.authority(radio=True))
    assert distance(lab) is not None
    lab.from_rbc(18, NID_EM=1)
    lab.from_rbc(3, *packets.authority(radio=True))
    assert distance(lab) is None


@pytest.mark.parametrize(("length", "answer"), [(2500, 137), (400, 138)])
def test_a_shorter_authority_is_granted_only_if_the_train_need_not_brake_yet(length, answer):
    lab = reach("FS", "L2")
    lab.run(100, kmh=100)
    lab.from_rbc(9, packets.ma(length, radio=True))
    assert [message.nid for message in lab.to_rbc()] == [answer]
    assert not lab.brakes


def test_a_shifted_reference_moves_the_authority():
    lab = reach("FS", "L2")
    lab.from_rbc(33, *packets.authority(500, radio=True), Q_SCALE=1, D_REF=-200)
    assert distance(lab) in range(280, 298)


def test_a_conditional_stop_beyond_the_end_leaves_the_supervised_location_alone():
    lab = reach("FS", "L2")
    give_authority(lab, length=300, Q_DANGERPOINT=1, D_DP=200, V_RELEASEDP=126)
    lab.run(150)
    release_speed = lab.display.release_speed
    lab.from_rbc(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=1, D_EMERGENCYSTOP=320)
    assert lab.to_rbc(147)[0]["Q_EMERGENCYSTOP"] == 1
    assert lab.display.release_speed == release_speed > 0
