import pytest

from nodes.evc.stm_side.situation import Cab, DataItem, Odometry, OverrideReported, StmText
from nodes.fffis import Function, State
from nodes.terms import Mode
from tests.nodes.evc.stm_side.bench import DEFAULTS, Side, ntc
from transports.service import Channel, Close, Synchronised

TEXT = {"NID_XMESSAGE": 5, "M_XATTRIBUTE": 0, "Q_ACK": 1, "X_TEXT": "Stop ✋".encode()}


def values(sent):
    return [dict(packet.values) for _, packet in sent]


def active():
    side = Side(Mode.SN, ntc(9)).bring(9, State.DA).bring(6, State.CS)
    for function in Function.TIU, Function.BIU, Function.DMI1:
        side.connect(9, function)
        side.connect(6, function)
    side.out.clear()
    return side


def test_the_on_board_states_its_own_version_on_every_function():
    side = Side()
    for function in set(Function) - {Function.ODOMETER}:
        side.connect(9, function)
        assert values(side.sent(1)) == [{"N_VERMAJOR": 4, "N_VERMINOR": 0}]


def test_nothing_counts_before_the_version():
    side = Side()
    side.say(9, 181, Q_DATAENTRY=0)
    assert side.demands.stm_states == {}


@pytest.mark.parametrize(
    ("change", "nid", "expected"),
    [
        ({"level": ntc(20), "mode": Mode.SN}, 5, {"M_LEVEL": 1, "NID_NTC": 20, "M_MODESTM": 13}),
        ({"override": True}, 7, {"Q_OVR_STATUS": 1}),
        ({"language": "de"}, 30, {"NID_DRV_LANG": 0x6465}),
        ({"cab": Cab.B}, 31, {"NID_DMICHANNEL": 2}),
        ({"btm_alarm": True, "in_big_metal_mass": True}, 47, {"Q_BTM_ALARM": 1, "Q_BMM_ANNOUNCED": 1}),
        ({"national_values": {**DEFAULTS, "V_NVSHUNT": 9}}, 178, {"V_NVSHUNT": 9}),
        ({"running_number": 0x12FFFFFF}, 177, {"NID_OPERATIONAL_STM": 0x12FFFFFF, "YEAR": 31, "SECONDS": 6}),
    ],
)
def test_every_stm_is_told_of_a_change_and_of_nothing_else(change, nid, expected):
    side = Side().bring(9, State.CS).bring(6, State.CO)
    side.change(**change)
    sent = side.sent(*range(256))
    assert [(nid_stm, packet.nid) for nid_stm, packet in sent] == [(9, nid), (6, nid)]
    assert all(expected.items() <= each.items() for each in values(sent))


def test_only_ker_stms_hear_of_the_antenna():
    side = Side(ker_stms=[8], interface_k="check_needed").bring(8, State.PO).bring(9, State.PO)
    side.change(cab=Cab.B)
    assert [(nid_stm, packet["NID_ANTENNA_BTM"]) for nid_stm, packet in side.sent(20)] == [(8, 1)]


def test_a_data_request_in_two_packets_reaches_the_driver_and_the_values_return():
    side = Side().bring(9, State.CS)
    side.change(train_data_entered=True)
    assert [packet.nid for _, packet in side.sent(184, 175, 176)] == [184, 175, 176]
    side.say(9, 179, Q_FOLLOWING=1, data=[{"NID_DATA": 1, "X_CAPTION": b"A", "X_VALUE": b"1"}])
    assert side.demands.data_requests == {}
    side.say(
        9, 179, Q_FOLLOWING=0, data=[{"NID_DATA": 2, "X_CAPTION": b"B", "keyboard": [{"X_VALUE": b"x"}]}]
    )
    assert side.demands.data_requests == {9: (DataItem(1, "A", "1"), DataItem(2, "B", "", ("x",)))}
    side.wait(60)
    assert side.side.enter_data(9, {2: "x"}, side.now)
    assert values(side.sent(180)) == [
        {"data": [{"NID_DATA": 1, "X_VALUE": [49]}, {"NID_DATA": 2, "X_VALUE": [120]}]}
    ]
    side.say(9, 179, Q_FOLLOWING=0)
    assert values(side.sent(184)) == [{"M_DATAENTRYFLAG": 0}]
    assert not side.demands.data_entry_running


@pytest.mark.parametrize(
    "end", [lambda side: side.side.skip_data_entry(9, 0), lambda side: side.change(cab=Cab.NONE)]
)
def test_skipping_or_closing_the_desk_stops_the_data_entry(end):
    side = Side().bring(9, State.CS)
    side.change(train_data_entered=True)
    end(side)
    assert values(side.sent(184)) == [{"M_DATAENTRYFLAG": 1}, {"M_DATAENTRYFLAG": 0}]


def test_only_the_active_stm_commands_the_train():
    side = active()
    for nid_stm, commanded in (6, False), (9, True):
        side.say(nid_stm, 128, Function.BIU, M_BIEB_CMD=1, M_BISB_CMD=3)
        side.say(nid_stm, 130, Function.TIU, M_TIPANTO_CMD=2, M_TIFLAP_CMD=3, M_TIMS_CMD=3, M_TITR_C_CMD=3)
        side.say(nid_stm, 6)
        assert (side.demands.emergency_brake, side.demands.service_brake) == (commanded, False)
        assert side.demands.train_commands == ({"M_TIPANTO_CMD": 2} if commanded else {})
        assert (OverrideReported(nid_stm) in side.side.occurrences) == commanded
    side.change(mode=Mode.SH)
    assert (side.demands.emergency_brake, side.demands.train_commands) == (False, {})


def test_a_text_is_shown_acknowledged_and_dropped_two_seconds_after_its_connection():
    side = active()
    side.say(6, 38, Function.DMI1, **TEXT)
    assert side.demands.panel.texts == ()
    side.say(9, 38, Function.DMI1, **TEXT)
    assert side.side.acknowledge_text(5, 0)
    assert values(side.sent(40)) == [{"NID_XMESSAGE": 5}]
    side.disconnect(9, Function.DMI1)
    side.wait(1.9)
    assert side.demands.panel.texts == (StmText(5, "Stop ✋", False),)
    side.wait(0.2)
    assert side.demands.panel.texts == ()


def test_what_an_stm_prepares_in_hs_applies_until_or_from_its_da_report():
    side = Side(installed_stms=[9])
    side.change(announced=ntc(9))
    assert side.demands.max_speed_kmh == 0
    side.bring(9, State.HS).connect(9, Function.DMI1)
    side.say(9, 16, V_STMMAX=20)
    side.say(9, 17, V_STMSYS=8, D_STMSYS=30)
    side.say(9, 38, Function.DMI1, **TEXT)
    assert (side.demands.max_speed_kmh, side.demands.system_speed) == (100, (40, 300))
    side.change(announced=None, level=ntc(9), mode=Mode.SN)
    assert (side.demands.max_speed_kmh, side.demands.system_speed, side.demands.panel.texts) == (
        100,
        None,
        (),
    )
    side.say(9, state=State.DA)
    assert (side.demands.max_speed_kmh, len(side.demands.panel.texts)) == (None, 1)


@pytest.mark.parametrize(
    ("situation", "max_speed", "system_speed"),
    [
        ({"mode": Mode.SR}, 100, (40, 300)),
        ({"mode": Mode.SB}, 100, (40, 300)),
        ({"mode": Mode.SN, "level": ntc(6)}, 100, None),
        ({"mode": Mode.TR, "level": ntc(6)}, 100, None),
        ({"mode": Mode.NL}, None, None),
        ({"mode": Mode.SL}, None, None),
        ({"mode": Mode.PT}, None, None),
        ({"mode": Mode.PT, "trip_recognised": True}, 100, (40, 300)),
    ],
)
def test_the_stms_speeds_are_accepted_by_level_and_mode(situation, max_speed, system_speed):
    side = Side()
    side.change(announced=ntc(9), **situation)
    side.bring(9, State.HS)
    side.say(9, 16, V_STMMAX=20)
    side.say(9, 17, V_STMSYS=8, D_STMSYS=30)
    assert (side.demands.max_speed_kmh, side.demands.system_speed) == (max_speed, system_speed)


def test_an_stm_max_speed_that_has_passed_the_border_is_deleted_in_stand_by():
    side = Side()
    side.change(announced=ntc(9))
    side.bring(9, State.HS).say(9, 16, V_STMMAX=20)
    side.change(announced=None, level=ntc(9), mode=Mode.SN)
    assert side.demands.max_speed_kmh == 100
    side.change(mode=Mode.SB)
    assert side.demands.max_speed_kmh is None


def test_airgap_data_go_to_the_stm_of_their_level():
    side = Side().bring(9, State.PO).bring(6, State.PO)
    side.side.forward_airgap(ntc(6), b"\x2c\x01", -1.5, 0)
    assert [(nid_stm, dict(packet.values)) for nid_stm, packet in side.sent(45)] == [
        (6, {"D_ESTODO_BG": -150, "M_DATA": [0x2C, 1]})
    ]


def test_odometry_is_signed_stamped_with_reference_time_and_wraps():
    side = Side()
    side.odometry = Odometry(distance=2**31 / 100, speed=-2.5)
    side.side.handle(Synchronised(Channel("bus"), 7.0), 0)
    side.wait(0.1)
    ((nid_stm, packet),) = side.sent(8)
    assert (nid_stm, packet["T_ODO"], packet["V_EST"], packet["D_EST"]) == (255, 7000, -250, -(2**31))


def test_a_failing_on_board_closes_its_connections():
    side = active()
    side.side.shut_down(powered=True)
    assert sum(isinstance(output, Close) for output in side.out) == 8


def test_a_test_that_is_asked_for_on_the_move_is_permitted_at_standstill():
    side = Side().bring(9, State.CS)
    side.change(standstill=False)
    side.say(9, 21, NID_TEST=1)
    assert side.sent(22) == []
    side.change(standstill=True)
    side.change(language="de")
    assert len(side.sent(22)) == 1


@pytest.mark.parametrize(("mode", "shown"), [(Mode.SN, 1), (Mode.NL, 1), (Mode.SL, 0)])
def test_the_active_stm_has_the_dmi_in_sn_and_nl_only(mode, shown):
    side = Side(mode, ntc(9)).bring(9, State.DA)
    side.connect(9, Function.DMI1)
    side.say(9, 38, Function.DMI1, **TEXT)
    assert len(side.demands.panel.texts) == shown


@pytest.mark.parametrize(("cab", "kept"), [(Cab.UNKNOWN, 1), (Cab.B, 0)])
def test_dmi_objects_go_only_when_the_channel_changes(cab, kept):
    side = active()
    side.say(9, 38, Function.DMI1, **TEXT)
    side.change(cab=cab)
    assert len(side.demands.panel.texts) == kept


@pytest.mark.parametrize(
    ("received_in", "then", "messages"), [(Mode.FS, Mode.SH, ("NTC 9 needs data",)), (Mode.SB, Mode.SR, ())]
)
def test_the_mode_in_which_a_data_need_is_received_decides_whether_it_is_shown(received_in, then, messages):
    side = Side(received_in).bring(9, State.CS)
    side.say(9, 181, Q_DATAENTRY=1)
    side.change(mode=then)
    assert side.demands.status_messages == messages


@pytest.mark.parametrize(
    ("values", "sent"),
    [
        (["é" * 10] * 10 + ["0123456789", "123"], True),
        (["é" * 10] * 10 + ["0123456789", "1234"], False),
        (["12345678901"], False),
        (["✋"], False),
    ],
)
def test_data_are_refused_unless_they_fit_their_values_and_one_message(values, sent):
    side = Side().bring(9, State.CS)
    side.change(train_data_entered=True)
    side.say(9, 179, Q_FOLLOWING=0, data=[{"NID_DATA": number} for number in range(len(values))])
    side.out.clear()
    assert side.side.enter_data(9, dict(enumerate(values)), side.now) == sent
    assert [len(output.data) for output in side.out] == ([238] if sent else [])


def test_an_stm_that_is_still_in_de_at_the_validation_is_shown_as_failed_until_it_leaves():
    side = Side(Mode.SB, installed_stms=[9]).bring(9, State.CO)
    side.request(9, State.DE)
    side.say(9, state=State.DE)
    side.change(train_data_entered=True)
    assert side.demands.status_messages == ("NTC 9 failed",)
    side.request(9, State.CS)
    side.say(9, state=State.CS)
    assert side.demands.status_messages == ()
