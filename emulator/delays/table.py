"""The supplier-specific delays of SUBSET-074-2-2 (FI002) and SUBSET-074-2-8 (FI008)."""

from collections.abc import Callable

from emulator.delays.control_responses import CONTROL_RESPONSES
from emulator.delays.conversation import CabChanged, Conversation, Event, HungUp, PoweredUp, Said
from emulator.delays.definition import BIU, CONTROL, EVC, ODOMETER, STM, TIU, Delay, On, from_evc, order, says
from emulator.delays.train_responses import TRAIN_RESPONSES
from nodes.fffis import ADDRESS_VARIABLES, DMI_CHANNELS, Function, Nid, Order, State

_OTHERS = tuple(function for function in ADDRESS_VARIABLES if function is not ODOMETER)
_ALL = (CONTROL, *_OTHERS)


def _request(test: Callable[[int, Conversation], object]) -> On:
    return says(STM, Nid.STATE_REQUEST, test=lambda state, talk: talk.state != State.FA and test(state, talk))


def _asks(state: State, with_need: bool = True) -> On:
    """While an order is unanswered, no request has to be (SUBSET-035 10.3.3.1)."""
    return _request(
        lambda asked, talk: (
            asked == state
            and talk.ordered is None
            and talk.may_request(asked)
            and (state != State.CO or (Nid.DATA_NEED in talk.heard) == with_need)
        )
    )


def _calls(*functions: Function, attempt: int | None = None) -> On:
    """The STM sends its version: in a first (0) or second (1) attempt, or in any."""

    def test(event: Event, talk: Conversation) -> bool:
        return attempt in (None, talk.attempts[event.function] % 2)

    return On(Said, STM, Nid.VERSION, functions, test)


def _calls_compatibly(*functions: Function) -> On:
    return says(STM, Nid.VERSION, functions, lambda major, talk: talk.supports(major))


def _accepted(test: Callable[[Conversation], object] = lambda talk: talk.state != State.FA) -> On:
    """The on-board's version establishes the STM Control connection."""
    return says(EVC, Nid.VERSION, test=lambda major, talk: major == talk.stm_version and test(talk))


def _in_po(talk: Conversation) -> bool:
    return talk.state == State.PO


def _made_known(event: Event, talk: Conversation) -> tuple[Function, ...]:
    """The functions that the STM can now connect to: for the DMI it needs the active channel as well."""
    heard = talk.heard | {event.packet.nid} if isinstance(event, Said) else talk.heard
    return tuple(
        function
        for function in _OTHERS
        if Nid.ADDRESSES in heard
        and not talk.attempts[function]
        and function not in talk.established
        and (Nid.DMI_CHANNEL in heard or function not in DMI_CHANNELS.values())
    )


_VERSION = (says(EVC, Nid.VERSION, _ALL),)
_FAILURE = (order(Order.FA),)
_TRAIN_DATA = from_evc(Nid.TRAIN_DATA, Nid.BRAKE_DATA)
_PARAMETERS = from_evc(Nid.ODOMETER_PARAMETERS, on=ODOMETER)
_ODOMETER = from_evc(Nid.ODOMETER, on=ODOMETER)

_DELAYS = (
    Delay(
        "FI002.Ts1", EVC, "incompatible STM version to disconnection",
        (says(STM, Nid.VERSION, test=lambda major, talk: not talk.supports(major)),),
        (On(HungUp, EVC),),
        cancels=_VERSION,  # an on-board may support older versions too (SUBSET-035 16.4.1.1)
    ),
    Delay(
        "FI002.Ts2", EVC, "illegal state report or request to FA order",
        (
            says(STM, Nid.STATE_REPORT, test=lambda state, talk: not talk.may_report(state)),
            _request(lambda state, talk: not talk.may_request(state)),
        ),
        _FAILURE,
    ),
    Delay("FI002.Ts3", STM, "power-up to STM version", (On(PoweredUp),), (_calls(CONTROL),), survives=True),
    Delay(
        "FI002.Ts4", STM, "incompatible on-board version to disconnection",
        (says(EVC, Nid.VERSION, test=lambda major, talk: major != talk.stm_version),),
        (On(HungUp, STM),),
    ),
    Delay("FI002.Ts5", STM, "on-board version to data need", (_accepted(_in_po),), (says(STM, Nid.DATA_NEED),)),
    Delay(
        "FI002.Ts6", STM, "addresses to connection with another function",
        tuple(says(EVC, nid, test=lambda _, talk: _in_po(talk)) for nid in (Nid.ADDRESSES, Nid.DMI_CHANNEL)),
        (_calls(*_OTHERS),),
        cancels=(says(STM, Nid.STATE_REPORT, test=lambda state, talk: state > State.CO),),
        owed=False, each=_made_known,
    ),
    Delay(
        "FI002.Ts7", STM, "first attempt to connect to the second",
        (_calls(*_ALL, attempt=0),), (_calls(*_ALL),), _VERSION, survives=True, owed=False,
    ),
    Delay(
        "FI002.Ts8", STM, "second attempt to connect to the next",
        (_calls(*_ALL, attempt=1),), (_calls(*_ALL),), _VERSION, survives=True, owed=False,
    ),
    Delay("FI002.Ts9", EVC, "STM version to on-board version, STM Control", (_calls_compatibly(CONTROL),), _VERSION),
    Delay(
        "FI002.Ts10", EVC, "on-board version to status, DMI channel and language",
        (_accepted(),), from_evc(Nid.STATUS, Nid.DMI_CHANNEL, Nid.LANGUAGE),
    ),
    Delay("FI002.Ts11", EVC, "on-board version to addresses", (_accepted(_in_po),), from_evc(Nid.ADDRESSES)),
    Delay("FI002.Ts12", EVC, "STM version to on-board version, other functions", (_calls_compatibly(*_OTHERS),), _VERSION),
    Delay(
        "FI002.Ts13", EVC, "STM version to brake status and parameters",
        (_calls_compatibly(BIU),), from_evc(Nid.BRAKE_STATUS, Nid.BRAKE_PARAMETERS, on=BIU),
    ),
    Delay("FI002.Ts14", EVC, "CO request without data need to FA order", (_asks(State.CO, with_need=False),), _FAILURE),
    Delay(
        "FI002.Ts15", EVC, "STM version to train interface status and configuration",
        (_calls_compatibly(TIU),), from_evc(Nid.TRAIN_STATUS, Nid.TRAIN_CONFIGURATION, on=TIU),
    ),
    Delay("FI002.Ts16", EVC, "CO request to CO order", (_asks(State.CO),), (order(Order.CO),)),
    Delay(
        "FI002.Ts17", EVC, "unanswered order + 10 s to FA order",
        (order(Order.CO, Order.DE, Order.U_CS, Order.HS),), _FAILURE,
        cancels=(says(STM, Nid.STATE_REPORT, test=lambda state, talk: state != talk.state),),
        after=10.0,
    ),
    Delay("FI002.Ts18", EVC, "CS request to CS order", (_asks(State.CS),), (order(Order.U_CS),)),
    Delay(
        "FI002.Ts19", STM, "ETCS status to CO request",
        (says(EVC, Nid.STATUS, test=lambda _, talk: _in_po(talk) and Nid.STATE_REQUEST not in talk.heard),),
        (says(STM, Nid.STATE_REQUEST, test=lambda state, talk: state == State.CO),),
    ),
    Delay(
        "FI002.Ts20", EVC, "CO report to ETCS data",
        (says(STM, Nid.STATE_REPORT, test=lambda state, talk: state == State.CO == talk.ordered),),
        (*_TRAIN_DATA, *from_evc(Nid.ADDITIONAL_DATA, Nid.NATIONAL_VALUES)),
        waived=lambda talk: () if talk.train_data_valid else _TRAIN_DATA,  # SUBSET-035 10.4.1.7
    ),
    Delay("FI002.Ts21", EVC, "STM Control connection to odometer parameters", (_accepted(),), _PARAMETERS),
    Delay("FI002.Ts22", EVC, "interval of the odometer parameters", _PARAMETERS, _PARAMETERS),
    Delay("FI002.Ts23", EVC, "interval of the odometer multicast", _ODOMETER, _ODOMETER),
    Delay(
        "FI008.Ts1", EVC, "on-board version to antenna identity",
        (_accepted(lambda talk: talk.uses_interface_k),), from_evc(Nid.ANTENNA),
    ),
    Delay(
        "FI008.Ts2", EVC, "change of antenna to its identity",
        (On(CabChanged, test=lambda event, talk: talk.antenna_is_checked and CONTROL in talk.established),),
        from_evc(Nid.ANTENNA),
    ),
    Delay("FI008.Ts3", EVC, "on-board version to BTM alarm status", (_accepted(),), from_evc(Nid.BTM_STATUS)),
)  # fmt: skip

DELAYS = {delay.name: delay for delay in (*_DELAYS, *TRAIN_RESPONSES, *CONTROL_RESPONSES)}
"""These, and the response times of SUBSET-059."""
