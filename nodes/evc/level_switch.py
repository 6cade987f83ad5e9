"""What the on-board does as the level changes (SUBSET-026 4.8.5, 4.9 and 5.10)."""

import math

from nodes.evc.events import Event
from nodes.evc.information import reception
from nodes.evc.juridical import Nid
from nodes.evc.levels import same_level
from nodes.evc.parts import Parts
from nodes.evc.radio import dialogue
from nodes.evc.stm_side.situation import LevelChoice
from nodes.interfaces.dmi import Status
from nodes.terms import RADIO_LEVELS, Level


def advance(parts: Parts) -> None:
    if parts.levels.order:
        reception.drop_terminated(parts, parts.levels.order.buffer)
    order = parts.levels.advance(parts.mode, parts.groups.busy)
    if order is None:
        return
    if parts.kept.level.status is not Status.VALID or not same_level(order.choice, parts.kept.level.choice):
        switch(parts, order.choice, parts.position.front if order.border == -math.inf else order.border)
    reception.release(parts, order.buffer)


def switch(parts: Parts, choice: LevelChoice, border: float | None) -> None:
    """Without a `border`, the driver has entered or revalidated the level."""
    stored = parts.kept.level
    old, known = stored.choice, stored.status is not Status.UNKNOWN
    stored.choice, stored.status = choice, Status.VALID
    if parts.start.engaged:
        parts.start.restart()
    if known and same_level(old, choice):
        return
    parts.note(f"level {choice.level}" + ("" if choice.nid_ntc is None else f" {choice.nid_ntc}"))
    parts.events.add(Event.LEVEL_SWITCH)
    parts.record(Nid.GENERAL, {})
    if choice.level is Level.LNTC:
        parts.record(Nid.NTC_SELECTED, {"NID_NTC": choice.nid_ntc})
        parts.override.shown = False  # 5.8.3.7.2
    if choice.level is Level.L1:  # 4.9.1.3
        parts.requests.delete_parameters()
        parts.reports.delete_parameters()
        parts.track_ahead.delete()
    if choice.level not in RADIO_LEVELS:  # 4.9.1.3.1
        parts.restrictions.delete_inhibition()
    dialogue.change_level(parts, old.level, border)
