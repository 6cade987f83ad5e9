"""The terms of the FFFIS STM (SUBSET-035 and SUBSET-058) that an STM and the on-board share."""

from enum import IntEnum

from nodes.language import stm
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.language.remembered import remembered
from nodes.settings import Version
from transports.service import SafetyLevel

BUS = "bus"
VERSION = Version(4, 0)  # 16.3.1.1
MAX_STMS = 8  # SUBSET-059 4.1.1.3
MULTICAST_NID_STM = 255

# 15.2.1
MAX_DATA_ITEMS = 15
CAPTION_CHARACTERS = 20
VALUE_CHARACTERS = 10

_MAX_MESSAGE_BITS = 8 * 238  # SUBSET-058 8.1.9
_VALUES_HEADER_BITS = 42  # NID_STM, L_MESSAGE, NID_PACKET, L_PACKET and N_ITER
_VALUE_HEADER_BITS = 13  # NID_DATA and L_VALUE

# 6.4.1.1
CONTROL_STATION = 2
ON_BOARD_STATIONS = range(20)
CONFIGURABLE_STATIONS = range(50, 70)
NUMBERED_STATIONS = range(70, 127)

SAFETY_LEVELS = (SafetyLevel.SL0, SafetyLevel.SL2, SafetyLevel.SL4)
"""In the order of Q_ADDR_..."""


class State(IntEnum):
    """NID_STMSTATE and NID_STMSTATEREQUEST"""

    NP = 0
    PO = 1
    CO = 2
    DE = 3
    CS = 4
    HS = 6
    DA = 7
    FA = 8


class Order(IntEnum):
    """NID_STMSTATEORDER"""

    CO = 2
    DE = 3
    U_CS = 4
    C_CS = 5
    HS = 6
    DA = 7
    FA = 8

    @property
    def state(self) -> State:
        return State.CS if self is Order.C_CS else State(self.value)


# 9.2.1.1: the conditions that are orders. 1 and 15 are the power switch, 17 is the STM's own decision.
TRANSITIONS: dict[str, tuple[Order, tuple[State, ...]]] = {
    "2": (Order.CO, (State.PO,)),
    "3": (Order.DE, (State.CO,)),
    "4a": (Order.U_CS, (State.CO, State.DE, State.HS, State.DA)),
    "4b": (Order.C_CS, (State.DA,)),
    "6": (Order.HS, (State.CS,)),
    "9": (Order.DA, (State.CS, State.HS)),
    "16": (Order.FA, (State.PO, State.CO, State.DE, State.CS, State.HS, State.DA)),
}

REQUESTS = {State.PO: (State.CO,), State.CO: (State.DE, State.CS), State.DE: (State.CS,)}
"""What an STM may ask for in each state (8.2.1.6, 8.3.1.3 to 8.3.1.5, 8.4.1.3)."""


class Function(IntEnum):
    """The on-board functions, by SAP (6.5.1.5)."""

    DMI3 = 0
    DMI4 = 1
    JD = 2
    DMI1 = 4
    DMI2 = 5
    CONTROL = 33
    TIU = 37
    BIU = 38
    ODOMETER = 39


DMI_CHANNELS = {1: Function.DMI1, 2: Function.DMI2, 3: Function.DMI3, 4: Function.DMI4}

ADDRESS_VARIABLES = {
    Function.JD: "ADDR_JD",
    **{function: f"ADDR_DMI_CHANNEL{number}" for number, function in DMI_CHANNELS.items()},
    Function.ODOMETER: "ADDR_ODO",
    Function.TIU: "ADDR_TI",
    Function.BIU: "ADDR_BI",
}
"""In STM-2, after N_ for the address and Q_ for the safety level."""


class Nid(IntEnum):
    """NID_PACKET"""

    VERSION = 1
    ADDRESSES = 2
    STATUS = 5
    OVERRIDE_ACTIVATION = 6
    OVERRIDE_STATUS = 7
    ODOMETER = 8
    ODOMETER_PARAMETERS = 9
    STATE_REQUEST = 13
    STATE_ORDER = 14
    STATE_REPORT = 15
    MAX_SPEED = 16
    SYSTEM_SPEED = 17
    NATIONAL_TRIP = 18
    ANTENNA = 20
    TEST_REQUEST = 21
    TEST_PERMISSION = 22
    LANGUAGE = 30
    DMI_CHANNEL = 31
    BUTTONS = 32
    BUTTON_EVENTS = 34
    INDICATORS = 35
    TEXT = 38
    DELETE_TEXT = 39
    TEXT_ACKNOWLEDGED = 40
    SUPERVISION = 43
    AIRGAP = 45
    BTM_STATUS = 47
    BRAKE_COMMAND = 128
    BRAKE_INHIBITION = 129
    TRAIN_COMMAND = 130
    BRAKE_STATUS = 136
    TRAIN_STATUS = 139
    TRAIN_CONFIGURATION = 141
    BRAKE_PARAMETERS = 143
    JURIDICAL = 161
    TRAIN_DATA = 175
    BRAKE_DATA = 176
    ADDITIONAL_DATA = 177
    NATIONAL_VALUES = 178
    DATA_REQUEST = 179
    DATA_VALUES = 180
    DATA_NEED = 181
    VIEW_REQUEST = 182
    VIEW_VALUES = 183
    DATA_ENTRY_FLAG = 184


_DEFINED = {
    Nid.STATE_REPORT: ("NID_STMSTATE", frozenset(State) - {State.NP}),
    Nid.STATE_ORDER: ("NID_STMSTATEORDER", frozenset(Order)),
}


@remembered
def read_message(data: bytes) -> stm.Message:
    """Also refuses a state or an order that is spare or reserved (SUBSET-058 6.1.2.13)."""
    message = stm.decode(data)
    for packet in message.packets:
        if packet.nid in _DEFINED:
            name, defined = _DEFINED[Nid(packet.nid)]
            if packet[name] not in defined:
                raise LanguageError(name, f"has the undefined value {packet[name]}")
    return message


def version_packet(version: Version) -> Packet:
    return Packet(Nid.VERSION, {"N_VERMAJOR": version.major, "N_VERMINOR": version.minor})


def fits(text: str, characters: int) -> bool:
    """Chapter 15: no more than so many characters, each of one or two bytes in UTF-8."""
    return len(text) <= characters and max(text, default="") < "\u0800"


def values_fit(values: list[str]) -> bool:
    """Whether Specific NTC Data can be sent. Unlike STM-179, STM-180 cannot go on in a second message."""
    bits = _VALUES_HEADER_BITS + sum(_VALUE_HEADER_BITS + 8 * len(value.encode()) for value in values)
    return bits <= _MAX_MESSAGE_BITS and all(fits(value, VALUE_CHARACTERS) for value in values)


def text_of(codes: list[int]) -> str:
    return bytes(codes).decode(errors="replace")
