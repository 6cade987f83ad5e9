"""What cannot work in a line, though each of its values is valid."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.language.versions import V2_0
from nodes.line.description import BaliseGroup, Direction, Line, Section, Signal
from nodes.line.packets import BOTH_DIRECTIONS, Outlook
from nodes.line.route import Route, routes
from nodes.line.telegrams import group_packets, packet_bits, user_data
from nodes.line.written import written_packets
from nodes.settings import suggestion
from nodes.terms import RADIO_LEVELS, Level

SIGNAL_TO_GROUP = 15
"""Metres at most, so that a train that waits at a signal has not passed its group."""

_MAY_REPEAT = (0, 6, 44, 65, 66, 88, 136, 145, 200, 254)  # SUBSET-026 8.4.1.4
_INFILL, _AUTHORITY = 136, 12
_PROFILES = {21: "gradient", 27: "speed"}
_MOST_RADIO_BITS = 8 * 1023 - 200  # L_MESSAGE, less the header and a level order


class Problem(NamedTuple):
    where: tuple[str | int, ...]
    """The keys and indexes that lead to it in the file."""
    text: str


def problems(line: Line) -> list[Problem]:
    """Each stage relies on those before it."""
    if found := [*_places(line), *_names(line), *_missing_profiles(line), *_written(line)]:
        return found
    both = routes(line)
    found = [problem for route in both.values() for problem in _borders(route)]
    signals = {signal.name: signal for signal in line.signals}
    for index, group in enumerate(line.balise_groups):
        signal = signals.get(group.signal or "")
        texts = [*_group(both, group, signal)] or [*_telegrams(both, group, signal)]
        found += [Problem(("balise_groups", index), f"group {group.nid_bg}: {text}") for text in texts[:1]]
    return found or [problem for route in both.values() for problem in _radio_authorities(route)]


def _places(line: Line) -> Iterator[Problem]:
    profiles: dict[str, Sequence[Section]]
    profiles = {"speeds": line.speeds, "gradients": line.gradients, "levels": line.levels}
    places = {key: [[each.start] for each in sections] for key, sections in profiles.items()}
    places["modes"] = [[each.start, each.end] for each in line.modes]
    places["signals"] = [[each.at] for each in line.signals]
    places["balise_groups"] = [each.positions for each in line.balise_groups]
    for key, entries in places.items():
        for index, positions in enumerate(entries):
            for at in [at for at in positions if not 0 <= at <= line.length][:1]:
                yield Problem(
                    (key, index), f"{at:g} m is off the line, which runs from 0 to {line.length:g} m"
                )
    for key, sections in profiles.items():
        if sections and sections[0].start:
            yield Problem((key, 0), "the first entry must be from 0, so that the whole line is covered")
        for index, (before, section) in enumerate(pairwise(sections), 1):
            if section.start <= before.start:
                yield Problem((key, index), f"{section.start:g} m is not beyond the entry before it")
    for index, area in enumerate(line.modes):
        if area.end <= area.start:
            yield Problem(("modes", index), "`to` must be beyond `from`")
        if area.mode == "LS" and line.system_version < V2_0:  # SUBSET-026 6.5.1.2.15
            yield Problem(("modes", index), "system version 1 has no Limited Supervision")
    for key, touching in ("modes", 0.0), ("balise_groups", 2.3):
        spans = sorted((min(each), max(each), index) for index, each in enumerate(places[key]))
        for (_, end, _), (start, _, index) in pairwise(spans):
            if start < end + touching:
                yield Problem((key, index), f"overlaps, or is too near to, the one that ends at {end:g} m")
    for index, signal in enumerate(line.signals):
        if (line.length - signal.at if signal.direction is Direction.UP else signal.at) < line.overlap:
            yield Problem(("signals", index), f"its overlap of {line.overlap:g} m runs off the line")


def _names(line: Line) -> Iterator[Problem]:
    for key, field in ("signals", "name"), ("balise_groups", "nid_bg"), ("balise_groups", "signal"):
        first: dict[object, int] = {}
        for index, entry in enumerate(getattr(line, key)):
            value = getattr(entry, field)
            if value is not None and first.setdefault(value, index) != index:
                yield Problem((key, index, field), f"{value} is used twice")
    names = {signal.name for signal in line.signals}
    for index, group in enumerate(line.balise_groups):
        if group.signal is not None and group.signal not in names:
            text = f"no signal is called {group.signal}{suggestion(group.signal, names)}"
            yield Problem(("balise_groups", index, "signal"), text)


def _missing_profiles(line: Line) -> Iterator[Problem]:
    """SUBSET-026 3.7.2.3"""
    users = [("balise_groups", n) for n, group in enumerate(line.balise_groups) if group.signal is not None]
    users += [("levels", n) for n, area in enumerate(line.levels) if area.level in RADIO_LEVELS]
    for name, profile in ("gradient", line.gradients), ("speed", line.speeds):
        if users and not profile:
            yield Problem(users[0], f"its authority has no {name} profile: the line needs `{name}s`")


def _written(line: Line) -> Iterator[Problem]:
    for index, group in enumerate(line.balise_groups):
        for number, written in enumerate(group.packets):
            where = ("balise_groups", index, "packets", number)
            if written.aspect and group.signal is None:
                yield Problem((*where, "aspect"), "the group has no `signal`")
            if (written.balise or 0) > group.balises:
                yield Problem((*where, "balise"), f"the group has only {group.balises}")
            try:
                for packet in written_packets(written, group.direction, line.system_version):
                    packet_bits(packet, line.system_version)
            except ValueError as error:
                yield Problem(where, str(error))


def _borders(route: Route) -> Iterator[Problem]:
    line, direction = route.line, route.direction
    travelled = bool(route.signals.all) or (direction is Direction.UP and not line.signals)
    groups = {direction.sign * group.at: group for group in line.balise_groups}
    announcing = [at for at, group in groups.items() if group.announces_to(direction)]
    announced = {border.location for at in announcing if (border := route.next_border(at))}
    signalled = {signal.name for _, signal in route.signals.all}
    for (_, left), (location, area) in pairwise(route.areas.all):
        where = ("levels", line.levels.index(area if direction is Direction.UP else left))
        group = groups.get(location)
        by_radio = left.level in RADIO_LEVELS
        if direction is Direction.UP:
            if (left.level, left.nid_ntc, left.nid_rbc) == (area.level, area.nid_ntc, area.nid_rbc):
                yield Problem(where, "is the same as the entry before it")
            elif by_radio and area.nid_rbc not in (None, left.nid_rbc):
                yield Problem(where, "handover from one RBC to another is not supported")
            elif group is None or group.balises < 2:  # SUBSET-026 5.10.1.4
                yield Problem(where, f"the border needs a group of two balises or more at {location:g} m")
        if group is None or not travelled or by_radio:
            continue
        if area.level not in (Level.L0, Level.L1) and location not in announced:  # 5.10.1.1
            yield Problem(where, f"needs a balise group in rear of it that says `announces: {direction}`")
        if area.level is Level.L1 and group.signal not in signalled:  # 5.10.3.4.1
            yield Problem(
                where, f"trains that run {direction} would trip: the border's group needs a `signal`"
            )


def _group(both: Mapping[Direction, Route], group: BaliseGroup, signal: Signal | None) -> Iterator[str]:
    if group.balises == 1 and (group.announces or (signal and not group.linked)):  # SUBSET-026 3.4.2.3
        yield "a train cannot tell which way it passes a single balise"
    announced = [route for route in both.values() if group.announces_to(route.direction)]
    if announced and not any(route.next_border(route.direction.sign * group.at) for route in announced):
        yield "there is no level border ahead to announce"
    if signal and not all(
        0 <= signal.direction.sign * (signal.at - at) <= SIGNAL_TO_GROUP for at in group.positions
    ):
        yield f"its balises must be within {SIGNAL_TO_GROUP} m in rear of signal {signal.name}"


def _telegrams(both: Mapping[Direction, Route], group: BaliseGroup, signal: Signal | None) -> Iterator[str]:
    ends: list[float | None] = [None]
    if signal:
        ends.append(_longest(both[signal.direction], signal.direction.sign * signal.at))
    for end in ends:
        try:
            user_data(both, group, signal, end)
        except LanguageError as error:
            yield f"what it has to describe is too long for a packet: {error}"
        except ValueError as error:
            yield str(error)
        yield from _contents([packet for packet, _ in group_packets(both, group, signal, end)])


def _contents(packets: list[Packet]) -> Iterator[str]:
    if any(packet.nid == _INFILL for packet in packets):
        return
    for q_dir in (0, 1):
        valid = [each for each in packets if each.get("Q_DIR") in (q_dir, BOTH_DIRECTIONS)]
        counts = Counter(packet.nid for packet in valid)
        for nid, count in counts.items():
            if count > 1 and nid not in _MAY_REPEAT:
                yield f"it would send packet {nid} twice for one direction"
        if any(packet.nid == _AUTHORITY and packet["V_MAIN"] for packet in valid):
            for nid in _PROFILES.keys() - counts.keys():
                yield f"its authority has no {_PROFILES[nid]} profile (packet {nid})"


def _radio_authorities(route: Route) -> Iterator[Problem]:
    """The longest from each group: that of a train that is about to reach the next."""
    line = route.line
    if not route.signals.all and (line.signals or route.direction is Direction.DOWN):
        return
    for location, group in route.linked_groups.all if line.levels else ():
        border = route.next_border(location)
        front = next((at for at, _ in route.linked_groups.ahead(location, 1)), location)
        if route.areas.at(location).level not in RADIO_LEVELS:
            if not (border and group.announces_to(route.direction) and border.area.level in RADIO_LEVELS):
                continue
            front = border.location
        if (end := _longest(route, front)) is None:
            continue
        try:
            packets = Outlook(route, group, line.system_version).authority(location, end, level_1=False)
            if sum(packet_bits(packet, line.system_version) for packet in packets) > _MOST_RADIO_BITS:
                raise LanguageError("L_MESSAGE", "cannot count its bytes")
        except LanguageError as error:
            text = f"the RBC's authority from here to {abs(end):g} m is too long ({error})"
            where = ("balise_groups", line.balise_groups.index(group))
            yield Problem(where, f"{text}: add signals or groups, or lower `blocks`")
            return


def _longest(route: Route, front: float) -> float | None:
    return route.reach(front, math.inf, now=math.inf).end
