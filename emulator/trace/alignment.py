"""Finds what the clocks of several hosts read at the same moment, from their traces."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from itertools import groupby
from statistics import median, median_low
from typing import NamedTuple, TypeVar

from emulator.trace.file import ARRIVED, SENT, Record, TraceReader
from emulator.trace.items import FarEnds
from transports import fdl
from transports.bus import REFERENCE_TIME_SAP
from transports.service import EVERYONE, NEVER

_COPIES_WITHIN = 0.05
"""Equal frames that are further apart are different frames, and so say nothing."""
_WINDOW = 30.0
"""Clocks drift, so their difference is found anew for each stretch of this length."""
_PLAUSIBLE = 2.0
"""A pair of equal frames that is further than this from the usual difference is chance."""

_K = TypeVar("_K")


class Method(StrEnum):
    BASE = "its clock is the one shown"
    REFERENCE_TIME = "aligned by the bus's reference time"
    BOTH_WAYS = "aligned by frames that both ends saw"
    ONE_WAY = "aligned by frames that both ends saw, in one direction only"
    WALL_CLOCK = "placed by its wall clock alone, since it shares no frame with the others"


@dataclass(frozen=True)
class Alignment:
    method: Method
    knots: Sequence[tuple[float, float]]
    """Times of the host's clock, each with what must be added to it."""

    def __call__(self, time: float) -> float:
        after = bisect(self.knots, (time,))
        if after in (0, len(self.knots)):
            return time + self.knots[max(after - 1, 0)][1]
        (start, first), (end, last) = self.knots[after - 1 : after + 1]
        return time + first + (last - first) * (time - start) / (end - start)


class Sightings:
    """When one host saw each frame that it saw only once."""

    def __init__(self, trace: TraceReader) -> None:
        self.sent: dict[bytes, float] = {}
        self.arrived: dict[bytes, float] = {}
        self.syncs: dict[tuple[str, bytes], float] = {}
        """The sync messages, which carry the reference time, by their sender."""
        self.clocks: set[str] = set()
        """The nodes here that send them."""
        self.started = _started(trace)
        far_ends = FarEnds(trace)
        for record in (record for record in trace if record.kind in (SENT, ARRIVED)):
            _note(self.sent if record.kind == SENT else self.arrived, record.content, record.time)
            if trace.language(record) == "bus" and _is_sync(record):
                if record.kind == SENT:
                    self.clocks.add(record.node)
                senders = [record.node] if record.kind == SENT else [e.node for e in far_ends.others(record)]
                for sender in senders:
                    _note(self.syncs, (sender, record.content), record.time)


class _Pair(NamedTuple):
    """One frame, as a host saw it and as another did whose clock is already aligned."""

    time: float
    shift: float
    is_sync: bool = False
    at_least: bool = False
    """It arrived here, so the true shift is greater by its time under way. If it left here, smaller."""


def align(hosts: Sequence[Sightings]) -> list[Alignment]:
    """To the first host that keeps a reference clock, or else to the first."""
    base = next((n for n, host in enumerate(hosts) if host.clocks), 0)
    done = {base: Alignment(Method.BASE, [(0.0, 0.0)])}
    offers: dict[int, list[_Pair]] = {n: [] for n in range(len(hosts)) if n != base}
    latest = base
    while offers:
        for n, pairs in offers.items():
            pairs += _pairs(hosts[n], hosts[latest], done[latest])
        latest = max(offers, key=lambda n: _worth(offers[n]))
        if pairs := offers.pop(latest):
            done[latest] = _fit(pairs)
        else:
            done[latest] = Alignment(Method.WALL_CLOCK, [(0.0, hosts[latest].started - hosts[base].started)])
    return [done[n] for n in range(len(hosts))]


def _pairs(own: Sightings, other: Sightings, clock: Alignment) -> list[_Pair]:
    pairs = [
        _Pair(time, clock(then) - time, is_sync=True)
        for key, time in own.syncs.items()
        # Two lives of one on-board count through the same reference times.
        if (then := other.syncs.get(key, NEVER)) != NEVER != time and key[0] not in own.clocks & other.clocks
    ]
    for sender, receiver in (own, other), (other, own):
        for frame, left in sender.sent.items():
            came = receiver.arrived.get(frame, NEVER)
            if NEVER not in (left, came) and frame not in receiver.sent:
                time, then = (left, came) if sender is own else (came, left)
                pairs.append(_Pair(time, clock(then) - time, at_least=receiver is own))
    return pairs


def _worth(pairs: Sequence[_Pair]) -> tuple[bool, bool, int]:
    return any(pair.is_sync for pair in pairs), len({pair.at_least for pair in pairs}) == 2, len(pairs)


def _fit(pairs: Sequence[_Pair]) -> Alignment:
    usual = median_low(pair.shift for pair in pairs)
    pairs = sorted(pair for pair in pairs if abs(pair.shift - usual) < _PLAUSIBLE)
    knots = []
    for _, group in groupby(pairs, lambda pair: pair.time // _WINDOW):
        window = list(group)
        knots.append((median(pair.time for pair in window), _shift(window)))
    has_syncs, both_ways, _ = _worth(pairs)
    if has_syncs:
        return Alignment(Method.REFERENCE_TIME, knots)
    return Alignment(Method.BOTH_WAYS if both_ways else Method.ONE_WAY, knots)


def _shift(pairs: Sequence[_Pair]) -> float:
    """No frame arrives before it has left, which bounds the shift from both sides."""
    least = max((pair.shift for pair in pairs if not pair.is_sync and pair.at_least), default=-NEVER)
    most = min((pair.shift for pair in pairs if not pair.is_sync and not pair.at_least), default=NEVER)
    if syncs := [pair.shift for pair in pairs if pair.is_sync]:
        return min(max(median(syncs), least), most) if least <= most else median(syncs)
    if least == -NEVER or most == NEVER:
        return most if least == -NEVER else least
    return (least + most) / 2 if least < most + _COPIES_WITHIN else median(pair.shift for pair in pairs)


def _note(times: dict[_K, float], key: _K, time: float) -> None:
    if abs(time - times.setdefault(key, time)) > _COPIES_WITHIN:
        times[key] = NEVER


def _is_sync(record: Record) -> bool:
    try:
        frame = fdl.decode(record.content)
    except fdl.FrameError:
        return False
    return (frame.receiver, frame.dsap) == (EVERYONE, REFERENCE_TIME_SAP)


def _started(trace: TraceReader) -> float:
    try:
        return datetime.fromisoformat(str(trace.about.get("started"))).timestamp()
    except (ValueError, OverflowError):
        return 0.0
