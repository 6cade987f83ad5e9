"""The transitions between modes: SUBSET-026 4.6.2."""

from collections.abc import Mapping
from typing import NamedTuple

from nodes.terms import Mode

# From each mode, in the order of priority: the priority, the mode entered, and the conditions of 4.6.3.
# Among equals the first wins. So [21] and [56] lead: no mode profile counts in level 0 or NTC (5.9.4.1).
_TABLE = {
    "NP": "p1 IS 1; p2 SB 4",
    "SB": (
        "p1 IS 1; p2 NP 29; p3 SF 13; p4 TR 20; p5 SL 14; p6 NL 46; p7 SH 5,6,50; p7 FS 10; "
        "p7 LS 70; p7 SR 8,37; p7 OS 15; p7 UN 60; p7 SN 58"
    ),
    "PS": "p1 IS 1; p2 NP 29; p3 SF 13; p4 SB 22; p4 SH 23; p4 SL 14",
    "SH": "p1 IS 1; p2 NP 29; p3 SF 13; p4 TR 49,52,65; p5 SB 19,27,30; p5 PS 26; p5 NL 46",
    "FS": (
        "p1 IS 1; p2 NP 29; p3 SF 13; p4 TR 12,16,17,18,20,41,65,66,69; p5 SB 28; p6 UN 21; p6 SN 56; "
        "p6 SH 5,6,50,51; p6 LS 70,72; p6 SR 37; p6 OS 15,40; p6 NL 46; p6 RV 59"
    ),
    "LS": (
        "p1 IS 1; p2 NP 29; p3 SF 13; p4 TR 12,16,17,18,20,41,65,66,69; p5 SB 28; p6 UN 21; p6 SN 56; "
        "p6 SH 5,6,50,51; p6 FS 31,32; p6 SR 37; p6 OS 15,73; p6 NL 46; p6 RV 59"
    ),
    "SR": (
        "p1 IS 1; p2 NP 29; p3 SF 13; p4 TR 18,20,42,43,36,54,65; p5 SB 28; p6 UN 21; p6 SN 56; "
        "p6 SH 5,6,51; p6 FS 31,32; p6 LS 72; p6 OS 40; p6 NL 46"
    ),
    "OS": (
        "p1 IS 1; p2 NP 29; p3 SF 13; p4 TR 12,16,17,18,20,41,65,66,69; p5 SB 28; p6 UN 21; p6 SN 56; "
        "p6 SH 5,6,50,51; p6 FS 31,32; p6 LS 70,74; p6 SR 37; p6 NL 46; p6 RV 59"
    ),
    "SL": "p1 IS 1; p2 NP 29; p3 SB 2,3",
    "NL": "p1 IS 1; p2 NP 29; p3 SB 28,47",
    "UN": (
        "p1 IS 1; p2 NP 29; p3 SF 13; p4 SR 44,45; p5 TR 20,67,39; p6 SB 28; p7 SH 5,61; p7 FS 25; "
        "p7 LS 71; p7 OS 34; p7 SN 56"
    ),
    "TR": "p1 IS 1; p2 NP 29; p3 SF 13; p4 PT 7; p4 SH 68; p4 UN 62; p4 SN 63",
    "PT": "p1 IS 1; p2 NP 29; p3 SF 13; p4 SB 28; p5 SH 5,6,50; p5 FS 31; p5 LS 70; p5 SR 8,37; p5 OS 15",
    "SF": "p1 IS 1; p2 NP 29",
    "SN": (
        "p1 IS 1; p2 NP 29; p3 SF 13; p4 SR 44,45; p5 TR 20,67,39,38,35; p6 SB 28; p7 SH 5,61; "
        "p7 FS 25; p7 LS 71; p7 OS 34; p7 UN 21"
    ),
    "RV": "p1 IS 1; p2 NP 29; p3 SF 13; p4 SB 28",
    "IS": "",
}


class Transition(NamedTuple):
    priority: int
    to: Mode
    conditions: tuple[int, ...]
    """Any one of them triggers it."""


def _transition(cell: str) -> Transition:
    priority, mode, conditions = cell.split()
    return Transition(int(priority[1:]), Mode(mode), tuple(map(int, conditions.split(","))))


TRANSITIONS: Mapping[Mode, list[Transition]] = {
    Mode(mode): sorted((_transition(cell) for cell in row.split(";") if cell), key=lambda each: each.priority)
    for mode, row in _TABLE.items()
}
