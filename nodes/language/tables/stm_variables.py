"""The variables of SUBSET-058 chapter 8, on top of those that it takes from SUBSET-026 and SUBSET-027."""

from nodes.language.tables import etcs_variables, juridical_variables
from nodes.language.variable import Variable, by_name, character, choice, distance, speed

# 8.1.74 to 8.1.76. Each variable reserves the states that it does not use, under the same numbers.
_STATES = "NP|PO|CO|DE|CS||HS|DA|FA"
_ORDERS = "NP|PO|CO|DE|U-CS|C-CS|HS|DA|FA"
_COLOURS = "white|grey|medium grey|dark grey|yellow|orange|red"
_TEXT_COLOURS = ("black", "white", "red", "blue", "green", "yellow", "light red", "light green")
_FLASHING = ("steady", "slow flashing", "fast flashing")
_OPTIONAL_FUNCTIONS = ("JD", "DMI_CHANNEL2", "DMI_CHANNEL3", "DMI_CHANNEL4")
_OTHER_FUNCTIONS = ("DMI_CHANNEL1", "TI", "BI")
_BRAKES = ("RB", "MSH", "EDCBEB", "EDCBSB")


def _appearance(raw: int) -> str:
    """The nine low bits of 8.1.18, 8.1.27 and 8.1.50."""
    flashing, background = raw >> 6 & 3, raw >> 3 & 7
    if flashing >= len(_FLASHING):
        return "spare"
    phase = " in counterphase" if flashing and raw >> 8 & 1 else ""
    behind = _TEXT_COLOURS[background] if background else "dark blue"
    return f"{_TEXT_COLOURS[raw & 7]} on {behind}, {_FLASHING[flashing]}{phase}"


def _shown(raw: int) -> str:
    return _appearance(raw) if raw >> 9 else "not displayed"


def _text_appearance(raw: int) -> str:
    appearance = _appearance(raw)
    return appearance if appearance == "spare" else f"group {(raw >> 9) + 1}, {appearance}"


def _running_number(raw: int) -> str:
    number = f"{raw:08X}"
    return number.rstrip("F") if number.replace("F", "").isdecimal() else "spare"


def _language(raw: int) -> str:
    code = raw.to_bytes(2)
    return code.decode() if code.isalpha() else ""


def _kilometres_an_hour(name: str) -> Variable:
    return Variable(name, 10, "km/h", labels={1023: "unknown"}, highest=600)


_OWN = [
    *(Variable(name, 32, "cm", signed=True) for name in ("D_EST", "D_ESTODO_BG", "D_MAX", "D_MIN")),
    Variable("D_RES", 8, "cm"),
    Variable("D_STMSYS", 15, "m", 10),
    distance("D_TARGET", "unknown"),
    Variable("L_CAPTION", 6),
    Variable("L_MESSAGE", 8, "bytes", highest=238),
    Variable("L_VALUE", 5, highest=20),
    choice("M_BIEB_CMD", 2, "|apply|release|no change"),
    choice("M_BIEB_STATUS", 2, "fail|not available|available"),
    choice("M_BISB_CMD", 2, "apply or EB|apply|release|no change"),
    choice("M_BISB_STATUS", 2, "fail|not available|available"),
    Variable("M_BRAKE_PERCENTAGE_STM", 8, "%", labels={255: "unknown"}, highest=250),
    Variable("M_BUT_ATTRIB", 10, spell=_shown),
    *(choice(f"M_COLOUR_{what}", 3, _COLOURS) for what in ("IS", "PS", "RS", "SP", "TS")),
    Variable("M_DATA", 8),
    choice("M_DATAENTRYFLAG", 1, "stop|start"),
    Variable("M_FREQ", 8, "Hz", 32, {0: "silence", 1: "spare", 2: "spare", 3: "spare"}),
    Variable("M_IND_ATTRIB", 10, spell=_shown),
    choice("M_MODESTM", 4, etcs_variables.MODES),
    choice("M_TESTOK", 1, "not successful|successful"),
    choice("M_TICAB_STATUS", 2, "fail|A|B|none"),
    choice("M_TIDIR_STATUS", 3, "fail|forward|neutral||backward|||not available"),
    *(choice(f"M_TI{brake}_CMD", 2, "|allow|suppress|no change") for brake in _BRAKES),
    choice("M_TIFLAP_CMD", 2, "|open|close|no change"),
    choice("M_TIMS_CMD", 2, "|close|open|no change"),
    choice("M_TIPANTO_CMD", 2, "|lift|lower|no change"),
    choice("M_TITR_C_CMD", 2, "|cut off|no cut off|no change"),
    *(
        choice(f"M_TI{command}_CMD_AVAIL", 1, "not available|available")
        for command in (*_BRAKES, "FLAP", "MS", "PANTO", "TR_C")
    ),
    choice("M_TITR_STATUS", 2, "fail|off|on"),
    Variable("M_TRAINTYPE", 8, labels={255: "undefined"}),
    Variable("M_XATTRIBUTE", 10, spell=_text_appearance),
    *(
        Variable(f"N_ADDR_{function}", 7, highest=19)
        for function in (*_OPTIONAL_FUNCTIONS, *_OTHER_FUNCTIONS, "ODO")
    ),
    Variable("N_LITER", 8),
    Variable("N_VERMAJOR", 8),
    Variable("N_VERMINOR", 8),
    choice("NID_ANTENNA_BTM", 2, "antenna 1|antenna 2|antenna 3|antenna 4"),
    Variable("NID_BUTPOS", 5, highest=24),
    Variable("NID_BUTTON", 8),
    Variable("NID_DATA", 8),
    Variable("NID_DMICHANNEL", 3, labels={0: "none"}, highest=4),
    Variable("NID_DRV_LANG", 16, spell=_language),
    Variable("NID_ICON", 8, labels={0: "none"}),
    Variable("NID_INDICATOR", 8),
    Variable("NID_INDPOS", 5, highest=24),
    Variable("NID_OPERATIONAL_STM", 32, labels={0xFFFFFFFF: "unknown"}, spell=_running_number),
    Variable("NID_SOUND", 8, labels={0: "none"}),
    Variable("NID_STM", 8, labels={255: "multicast"}),
    choice("NID_STMSTATE", 4, _STATES),
    choice("NID_STMSTATEORDER", 4, _ORDERS),
    choice("NID_STMSTATEREQUEST", 4, _STATES),
    Variable("NID_TEST", 8),
    Variable("NID_XMESSAGE", 8),
    choice("Q_ACK", 1, "no|yes"),
    *(choice(f"Q_ADDR_{function}", 2, "SL0|SL2|SL4|not available") for function in _OPTIONAL_FUNCTIONS),
    *(choice(f"Q_ADDR_{function}", 2, "SL0|SL2|SL4") for function in _OTHER_FUNCTIONS),
    choice("Q_ADDR_ODO", 2, "||SL4"),
    choice("Q_ANTN_BTM_ACTIVE", 1, "no|yes"),
    choice("Q_BMM_ANNOUNCED", 1, "no|yes"),
    choice("Q_BTM_ALARM", 1, "not active|active"),
    choice("Q_BUTTON", 1, "push|release"),
    choice("Q_CHECKNEEDED", 1, "no|yes"),
    choice("Q_DATAENTRY", 1, "no|yes"),
    choice("Q_DISPLAY_IS", 2, "none|normal bar|wide bar"),
    choice("Q_DISPLAY_PS", 2, "none|hook|bar|bar and hook"),
    choice("Q_DISPLAY_RS", 2, "none|digital|bar|bar and digital"),
    choice("Q_DISPLAY_TD", 2, "none|digital|bar|bar and digital"),
    choice("Q_DISPLAY_TS", 2, "none|hook|bar|bar and hook"),
    choice("Q_FOLLOWING", 1, "no|yes"),
    choice("Q_OVR_STATUS", 1, "not active|active"),
    choice("Q_SOUND", 2, "stop|once|continuous"),
    *(Variable(name, 32, "ms") for name in ("T_BUTTONEVENT", "T_JD", "T_ODO")),
    *(Variable(name, 8, "ms", 10, {0: "spare"}) for name in ("T_EB_MAXDELAY", "T_ODOMAXPROD")),
    Variable("T_ODOCYCLE", 8, "ms", 10),
    Variable("T_SB_MAXDELAY", 8, "ms", 10, {0: "not applicable"}),
    Variable("T_SOUND", 8, "ms", 100, {0: "spare"}, highest=100),
    *(Variable(name, 16, "cm/s", signed=True) for name in ("V_EST", "V_MAX", "V_MIN")),
    _kilometres_an_hour("V_INTERV"),
    Variable("V_PERMIT", 10, "km/h", highest=600),
    _kilometres_an_hour("V_RELEASE"),
    speed("V_STMMAX", {127: "none"}),
    speed("V_STMSYS", {127: "none"}),
    speed("V_TARGET", {127: "unknown"}),
    character("X_CAPTION"),
    character("X_VALUE"),
]

VARIABLES = etcs_variables.VARIABLES | juridical_variables.VARIABLES | by_name(_OWN)
