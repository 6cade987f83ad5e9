from tests.nodes.evc import packets
from tests.nodes.evc.routes import give_authority, reach


def overriding(mode="SR"):
    lab = reach(mode)
    lab.do("override")
    assert active(lab)
    return lab


def active(lab):
    return "MO03" in lab.display.symbols


def test_it_ends_by_time_counted_from_the_last_selection():
    lab = overriding()
    lab.wait(30)
    lab.do("override")
    lab.wait(59.9)
    assert (active(lab), lab.limits().permitted_speed) == (True, 30)
    lab.wait(0.2)
    assert (active(lab), lab.limits().permitted_speed) == (False, 40)


def test_it_ends_by_distance():
    lab = overriding()
    lab.run(199, kmh=30)
    assert active(lab)
    lab.run(2, kmh=30)
    assert not active(lab)


def test_it_lets_one_stop_order_pass():
    lab = overriding()
    lab.pass_group(packets.packet(137, Q_SRSTOP=0))
    assert (lab.mode, active(lab)) == ("SR", False)
    lab.pass_group(packets.packet(137, Q_SRSTOP=0))
    assert lab.mode == "TR"


def test_a_signal_at_danger_neither_trips_nor_ends_it_nor_gives_full_supervision():
    lab = overriding()
    give_authority(lab, signal=0)
    lab.run(10)
    assert (lab.mode, active(lab)) == ("SR", True)


def test_it_ends_beyond_the_former_end_of_authority_which_then_trips_no_more():
    lab = reach("FS")
    give_authority(lab, length=40)
    lab.stop()
    lab.do("override")
    lab.run(45)
    assert active(lab)
    lab.run(30)
    assert (lab.mode, active(lab)) == ("SR", False)


def test_it_is_offered_only_up_to_the_national_speed():
    lab = reach("SR")
    lab.pass_group(packets.national_values(V_NVALLOWOVTRP=4))
    assert "override" in lab.display.enabled
    lab.run(2, kmh=21)
    assert "override" not in lab.display.enabled


def test_a_stop_order_before_the_former_end_is_overridden_though_its_telegram_comes_after_the_odometry():
    lab = reach("FS")
    give_authority(lab, length=40)
    lab.stop()
    lab.do("override")
    lab.run(30)
    lab.position += 30
    lab.measure(20)
    lab.telegram([packets.packet(137, Q_DIR=2, Q_SRSTOP=0)], at=lab.position - 29, NID_BG=99, N_TOTAL=0)
    assert (lab.mode, active(lab)) == ("SR", False)
