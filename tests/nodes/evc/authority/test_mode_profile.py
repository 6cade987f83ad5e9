from tests.nodes.evc.packets import authority, mode_profile
from tests.nodes.evc.routes import give_authority, reach


def test_the_start_of_an_area_is_the_target_until_the_driver_acknowledges():
    lab = reach("FS")
    give_authority(lab, mode_profile("OS", start=300, acknowledge=200, kmh=25))
    lab.run(110, kmh=30)
    assert (lab.limits().target_speed, lab.display.acknowledge) == (0, None)
    lab.run(2, kmh=25)
    lab.run(2, kmh=28)
    assert "MO08" in lab.display.symbols
    lab.do("acknowledge")
    assert (lab.mode, lab.limits().permitted_speed, lab.limits().target_speed) == ("OS", 25, None)


def test_a_mode_entered_without_acknowledgement_brakes_after_5_s_until_it_comes():
    lab = reach("FS")
    give_authority(lab, mode_profile("SH", kmh=25))
    assert {"MO01", "MO02"} <= set(lab.display.symbols)
    lab.wait(5)
    assert (lab.brakes, lab.limits().permitted_speed) == ({"service"}, 25)
    lab.do("acknowledge")
    assert (lab.mode, lab.brakes) == ("SH", set())


def test_the_area_is_left_with_the_min_safe_front_end():
    lab = reach("SR")
    give_authority(lab, mode_profile("OS", length=100))
    lab.do("acknowledge")
    lab.run(105)
    assert lab.mode == "OS"
    lab.run(10)
    assert lab.mode == "FS"


def test_after_a_trip_the_driver_acknowledges_first():
    lab = reach("PT", "L2")
    lab.do("start")
    lab.from_rbc(3, *authority(radio=True), mode_profile("LS"))
    assert (lab.mode, lab.display.acknowledge) == ("PT", "LS")
    lab.do("acknowledge")
    assert (lab.mode, lab.display.acknowledge) == ("LS", None)


def test_an_area_is_not_left_again_by_rolling_back():
    lab = reach("FS")
    give_authority(lab, mode_profile("OS", start=100))
    while lab.mode == "FS":
        lab.run(0.5, kmh=5)
    lab.do("acknowledge")
    lab.run(-1.5, kmh=5)
    assert (lab.mode, lab.display.acknowledge) == ("OS", None)


def test_an_acknowledgement_in_advance_is_not_undone_by_rolling_back():
    lab = reach("FS")
    give_authority(lab, mode_profile("OS", start=300, acknowledge=280))
    while not lab.display.acknowledge:
        lab.run(0.5, kmh=5)
    lab.do("acknowledge")
    lab.run(-1.5, kmh=5)
    assert lab.mode == "OS"


def test_an_area_is_not_entered_again_by_rolling_back():
    lab = reach("SR")
    give_authority(lab, mode_profile("OS", length=20))
    lab.do("acknowledge")
    while lab.mode == "OS":
        lab.run(0.5, kmh=5)
    lab.run(-1.5, kmh=5)
    assert lab.mode == "FS"
