"""The conditions of the transitions between modes: SUBSET-026 4.6.3."""

import math
from collections.abc import Callable

from nodes.evc.balises.linking import Reaction
from nodes.evc.events import Event
from nodes.evc.levels import UNFITTED_LEVELS
from nodes.evc.modes.table import TRANSITIONS
from nodes.evc.parts import Parts
from nodes.evc.track.profile import SLACK
from nodes.interfaces.dmi import Acknowledgement, Action
from nodes.terms import RADIO_LEVELS, Level, Mode

_FITTED = (Level.L1, *RADIO_LEVELS)


def end_of_authority(p: Parts) -> float:
    """With the locations that stand in for it (3.12.2.8, 5.16.1.1)."""
    stored = p.authority.stored
    return min([stored.eoa if stored else math.inf, *p.suitability.unsuitable.values(), *p.crossings.stops])


def _switches_to(p: Parts, *levels: Level) -> bool:
    return Event.LEVEL_SWITCH in p.events and p.level in levels


def _fully_authorised(p: Parts) -> bool:
    """MA, SSP and gradient are on board, and no mode profile requires another mode."""
    return (
        p.authority.stored is not None
        and not p.authority.trip_ordered
        and p.description.known_from(p.position.front) != math.inf
        and not p.mode_profile.requires_a_mode(p.mode)
    )


def _trip_acknowledged(p: Parts) -> bool:
    return Acknowledgement.TR in p.events and p.odometer.standstill


def _unless_overridden(p: Parts, event: Event) -> bool:
    return event in p.events and not p.override.active


CONDITIONS: dict[int, Callable[[Parts], bool]] = {
    1: lambda p: p.inputs.isolated,
    2: lambda p: p.inputs.desk_open,
    3: lambda p: not p.inputs.sleeping and p.odometer.standstill,
    4: lambda p: p.inputs.powered,
    5: lambda p: Action.SHUNTING in p.events and p.odometer.standstill and p.level not in RADIO_LEVELS,
    6: lambda p: Event.SHUNTING_GRANTED in p.events and p.odometer.standstill and p.level in RADIO_LEVELS,
    7: lambda p: _trip_acknowledged(p) and p.level not in UNFITTED_LEVELS,
    8: lambda p: Acknowledgement.SR in p.events,
    10: lambda p: p.data.train.valid is not None and _fully_authorised(p),
    12: lambda p: p.level is Level.L1 and p.authority.is_overpassed_by_antenna(end_of_authority(p)),
    13: lambda p: p.inputs.fault,
    14: lambda p: p.inputs.sleeping and p.odometer.standstill and not p.inputs.desk_open,
    15: lambda p: Acknowledgement.OS in p.events,
    16: lambda p: p.level in RADIO_LEVELS and p.position.min_front_passed(end_of_authority(p)),
    17: lambda p: Event.LINKING_TRIP in p.events,
    18: lambda p: _unless_overridden(p, Event.TRIP_ORDER) and p.authority.trip_ordered,
    19: lambda p: Action.EXIT_SHUNTING in p.events and p.odometer.standstill,
    20: lambda p: Event.UNCONDITIONAL_STOP in p.events,
    21: lambda p: _switches_to(p, Level.L0),
    22: lambda p: p.inputs.desk_open and p.shunting.stop_on_desk_opening,
    23: lambda p: p.inputs.desk_open and not p.shunting.stop_on_desk_opening,
    25: lambda p: _switches_to(p, *_FITTED) and _fully_authorised(p),
    26: lambda p: (
        not p.inputs.desk_open and p.shunting.continue_on_desk_closure and p.inputs.passive_shunting
    ),
    27: lambda p: not p.inputs.desk_open and not p.shunting.continue_on_desk_closure,
    28: lambda p: not p.inputs.desk_open,
    29: lambda p: not p.inputs.powered,
    30: lambda p: not p.inputs.desk_open and not p.inputs.passive_shunting,
    31: lambda p: p.level in RADIO_LEVELS and _fully_authorised(p),
    32: lambda p: p.level is Level.L1 and _fully_authorised(p),
    34: lambda p: _switches_to(p, *_FITTED) and p.mode_profile.is_inside(Mode.OS),
    35: lambda p: Action.SHUNTING in p.events and p.stm.demands.national_trip,
    36: lambda p: _unless_overridden(p, Event.NOT_IN_SR_LIST),
    37: lambda p: (
        Action.OVERRIDE in p.events and p.odometer.speed_kmh <= p.kept.national.kmh("V_NVALLOWOVTRP")
    ),
    38: lambda p: _switches_to(p, Level.L0, *_FITTED) and p.stm.demands.national_trip,
    39: lambda p: _switches_to(p, *_FITTED) and p.authority.stored is None,
    40: lambda p: p.mode_profile.is_inside(Mode.OS),
    41: lambda p: p.contact.reaction is Reaction.TRIP,
    42: lambda p: not p.override.active and p.staff_responsible.overpassed,
    43: lambda p: not p.override.active and p.override.former_eoa_overpassed,
    44: lambda p: p.override.active and _switches_to(p, Level.L1),
    45: lambda p: p.override.active and not p.emergency.unconditional and _switches_to(p, *RADIO_LEVELS),
    46: lambda p: Action.NON_LEADING in p.events and p.odometer.standstill and p.inputs.non_leading,
    47: lambda p: not p.inputs.non_leading and p.odometer.standstill,
    49: lambda p: _unless_overridden(p, Event.STOP_IF_IN_SH),
    50: lambda p: Acknowledgement.SH in p.events,
    51: lambda p: p.mode_profile.is_inside(Mode.SH),
    52: lambda p: _unless_overridden(p, Event.NOT_IN_SH_LIST),
    # 6.6.2.2.2: in system version 1 the list is no excuse.
    54: lambda p: (
        _unless_overridden(p, Event.STOP_IF_IN_SR)
        and (Event.IN_SR_LIST not in p.events or p.kept.version.operated == 1)
    ),
    56: lambda p: _switches_to(p, Level.LNTC),
    58: lambda p: Acknowledgement.SN in p.events and p.level is Level.LNTC,
    59: lambda p: Acknowledgement.RV in p.events and p.odometer.standstill,
    60: lambda p: Acknowledgement.UN in p.events,
    61: lambda p: _switches_to(p, *_FITTED) and p.mode_profile.is_inside(Mode.SH),
    62: lambda p: _trip_acknowledged(p) and p.level is Level.L0 and p.data.train.valid is not None,
    63: lambda p: _trip_acknowledged(p) and p.level is Level.LNTC and p.data.train.valid is not None,
    65: lambda p: Event.VERSION_TOO_HIGH in p.events and p.level in _FITTED,
    66: lambda p: Event.UNEXPECTED_DIRECTION in p.events,
    67: lambda p: _switches_to(p, Level.L1) and p.authority.trip_ordered and not p.override.active,
    68: lambda p: _trip_acknowledged(p) and p.level in UNFITTED_LEVELS and p.data.train.valid is None,
    69: lambda p: not p.position.front_passed(p.description.start - SLACK),
    70: lambda p: Acknowledgement.LS in p.events,
    71: lambda p: _switches_to(p, *_FITTED) and p.mode_profile.is_inside(Mode.LS),
    72: lambda p: p.mode_profile.is_inside(Mode.LS),
    73: lambda p: p.mode_profile.is_inside(Mode.OS) and not p.mode_profile.approached(Mode.LS),
    74: lambda p: p.mode_profile.is_inside(Mode.LS) and not p.mode_profile.approached(Mode.OS),
}


def next_mode(parts: Parts) -> tuple[Mode, int] | None:
    """The transition of the highest priority whose condition is fulfilled, with that condition."""
    for _, mode, labels in TRANSITIONS[parts.mode]:
        for label in labels:
            if CONDITIONS[label](parts):
                return mode, label
    return None
