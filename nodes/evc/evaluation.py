"""The order in which the on-board thinks, whenever something has changed."""

from nodes.evc import level_switch
from nodes.evc.authority import orders
from nodes.evc.balises import reception as balises
from nodes.evc.events import Event
from nodes.evc.modes import entry, stored
from nodes.evc.modes.conditions import next_mode
from nodes.evc.parts import Parts
from nodes.evc.radio import dialogue
from nodes.evc.radio import reception as radio
from nodes.evc.stm_side.situation import Cab, Situation
from nodes.evc.supervision import brakes
from nodes.evc.supervision.supervised import supervised_track
from nodes.interfaces.dmi import Status
from nodes.terms import RADIO_LEVELS, Mode

_KEPT_BEHIND = 300.0  # A.3.6.2.1
_MOST_STEPS = 16


def settle(parts: Parts) -> None:
    """Follows the mode table until it has nothing more to say, or No Power has been entered."""
    for _ in range(_MOST_STEPS):
        if parts.working:
            _advance(parts)
        transition = next_mode(parts)
        eventful = bool(parts.events)
        parts.override.conclude(parts.events)
        parts.events.clear()
        if transition:
            entry.enter(parts, *transition)
        if parts.mode is Mode.NP or not (transition or eventful):
            return


def conclude(parts: Parts) -> None:
    """Tells the STMs, the speed monitoring and the RBC how things now stand."""
    if not parts.working:
        parts.stm.shut_down(parts.inputs.powered)
        parts.speed.supervise(None, None, parts.kept.national.raw)
        if parts.inputs.powered and parts.reports.due:  # 4.5.2: the change to SF or IS is still reported
            dialogue.speak(parts)
        return
    parts.stm.update(_situation(parts))
    train = parts.data.train.valid
    parts.speed.supervise(supervised_track(parts), train.model if train else None, parts.kept.national.raw)
    parts.sessions.advance(parts.conditions.in_radio_hole)
    dialogue.speak(parts)


def _advance(parts: Parts) -> None:
    """Whatever depends on where the train is and on the time."""
    position, national = parts.position, parts.kept.national
    _follow_desk(parts)
    balises.advance(parts)
    level_switch.advance(parts)
    national.advance(position)
    if not national.raw["Q_NVDRIVER_ADHES"]:  # 3.18.4.6.2.1
        parts.data.reset_adhesion()
    if Event.NEW_LRBG in parts.events:
        behind = position.front - position.doubt - parts.data.train_length - _KEPT_BEHIND
        for store in (parts.description, parts.restrictions, parts.conditions):
            store.drop_behind(behind)
    parts.conditions.advance(parts.data.train_length)
    radio.advance(parts)
    orders.run_timers(parts)
    parts.override.advance()
    parts.crossings.advance()
    brakes.advance(parts)
    parts.mode_profile.advance(parts.mode)
    parts.texts.advance(parts.mode, parts.kept.level.choice)


def _follow_desk(parts: Parts) -> None:
    inputs, start = parts.inputs, parts.start
    orientation = {Cab.A: 1, Cab.B: -1}.get(inputs.cab, parts.position.orientation)  # 3.6.1.5
    if orientation != parts.position.orientation:
        parts.position.orientation = orientation
        stored.turn_round(parts)
    if start.engaged and parts.mode is Mode.SB and not inputs.desk_open:  # 5.4.3.2.1
        stored.close_desk_in_start_of_mission(parts)
        start.restart()
        dialogue.abandon_start(parts)
    start.engaged = parts.mode is Mode.SB and inputs.desk_open


def _situation(parts: Parts) -> Situation:
    inputs, level, train, announced = (
        parts.inputs,
        parts.kept.level,
        parts.data.train.valid,
        parts.levels.announced,
    )
    return Situation(
        mode=parts.mode,
        level=level.choice,
        national_values=parts.kept.national.raw,
        level_is_valid=level.status is Status.VALID,
        announced=announced.choice if announced else None,
        last_ordered=parts.levels.last_ordered,
        cab=inputs.cab,
        controller=inputs.controller,
        traction=inputs.traction,
        standstill=parts.odometer.standstill,
        override=parts.override.active,
        trip_recognised=parts.start.trip_recognised and parts.level in RADIO_LEVELS,
        train_data=train.for_stms if train else None,
        running_number=parts.data.nid_operational,
        nid_engine=parts.settings.nid_engine,
        slippery=parts.data.slippery,
        language=parts.kept.language,
        btm_alarm=inputs.btm_alarm,
        in_big_metal_mass=parts.conditions.in_big_metal_mass,
    )
