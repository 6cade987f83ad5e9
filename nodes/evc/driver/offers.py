"""What the driver may do now, and is asked to acknowledge (SUBSET-026 4.7.2 and chapter 5)."""

from collections.abc import Callable, Mapping

from nodes.evc.authority.movement import UNDER_AUTHORITY
from nodes.evc.driver.start import Call
from nodes.evc.parts import Parts
from nodes.evc.stm_side.situation import Controller, StmText
from nodes.interfaces.dmi import Acknowledgement, Action, Status
from nodes.terms import RADIO_LEVELS, Mode


def reversing_is_permitted(p: Parts) -> bool:
    """5.13.1.3"""
    return p.mode in UNDER_AUTHORITY and p.odometer.standstill and p.reversing.inside_area


def stm_text_to_acknowledge(p: Parts) -> StmText | None:
    return next((text for text in p.stm.demands.panel.texts if text.needs_acknowledgement), None)


def requests(p: Parts) -> list[Acknowledgement]:
    """In the order in which the driver is asked."""
    if not (p.working and p.inputs.desk_open):
        return []
    standstill = p.odometer.standstill
    asked = (
        Acknowledgement(p.mode_profile.request) if p.mode_profile.request else None,
        Acknowledgement.LEVEL if p.levels.request else None,
        Acknowledgement.TR if p.mode is Mode.TR and standstill else None,
        p.start.proposal,
        Acknowledgement.RV
        if p.inputs.controller is Controller.BACKWARD and reversing_is_permitted(p)
        else None,
        Acknowledgement.BRAKE if standstill and (p.runaway.braking or p.backward_limit.braking) else None,
        Acknowledgement.TEXT if p.texts.unacknowledged or stm_text_to_acknowledge(p) else None,
    )
    return [request for request in asked if request]


def _identified(p: Parts) -> bool:
    """5.4.3.2 S2"""
    return p.odometer.standstill and (p.mode is not Mode.SB or p.data.driver_id.valid is not None)


def _level_known(p: Parts) -> bool:
    return _identified(p) and p.kept.level.status is Status.VALID


def _free_to_choose(p: Parts) -> bool:
    """5.4.3.2 S10, and 5.11.2.2 S140."""
    if not _level_known(p) or p.shunting.requested or p.start.waiting_for_rbc:
        return False
    return (
        p.mode is not Mode.PT
        or p.level not in RADIO_LEVELS
        or (p.start.trip_recognised and not p.emergency.pending)
    )


def _has_train_data(p: Parts) -> bool:
    return p.data.train.valid is not None and p.data.running_number.valid is not None


def _may_start(p: Parts) -> bool:
    session, by_radio = p.sessions.open, p.level in RADIO_LEVELS
    if (
        not (_free_to_choose(p) and _has_train_data(p))
        or p.start.proposal
        or p.stm.demands.data_entry_running
    ):
        return False
    if by_radio and session:
        return not session.train_data_pending and (p.mode is not Mode.SB or p.start.call is Call.OVER)
    return p.mode is not Mode.SR and (not by_radio or p.start.call is Call.OVER)  # 5.4.5.3 h


def _may_shunt(p: Parts) -> bool:
    session = p.sessions.open
    return _free_to_choose(p) and (
        p.level not in RADIO_LEVELS or (session is not None and not session.train_data_pending)
    )


def _may_override(p: Parts) -> bool:
    """5.8.2.1"""
    return (
        (p.mode is Mode.SH or _has_train_data(p))
        and (p.mode is not Mode.SB or (p.level in RADIO_LEVELS and _free_to_choose(p)))
        and p.odometer.no_faster_than(p.kept.national.kmh("V_NVALLOWOVTRP"))
    )


# 4.7.2, and the further conditions of an input that is only "available" there. Train data are also
# offered in PT, where SUBSET-074-2-2 case 2a.11 has them validated.
_TABLE: Mapping[Action, tuple[str, Callable[[Parts], object]]] = {
    Action.DRIVER_ID: (
        "SB SH FS LS SR OS NL UN SN",
        lambda p: p.odometer.standstill or p.kept.national.raw["M_NVDERUN"],
    ),
    Action.LEVEL: ("SB FS LS SR OS NL UN SN", _identified),
    Action.RBC: ("SB FS LS SR OS NL PT", lambda p: _level_known(p) and p.level in RADIO_LEVELS),
    Action.TRAIN_DATA: ("SB FS LS SR OS UN PT SN", _level_known),
    Action.RUNNING_NUMBER: ("SB FS LS SR OS NL UN SN", lambda _: True),
    Action.START: ("SB SR PT", _may_start),
    Action.SHUNTING: ("SB FS LS SR OS UN PT SN", _may_shunt),
    Action.EXIT_SHUNTING: ("SH", lambda p: p.odometer.standstill),
    Action.MAINTAIN_SHUNTING: ("SH", lambda p: p.inputs.passive_shunting),
    Action.NON_LEADING: ("SB SH FS LS SR OS", lambda p: p.inputs.non_leading and _free_to_choose(p)),
    Action.OVERRIDE: ("SB SH FS LS SR OS UN PT SN", _may_override),
    Action.LANGUAGE: ("SB SH FS LS SR OS NL UN TR PT SN RV", lambda _: True),
    Action.ADHESION: ("SB FS LS SR OS UN SN", lambda p: p.kept.national.raw["Q_NVDRIVER_ADHES"]),
    Action.SR_DATA: ("SR", lambda p: p.odometer.standstill),
    Action.TRACK_AHEAD_FREE: ("SB LS SR OS PT", lambda p: p.track_ahead.asked),
    Action.TRAIN_INTEGRITY: ("SB FS LS SR OS PT", lambda p: _level_known(p) and p.data.train.valid),
    Action.SHOW_LIMITS: ("SH SR OS", lambda p: not p.data.limits_shown),
    Action.HIDE_LIMITS: ("SH SR OS", lambda p: p.data.limits_shown),
    Action.SET_VBC: ("SB", lambda p: p.odometer.standstill),
    Action.REMOVE_VBC: ("SB", lambda p: p.odometer.standstill),
    Action.STM_DATA: ("SB FS LS SR OS UN PT SN", lambda p: p.stm.demands.data_entry_running),
    Action.STM_DATA_VIEW: ("SB FS LS SR OS UN TR PT SN RV", lambda _: True),
    Action.STM_BUTTON: ("NL SN", lambda p: p.stm.demands.panel.buttons),
}
_BY_MODE = {
    mode: [(action, condition) for action, (modes, condition) in _TABLE.items() if mode in modes.split()]
    for mode in Mode
}


def enabled(p: Parts, asked: bool) -> tuple[Action, ...]:
    """`asked`: an acknowledgement is requested."""
    actions = [action for action, condition in _BY_MODE[p.mode] if condition(p)] if p.inputs.desk_open else []
    if asked:
        actions.append(Action.ACKNOWLEDGE)
    if p.mode is not Mode.IS:
        actions.append(Action.ISOLATE)
    return tuple(actions)
