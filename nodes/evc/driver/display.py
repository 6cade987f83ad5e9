"""What the driver sees (SUBSET-026 4.7.2), in the symbols of ERA_ERTMS_015560 chapter 13."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from nodes.evc import braking
from nodes.evc.authority.movement import UNDER_AUTHORITY
from nodes.evc.braking import KMH, Monitoring
from nodes.evc.driver import offers
from nodes.evc.driver.messages import Message
from nodes.evc.parts import Parts
from nodes.evc.stm_side.situation import DataItem, Demands
from nodes.evc.supervision.brakes import Brakes
from nodes.evc.track.conditions import Condition
from nodes.interfaces.dmi import Acknowledgement, Display, Status
from nodes.terms import Level, Mode

MODE_SYMBOLS = {
    Mode.SH: "MO01",
    Mode.TR: "MO04",
    Mode.PT: "MO06",
    Mode.OS: "MO07",
    Mode.SR: "MO09",
    Mode.FS: "MO11",
    Mode.NL: "MO12",
    Mode.SB: "MO13",
    Mode.RV: "MO14",
    Mode.UN: "MO16",
    Mode.SF: "MO18",
    Mode.SN: "MO19",
    Mode.LS: "MO21",
}
REQUEST_SYMBOLS = {
    Acknowledgement.SH: "MO02",
    Acknowledgement.TR: "MO05",
    Acknowledgement.OS: "MO08",
    Acknowledgement.SR: "MO10",
    Acknowledgement.RV: "MO15",
    Acknowledgement.UN: "MO17",
    Acknowledgement.SN: "MO20",
    Acknowledgement.LS: "MO22",
}
# The level, its announcement, and the request to acknowledge it.
LEVEL_SYMBOLS = {
    Level.L0: ("LE01", "LE06", "LE07"),
    Level.LNTC: ("LE02", "LE08", "LE09"),
    Level.L1: ("LE03", "LE10", "LE11"),
    Level.L2: ("LE04", "LE12", "LE13"),
    Level.L3: ("LE05", "LE14", "LE15"),
}
_CONDITION_SYMBOLS = {
    Condition.LOWER_PANTOGRAPH: "TC01",
    Condition.MAIN_SWITCH_OFF: "TC06",
    Condition.RADIO_HOLE: "TC12",
    Condition.NO_MAGNETIC_SHOE_BRAKE: "TC13",
    Condition.NO_EDDY_CURRENT_SERVICE_BRAKE: "TC15",
    Condition.NO_EDDY_CURRENT_EMERGENCY_BRAKE: "TC15",
    Condition.NO_REGENERATIVE_BRAKE: "TC17",
    Condition.AIR_TIGHTNESS: "TC19",
}
_ENTERING = {Mode.FS: Message.ENTERING_FS, Mode.OS: Message.ENTERING_OS}
_SPEED = Display._fields.index("speed")
_WORDS = {
    (kind, status): (kind.value, status.name.lower()) for kind in Monitoring for status in braking.Status
}
_SHOWING_OVERRIDE = (Mode.SH, Mode.SR, Mode.UN, Mode.SN)

# 4.7.2: the modes that show each limit. SH, SR and OS do so only on the driver's request (4.4.8.1.10,
# 4.4.11.1.7, 4.4.12.1.4).
_ON_REQUEST = frozenset((Mode.SH, Mode.SR, Mode.OS))
_PERMITTED_SPEED = frozenset((Mode.SH, Mode.FS, Mode.SR, Mode.OS, Mode.RV))
_TARGET_SPEED = frozenset((Mode.FS, Mode.SR, Mode.OS))
_TARGET_DISTANCE = frozenset((Mode.FS, Mode.SR, Mode.OS, Mode.RV))
_RELEASE_SPEED = frozenset((Mode.FS, Mode.LS, Mode.OS))


def compose(parts: Parts, brakes: Brakes) -> Display:
    """All but the speeds."""
    level, data, asked = parts.kept.level, parts.data, offers.requests(parts)
    lit = parts.working and parts.inputs.desk_open
    symbols: Sequence[str] = (MODE_SYMBOLS[Mode.SF],) if parts.mode is Mode.SF else ()
    return Display(
        mode=parts.mode,
        level=level.choice.level,
        nid_ntc=level.choice.nid_ntc,
        level_status=level.status,
        driver_id=data.driver_id.status,
        train_data=data.train.status,
        running_number=data.running_number.status,
        enabled=offers.enabled(parts, bool(asked)),
        acknowledge=asked[0] if asked else None,
        symbols=tuple(sorted(set(_symbols(parts, asked, brakes)) if lit else symbols)),
        messages=tuple(dict.fromkeys(_messages(parts))) if lit else (),
        stm=_national_systems(parts.stm.demands) if lit else None,
    )


def with_speeds(display: Display, parts: Parts) -> Display:
    speed, shown = round(parts.odometer.speed_kmh), parts.speed.supervision
    if shown is None:
        return Display._make((*display[:_SPEED], speed if parts.working else 0, *display[_SPEED + 1 :]))
    mode = None if parts.mode in _ON_REQUEST and not parts.data.limits_shown else parts.mode
    distance = shown.target_distance_m if mode in _TARGET_DISTANCE else None
    if mode is Mode.RV and parts.reversing.limit != -math.inf:  # 4.4.18.1.5
        distance = max(0, parts.position.front - parts.reversing.limit)
    speeds = (
        speed,
        kmh(shown.permitted_mps) if mode in _PERMITTED_SPEED else None,
        kmh(shown.target_mps) if mode in _TARGET_SPEED else None,
        None if distance is None else int(distance),
        kmh(shown.release_mps) if mode in _RELEASE_SPEED else None,
        *_WORDS[shown.monitoring, shown.status],
    )
    return Display._make((*display[:_SPEED], *speeds, display.stm))  # far quicker than `_replace`


def kmh(metres_a_second: float | None) -> int | None:
    return None if metres_a_second is None else int(metres_a_second / KMH + 0.01)


def _symbols(parts: Parts, asked: Sequence[Acknowledgement], brakes: Brakes) -> Iterator[str]:
    mode, levels, session = parts.mode, parts.levels, parts.sessions.supervising
    if mode in MODE_SYMBOLS:
        yield MODE_SYMBOLS[mode]
    yield from (REQUEST_SYMBOLS[request] for request in asked if request in REQUEST_SYMBOLS)
    if parts.override.shown and mode in _SHOWING_OVERRIDE:
        yield "MO03"
    if parts.kept.level.status is Status.VALID:
        yield LEVEL_SYMBOLS[parts.level][0]
    if levels.request:
        yield LEVEL_SYMBOLS[levels.request.level][2]
    elif levels.announced and mode is not Mode.SB:
        yield LEVEL_SYMBOLS[levels.announced.choice.level][1]
    if brakes.emergency or brakes.service:
        yield "ST01"
    if parts.data.slippery or parts.description.is_slippery(parts.position, parts.data.train_length):
        yield "ST02"
    if session and session.is_shown_up:
        yield "ST03"
    elif (session and session.down_for_long) or (parts.sessions.failed and parts.start.engaged):
        yield "ST04"
    if parts.start.waiting_for_rbc or parts.shunting.requested:
        yield "ST05"
    if offers.reversing_is_permitted(parts):
        yield "ST06"
    if parts.track_ahead.asked:
        yield "DR02"
    if parts.crossings.restrictions and mode in UNDER_AUTHORITY:
        yield "LX01"
    yield from (_CONDITION_SYMBOLS[condition] for condition in parts.conditions.active)


def _messages(parts: Parts) -> Iterator[str]:
    mode, position = parts.mode, parts.position
    yield from parts.messages.shown
    yield from (brake.message for brake in (parts.balise_brake, parts.contact_brake) if brake.braking)
    if mode in _ENTERING:  # 4.4.9.1.4, 4.4.12.1.7
        described_from = parts.description.known_from(position.front)
        if not position.min_front_passed(described_from + parts.data.train_length):
            yield _ENTERING[mode]
    if parts.runaway.braking:
        yield Message.RUNAWAY
    if parts.backward_limit.braking:
        yield Message.RV_DISTANCE_EXCEEDED if mode is Mode.RV else Message.PT_DISTANCE_EXCEEDED
    yield from parts.suitability.unsuitable
    yield from parts.stm.demands.status_messages
    yield from (text.words for text in parts.texts.shown)
    yield from (text.text for text in parts.stm.demands.panel.texts)


def _national_systems(demands: Demands) -> dict[str, Any] | None:
    panel = demands.panel
    if not demands.stm_states:
        return None
    return {
        "states": [(nid_stm, int(state)) for nid_stm, state in demands.stm_states.items()],
        "data_entry_running": demands.data_entry_running,
        "data_requests": _items(demands.data_requests),
        "data_view": _items(demands.data_view),
        "indicators": list(panel.indicators.items()),
        "buttons": list(panel.buttons.items()),
        "supervision": dict(panel.supervision),
    }


def _items(by_stm: Mapping[int, Sequence[DataItem]]) -> list[dict[str, Any]]:
    return [
        {"nid_stm": nid_stm, "items": [item._asdict() for item in items]} for nid_stm, items in by_stm.items()
    ]
