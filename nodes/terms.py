"""Modes, levels and the unknown balise group, which every node speaks of."""

from enum import StrEnum


class Mode(StrEnum):
    """SUBSET-026 4.3.2, in the order of M_MODESTM. No Power has no code."""

    FS = "FS"
    OS = "OS"
    SR = "SR"
    SH = "SH"
    UN = "UN"
    SL = "SL"
    SB = "SB"
    TR = "TR"
    PT = "PT"
    SF = "SF"
    IS = "IS"
    NL = "NL"
    LS = "LS"
    SN = "SN"
    RV = "RV"
    PS = "PS"
    NP = "NP"

    @property
    def code(self) -> int:
        return MODES.index(self)


class Level(StrEnum):
    """In the order of M_LEVEL."""

    L0 = "L0"
    LNTC = "LNTC"
    L1 = "L1"
    L2 = "L2"
    L3 = "L3"

    @property
    def code(self) -> int:
        return LEVELS.index(self)


MODES = tuple(Mode)
LEVELS = tuple(Level)
RADIO_LEVELS = (Level.L2, Level.L3)

UNKNOWN_GROUP = 0xFFFFFF
"""As NID_LRBG."""
