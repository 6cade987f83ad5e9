"""The movement authority and its timers (SUBSET-026 3.8)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from nodes.evc.clock import Clock, Grace
from nodes.evc.information.item import Item
from nodes.evc.odometer import Odometer
from nodes.evc.position import Position
from nodes.terms import Mode
from transports.service import NEVER

CALCULATED, NATIONAL = 126, 127
"""Release speeds that are no speed."""
UNDER_AUTHORITY = (Mode.FS, Mode.LS, Mode.OS)
"""The modes that supervise one."""
MOST_KEPT = 64
"""Of the elements that infill information leaves in place."""
_INFINITE = 1023


def _seconds(raw: int) -> float:
    return NEVER if raw == _INFINITE else raw


class Beyond(NamedTuple):
    """A danger point or the end of an overlap: metres beyond the EOA, and the raw release speed."""

    distance: float
    release: int | None


@dataclass(slots=True)
class Section:
    start: float
    end: float
    expiry: float = NEVER
    timer_stop: float = math.inf


@dataclass(slots=True)
class EndTimer:
    """An End Section or Overlap timer, which starts `lead` metres before the EOA."""

    lead: float
    timeout: float
    started: float | None = None


@dataclass(slots=True)
class Authority:
    sections: list[Section]
    target_kmh: int = 0
    target_expiry: float = NEVER
    danger_point: Beyond | None = None
    overlap: Beyond | None = None
    overlap_timer: EndTimer | None = None
    end_timer: EndTimer | None = None

    @property
    def eoa(self) -> float:
        """Or the LOA."""
        return self.sections[-1].end

    @property
    def beyond(self) -> Beyond:
        """3.8.4.5.1"""
        return self.overlap or self.danger_point or Beyond(0, None)

    @property
    def svl(self) -> float:
        """As if there were no LOA."""
        return self.eoa + self.beyond.distance

    @property
    def reach(self) -> float:
        """How far the track must be described (3.7.2.3.1)."""
        return self.eoa if self.target_kmh else self.svl

    def withdraw(self, eoa: float, beyond: Beyond | None) -> None:
        self.sections = [section for section in self.sections if section.start < eoa] or [Section(eoa, eoa)]
        self.sections[-1].end = eoa
        self.target_kmh, self.target_expiry, self.danger_point = 0, NEVER, beyond
        self.overlap = self.overlap_timer = self.end_timer = None


def read_authority(item: Item) -> Authority:
    """From packet 12 or 15."""
    values = item.values
    sections: list[Section] = []
    start = item.source.reference
    for element in (*values["sections"], {**values, "L_SECTION": values["L_ENDSECTION"]}):
        sections.append(_section(item, element, start))
        start = sections[-1].end
    authority = Authority(sections, 5 * values["V_LOA"])
    if authority.target_kmh:
        authority.target_expiry = item.source.time + _seconds(values["T_LOA"])
    if values["Q_ENDTIMER"]:
        authority.end_timer = EndTimer(
            item.metres(values["D_ENDTIMERSTARTLOC"]), _seconds(values["T_ENDTIMER"])
        )
    if values["Q_DANGERPOINT"]:
        authority.danger_point = Beyond(item.metres(values["D_DP"]), values["V_RELEASEDP"])
    if values["Q_OVERLAP"]:
        authority.overlap = Beyond(item.metres(values["D_OL"]), values["V_RELEASEOL"])
        authority.overlap_timer = EndTimer(item.metres(values["D_STARTOL"]), _seconds(values["T_OL"]))
    return authority


def _section(item: Item, element: Mapping[str, Any], start: float) -> Section:
    section = Section(start, start + item.metres(element["L_SECTION"]))
    if element["Q_SECTIONTIMER"]:
        section.expiry = item.source.time + _seconds(element["T_SECTIONTIMER"])
        section.timer_stop = start + item.metres(element["D_SECTIONTIMERSTOPLOC"])
    return section


class MovementAuthority:
    def __init__(self, position: Position, odometer: Odometer, clock: Clock) -> None:
        self.stored: Authority | None = None
        self.signal_speeds: list[tuple[float, int]] = []
        """The signalling related speed restrictions: from where, and km/h (3.11.6)."""
        self._position = position
        self._odometer = odometer
        self._clock = clock
        self._grace = Grace(clock)

    @property
    def trip_ordered(self) -> bool:
        """3.11.6.4"""
        return any(kmh == 0 for _, kmh in self.signal_speeds)

    @property
    def next_expiry(self) -> float:
        """Of a section timer or the LOA speed timer."""
        if self.stored is None:
            return NEVER
        return min(self.stored.target_expiry, *(section.expiry for section in self.stored.sections))

    def receive_signal_speed(self, item: Item) -> None:
        """3.11.6.2 and 3.11.6.5"""
        start = item.source.reference if item.source.infill else -math.inf
        if item.values["V_MAIN"] or not item.source.infill:
            self.delete_signal_speeds(start)
            self.signal_speeds = [*self.signal_speeds[-MOST_KEPT:], (start, 5 * item.values["V_MAIN"])]

    def replace(self, new: Authority, item: Item) -> bool:
        """3.8.5.1. True if that shortens the authority."""
        old = self.stored
        if item.source.rbc is not None:  # 3.11.6.3.1
            self.delete_signal_speeds()
        if old and item.source.infill:
            start = item.source.reference
            kept = [section for section in old.sections if section.start < start]
            for section in kept:
                section.end = min(section.end, start)
            new.sections[:0] = kept[-MOST_KEPT:]
        self._carry_over(new, new.end_timer, old.end_timer if old else None)
        self._carry_over(new, new.overlap_timer, old.overlap_timer if old else None)
        self.stored = new
        return old is not None and not new.target_kmh and (old.target_kmh > 0 or new.svl < old.svl - 1)

    def reposition(self, item: Item) -> None:
        """3.8.5.2.2"""
        sections = self.stored.sections if self.stored else []
        for index, section in enumerate(sections):
            if self._position.front <= section.end or section is sections[-1]:
                shift = item.location(item.values["L_SECTION"]) - section.end
                section.end += shift
                for later in sections[index + 1 :]:
                    later.start, later.end = later.start + shift, later.end + shift
                    later.timer_stop += shift
                return

    def stop_at(self, location: float) -> bool:
        """3.10.2.2. True if that is the new EOA."""
        if self.stored is None or location > self.stored.eoa:
            return False
        self.stored.withdraw(location, None)
        return True

    def withdraw_to_train(self) -> None:
        """A.3.4.1.3 [11]"""
        if self.stored:
            self.stored.withdraw(
                min(self._position.front, self.stored.eoa), Beyond(self._position.doubt, None)
            )

    def advance(self) -> float | None:
        """Runs the timers of 3.8.4. After a time-out, the location beyond which information is deleted."""
        stored, clock = self.stored, self._clock
        if stored is None:
            return None
        if self._has_run_out(stored, stored.end_timer):
            self.withdraw_to_train()
            return stored.svl
        for section in stored.sections:
            if section.expiry != NEVER and self._position.min_front_passed(section.timer_stop):
                section.expiry = NEVER
            if clock.reached(section.expiry):
                stored.withdraw(section.start, Beyond(0, NATIONAL))
                return stored.svl
        timer = stored.overlap_timer
        if self._has_run_out(stored, timer) or (
            timer and timer.started is not None and self._odometer.standstill
        ):
            stored.overlap = stored.overlap_timer = None
        elif not clock.reached(stored.target_expiry):
            return None
        stored.target_kmh, stored.target_expiry = 0, NEVER
        return stored.svl

    def is_overpassed_by_antenna(self, eoa: float) -> bool:
        """3.13.10.2.7. A balise group at the EOA gets its word in first (A.3.5.2)."""
        return self._grace.confirms(self._position.min_antenna_passed(eoa))

    def delete(self) -> None:
        self.stored = None

    def delete_signal_speeds(self, beyond: float = -math.inf) -> None:
        self.signal_speeds = [(start, kmh) for start, kmh in self.signal_speeds if start < beyond]

    def _has_run_out(self, stored: Authority, timer: EndTimer | None) -> bool:
        if timer is None:
            return False
        if timer.started is None and self._position.max_front_passed(stored.eoa - timer.lead):
            timer.started = self._clock.now
        return timer.started is not None and self._clock.reached(timer.started + timer.timeout)

    def _carry_over(self, new: Authority, timer: EndTimer | None, old: EndTimer | None) -> None:
        """3.8.4.1.3, 3.8.4.1.4, 3.8.4.4.4 and 3.8.4.4.5"""
        if timer and self._position.max_front_passed(new.eoa - timer.lead):
            if old and old.started is not None:
                timer.started = old.started
            else:
                timer.started, timer.timeout = self._clock.now, 0
