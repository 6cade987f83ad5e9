"""The codec beside the `construct` library, on the same layouts and the same bytes."""

import timeit
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import construct

from benchmarks.table import Row
from nodes.language import stm
from nodes.language.layout import Item, PacketSet, Repeat, Run, When
from nodes.language.packet import Packet
from nodes.language.reader import Reader
from nodes.language.versions import V2_0, language
from nodes.language.writer import Writer

_STM = PacketSet(stm.PACKETS)
_ETCS = language(V2_0).track_to_train
_SPEEDS = {"V_MAX": 2810, "V_EST": 2778, "V_MIN": 2740}
_SECTION = {"L_SECTION": 1200, "Q_SECTIONTIMER": 1, "T_SECTIONTIMER": 90, "D_SECTIONTIMERSTOPLOC": 30}
_STEP = {
    **{"D_STATIC": 800, "V_STATIC": 32, "Q_FRONT": 1},
    "categories": [{"Q_DIFF": 0, "NC_CDDIFF": 3, "V_DIFF": 36}, {"Q_DIFF": 1, "NC_DIFF": 0, "V_DIFF": 20}],
}
_AUTHORITY = {
    **{"Q_DIR": 1, "Q_SCALE": 1, "V_LOA": 0, "T_LOA": 1023, "sections": [_SECTION] * 4, "L_ENDSECTION": 900},
    **{
        "Q_SECTIONTIMER": 0,
        "Q_ENDTIMER": 0,
        "Q_DANGERPOINT": 1,
        "D_DP": 50,
        "V_RELEASEDP": 8,
        "Q_OVERLAP": 0,
    },
}
_SAMPLES = {
    "STM-15 (one variable)": (_STM, Packet(15, {"NID_STMSTATE": 2})),
    "STM-8 (fixed, signed)": (
        _STM,
        Packet(8, {"T_ODO": 9000, **_SPEEDS, "D_MAX": -900, "D_EST": -1000, "D_MIN": -1100, "D_RES": 1}),
    ),
    "packet 15 (4 sections)": (_ETCS, Packet(15, _AUTHORITY)),
    "packet 27 (nested, 6 steps)": (
        _ETCS,
        Packet(27, {"Q_DIR": 1, "Q_SCALE": 1, **_STEP, "speeds": [_STEP] * 5}),
    ),
}


def measure() -> list[Row]:
    return [row for name, (packets, packet) in _SAMPLES.items() for row in _compare(name, packets, packet)]


def _compare(name: str, packets: PacketSet, packet: Packet) -> Iterator[Row]:
    """`construct` is told the layout, and neither checks nor computes L_PACKET."""

    def encode() -> bytes:
        writer = Writer()
        writer.packet(packets, packet)
        return writer.to_bytes()

    def decode() -> Packet:
        return Reader(data).packet(packets)

    header = [("NID_PACKET", 8), *([("Q_DIR", 2)] if packets.direction else []), ("L_PACKET", 13)]
    members = [key / construct.BitsInteger(bits) for key, bits in header]
    members += _members(packets.layouts[packet.nid].items)
    theirs = construct.Bitwise(construct.Aligned(8, construct.Struct(*members)))
    data = encode()
    parsed = theirs.parse(data)
    if decode() != packet or theirs.build(parsed) != data:
        raise AssertionError(f"the codecs disagree on {name}")
    yield _row(f"Decode {name}", decode, lambda: theirs.parse(data))
    yield _row(f"Encode {name}", encode, lambda: theirs.build(parsed))


def _members(items: Iterable[Item]) -> list[Any]:
    members = []
    for item in items:
        if isinstance(item, Run):
            members += [key / construct.BitsInteger(var.bits, var.signed) for key, var in item.slots]
        elif isinstance(item, When):
            holds = _condition(item)
            members += [member.name / construct.If(holds, member.subcon) for member in _members(item.items)]
        elif isinstance(item, Repeat):
            key, counter = item.counter
            members.append(key / construct.BitsInteger(counter.bits))
            members.append(item.key / construct.Struct(*_members(item.items))[construct.this[key]])
    return members


def _condition(item: When) -> Callable[[Any], bool]:
    return lambda context: context[item.key] in item.values


def _row(what: str, ours: Callable[[], object], theirs: Callable[[], object]) -> Row:
    """The two take turns, so that a busy machine slows both. The turn with the median ratio counts."""
    rounds = [
        (timeit.timeit(ours, number=200) / 200, timeit.timeit(theirs, number=20) / 20) for _ in range(51)
    ]
    our_time, their_time = sorted(rounds, key=lambda times: times[1] / times[0])[len(rounds) // 2]
    return Row(
        what,
        f"{our_time * 1e6:.1f} µs",
        f"construct {their_time * 1e6:.0f} µs",
        f"{their_time / our_time:.1f} times as fast",
        "10 times or more",
    )
