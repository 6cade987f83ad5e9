"""A position report (SUBSET-026 3.6.5), and the place on the line that it means."""

from collections.abc import Mapping
from typing import NamedTuple

from nodes.language.packet import Packet
from nodes.language.variable import METRES_BY_Q_SCALE
from nodes.line.description import BaliseGroup, Direction

_UNKNOWN_DISTANCE = 32767
_SIGNS = {0: -1, 1: 1}


class Fix(NamedTuple):
    """The front end, in locations along `direction`."""

    group: BaliseGroup
    direction: Direction
    """The train's orientation."""
    front: float
    min_front: float
    max_front: float
    q_orientation: int | None
    """What the train must be told of an LRBG whose orientation it does not know (3.4.2.3.3.6)."""


def locate(report: Packet, groups: Mapping[int, BaliseGroup]) -> Fix | None:
    """`groups` go by NID_LRBG. Nothing if the report leaves the place or the orientation open."""
    group = groups.get(report["NID_LRBG"])
    distances = [report[name] for name in ("D_LRBG", "L_DOUBTOVER", "L_DOUBTUNDER")]
    side, facing = _SIGNS.get(report["Q_DLRBG"]), _SIGNS.get(report["Q_DIRLRBG"])
    scale = METRES_BY_Q_SCALE.get(report["Q_SCALE"])
    if not (group and side and facing) or _UNKNOWN_DISTANCE in distances or scale is None:
        return None
    nominal, q_orientation = group.direction.sign, None
    if "NID_PRVLRBG" in report:  # 3.4.2.3.3.2
        previous = groups.get(report["NID_PRVLRBG"])
        if previous is None or previous is group:
            return None
        nominal = 1 if group.at > previous.at else -1
        q_orientation = int(nominal == group.direction.sign)
    distance, over, under = (each * scale for each in distances)
    direction = Direction.UP if facing == nominal else Direction.DOWN
    front = direction.sign * (group.at + nominal * side * distance)
    return Fix(group, direction, front, front - over, front + under, q_orientation)
