"""What the driver's actions do (SUBSET-026 3.18 and chapter 5)."""

import math
from collections.abc import Callable, Mapping

from nodes.evc import level_switch
from nodes.evc.authority.movement import UNDER_AUTHORITY
from nodes.evc.driver import offers
from nodes.evc.driver.data import RbcContact, decimal_digits
from nodes.evc.driver.train_data import TrainData
from nodes.evc.juridical import Nid
from nodes.evc.modes import stored
from nodes.evc.modes.conditions import end_of_authority
from nodes.evc.parts import Parts
from nodes.evc.radio import dialogue
from nodes.evc.radio.requests import Reason
from nodes.evc.stm_side.situation import LevelChoice
from nodes.interfaces import dmi
from nodes.interfaces.dmi import Acknowledgement, Action, Status
from nodes.language import juridical
from nodes.terms import RADIO_LEVELS, Level, Mode

# The labels of M_DRIVERACTIONS
_RECORDED_AS = {
    Action.START: "start",
    Action.SHUNTING: "shunting",
    Action.EXIT_SHUNTING: "exit shunting",
    Action.MAINTAIN_SHUNTING: "continue shunting",
    Action.NON_LEADING: "non leading",
    Action.OVERRIDE: "override",
    Action.ISOLATE: "isolation",
    Action.LANGUAGE: "language",
    Action.TRACK_AHEAD_FREE: "track ahead free",
    Action.TRAIN_INTEGRITY: "train integrity",
    Action.SHOW_LIMITS: "show limits",
    Action.HIDE_LIMITS: "hide limits",
}
_PROPOSALS = {Level.L0: Acknowledgement.UN, Level.LNTC: Acknowledgement.SN}
_LAST_KNOWN, _ENTERED = 0, 2  # Q_RBCENTRY
_NO_NETWORK = 0xFFFFFF


class RefusedError(Exception):
    """The action is not possible now, or not with these values."""


def act(parts: Parts, action: dmi.DriverAction) -> None:
    name = action.action
    if name not in offers.enabled(parts, bool(offers.requests(parts))):
        raise RefusedError(f"it is not enabled now, in {parts.mode}")
    if name in _RECORDED_AS:
        _record(parts, _RECORDED_AS[name])
    if name in _SELECTIONS:
        _SELECTIONS[name](parts)
    else:
        _enter(parts, action)
    parts.messages.driver_acts()
    parts.events.add(name)


def _enter(parts: Parts, action: dmi.DriverAction) -> None:
    match action:
        case dmi.Acknowledge(what=what):
            _acknowledge(parts, what)
        case dmi.DriverId(value=value):
            _identify(parts, value)
        case dmi.LevelEntry(level=level, nid_ntc=nid_ntc):
            _select_level(parts, LevelChoice(level, nid_ntc, by_driver=True))
        case dmi.TrainDataEntry():
            _validate_train_data(parts, action)
        case dmi.RunningNumber(value=value):
            parts.data.running_number.enter(decimal_digits(value, 8))
            _record_additional_data(parts)
        case dmi.RbcEntry():
            _select_rbc(parts, action)
        case dmi.Language(value=value):
            parts.kept.language = value
        case dmi.Adhesion(slippery=slippery):
            parts.data.slippery = slippery
            _record_additional_data(parts)
        case dmi.SrData(speed=speed, distance=distance):
            parts.staff_responsible.enter(speed, distance)
            parts.record(Nid.SR_DATA, {"D_SR": distance, "V_SR": speed})
        case dmi.SetVbc(nid_c=nid_c, nid_vbcmk=marker, days=days):
            parts.kept.covers.set(nid_c, marker, days, parts.clock.now)
            parts.record(Nid.COVER_SET, {"NID_VBCMK": marker, "NID_C": nid_c, "T_VBC": days})
        case dmi.RemoveVbc(nid_c=nid_c, nid_vbcmk=marker):
            parts.kept.covers.remove(nid_c, marker)
            parts.record(Nid.COVER_REMOVED, {"NID_VBCMK": marker, "NID_C": nid_c})
        case _:
            _address_stm(parts, action)


def _address_stm(parts: Parts, action: dmi.DriverAction) -> None:
    side, now = parts.stm.side, parts.clock.now
    if side is None:
        return
    match action:
        case dmi.StmData(nid_stm=nid_stm, values=None):
            side.skip_data_entry(nid_stm, now)
        case dmi.StmData(nid_stm=nid_stm, values=values):
            if not side.enter_data(nid_stm, dict(values or ()), now):
                raise RefusedError(f"STM {nid_stm} has not asked for such data")
        case dmi.StmButton(nid_button=nid_button):
            if not side.press_button(nid_button, now):
                raise RefusedError(f"there is no button {nid_button}")
        case _ if action.action is Action.STM_DATA_VIEW:
            side.view_data(now)


def _acknowledge(parts: Parts, what: Acknowledgement | None) -> None:
    asked = offers.requests(parts)
    what = what or asked[0]
    if what not in asked:
        raise RefusedError(f"no acknowledgement of {what} is requested")
    if what is Acknowledgement.LEVEL and parts.levels.request:
        _record(parts, f"ack {parts.levels.request.level}")
        parts.levels.end_request()
    elif what is Acknowledgement.BRAKE:
        _record(parts, "ack brake release")
        parts.runaway.release()
        parts.backward_limit.release()
    elif what is Acknowledgement.TEXT:
        _acknowledge_text(parts)
    else:
        _record(parts, f"ack {what}")
        parts.events.add(what)
        if parts.mode_profile.request is Mode(what):
            parts.mode_profile.end_request()


def _acknowledge_text(parts: Parts) -> None:
    if text := parts.texts.unacknowledged:
        values = text.item.values
        _record(parts, "ack fixed text" if "Q_TEXT" in values else "ack plain text")
        parts.texts.acknowledge(text)
        if values["Q_TEXTREPORT"]:  # 3.12.3.5.2
            rbc = values["NID_C"] << 14 | values["NID_RBC"]
            parts.reports.queue(rbc, 158, {"NID_TEXTMESSAGE": values["NID_TEXTMESSAGE"]})
    elif parts.stm.side and (stm_text := offers.stm_text_to_acknowledge(parts)):
        parts.stm.side.acknowledge_text(stm_text.nid_xmessage, parts.clock.now)


def _identify(parts: Parts, driver_id: str) -> None:
    first = parts.start.engaged and parts.data.driver_id.valid is None
    parts.data.driver_id.enter(driver_id)
    if not first:
        return
    if Status.VALID is parts.position.status is parts.kept.level.status:  # 5.4.3.2 D2, D3
        if parts.level in RADIO_LEVELS:
            dialogue.call_rbc(parts)
    else:  # 5.4.3.3
        parts.kept.level.invalidate()
        parts.kept.rbc.invalidate()


def _select_level(parts: Parts, choice: LevelChoice) -> None:
    if not parts.kept.level.is_selectable(choice):
        raise RefusedError("the trackside's table of priority does not have that level")
    if choice.level in RADIO_LEVELS and not parts.settings.mobile_terminal:
        raise RefusedError("there is no mobile terminal")
    _record(parts, f"select {choice.level}")
    level_switch.switch(parts, choice, border=None)


def _validate_train_data(parts: Parts, entry: dmi.TrainDataEntry) -> None:
    try:
        train = TrainData.from_entry(entry)
    except ValueError as error:
        raise RefusedError(str(error)) from None
    old = parts.data.train.valid
    _record(parts, "train data entry")
    _record(parts, "train data validation")
    parts.data.train.enter(train)
    parts.record(Nid.TRAIN_DATA, train.for_recorder(parts.settings.national_systems))
    parts.stm.train_data_entered = True
    parts.start.proposal = None
    if old and not train.has_categories_of(old):  # 3.18.3.7
        stored.shorten_to_train(parts)
        for announced in (parts.levels.order, parts.handover.transition):
            if announced:
                announced.buffer.clear()


def _select_rbc(parts: Parts, entry: dmi.RbcEntry) -> None:
    """5.4.3.2 S3"""
    contact = parts.kept.rbc.stored
    if entry.nid_rbc is not None:
        contact = RbcContact(entry.nid_c << 14 | entry.nid_rbc, decimal_digits(entry.phone, 16))
    if contact is None:
        raise RefusedError("no RBC is known: give nid_c and nid_rbc")
    parts.kept.rbc.enter(contact)
    _record_additional_data(parts, None if entry.nid_rbc is None else contact)
    dialogue.call_rbc(parts)


def _start(parts: Parts) -> None:
    """5.4.3.2 S20 and 5.11.2.2 S140"""
    if parts.level in RADIO_LEVELS and parts.sessions.open:
        parts.requests.add(Reason.START)
    else:
        parts.start.proposal = _PROPOSALS.get(parts.level, Acknowledgement.SR)


def _select_shunting(parts: Parts) -> None:
    if parts.level in RADIO_LEVELS:
        dialogue.request_shunting(parts)


def _maintain_shunting(parts: Parts) -> None:
    parts.shunting.continue_on_desk_closure = True


def _override(parts: Parts) -> None:
    """5.8.3.1.1 and 4.4.11.1.6.5"""
    mode, limits = parts.mode, parts.staff_responsible
    if mode in UNDER_AUTHORITY:
        parts.override.former_eoa = end_of_authority(parts)
    elif mode in (Mode.SB, Mode.PT):
        parts.override.former_eoa = parts.position.front
    parts.override.activate(by_driver=True, former_sr_end=limits.end if mode is Mode.SR else math.inf)
    limits.return_to_national_values()


def _isolate(parts: Parts) -> None:
    parts.inputs.isolated = True


def _confirm_track_ahead_free(parts: Parts) -> None:
    parts.track_ahead.delete()
    parts.reports.queue(parts.sessions.supervising_rbc, 149, {})


def _confirm_integrity(parts: Parts) -> None:
    parts.reports.due = parts.reports.integrity_confirmed = True


def _toggle_limits(parts: Parts) -> None:
    parts.data.limits_shown = not parts.data.limits_shown


_SELECTIONS: Mapping[Action, Callable[[Parts], None]] = {
    Action.START: _start,
    Action.SHUNTING: _select_shunting,
    Action.MAINTAIN_SHUNTING: _maintain_shunting,
    Action.OVERRIDE: _override,
    Action.ISOLATE: _isolate,
    Action.TRACK_AHEAD_FREE: _confirm_track_ahead_free,
    Action.TRAIN_INTEGRITY: _confirm_integrity,
    Action.SHOW_LIMITS: _toggle_limits,
    Action.HIDE_LIMITS: _toggle_limits,
}


def _record(parts: Parts, label: str) -> None:
    parts.record(Nid.DRIVER_ACTION, {"M_DRIVERACTIONS": juridical.VARIABLES["M_DRIVERACTIONS"].parse(label)})


def _record_additional_data(parts: Parts, entered: RbcContact | None = None) -> None:
    values = {"M_ADHESION": int(not parts.data.slippery), "NID_MN": _NO_NETWORK, "Q_RBCENTRY": _LAST_KNOWN}
    if entered:
        nid_c, nid_rbc = divmod(entered.identity, 1 << 14)
        values |= {"Q_RBCENTRY": _ENTERED, "NID_C": nid_c, "NID_RBC": nid_rbc, "NID_RADIO": entered.nid_radio}
    parts.record(Nid.ADDITIONAL_DATA, values | {"NID_OPERATIONAL": parts.data.nid_operational})
