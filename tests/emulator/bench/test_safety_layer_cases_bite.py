"""Breaks one rule of the device's safety layers, and not of the bench's, and sees a case fail."""

from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from emulator.bench import run
from emulator.bench.catalogue import select
from emulator.bench.jobs import jobs_for
from emulator.files.shipped import BENCH_RIG
from emulator.rig.file import read_rig
from nodes.evc.radio.contact import Contact
from nodes.evc.radio.session import Session
from nodes.stm import connection as stm_connection
from transports.euroradio import Key, RadioStation
from transports.euroradio import connection as euroradio
from transports.safe_link import connection as link
from transports.safe_link import table
from transports.safe_link.connection import LinkConnection
from transports.safe_link.table import Disconnect, Event, State
from transports.safe_link.telegram import COMMAND_MASK, CRC_BYTES, Command, Reason
from transports.safe_time import clock
from transports.safe_time.age import STAMP_BYTES, AgeLimits
from transports.safe_time.connection import TimeConnection
from transports.service import NEVER, Received, SafetyLevel

ALL = ("SL4", "SL2", "SL0")
SAFE = ("SL4", "SL2")
BOTH = ("evc", "stm")
ACTED_UPON = {"evc": "STM-1", "stm": "forbade STM-15 (NID_STMSTATE 2 CO)"}
"""The on-board refuses the STM that comes back, or orders it to FA."""


@cache
def jobs():
    return jobs_for(select(["safety-layers"]), read_rig(BENCH_RIG))


class BrokenStack:
    """The bench shares the layers' code, so they are changed only while this stack runs."""

    def __init__(self, stack, changes):
        self._stack, self._changes = stack, changes

    @property
    def deadline(self):
        return self._stack.deadline

    def request(self, request, now):
        return self._broken(self._stack.request, request, now)

    def handle(self, event, now):
        return self._broken(self._stack.handle, event, now)

    def _broken(self, call, *arguments):
        with pytest.MonkeyPatch.context() as patch:
            for change in self._changes:
                patch.setattr(*change)
            return call(*arguments)


@pytest.fixture
def fails(monkeypatch):
    device_plan = run.device_plan

    def check(case, reason, *changes, duts=BOTH, levels=ALL):
        def broken(*arguments):
            plan = device_plan(*arguments)
            ports = {
                name: replace(port, stack=BrokenStack(port.stack, changes))
                if name in ("bus", "radio")
                else port
                for name, port in plan.ports.items()
            }
            return replace(plan, ports=ports)

        monkeypatch.setattr(run, "device_plan", broken)
        chosen = [
            job
            for job in jobs()
            if job.case.name == f"safety-layers/{case}"
            and job.dut in duts
            and job.variant.get("safety_level", "SL4") in levels
        ]
        assert {job.dut for job in chosen} == set(duts)
        for job in chosen:
            result = run.run_simulated(job, run.Conditions())
            assert (result.verdict, reason in result.reason) == ("fail", True), (job.name, result.reason)

    return check


def test_the_virtual_devices_pass_the_whole_suite():
    results = [(job, run.run_simulated(job, run.Conditions())) for job in jobs() if not job.skipped]
    assert [(job.name, result.reason) for job, result in results if result.verdict != "pass"] == []
    assert Counter(job.dut for job, _ in results) == {"evc": 44, "stm": 41, "rbc": 6}
    assert {job.skipped for job in jobs()} == {"", "SL0 has no authentication (SUBSET-057 5.1.4.4)"}


def net_data(level, telegram):
    return telegram[2 : len(telegram) - CRC_BYTES[level]]


def any_number(level, route, sequence, telegram):
    return net_data(level, telegram)


def any_crc(level, route, sequence, telegram):
    return net_data(level, telegram) if telegram[0] == sequence & 0xFF else None


def cells(states, event, cell):
    """Changes to both state tables."""
    changed = {(state, event): cell for state in states}
    return (table, "SAFE", table.SAFE | changed), (table, "SL0", table.SL0 | changed)


def hands_it_on_late(self, telegram, at, now, deliver=TimeConnection._deliver):
    was_running, outputs = self._running, deliver(self, telegram, at, now)
    if was_running and not self._running:
        return [Received(self._channel, telegram.data[:-STAMP_BYTES], at), *outputs]
    return outputs


NO_AGE_CHECK = (AgeLimits, "violation", lambda *_: None)


@pytest.mark.parametrize("case", ["repetition", "deletion", "insertion", "resequencing"])
def test_an_unchecked_sequence_number(fails, case):
    fails(case, "step", (link, "unseal", any_number), NO_AGE_CHECK)


def test_an_unchecked_sequence_number_lets_corruption_through_at_sl0(fails):
    fails("corruption", "no disconnection came", (link, "unseal", any_number), duts=["evc"], levels=["SL0"])
    fails("corruption", "forbade STM-15", (link, "unseal", any_number), duts=["stm"], levels=["SL0"])


@pytest.mark.parametrize("case", ["corruption", "masquerade"])
def test_an_unchecked_crc(fails, case):
    fails(case, "step 1", (link, "unseal", any_crc), levels=SAFE)


def test_an_authentication_that_is_ignored_at_sl0(fails):
    def ignoring(self, telegram, now, receive=LinkConnection.receive):
        as_idle = bytes((telegram[0], 0xC6)) if telegram[1] == 0x83 else telegram
        return receive(self, as_idle, now)

    fails("masquerade", "no disconnection came", (LinkConnection, "receive", ignoring), levels=["SL0"])


def test_an_unchecked_age(fails):
    fails("delay", "step 2", NO_AGE_CHECK)


@pytest.mark.parametrize(
    ("case", "duts", "levels"),
    [
        ("repetition", ["evc"], ALL),
        ("deletion", BOTH, ALL),
        ("insertion", BOTH, ALL),
        ("resequencing", ["stm"], ALL),
        ("resequencing", ["evc"], ["SL0"]),
        ("corruption", BOTH, ALL),
        ("masquerade", BOTH, SAFE),
    ],
)
def test_a_bad_message_that_is_acted_upon_despite_the_disconnection(fails, case, duts, levels):
    def delivering(self, telegram, at, now, receive=TimeConnection.receive):
        if not self._running:
            return receive(self, telegram, at, now)
        outputs = receive(self, telegram, at, now)
        if self._running or telegram[1] & COMMAND_MASK != Command.DATA:
            return outputs
        return [Received(self._channel, net_data(self._link._level, telegram)[:-STAMP_BYTES], at), *outputs]

    for dut in duts:
        fails(case, ACTED_UPON[dut], (TimeConnection, "receive", delivering), duts=[dut], levels=levels)


def test_an_old_message_that_is_acted_upon_despite_the_disconnection(fails):
    for dut in BOTH:
        fails("delay", ACTED_UPON[dut], (TimeConnection, "_deliver", hands_it_on_late), duts=[dut])


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        (Disconnect(True, Reason.FIRST_INCORRECT), "final True"),
        (Disconnect(False, Reason.OTHER_LINK_CAUSE), "reason 31"),
    ],
)
def test_the_wrong_disconnection(fails, cell, reason):
    fails("deletion", reason, *cells([State.DATA], Event.FIRST_INCORRECT, cell), levels=["SL4"])


def test_any_authentication_number_is_accepted(fails):
    def accepting(self, command, data, now, receive=LinkConnection._receive_authentication):
        return receive(self, command, self._authentication(self._own_random), now)

    fails("authentication", "step 2", (LinkConnection, "_receive_authentication", accepting), levels=SAFE)


@pytest.mark.parametrize(
    ("case", "duts", "levels"),
    [
        ("final-disconnection", ["evc"], ALL),
        ("authentication", ["evc"], SAFE),
        ("second-error", ["evc"], ["SL2"]),
    ],
)
def test_an_on_board_that_answers_after_a_final_disconnection(fails, case, duts, levels):
    def forgetting(self, ended, end=LinkConnection._end):
        end(self, ended._replace(final=False))
        return ended

    fails(case, "connect confirm) came", (LinkConnection, "_end", forgetting), duts=duts, levels=levels)


def test_an_stm_that_calls_after_a_final_disconnection(fails):
    def forgetting(self, ended, end=LinkConnection._end):
        return end(self, ended._replace(final=False))

    change = (LinkConnection, "_end", forgetting)
    fails("authentication", "connect request) came", change, duts=["stm"], levels=SAFE)


@pytest.mark.parametrize(("window", "level"), [({}, "SL2"), ({SafetyLevel.SL0: 6.0}, "SL0")])
def test_the_wrong_rule_for_a_second_error(fails, window, level):
    final = cells([State.DATA], Event.SECOND_INCORRECT, Disconnect(True, Reason.SECOND_INCORRECT))
    fails(
        "second-error", "step 3", (link, "_SECOND_ERROR_WINDOW", window), *final, duts=["evc"], levels=[level]
    )


def test_silence_that_goes_unnoticed(fails):
    def patient(self, now, expire=LinkConnection.expire):
        self._give_up_at = NEVER
        return expire(self, now)

    fails("idle-timeout", "step 2", (LinkConnection, "expire", patient))


def test_no_idle_telegrams(fails):
    def mute(self, now):
        self._send_idle_at = NEVER

    fails("idle-timeout", "reason 05h", (LinkConnection, "_restart_idle_interval", mute))


@pytest.mark.parametrize(
    ("case", "name", "value", "reason"),
    [
        ("synchronisation-silence", "_MAX_RESYNC_INTERVAL", 30, "no disconnection came"),
        ("synchronisation-silence", "_MAX_RESYNC_INTERVAL", 2, "too early"),
        ("synchronisation-jump", "_MAX_INACCURACY_MS", 1000, "no disconnection came"),
        ("synchronisation-drift", "_MAX_DRIFT_MS", 1000, "no disconnection came"),
    ],
)
def test_a_badly_supervised_clock(fails, case, name, value, reason):
    fails(case, reason, (clock, name, value), duts=["stm"], levels=["SL4"])


def test_a_retry_that_comes_too_soon(fails, monkeypatch):
    monkeypatch.setattr(stm_connection, "RETRY_WAIT", 5)
    fails("retry", "too early", duts=["stm"])


def test_a_call_that_is_never_given_up(fails):
    fails("retry", "no telegram came", (link, "ACKNOWLEDGEMENT_TIMEOUT", 1000), duts=["stm"], levels=SAFE)


def trusting(kind):
    def is_authentic(self, data, implied=b"", check=euroradio.Connection._is_authentic):
        return data[0] >> 1 & 0b1111 == euroradio.LAYOUTS[kind].mti or check(self, data, implied)

    return euroradio.Connection, "_is_authentic", is_authentic


@pytest.mark.parametrize("case", ["radio-insertion", "radio-corruption", "radio-masquerade"])
def test_an_unchecked_mac(fails, case):
    fails(case, "forbade RTM-", trusting("DT"), duts=["evc", "rbc"])


@pytest.mark.parametrize("case", ["radio-corruption", "radio-masquerade"])
def test_a_wrong_mac_that_ends_the_connection(fails, case):
    def strict(self, data, at, on_dt=euroradio.Connection._on_dt):
        return on_dt(self, data, at) if self._is_authentic(data) else self.abort(euroradio.Reason.MAC, at)

    fails(case, "forbade radio", (euroradio.Connection, "_on_dt", strict), duts=["evc", "rbc"])


def test_an_unchecked_set_up(fails):
    anyone = (euroradio, "may_answer", lambda called, answering: True)
    any_key = (
        RadioStation,
        "key_for",
        lambda self, peer, own=RadioStation.key_for: own(self, peer) or Key(bytes(24)),
    )
    fails("radio-authentication", "forbade SaPDU", trusting("AU2"), anyone, any_key, duts=["evc"])
    fails("radio-authentication", "forbade SaPDU", trusting("AU3"), duts=["rbc"])
    fails("radio-response", "no SaPDU came", trusting("AR"), duts=["evc"])


def test_an_unchecked_packet_number(fails):
    fails(
        "radio-repetition", "forbade", (euroradio.Connection, "_is_new", lambda *_: True), duts=["evc", "rbc"]
    )


def test_an_authentication_replay_that_gets_another_reason(fails):
    fails(
        "radio-authentication-replay", "came instead", (euroradio, "_AUTHENTICATION", ()), duts=["evc", "rbc"]
    )


def test_a_set_up_without_a_time_limit(fails):
    fails("radio-timeout", "step 2", (euroradio, "T_ESTAB", 100), duts=["evc"])


@pytest.mark.parametrize("case", ["radio-replay", "radio-resequencing"])
def test_an_unchecked_time_stamp(fails, monkeypatch, case):
    def any_stamp(self, stamp, check=Session.is_in_sequence):
        check(self, stamp)
        return True

    monkeypatch.setattr(Session, "is_in_sequence", any_stamp)
    fails(case, "forbade RTM-146", duts=["evc"])


def test_contact_that_is_not_supervised(fails, monkeypatch):
    monkeypatch.setattr(Contact, "advance", lambda *_: False)
    fails("radio-deletion", "step 3", duts=["evc"])


def test_contact_that_counts_from_a_message_s_arrival(fails, monkeypatch):
    monkeypatch.setattr("nodes.evc.radio.session.time_of", lambda stamp, now: now)
    fails("radio-delay", "step 3", duts=["evc"])
