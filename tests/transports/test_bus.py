import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.transports.wire import AT_EVC, AT_STM, Wire, command_of
from transports import fdl
from transports.safe_link.telegram import Command, Reason
from transports.service import (
    EVERYONE,
    Channel,
    Close,
    Closed,
    Dropped,
    Isolated,
    Open,
    Opened,
    Received,
    SafetyLevel,
    Send,
    Switch,
)

SL0, SL2, SL4 = SafetyLevel
ODOMETER = Channel("bus", EVERYONE, 39, 2)


def closings(wire, side):
    return [(event.final, event.by_peer, event.reason) for event in wire.seen(side, Closed)]


def received(wire, side):
    return [event.data for event in wire.seen(side, Received)]


@pytest.mark.parametrize(("level", "size", "largest"), [(SL4, 29, 232), (SL2, 27, 234), (SL0, 23, 238)])
def test_data_flows_both_ways_after_ready_to_run_and_run(level, size, largest):
    wire = Wire(level).connect()
    assert [command_of(frame) for _, frame in wire.frames[-2:]] == [Command.READY_TO_RUN, Command.RUN]
    request = fdl.decode(wire.sent("stm", Command.CONNECT_REQUEST)[0]).data
    assert (len(request), request[11]) == (size, 0)  # a single bus
    for length in largest, largest + 1:
        wire.request("stm", Send(AT_STM, bytes(length)))
    wire.request("evc", Send(AT_EVC, b"down"))
    assert (received(wire, "evc"), received(wire, "stm")) == ([bytes(largest)], [b"down"])


def test_a_message_ends_with_the_reference_time():
    wire = Wire(SL0)
    wire.stm_clock = lambda now: now + 500
    wire.connect().request("stm", Send(AT_STM, b"x"))
    stamp = fdl.decode(wire.sent("stm", Command.DATA)[0]).data[3:]
    assert int.from_bytes(stamp, "little") == 3000


def test_idle_telegrams_keep_a_quiet_connection_up():
    wire = Wire().connect()
    wire.run(130)
    assert closings(wire, "evc") == closings(wire, "stm") == []


def test_silence_ends_a_connection_and_it_can_be_opened_again():
    wire = Wire().connect()
    wire.lose("stm", Command.IDLE)
    wire.run(3.1)
    assert closings(wire, "stm") == [(False, True, Reason.IDLE_TIMEOUT)]
    assert len(wire.connect().seen("evc", Opened)) == 2


def test_the_master_does_not_call_before_it_is_synchronised():
    wire = Wire()
    wire.request("stm", Open(AT_STM, SL4))
    assert closings(wire, "stm") == [(False, False, Reason.NOT_SYNCHRONISED)]
    assert not wire.sent("stm", Command.CONNECT_REQUEST)


def test_a_slave_that_is_not_synchronised_disconnects():
    wire = Wire()
    wire.run(3)
    wire.stacks["evc"] = Wire(evc_keeps_clock=False).stacks["evc"]
    assert closings(wire.connect(), "stm") == [(False, True, Reason.NOT_SYNCHRONISED)]


@pytest.mark.parametrize(("side", "command"), [("evc", Command.READY_TO_RUN), ("stm", Command.RUN)])
def test_start_up_is_given_ten_seconds(side, command):
    wire = Wire(SL0)

    def to_future_command(sender, frame):
        if sender != side or command_of(frame) != command:
            return [frame]
        receiver, station, sap, _, data = fdl.decode(frame)
        return [fdl.encode(receiver, station, sap, data[:1] + b"\xff" + data[2:])]

    wire.tamper = to_future_command
    wire.connect().run(9.9)
    assert closings(wire, "evc") == []
    wire.run(0.2)
    assert closings(wire, "evc") == [(False, False, Reason.SLAVE_TIMEOUT)]


@pytest.mark.parametrize(
    ("age", "reason"), [(1.12, None), (1.13, Reason.TOO_OLD), (-0.09, None), (-0.1, Reason.TOO_YOUNG)]
)
def test_the_age_of_a_message_is_checked(age, reason):
    wire = Wire().connect()
    wire.stm_clock = lambda now: now - age
    wire.request("stm", Send(AT_STM, b"x"))
    assert received(wire, "evc") == ([] if reason else [b"x"])
    assert closings(wire, "evc") == ([(False, False, reason)] if reason else [])


def test_losing_the_clock_isolates_a_node_until_it_restarts():
    wire = Wire().connect()
    wire.lose("evc", Command.SYNC)
    wire.run(3.5)
    assert closings(wire, "evc") == [(True, True, Reason.SYNCHRONISATION_LOST)]
    assert wire.seen("stm", Isolated)
    wire.lose("evc")
    wire.run(20)
    wire.frames.clear()
    assert wire.connect().frames == []


def test_after_a_final_disconnection_only_a_restart_helps():
    wire = Wire().connect()
    wire.request("evc", Close(AT_EVC, final=True))
    assert closings(wire, "stm") == [(True, True, Reason.APPLICATION)]
    assert len(wire.connect().sent("stm", Command.CONNECT_REQUEST)) == 1
    for sides, opened in (["stm"], 1), (["stm", "evc"], 2):
        for side in sides:
            wire.request(side, Switch(Channel("bus"), on=True))
        wire.run(10)
        assert len(wire.connect().seen("evc", Opened)) == opened


@pytest.mark.parametrize("before", [[], [Close(AT_EVC)]])
def test_a_function_is_not_reached_above_its_safety_level(before):
    wire = Wire(SL4, offered=SL2)
    for request in before:
        wire.request("evc", request)
    wire.connect().run(5.1)
    assert closings(wire, "stm") == [(False, False, Reason.SET_UP_FAILED)]


def test_a_station_cannot_be_called_where_it_has_only_called():
    wire = Wire().connect()
    wire.request("stm", Close(AT_STM))
    wire.request("evc", Open(AT_EVC, SL4))
    assert wire.sent("evc", Command.CONNECT_REQUEST)
    assert not wire.sent("stm", Command.CONNECT_CONFIRM)


@pytest.mark.parametrize("level", list(SafetyLevel))
def test_multicast_is_sent_twice_and_delivered_once(level):
    wire = Wire(level).connect()
    wire.request("evc", Send(ODOMETER, b"one"))
    wire.request("evc", Send(ODOMETER, b"two"))
    wire.inject("stm", wire.sent("evc", Command.MULTICAST_DATA)[0])
    assert len(wire.sent("evc", Command.MULTICAST_DATA)) == 4
    assert received(wire, "stm") == [b"one", b"two"]


def test_multicast_is_not_taken_before_a_start_up_message():
    wire = Wire().connect()
    wire.lose("evc", Command.STARTUP)
    wire.request("evc", Send(ODOMETER, b"early"))
    wire.lose("evc")
    wire.run(1)
    wire.request("evc", Send(ODOMETER, b"late"))
    assert received(wire, "stm") == [b"late"]


def test_a_frame_from_an_undeclared_station_is_dropped():
    wire = Wire()
    wire.inject("evc", fdl.encode(2, 80, 33, b"\0\xc0"))
    assert wire.seen("evc", Dropped) == [Dropped("unknown station", "80")]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.sampled_from([2, 127]), st.sampled_from([32, 33, 39]), st.binary(max_size=40))))
def test_arbitrary_telegrams_deliver_nothing_at_sl4(telegrams):
    wire = Wire().connect()
    for receiver, sap, data in telegrams:
        wire.inject("evc", fdl.encode(receiver, 79, sap, data))
        wire.inject("stm", fdl.encode(79 if receiver == 2 else receiver, 2, sap, data))
    assert received(wire, "evc") == received(wire, "stm") == []
