"""Each condition of SUBSET-035 10.3.2.4, and the rules of 10.3.3."""

import pytest

from nodes.evc.stm_side.situation import Cab
from nodes.fffis import Order, State
from nodes.terms import Mode
from tests.nodes.evc.stm_side.bench import L1, Side, ntc
from transports.service import Close


def active(**settings):
    return Side(Mode.SN, ntc(9), **settings).bring(9, State.DA)


def announced():
    side = Side()
    side.change(announced=ntc(9))
    return side.bring(9, State.HS)


def in_stand_by():
    return Side(Mode.SB, ntc(9, by_driver=True)).bring(9, State.HS)


def test_a3_data_entry_is_ordered_only_with_valid_train_data():
    side = Side().bring(9, State.CO).bring(6, State.CO)
    side.request(9, State.DE)
    side.change(train_data=None)
    side.request(6, State.DE)
    assert side.orders() == [(9, Order.DE)]


@pytest.mark.parametrize(
    ("start", "change", "order"),
    [
        pytest.param(active, {"level": L1, "mode": Mode.FS}, Order.U_CS, id="B4a"),
        pytest.param(announced, {"announced": ntc(6)}, Order.U_CS, id="C4a"),
        pytest.param(active, {"mode": Mode.SB}, Order.U_CS, id="E4a"),
        pytest.param(announced, {"announced": None}, Order.U_CS, id="G4a"),
        pytest.param(in_stand_by, {"cab": Cab.NONE}, Order.U_CS, id="H4a"),
        pytest.param(active, {"mode": Mode.SH}, Order.U_CS, id="I4a"),
        pytest.param(announced, {"announced": L1, "override": True}, Order.U_CS, id="J4a"),
        pytest.param(active, {"level": L1._replace(by_driver=True), "mode": Mode.SR}, Order.U_CS, id="K4a"),
        pytest.param(active, {"mode": Mode.TR}, Order.U_CS, id="L4a"),
        pytest.param(active, {"level": ntc(6)}, Order.C_CS, id="A4b"),
        pytest.param(active, {"level": ntc(6, by_driver=True)}, Order.C_CS, id="B4b"),
        pytest.param(announced, {"announced": None, "level": ntc(9), "mode": Mode.SN}, Order.DA, id="A9"),
        pytest.param(
            lambda: Side().bring(9, State.CO), {"level": ntc(9), "mode": Mode.SN}, Order.FA, id="I16"
        ),
    ],
)
def test_a_change_on_board_gives_its_order(start, change, order, request):
    side = start()
    side.change(**change)
    assert any(f"({request.node.callspec.id})" in getattr(output, "text", "") for output in side.out)
    assert side.orders() == [(9, order)]


def test_g4a_waits_while_override_is_active():
    side = announced()
    side.change(announced=None, override=True)
    assert side.orders() == []


def test_the_next_stm_is_activated_only_when_the_last_has_reported_cs():
    side = active().bring(6, State.CS)
    side.change(announced=ntc(6))
    side.say(6, state=State.HS)
    side.change(announced=None, level=ntc(6))
    assert side.orders() == [(6, Order.HS), (9, Order.C_CS)]
    side.say(9, state=State.CS)
    assert side.orders() == [(6, Order.DA)]


def test_a_change_during_an_unanswered_order_is_acted_on_after_the_report():
    side = Side().bring(9, State.CS)
    side.change(level=ntc(9), mode=Mode.SN)
    side.change(mode=Mode.TR)
    assert side.orders() == [(9, Order.DA)]
    side.say(9, state=State.DA)
    assert side.orders() == [(9, Order.U_CS)]


@pytest.mark.parametrize(
    ("start", "provoke", "seconds"),
    [
        pytest.param(active, lambda side: side.change(mode=Mode.SH), 10, id="C16"),
        pytest.param(
            announced, lambda side: side.change(level=ntc(9), announced=None, mode=Mode.SN), 5, id="D16"
        ),
        pytest.param(active, lambda side: side.change(level=ntc(6)), 10, id="E16"),
        pytest.param(active, lambda side: side.side.view_data(side.now), 10, id="N16"),
        pytest.param(active, lambda side: side.change(train_data_entered=True), 10, id="O16"),
    ],
)
def test_an_stm_that_does_not_answer_in_time_is_failed(start, provoke, seconds):
    side = start()
    provoke(side)
    side.wait(seconds)
    assert (9, Order.FA) not in side.orders()
    side.wait(0.2)
    assert side.orders() == [(9, Order.FA)]
    assert "NTC 9 failed" in side.demands.status_messages


def test_f16_a_national_trip_puts_standby_off_and_brakes_until_the_failed_train_stands():
    side = active()
    side.change(level=ntc(6), standstill=False)
    for _ in range(3):
        side.wait(8)
        side.say(9, 18)
    assert side.orders() == [(9, Order.C_CS)]
    assert side.demands.national_trip
    side.wait(10.2)
    assert side.orders() == [(9, Order.FA)]
    assert side.demands.emergency_brake
    side.change(standstill=True)
    assert not side.demands.emergency_brake


def test_q16_a_trip_that_is_still_reported_after_the_etcs_trip_fails_the_stm():
    side = active()
    side.say(9, 18)
    side.change(level=ntc(6))
    side.change(level=L1, mode=Mode.PT)
    side.say(9, 18)
    assert side.orders() == [(9, Order.C_CS), (9, Order.FA)]


def test_h16_a_final_disconnection_fails_the_stm():
    side = Side().bring(9, State.CS)
    side.disconnect(9, final=True)
    assert side.demands.stm_states == {9: State.FA}


def test_p16_an_order_that_cannot_be_sent_fails_the_stm():
    side = Side().bring(9, State.CS)
    side.disconnect(9)
    assert side.demands.stm_states == {9: State.CS}
    side.change(announced=ntc(9))
    assert side.demands.stm_states == {9: State.FA}


def test_a17_a_reported_failure_is_not_ordered():
    side = Side().bring(9, State.CS)
    side.say(9, state=State.FA)
    assert (side.orders(), side.demands.stm_states) == ([], {9: State.FA})


def test_a1_a_failed_stm_may_return_only_in_po():
    side = Side().bring(9, State.CS)
    side.say(9, state=State.DA)
    side.disconnect(9)
    side.connect(9, state=State.CS)
    assert isinstance(side.out[-2], Close)
    assert side.bring(9, State.CS).demands.stm_states == {9: State.CS}


def test_the_brake_is_applied_while_the_active_stm_is_away():
    side = active(installed_stms=[9])
    side.disconnect(9)
    assert side.demands.emergency_brake
    assert side.demands.status_messages == ("NTC 9 is not available",)
    side.connect(9)
    assert (side.demands.emergency_brake, side.orders()) == (False, [])


@pytest.mark.parametrize(
    ("settings", "brakes"),
    [({"installed_stms": [9]}, True), ({}, False), ({"installed_stms": [9], "isolated_stms": [9]}, False)],
)
def test_only_an_installed_stm_that_is_not_isolated_is_missed(settings, brakes):
    side = Side(**settings)
    side.change(level=ntc(9), mode=Mode.SN)
    assert side.demands.emergency_brake == brakes


def test_in_non_leading_the_driver_is_warned_after_five_seconds():
    side = Side(Mode.SB, ntc(9), installed_stms=[9])
    side.change(mode=Mode.NL)
    side.wait(4.9)
    assert side.demands.status_messages == ()
    side.wait(0.2)
    assert side.demands.status_messages == ("NTC 9 is not available",)


@pytest.mark.parametrize(("version_1", "chosen"), [(False, 6), (True, 20)])
def test_a_level_goes_to_the_available_stm_of_highest_priority(version_1, chosen):
    side = Side(stms_by_ntc={20: [9, 6]}).bring(9, State.CO).bring(6, State.CS).bring(20, State.CS)
    side.change(level=ntc(20, by_version_1=version_1), mode=Mode.SN)
    assert side.orders() == [(chosen, Order.DA)]


def test_a_stored_level_is_associated_when_the_driver_validates_it():
    side = Side(Mode.SB, ntc(20, by_driver=True), stms_by_ntc={20: [9, 6]})
    side.change(level_is_valid=False)
    side.bring(6, State.CS).change(level_is_valid=True)
    assert side.orders() == [(6, Order.HS)]


def test_j4a_an_order_to_stay_in_the_level_ends_hot_standby_even_during_override():
    side = announced()
    side.change(announced=None, last_ordered=L1, override=True)
    assert side.orders() == [(9, Order.U_CS)]


def test_i16_also_when_both_levels_have_the_same_stm():
    side = Side(Mode.SN, ntc(9), stms_by_ntc={20: [9]}).bring(9, State.CO)
    side.change(level=ntc(20))
    assert side.orders() == [(9, Order.FA)]


def test_a16_hot_standby_may_not_be_requested_even_when_it_has_been_ordered():
    side = Side().bring(9, State.CS)
    side.change(announced=ntc(9))
    side.request(9, State.HS)
    assert side.orders() == [(9, Order.HS), (9, Order.FA)]


def test_a_request_that_crossed_its_order_is_answered_once():
    side = Side().bring(9, State.CO)
    side.request(9, State.CS)
    side.request(9, State.CS)
    side.say(9, state=State.CS)
    assert side.orders() == [(9, Order.U_CS)]


def test_h16_refusing_a_version_disconnects_every_stm_of_that_station():
    side = active(installed_stms=[9])
    side.stations[6] = 9
    side.connect(6, major=3)
    assert (side.demands.stm_states, side.demands.emergency_brake) == ({9: State.FA}, True)


def test_a_national_trip_counts_for_ten_seconds_whatever_becomes_of_the_stm():
    side = active()
    side.say(9, 18)
    side.say(9, state=State.FA)
    side.wait(9.9)
    assert side.demands.national_trip
    side.wait(0.2)
    assert not side.demands.national_trip
