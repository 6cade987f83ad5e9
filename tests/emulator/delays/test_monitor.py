import pytest

from emulator.delays.conversation import Conversation, HungUp, Party, Said
from emulator.delays.monitor import MAX_RUNNING, Monitor
from emulator.delays.on_board import LevelOrder, Panel, Shown, Signalled, Trackside
from emulator.delays.tap import Tap
from emulator.limits import read_limits
from nodes.fffis import Function
from nodes.language import lab
from nodes.language.packet import Packet
from nodes.terms import Mode
from transports.service import Channel, Received

EVC, STM = Party
TRAIN_STATUS = [
    f"M_{signal}_ST"
    for signal in (
        "SLEEPING",
        "PASSIVESHUNTING",
        "NONLEADING",
        "DIRECTIONCONTROLLER",
        "TRAININTEGRITY",
        "TRACTION",
    )
]


class Bus:
    def __init__(self):
        self.measured = []
        self.monitor = Monitor(
            "evc", [Conversation("a"), Conversation("b")], read_limits(), self.measured.append
        )

    def say(self, at, by, nid, stm="a", on=Function.CONTROL, **values):
        self.monitor.see(stm, Said(by, on, Packet(nid, values or {"any": 0})), at)

    def call(self, at, stm="a", on=Function.CONTROL):
        self.say(at, STM, 1, stm, on, N_VERMAJOR=4)
        self.say(at, STM, 15, stm, on, NID_STMSTATE=1)

    def answer(self, at, stm="a", on=Function.CONTROL):
        self.say(at, EVC, 1, stm, on, N_VERMAJOR=4)

    def of(self, name):
        return [
            (each.seconds, each.answered, each.broken)
            for each in self.measured
            if each.name == f"FI002.{name}"
        ]


@pytest.fixture
def bus():
    return Bus()


def test_each_stm_and_each_connection_is_timed_apart(bus):
    bus.call(1, "a", Function.TIU)
    bus.call(2, "b", Function.TIU)
    bus.call(2.25, "a", Function.JD)
    bus.answer(2.5, "a", Function.JD)
    bus.answer(3, "a", Function.TIU)
    assert bus.of("Ts12") == [(0.25, True, False), (2, True, True)]


def test_a_delay_with_several_packets_runs_to_the_last(bus):
    bus.call(0)
    bus.answer(1)
    for at, nid in (1.25, 31), (1.5, 30):
        bus.say(at, EVC, nid)
    assert bus.of("Ts10") == []
    bus.say(2, EVC, 5, M_MODESTM=6)
    assert bus.of("Ts10") == [(1, True, False)]


def test_an_answer_that_never_comes_is_one_violation(bus):
    bus.call(0)
    for now in 1, 2, 3, 100:
        bus.monitor.expire(now)
    assert [(each.name, each.node, each.answered) for each in bus.measured] == [("FI002.Ts9", "evc", False)]


def test_a_late_answer_is_not_counted_a_second_time(bus):
    bus.call(0)
    bus.monitor.expire(2)
    bus.answer(3)
    assert [(each.seconds, each.repeated) for each in bus.measured] == [(2, False), (3, True)]


@pytest.mark.parametrize(("at", "expected"), [(1, []), (2, [(2, False, True)])])
def test_a_disconnection_excuses_an_answer_only_while_there_was_time(bus, at, expected):
    bus.call(0)
    bus.monitor.see("a", HungUp(STM, Function.CONTROL), at)
    bus.monitor.expire(100)
    assert bus.of("Ts9") == expected


def test_a_request_that_is_repeated_after_its_order_is_not_owed_another(bus):
    bus.call(0)
    bus.answer(0)
    bus.say(0, STM, 181)
    bus.say(1, STM, 13, NID_STMSTATEREQUEST=2)
    bus.say(1.25, EVC, 14, NID_STMSTATEORDER=2)
    bus.say(1.5, STM, 13, NID_STMSTATEREQUEST=2)
    bus.say(2, STM, 15, NID_STMSTATE=2)
    bus.monitor.expire(100)
    assert bus.of("Ts16") == [(0.25, True, False)]


@pytest.mark.parametrize(("cabs", "changes"), [((2, 0, 2), 0), ((2, 0, 3), 1)])
def test_a_cab_status_that_is_not_available_changes_no_antenna(bus, cabs, changes):
    bus.call(0)
    bus.answer(0)
    bus.say(0, EVC, 20, Q_CHECKNEEDED=1)
    tap = Tap(bus.monitor, EVC, ("evc",), {})
    for at, cab in enumerate(cabs):
        data = lab.encode(Packet(10, {**dict.fromkeys(TRAIN_STATUS, 0), "M_CAB_ST": cab}))
        tap("evc", [(at, "tiu1", Received(Channel("tiu1"), data, at))])
    bus.monitor.expire(100)
    assert [each.name for each in bus.measured].count("FI008.Ts2") == changes


def test_an_stm_need_not_connect_to_other_functions(bus):
    bus.call(0)
    bus.answer(0)
    bus.say(0, EVC, 2)
    bus.monitor.expire(100)
    assert bus.of("Ts6") == []


@pytest.mark.parametrize(("mode", "seconds"), [(6, 0.25), (0, 0.5)])
def test_train_data_are_awaited_only_if_they_are_valid(bus, mode, seconds):
    bus.call(0)
    bus.answer(0)
    bus.say(0, EVC, 5, M_MODESTM=mode)
    bus.say(1, EVC, 14, NID_STMSTATEORDER=2)
    bus.say(2, STM, 15, NID_STMSTATE=2)
    for at, nid in (2.25, 177), (2.25, 178), (2.5, 175), (2.5, 176):
        bus.say(at, EVC, nid)
    assert bus.of("Ts20") == [(seconds, True, False)]


@pytest.fixture
def active(bus):
    """STM a is in DA, in SN, and b is in CS."""
    bus.monitor.on_board.nid_stms = {"a": 9, "b": 6}
    for name in "a", "b":
        for function in Function.CONTROL, Function.BIU, Function.DMI1:
            bus.call(0, name, function)
            bus.answer(0, name, function)
        bus.say(0, EVC, 5, name, M_LEVEL=1, NID_NTC=9, M_MODESTM=13)
        bus.say(0, EVC, 31, name, NID_DMICHANNEL=1)
        bus.say(0, EVC, 136, name, Function.BIU, M_BIEB_STATUS=2, M_BISB_STATUS=2)
    bus.monitor.stms["a"].state, bus.monitor.stms["b"].state = 7, 4
    bus.monitor.see_on_board(Signalled({"M_EMERGENCYBRAKE_CM": 2}), 0)
    show(bus, 0)
    return bus


def show(bus, at, supervision=None, announces=False):
    panel = Panel({}, {}, supervision or {}, frozenset())
    bus.monitor.see_on_board(Shown(Mode.SN, 9, True, (), None, announces, (), panel), at)


def brake(bus, at, command, stm="a"):
    bus.say(at, STM, 128, stm, Function.BIU, M_BIEB_CMD=command, M_BISB_CMD=3)


def responses(bus, clause):
    bus.monitor.expire(100)
    name = f"SUBSET-059.5.2.{clause}"
    return [(each.seconds, each.answered) for each in bus.measured if each.name == name]


def test_a_repeated_command_is_timed_from_the_first(active):
    for at in 1, 1.5, 2, 2.5:
        brake(active, at, 1)
    active.monitor.see_on_board(Signalled({"M_EMERGENCYBRAKE_CM": 1}), 2.75)
    assert responses(active, "5.1") == [(1.75, True)]


@pytest.mark.parametrize(
    "excuse",
    [
        lambda bus: brake(bus, 1.5, 2),
        lambda bus: bus.say(1.5, EVC, 5, M_LEVEL=1, NID_NTC=9, M_MODESTM=6),
        lambda bus: bus.say(1.5, EVC, 14, NID_STMSTATEORDER=4),
        lambda bus: bus.monitor.see("a", HungUp(STM, Function.BIU), 1.5),
        lambda bus: bus.monitor.forget_on_board(1.5),
    ],
)
def test_a_brake_command_that_is_withdrawn_or_no_longer_counts_is_not_owed(active, excuse):
    brake(active, 1, 1)
    excuse(active)
    assert responses(active, "5.1") == []


def test_nothing_is_owed_to_an_stm_that_is_not_active_or_of_a_brake_that_is_on(active):
    brake(active, 1, 1, "b")
    active.monitor.see_on_board(Signalled({"M_EMERGENCYBRAKE_CM": 1}), 2)
    brake(active, 3, 1)
    assert responses(active, "5.1") == []


def test_a_display_may_skip_a_value_but_not_lag_behind(active):
    for number in range(1, 9):
        active.say(number / 4, STM, 43, on=Function.DMI1, V_PERMIT=number)
    show(active, 2.25, {"V_PERMIT": 2})
    assert responses(active, "7.5") == [(2, True)]


@pytest.mark.parametrize(("taken", "expected"), [(False, []), (True, [(99, False)])])
def test_an_order_is_owed_only_for_an_announcement_that_the_on_board_took(active, taken, expected):
    active.monitor.see_on_board(Trackside(False, True, LevelOrder(False, (6,))), 1)
    show(active, 1.25, announces=taken)
    assert responses(active, "10.7") == expected


def test_an_order_is_not_blamed_on_an_earlier_announcement_that_was_ignored(active):
    for at in 1, 5:
        active.monitor.see_on_board(Trackside(False, True, LevelOrder(False, (6,))), at)
    active.say(5.25, EVC, 14, "b", NID_STMSTATEORDER=6)
    assert responses(active, "10.7") == [(0.25, True)]


def test_requests_that_are_never_answered_take_bounded_room(active):
    for number in range(MAX_RUNNING + 10):
        button = {"NID_BUTTON": number, "M_BUT_ATTRIB": 0x200, "X_CAPTION": b"x"}
        active.say(1, STM, 32, on=Function.DMI1, buttons=[button])
    assert MAX_RUNNING - 50 < len(responses(active, "7.1")) <= MAX_RUNNING


def test_an_stm_that_connects_anew_in_po_is_owed_an_order_again(bus):
    for at in 0, 10:
        bus.call(at)
        bus.answer(at)
        bus.say(at, STM, 181)
        bus.say(at + 1, STM, 13, NID_STMSTATEREQUEST=2)
        bus.say(at + 1.25, EVC, 14, NID_STMSTATEORDER=2)
        bus.monitor.see("a", HungUp(STM, Function.CONTROL), at + 2)
    assert bus.of("Ts16") == [(0.25, True, False)] * 2
