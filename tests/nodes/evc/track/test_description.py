import pytest

from tests.nodes.evc import packets
from tests.nodes.evc.packets import one_or_more, scaled, tsr
from tests.nodes.evc.routes import give_authority, reach


def cant(category, kmh):
    return {"Q_DIFF": 0, "NC_CDDIFF": category, "V_DIFF": kmh // 5}


def other(category, kmh, replaces):
    return {"Q_DIFF": 1 if replaces else 2, "NC_DIFF": category, "V_DIFF": kmh // 5}


@pytest.mark.parametrize(
    ("categories", "kmh"),
    [
        ([cant(1, 110), cant(3, 130)], 110),
        ([cant(3, 130)], 100),
        ([other(2, 140, replaces=True)], 140),
        ([other(2, 140, replaces=False)], 100),
        ([other(0, 60, replaces=True)], 100),
    ],
)
def test_a_passenger_train_of_130_mm_gets_the_speed_of_its_categories(categories, kmh):
    lab = reach("SR")
    speeds = one_or_more(
        27, "speeds", {"D_STATIC": 0, "V_STATIC": 20, "Q_FRONT": 0, "categories": categories}
    )
    lab.pass_group(packets.ma(5000), speeds, packets.gradient(6000))
    assert lab.display.permitted_speed == kmh


@pytest.mark.parametrize(("category", "kmh"), [(0, 50), (1, 160)])
def test_an_axle_load_speed_binds_trains_of_that_category_or_above(category, kmh):
    lab = reach("FS")
    limit = [{"M_AXLELOADCAT": category, "V_AXLELOAD": 10}]
    lab.pass_group(
        scaled(51, Q_TRACKINIT=0, D_AXLELOAD=0, L_AXLELOAD=99, Q_FRONT=1, categories=limit, speeds=[])
    )
    assert lab.display.permitted_speed == kmh


@pytest.mark.parametrize(("nid_tsr", "kmh"), [(7, 160), (255, 50)])
def test_a_temporary_restriction_is_revoked_if_it_is_revocable(nid_tsr, kmh):
    lab = reach("FS")
    lab.pass_group(tsr(nid_tsr, 0, 900, 50))
    lab.pass_group(packets.packet(66, NID_TSR=nid_tsr))
    assert lab.display.permitted_speed == kmh


def test_the_rbc_can_inhibit_revocable_restrictions_from_balises():
    lab = reach("FS", "L2")
    lab.from_rbc(24, packets.packet(64))
    lab.pass_group(tsr(1, 0, 900, 50), tsr(255, 0, 900, 70))
    assert lab.display.permitted_speed == 70


def test_entering_fs_is_shown_until_the_whole_train_is_on_described_track():
    lab = reach("FS")
    lab.run(200, kmh=60)
    assert lab.display.messages == ("Entering FS",)
    lab.run(20, kmh=60)
    assert lab.display.messages == ()


def test_an_unsuitable_route_ends_the_authority():
    lab = reach("FS")
    lab.pass_group(
        scaled(70, Q_TRACKINIT=0, D_SUITABILITY=50, Q_SUITABILITY=0, M_LINEGAUGE=0b10, suitabilities=[])
    )
    assert "Route unsuitable - loading gauge" in lab.display.messages
    lab.run(70)
    assert lab.mode == "TR"


def test_the_train_must_stop_before_an_unprotected_crossing_that_asks_for_it():
    lab = reach("FS")
    lab.pass_group(scaled(88, NID_LX=1, D_LX=200, L_LX=20, Q_LXSTATUS=1, V_LX=2, Q_STOPLX=1, L_STOPLX=100))
    lab.run(110, kmh=10)
    assert (lab.display.target_speed, "LX01" in lab.display.symbols) == (0, True)
    lab.stop()
    lab.run(130, kmh=10)
    assert (lab.mode, lab.brakes, "LX01" in lab.display.symbols) == ("FS", set(), False)


def test_the_speed_of_a_crossing_applies_from_where_the_train_has_stopped():
    lab = reach("FS")
    lab.pass_group(scaled(88, NID_LX=1, D_LX=400, L_LX=20, Q_LXSTATUS=1, V_LX=2, Q_STOPLX=1, L_STOPLX=300))
    lab.run(110)
    lab.stop()
    assert lab.display.permitted_speed == 10


def test_the_pantograph_is_lowered_through_a_powerless_section():
    lab = reach("SR")
    section = scaled(68, Q_TRACKINIT=0, D_TRACKCOND=50, L_TRACKCOND=50, M_TRACKCOND=3, conditions=[])
    give_authority(lab, section)
    states = [lab.commands["M_PANTOGRAPH_CM"]]
    for _ in range(2):
        lab.run(60)
        states.append(lab.commands["M_PANTOGRAPH_CM"])
    assert states == [2, 1, 2]
