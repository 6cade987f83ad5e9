from tests.nodes.evc import packets, routes
from tests.nodes.evc.routes import reach


def test_national_values_outlast_a_power_cycle_and_the_drivers_data_do_not():
    lab = reach("SR")
    lab.pass_group(packets.national_values(V_NVSTFF=5))
    lab.stop()
    lab.power(False)
    lab.power(True)
    display = lab.display
    assert (display.level, display.level_status) == ("L1", "invalid")
    assert display.driver_id == display.train_data == display.running_number == "unknown"
    routes.first_mode(lab, "L1")
    assert lab.limits().permitted_speed == 25


def test_a_position_that_is_still_invalid_is_deleted_when_the_mission_starts():
    lab = reach("FS")
    lab.power(False)
    lab.power(True)
    assert lab.records()[-1]["NID_LRBG"] == lab.lrbg
    routes.first_mode(lab, "L1")
    assert lab.records()[-1]["NID_LRBG"] == 0xFFFFFF


def test_stand_by_asks_for_the_data_to_be_revalidated():
    lab = reach("FS")
    lab.signal(cab=None)
    lab.signal(cab="A")
    display = lab.display
    assert display.driver_id == display.train_data == display.running_number == "invalid"
    assert display.level_status == "valid"


def test_a_temporary_restriction_outlasts_the_authority_in_staff_responsible():
    lab = reach("FS")
    lab.pass_group(packets.tsr(1, 0, 500, 15))
    lab.stop()
    lab.do("override")
    assert (lab.mode, lab.limits().permitted_speed) == ("SR", 15)


def test_a_level_order_read_while_shunting_is_executed_afterwards():
    lab = reach("SH")
    lab.pass_group(packets.level_order("L0"))
    lab.stop()
    assert lab.display.level == "L1"
    lab.do("exit_shunting")
    assert (lab.mode, lab.display.level) == ("SB", "L0")
