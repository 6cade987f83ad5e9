"""Takes a message's packets through the filters of SUBSET-026 4.8 to their users."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from nodes.evc.balises.linking import read_links
from nodes.evc.information import version_1
from nodes.evc.information.acceptance import Verdict, judge
from nodes.evc.information.item import Item, Kind, Source
from nodes.evc.information.uses import USES
from nodes.evc.parts import Parts
from nodes.language.packet import Packet
from nodes.language.versions import language

BY_PACKET: Mapping[int, tuple[Kind, ...]] = {
    2: (Kind.VERSION_ORDER,),
    3: (Kind.NATIONAL_VALUES,),
    5: (Kind.LINKING,),
    6: (Kind.VBC_ORDER,),
    12: (Kind.SIGNAL_SPEED, Kind.MA),
    15: (Kind.MA,),
    16: (Kind.REPOSITIONING,),
    21: (Kind.GRADIENT,),
    27: (Kind.SSP,),
    41: (Kind.LEVEL_ORDER,),
    42: (Kind.SESSION,),
    44: (Kind.OUTSIDE_DATA,),
    46: (Kind.CONDITIONAL_LEVEL_ORDER,),
    51: (Kind.ASP,),
    57: (Kind.MA_REQUEST_PARAMETERS,),
    58: (Kind.REPORT_PARAMETERS,),
    64: (Kind.TSR_INHIBITION,),
    65: (Kind.TSR,),
    66: (Kind.TSR_REVOCATION,),
    67: (Kind.BIG_METAL_MASSES,),
    68: (Kind.TRACK_CONDITIONS,),
    70: (Kind.ROUTE_SUITABILITY,),
    71: (Kind.ADHESION,),
    72: (Kind.PLAIN_TEXT,),
    76: (Kind.FIXED_TEXT,),
    88: (Kind.LEVEL_CROSSING,),
    90: (Kind.TAF_TO_LEVEL_2_3,),
    131: (Kind.RBC_ORDER,),
    132: (Kind.DANGER_FOR_SH,),
    135: (Kind.STOP_SH_ON_DESK_OPENING,),
    137: (Kind.STOP_IF_IN_SR,),
    138: (Kind.REVERSING_AREA,),
    139: (Kind.REVERSING_SUPERVISION,),
    140: (Kind.RUNNING_NUMBER,),
    141: (Kind.TSR_GRADIENT,),
    254: (Kind.DEFAULT_BALISE,),
    # These qualify another packet, their message or their telegram.
    **dict.fromkeys((0, 49, 63, 80, 136, 145, 200), ()),
}

# 4.8.1.3. A shortened authority deletes what lies beyond it, but not what comes with it.
_FIRST = (Kind.LEVEL_ORDER, Kind.CONDITIONAL_LEVEL_ORDER, Kind.MA, Kind.SHORTENED_MA)
_BOTH_DIRECTIONS = 2
_OUTSIDE_DATA = 44


def is_for_direction(q_dir: int, direction: int) -> bool:
    """3.6.3.1. `direction` is 1 for nominal, -1 for reverse and 0 if it is not known."""
    return q_dir == _BOTH_DIRECTIONS or direction == (1 if q_dir else -1)


def for_direction(packets: Iterable[Packet], direction: int) -> list[Packet]:
    return [
        packet
        for packet in packets
        if is_for_direction(packet.get("Q_DIR", _BOTH_DIRECTIONS), direction)
        or (packet.nid == _OUTSIDE_DATA and not direction)  # 3.6.3.1.4.1
    ]


def itemise(parts: Parts, received: Sequence[Packet], source: Source) -> list[Item]:
    packets = version_1.received(received) if source.version_1 else tuple(received)
    layouts = language(source.m_version).track_to_train.layouts
    items = []
    for packet in packets:
        if packet.nid in layouts and packet.nid not in BY_PACKET:
            parts.note(f"packet {packet.nid}, {layouts[packet.nid].name}, is not implemented", warning=True)
        elif packet.nid in layouts:
            items += [Item(kind, packet.values, source, packets) for kind in BY_PACKET[packet.nid]]
    return items


def receive(parts: Parts, items: Sequence[Item]) -> None:
    buffered = []
    for item in sorted(_relocated(parts, items), key=_rank):
        verdict = judge(parts, item)
        if verdict is Verdict.ACCEPTED:
            USES[item.kind](parts, item)
            continue
        parts.note(f"{item.kind.value} is {verdict.value}")
        if verdict is Verdict.BUFFERED:
            buffered.append(item)
    if buffered and parts.levels.order:
        parts.levels.order.buffer.append(buffered)


def release(parts: Parts, buffer: Iterable[Sequence[Item]]) -> None:
    """4.8.5.5"""
    for items in buffer:
        receive(parts, items)


def drop_terminated(parts: Parts, buffer: deque[list[Item]]) -> None:
    """4.8.5.4 c"""
    for items in list(buffer):
        rbc = items[0].source.rbc
        if rbc is not None and all(session.rbc != rbc for session in parts.sessions.established):
            buffer.remove(items)


def _relocated(parts: Parts, items: Sequence[Item]) -> Sequence[Item]:
    """4.8.1.6, 3.6.4.3 a: the linking that comes with them says how far the LRBG is from their own group."""
    linking = next((item for item in items if item.kind is Kind.LINKING and not item.source.infill), None)
    lrbg = parts.position.lrbg
    if linking is None or lrbg is None or linking.source.reading == lrbg.reading:
        return items
    linked_at = next((link.location for link in read_links(linking) if link.identity == lrbg.identity), None)
    if linked_at is None or judge(parts, linking) is not Verdict.ACCEPTED:
        return items
    shift = lrbg.place * parts.position.orientation - linked_at
    source = replace(linking.source, reference=linking.source.reference + shift)
    return [item if item.source.infill else replace(item, source=source) for item in items]


def _rank(item: Item) -> tuple[bool, int]:
    """4.8.1.5: infill information comes last."""
    return item.source.infill, _FIRST.index(item.kind) if item.kind in _FIRST else len(_FIRST)
