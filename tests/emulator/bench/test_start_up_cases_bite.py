"""Breaks the virtual devices, one rule at a time, and sees a case of 074-2-2 or 074-2-8 fail."""

from dataclasses import replace

import pytest

from emulator.bench.players.packet_rules import USES
from nodes.evc.stm_side import connections, control, information, odometer, order_table
from nodes.fffis import TRANSITIONS, Function, Nid, Order, State
from nodes.language import stm
from nodes.language.packet import Packet
from nodes.stm import application, connection, functions
from tests.emulator.rigs import run_case
from transports.service import Close


def assert_fails(case, dut, reason):
    result = run_case(f"074-2-*/{case}", dut)
    assert (result.verdict, reason in result.reason) == ("fail", True), result.reason


@pytest.mark.parametrize(
    ("label", "case", "reason"),
    [
        ("A2", "2a.6", "no STM-14 came"),
        ("A4a", "2a.7", "no STM-14 came"),
        ("A16", "2a.24", "no STM-14 came"),
        ("B16", "2a.2", "no STM-14 came"),
        ("B16", "2a.25", "no STM-14 came"),
        ("C16", "2a.6", "no STM-14 came"),
        ("C16", "2a.11", "no STM-14 came"),
        ("L16", "2a.5", "2 CO) came instead"),
    ],
)
def test_a_missing_condition(monkeypatch, label, case, reason):
    monkeypatch.setitem(order_table.CONDITIONS, label, lambda facts: False)
    assert_fails(case, "evc", reason)


@pytest.mark.parametrize(
    ("target", "name", "value", "case", "dut", "reason"),
    [
        (control, "ANSWER_TIME", 9.8, "2a.6", "evc", "too early"),
        (control, "ANSWER_TIME", 11.6, "2a.11", "evc", "too late"),
        (control, "ANSWER_TIME", 7, "2a.10", "evc", "no step expects it"),
        (connections, "is_compatible", lambda version: True, "2a.1", "evc", "forbade STM-1"),
        (connections, "Close", lambda channel, final, text: Close(channel), "2a.1", "evc", "final False"),
        (
            connections,
            "read_message",
            lambda data: with_state_po(stm.decode(data)),
            "2a.4",
            "evc",
            "forbade STM-1",
        ),
        (odometer, "CYCLE", 0.52, "2a.5", "evc", "FI002.Ts23"),
        (odometer, "PARAMETERS_CYCLE", 5.5, "2a.7", "evc", "FI002.Ts2"),
        (information, "_ANTENNAS", {}, "8a.2", "evc", "step 3"),
        (connection, "RETRY_WAIT", 4, "2a.4", "stm", "too early"),
        (connection, "RETRY_WAIT", 1000, "2a.4", "stm", "step 5"),
        (connection, "SECOND_TRY_WAIT", 10, "2a.4", "stm", "step 4"),
        (application.Application, "_is_compatible", lambda *_: True, "2a.3", "stm", "step 2"),
        (functions, "Close", lambda channel, final, text: Close(channel), "2a.3", "stm", "final False"),
        (application, "_ETCS_DATA", {255}, "2a.9", "stm", "step 6"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_rule(monkeypatch, target, name, value, case, dut, reason):
    monkeypatch.setattr(target, name, value)
    assert_fails(case, dut, reason)


def with_state_po(message):
    packets = [Packet(15, {"NID_STMSTATE": 1}) if packet.nid == 15 else packet for packet in message.packets]
    return replace(message, packets=tuple(packets))


def tamper_with_the_on_board(monkeypatch, change):
    send = connections.Connections.send

    def tampered(self, function, nid_stm, *packets):
        packets = [changed for packet in packets if (changed := change(packet, function))]
        return send(self, function, nid_stm, *packets) if packets else True

    monkeypatch.setattr(connections.Connections, "send", tampered)


@pytest.mark.parametrize(
    ("nid", "case"),
    [
        *((nid, "2a.9") for nid in (1, 2, 5, 30, 31, 136, 139, 141, 143, 175, 176, 177, 178)),
        (184, "2a.11"),
        (20, "8a.1"),
        (47, "8b.1"),
    ],
)
def test_a_packet_that_the_on_board_leaves_out(monkeypatch, nid, case):
    tamper_with_the_on_board(monkeypatch, lambda packet, function: packet.nid != nid and packet)
    assert_fails(case, "evc", f"no STM-{nid} came")


@pytest.mark.parametrize(
    ("nid", "values", "case", "reason"),
    [
        (5, {"M_MODESTM": 0}, "2a.10", "came instead"),
        (5, {"M_LEVEL": 3}, "2a.10", "came instead"),
        (2, {"N_ADDR_TI": 20}, "2a.10", ""),
        (31, {"NID_DMICHANNEL": 1}, "2a.10", "came instead"),
        (139, {"M_TICAB_STATUS": 1}, "2a.7", "came instead"),
        (136, {"M_BIEB_STATUS": 3}, "2a.5", "spare value"),
        (175, {"L_TRAIN": 1}, "2a.9", "came instead"),
        (20, {"Q_CHECKNEEDED": 1, "Q_ANTN_BTM_ACTIVE": 0}, "8a.1", "came instead"),
        (47, {"Q_BTM_ALARM": 1, "Q_BMM_ANNOUNCED": 0}, "8b.1", "came instead"),
        (14, {"NID_STMSTATEORDER": 5}, "2a.6", "came instead"),
    ],
)
def test_a_wrong_value_from_the_on_board(monkeypatch, nid, values, case, reason):
    def change(packet, function):
        return Packet(nid, {**packet.values, **values}) if packet.nid == nid else packet

    tamper_with_the_on_board(monkeypatch, change)
    assert_fails(case, "evc", reason)


@pytest.mark.parametrize(
    ("packet", "verdict"),
    [
        (Packet(7, {"Q_OVR_STATUS": 0}), "fail"),
        (Packet(199, {"bits": ""}), "fail"),
        (Packet(200, {"bits": ""}), "pass"),
    ],
    ids=["of another function", "reserved", "non-standard"],
)
def test_a_packet_that_does_not_belong_on_the_brake_interface(monkeypatch, packet, verdict):
    send = connections.Connections.send

    def adds(self, function, nid_stm, *packets):
        return send(self, function, nid_stm, *packets, *[packet] * (function == Function.BIU))

    monkeypatch.setattr(connections.Connections, "send", adds)
    assert run_case("074-2-2/2a.24", "evc").verdict == verdict


def test_a_spare_value_on_multicast(monkeypatch):
    monkeypatch.setattr(odometer, "_PARAMETERS", Packet(9, {"T_ODOCYCLE": 30, "T_ODOMAXPROD": 0}))
    assert_fails("2a.7", "evc", "spare value 0 in T_ODOMAXPROD")


def test_every_packet_has_a_sender():
    assert {nid for _, nid in USES} == set(stm.PACKETS)


def test_a_function_with_a_version_of_its_own(monkeypatch):
    def change(packet, function):
        odd = packet.nid == Nid.VERSION and function == Function.JD
        return Packet(1, {"N_VERMAJOR": 4, "N_VERMINOR": 1}) if odd else packet

    tamper_with_the_on_board(monkeypatch, change)
    assert_fails("2a.10", "evc", "another version")


def test_an_on_board_that_fails_an_stm_for_closing_its_other_connections(monkeypatch):
    monkeypatch.setitem(order_table.CONDITIONS, "H16", lambda facts: facts.x.state is State.CS)
    assert_fails("2a.7", "evc", "STM-14")


@pytest.mark.parametrize(
    ("change", "case", "reason"),
    [
        (lambda message: replace(message, nid_stm=10), "2a.3", "NID_STM 10"),
        (lambda message: replace(message, length=99), "2a.3", "L_MESSAGE"),
        (lambda message: replace(message, packets=message.packets[::-1]), "2a.3", "before the version"),
        (lambda message: replace(message, packets=message.packets[:1]), "2a.3", "no state report"),
        (lambda message: without(message, 181), "2a.7", "no STM-181 came"),
        (lambda message: without(message, 13), "2a.7", "no STM-13 came"),
        (with_state_po, "2a.10", "step 4"),
        (lambda message: adding(message, message.packets[-1]), "2a.3", "STM-15 twice"),
        (lambda message: adding(message, Packet(6)), "2a.3", "STM-6, which may not be sent in PO"),
        (lambda message: adding(message, Packet(22)), "2a.3", "STM-22, which an STM may not send"),
        (lambda message: adding(message, Packet(13, {"NID_STMSTATEREQUEST": 4})), "2a.3", "state 4 in PO"),
    ],
    ids=[
        "identity",
        "length",
        "order",
        "no report",
        "no need",
        "no request",
        "stale state",
        "twice",
        "state",
        "direction",
        "request",
    ],
)
def test_a_wrong_message_from_the_stm(monkeypatch, change, case, reason):
    class Tampered:
        Message = stm.Message
        encode = staticmethod(lambda message: stm.encode(change(message)))

    monkeypatch.setattr(functions, "stm", Tampered)
    assert_fails(case, "stm", reason)


def adding(message, packet):
    return replace(message, packets=(*message.packets, packet))


def without(message, nid):
    return replace(message, packets=tuple(packet for packet in message.packets if packet.nid != nid))


@pytest.mark.parametrize(("label", "case"), [("2", "2a.10"), ("4a", "2a.7")])
def test_a_missing_stm_transition(monkeypatch, label, case):
    monkeypatch.setitem(TRANSITIONS, label, (Order.FA, ()))
    assert_fails(case, "stm", "8 FA")


def test_an_stm_that_takes_every_function_to_be_at_station_2(monkeypatch):
    add = functions.Functions._add
    monkeypatch.setattr(
        functions.Functions, "_add", lambda self, function, _, level: add(self, function, 2, level)
    )
    assert_fails("2a.7", "stm", "no STM-1 came")


def test_an_stm_that_reports_a_new_state_to_stm_control_only(monkeypatch):
    monkeypatch.setattr(functions.Functions, "report", lambda self, state: self.send(None, state))
    assert_fails("2a.10", "stm", "on tiu")
