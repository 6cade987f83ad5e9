"""What the on-board says to the RBC, and when (SUBSET-026 3.6.5, 3.8.2, 3.18.3.4, 5.4 to 5.6 and 5.11)."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from nodes.evc.authority.movement import UNDER_AUTHORITY
from nodes.evc.driver.messages import Message
from nodes.evc.driver.start import Call
from nodes.evc.parts import Parts
from nodes.evc.radio.requests import Reason
from nodes.evc.radio.session import Error, Session
from nodes.interfaces.dmi import Status
from nodes.language.packet import Packet
from nodes.language.versions import V2_0
from nodes.terms import RADIO_LEVELS, Level, Mode

# The messages that the on-board insists on.
TRIP_RECOGNITION = 6
TERMINATION_ORDER = 24
SHUNTING_ANSWER = 28

_Q_STATUS = (Status.INVALID, Status.VALID, Status.UNKNOWN)
_NO_INFORMATION, _BY_DEVICE, _BY_DRIVER, _LOST = range(4)  # Q_LENGTH
_END_OF_MISSION = 150


def position_report(parts: Parts) -> Packet:
    values = parts.position.report()
    values |= {"V_TRAIN": min(int(parts.odometer.speed_kmh // 5), 120), "M_MODE": parts.mode.code}
    values["M_LEVEL"] = parts.level.code
    if (nid_ntc := parts.kept.level.choice.nid_ntc) is not None:
        values["NID_NTC"] = nid_ntc
    integrity = {None: _NO_INFORMATION, True: _BY_DEVICE, False: _LOST}[parts.inputs.train_integer]
    values["Q_LENGTH"] = _BY_DRIVER if parts.reports.integrity_confirmed else integrity
    if values["Q_LENGTH"] in (_BY_DEVICE, _BY_DRIVER):  # 3.6.5.2.4
        values["L_TRAININT"] = min(math.ceil(parts.data.train_length + parts.position.doubt), 32767)
    return Packet(1 if "NID_PRVLRBG" in values else 0, values)


def send(
    parts: Parts, session: Session, nid: int, values: Mapping[str, Any], packets: Sequence[Packet] = ()
) -> None:
    """A message that begins with a position report."""
    session.send(nid, values, (position_report(parts), *packets))


def insist(parts: Parts, session: Session, nid: int, answer: int) -> None:
    session.insist(answer, lambda: send(parts, session, nid, {}))


def call_rbc(parts: Parts) -> None:
    """The stored RBC, for the driver. In a start of mission, 5.4.3.2 A31."""
    contact, sessions, start = parts.kept.rbc.valid, parts.sessions, parts.start
    if contact is None or not parts.settings.mobile_terminal:
        return
    if start.engaged:
        start.call, start.proposal = Call.OPENING, None
        sessions.stop_calling()
        if sessions.open and sessions.open.awaits(TERMINATION_ORDER):
            sessions.open.terminate()
    sessions.establish(contact.identity, persistent=not start.engaged)


def abandon_start(parts: Parts) -> None:
    """3.5.5.1 d"""
    parts.shunting.requested = False
    parts.requests.withdraw(Reason.START)
    parts.sessions.terminate_all()


def request_shunting(parts: Parts) -> None:
    """5.6.2.2 A045"""
    if session := parts.sessions.open:
        parts.shunting.requested = True
        insist(parts, session, 130, SHUNTING_ANSWER)


def change_mode(parts: Parts, old: Mode, mission_ends: bool) -> None:
    mode, sessions = parts.mode, parts.sessions
    parts.shunting.requested = False
    parts.requests.withdraw(Reason.START | Reason.DESCRIPTION_DELETED)
    for session in sessions.established:
        session.await_no_more(SHUNTING_ANSWER)
        session.await_no_more(TRIP_RECOGNITION)
        if parts.start.on_mission and parts.level in RADIO_LEVELS:
            session.await_no_more(TERMINATION_ORDER)
    if mode in (Mode.NP, Mode.PS) or old is Mode.NP or (old, mode) == (Mode.PS, Mode.SH):  # 4.5.2
        return
    if mode is Mode.SF:
        parts.reports.add_error(Error.SAFETY_CRITICAL_FAULT)
    if mission_ends:  # 5.5.3.1.3, 5.5.4.1.2
        sessions.stop_calling()
        for session in sessions.established:
            insist(parts, session, _END_OF_MISSION, TERMINATION_ORDER)
    elif sessions.open and parts.level in RADIO_LEVELS and mode in (Mode.SH, Mode.PT):  # 5.6.4.2, 5.11.4.1
        insist(parts, sessions.open, 136, TERMINATION_ORDER if mode is Mode.SH else TRIP_RECOGNITION)
    elif sessions.open:
        parts.reports.due = True
    elif parts.level in RADIO_LEVELS and parts.kept.rbc.valid and parts.settings.mobile_terminal:  # 3.5.3.4 c
        sessions.establish(parts.kept.rbc.valid.identity, persistent=True)


def change_level(parts: Parts, old: Level, border: float | None) -> None:
    """Without a `border`, the driver has changed it (5.10.3.15)."""
    session = parts.sessions.open
    parts.requests.withdraw(Reason.START | Reason.TRACK_AHEAD_FREE)
    if parts.level in RADIO_LEVELS:
        parts.contact.restart()
        parts.reports.left_radio_area_at = None
        if session and parts.start.on_mission:
            session.await_no_more(TERMINATION_ORDER)
        if border is None and not parts.start.engaged:
            call_rbc(parts)
    elif old in RADIO_LEVELS:
        parts.sessions.stop_calling()
        parts.reports.left_radio_area_at = -math.inf if border is None else border
    parts.reports.due = True


def speak(parts: Parts) -> None:
    """Sends what is due, once the mode and the level have settled."""
    reports, sessions = parts.reports, parts.sessions
    _start_mission(parts)
    _leave_radio_area(parts)
    # 5.6.4.1.2
    if parts.shunting.requested and not (sessions.open and sessions.open.awaits(SHUNTING_ANSWER)):
        parts.shunting.requested = False
        parts.messages.show_until_the_driver_acts(Message.SH_REQUEST_FAILED)
    errors = [Packet(4, {"M_ERROR": error}) for error in reports.errors if parts.level in RADIO_LEVELS]
    for session in sessions.established:
        if session.connected:
            _report(parts, session, errors)
        else:  # 3.16.4.1
            session.report_due |= reports.due
    for rbc, nid, values in reports.messages:
        if addressed := sessions.get(rbc):
            send(parts, addressed, nid, values)
    reports.due = reports.integrity_confirmed = False
    reports.messages.clear()
    if sessions.open is None or sessions.open.connected:
        reports.errors.clear()
    if sessions.open:
        _request_authority(parts, sessions.open)


def _start_mission(parts: Parts) -> None:
    start, session = parts.start, parts.sessions.open
    if start.call is Call.OPENING and session:  # 5.4.3.2 A33, A34
        status = parts.position.status
        send(parts, session, 157, {"Q_STATUS": _Q_STATUS.index(status)})
        session.report_due = parts.reports.due = False
        start.call = Call.OVER if status is Status.VALID else Call.REPORTED
    elif start.waiting_for_rbc and not session and not parts.sessions.opening:  # A32, 5.4.5.1
        start.call = Call.OVER


def _leave_radio_area(parts: Parts) -> None:
    """5.10.3.3.3, 5.10.3.3.5 and 5.10.3.15.4"""
    border, session = parts.reports.left_radio_area_at, parts.sessions.open
    if border is not None and (
        session is None or parts.position.min_front_passed(border + parts.data.train_length)
    ):
        parts.reports.left_radio_area_at = None
        if session:
            insist(parts, session, 136, TERMINATION_ORDER)
            session.report_due = parts.reports.due = False


def _report(parts: Parts, session: Session, errors: Sequence[Packet]) -> None:
    """3.18.3.4 and 3.18.4.5.4. In system version 1 the running number is part of the train data."""
    train, number = parts.data.train.valid, parts.data.running_number.valid
    listening = not parts.start.waiting_for_rbc and not session.awaits(TERMINATION_ORDER)
    numbered = []
    if listening and number is not None and number != session.running_number_sent:
        session.running_number_sent = number
        if session.m_version >= V2_0:
            numbered = [Packet(5, {"NID_OPERATIONAL": number})]
        else:
            session.train_data_sent = None
    if parts.reports.due or session.report_due or errors or numbered:
        session.report_due = False
        send(parts, session, 136, {}, [*errors[:1], *numbered])
        for error in errors[1:]:
            send(parts, session, 136, {}, [error])
    leading = parts.mode not in (Mode.SL, Mode.NL)
    if listening and leading and train and number is not None and train is not session.train_data_sent:
        session.train_data_sent, session.train_data_pending = train, True
        session.forget_stamps(129)
        packets = [Packet(11, train.for_rbc(parts.settings.national_systems))]
        if session.m_version < V2_0:
            packets.append(Packet(5, {"NID_OPERATIONAL": number}))
        send(parts, session, 129, {}, packets)


def _request_authority(parts: Parts, session: Session) -> None:
    requests = parts.requests
    supervised = parts.level in RADIO_LEVELS and parts.mode in UNDER_AUTHORITY
    if not supervised:
        requests.withdraw(Reason.DESCRIPTION_DELETED)
    lead = requests.seconds_before_target
    approaching = supervised and lead is not None and parts.speed.is_near_end(lead)
    reasons = requests.due(approaching, parts.authority.next_expiry if supervised else math.inf)
    if reasons:
        border = (
            [Packet(9, {"NID_LTRBG": requests.border_group})] if Reason.TRACK_AHEAD_FREE in reasons else []
        )
        send(parts, session, 132, {"Q_MARQSTREASON": int(reasons)}, border)
