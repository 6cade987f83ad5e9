"""SUBSET-059 5.2.10: the response times of the STM Control Function.

Whether the on-board takes what the trackside says depends on the linking, the direction and the mode. So the
answer is owed only once there is proof of that, and whatever else might lead to the same order cancels.
"""

from collections.abc import Callable, Iterator
from functools import partial

from emulator.delays.conversation import Conversation, HungUp, Said, Vacated
from emulator.delays.definition import CONTROL, EVC, STM, Delay, On, Want, from_evc, order, says
from emulator.delays.on_board import Acted, LevelOrder, Shown, Trackside
from emulator.delays.train_responses import APPLY, is_active, output
from nodes.fffis import Nid, Order, State, values_fit
from nodes.interfaces.dmi import Action, Language, StmData
from nodes.terms import Mode

SAFE_ACTION = "SUBSET-059.5.2.10.1"

_NATIONAL_MODES = (Mode.SN, Mode.SL, Mode.NL)  # SUBSET-035 10.3.2.4 A9
_MODES_AT_A_BORDER = (Mode.FS, Mode.LS, Mode.SR, Mode.OS, Mode.UN, *_NATIONAL_MODES)
_AIRGAP_HEADER_BITS = 40  # of packet 44, up to NID_NTC

_TO_CS = order(Order.U_CS, Order.C_CS)
_OVERRIDDEN = says(EVC, Nid.OVERRIDE_STATUS, test=lambda active, _: active)
_OTHER_CAUSES = (
    order(*Order),
    On(Trackside, test=lambda event, _: event.about_levels),
    On(Acted, test=lambda event, _: event.action.action is Action.LEVEL),
)
_LEVEL_CHANGE = says(EVC, Nid.STATUS, test=lambda level, talk: level != talk.last(Nid.STATUS, "M_LEVEL"))
_ANY_CHANGE = from_evc(Nid.STATUS, Nid.OVERRIDE_STATUS)  # SUBSET-035 10.3.2.4 E4a, G4a, I4a


def _connected(talk: Conversation) -> bool:
    return CONTROL in talk.established and talk.state != State.FA and talk.mode is not None


def _under_way(talk: Conversation) -> bool:
    """In SB and level NTC, the start of mission gives the orders (SUBSET-035 10.3.2.4 B6)."""
    return _connected(talk) and (talk.mode is not Mode.SB or talk.nid_ntc is None)


def _rests_in(talk: Conversation, *states: State) -> bool:
    """5.2.10.20.1: no earlier order is unanswered."""
    return talk.state in states and talk.ordered is None


def _none_in(talk: Conversation, state: State) -> bool:
    watched = len(talk.others) + 1 >= len(talk.on_board.nid_stms)
    return watched and not any(state in (other.state, other.ordered) for other in talk.others)


def _may_serve(talk: Conversation, *systems: int | None) -> bool:
    return any(talk.nid_stm in talk.on_board.candidates(system) for system in systems)


def _must_serve(talk: Conversation, system: int | None) -> bool:
    return talk.on_board.candidates(system) == (talk.nid_stm,)


def _then(*ends: On) -> Callable[[object, Conversation], tuple[Want, ...]]:
    return lambda event, talk: (Want(ends),)


def _driver(action: Action, test: Callable[[Conversation], object] = lambda talk: True) -> tuple[On, ...]:
    return (On(Acted, test=lambda event, talk: event.action.action is action and test(talk)),)


def _trackside(
    by_radio: bool, immediate: bool, test: Callable[[LevelOrder, Conversation], object]
) -> tuple[On, ...]:
    def starts(event: Trackside, talk: Conversation) -> object:
        given = event.order
        return given and (event.by_radio, given.immediate) == (by_radio, immediate) and test(given, talk)

    return (On(Trackside, test=starts),)


def _status(test: Callable[[int | None], object]) -> On:
    """`test` gets the level's NID_NTC."""
    return On(Said, EVC, Nid.STATUS, test=lambda said, _: test(said.packet.get("NID_NTC")))


def _is_relied_on(_: object, talk: Conversation) -> bool:
    return _connected(talk) and _rests_in(talk, State.DA) and talk.nid_stm in talk.on_board.relies_on


def _still_in_its_level(talk: Conversation) -> bool:
    """An STM that is lost is told of no further change, so the display must agree."""
    display = talk.on_board.display
    return (
        talk.mode is Mode.SN
        and _must_serve(talk, talk.nid_ntc)
        and (display is None or (display.mode, display.nid_ntc) == (Mode.SN, talk.nid_ntc))
    )


def _has_train_data(talk: Conversation) -> bool:
    display = talk.on_board.display
    return _connected(talk) and Nid.TRAIN_DATA in talk.told and (display is None or display.train_data_valid)


def _not_overridden(talk: Conversation) -> bool:
    return talk.last(Nid.OVERRIDE_STATUS, "Q_OVR_STATUS") == 0


def _train_data(event: Acted, talk: Conversation) -> Iterator[Want]:
    """An on-board may refuse the values."""
    display = talk.on_board.display
    were_valid = display is None or display.train_data_valid
    proof = (
        says(EVC, Nid.DATA_ENTRY_FLAG, test=lambda start, _: start),
        On(Shown, test=lambda shown, _: shown.train_data_valid and not were_valid),
    )
    yield Want(from_evc(Nid.TRAIN_DATA, Nid.BRAKE_DATA), proof=proof)


def _national_data(event: Acted, talk: Conversation) -> Iterator[Want]:
    display, action = talk.on_board.display, event.action
    if (
        isinstance(action, StmData)
        and action.nid_stm == talk.nid_stm
        and action.values is not None
        and values_fit([value for _, value in action.values])
        and display
        and display.panel
        and action.nid_stm in display.panel.asking
    ):
        yield Want(from_evc(Nid.DATA_VALUES))


def _language(event: Acted, talk: Conversation) -> Iterator[Want]:
    if isinstance(event.action, Language):
        code = int.from_bytes(event.action.value.encode())
        told = says(EVC, Nid.LANGUAGE, test=lambda language, _: language == code)
        yield Want(() if talk.last(Nid.LANGUAGE, "NID_DRV_LANG") in (None, code) else (told,))


def _is_announced(given: LevelOrder, talk: Conversation) -> bool:
    return _rests_in(talk, State.CS) and _none_in(talk, State.HS) and _may_serve(talk, *given.systems)


def _hot_standby(event: Trackside, talk: Conversation) -> Iterator[Want]:
    display = talk.on_board.display
    first = event.order and _must_serve(talk, event.order.systems[0])
    certain = first and display and not display.announces_ntc
    proof = (On(Shown, test=lambda shown, _: shown.announces_ntc),) if certain else ()
    yield Want((order(Order.HS),), proof=proof)


def _is_passed_over(given: LevelOrder, talk: Conversation) -> bool:
    return _rests_in(talk, State.HS) and not _may_serve(talk, *given.systems)


def _is_entered(given: LevelOrder, talk: Conversation) -> bool:
    return (
        _rests_in(talk, State.CS, State.HS)
        and _none_in(talk, State.DA)
        and _may_serve(talk, *given.systems)
        and not _may_serve(talk, talk.nid_ntc)
    )


def _activation(event: Trackside, talk: Conversation) -> Iterator[Want]:
    ends = order(Order.DA), _status(partial(_may_serve, talk))
    yield Want(ends, proof=(_status(partial(_must_serve, talk)),))


def _is_left(given: LevelOrder, talk: Conversation) -> bool:
    return _rests_in(talk, State.DA) and not _may_serve(talk, *given.systems)


def _deactivation(event: Trackside, talk: Conversation) -> Iterator[Want]:
    changed = _status(lambda system: not _may_serve(talk, system))
    yield Want((_TO_CS, changed), proof=(changed,))


def _carries(bits: str, said: Said, _: Conversation) -> bool:
    return "".join(f"{byte:08b}" for byte in said.packet["M_DATA"]).startswith(bits, _AIRGAP_HEADER_BITS)


def _airgap(event: Trackside, talk: Conversation) -> Iterator[Want]:
    for system, bits in event.airgap:
        end = On(Said, EVC, Nid.AIRGAP, test=partial(_carries, bits))
        if _may_serve(talk, system):
            yield Want(() if event.by_radio else (end,), bits)


_to_hot_standby = partial(Delay, cancels=(*_OTHER_CAUSES, _LEVEL_CHANGE), owed=False, holds=_under_way)
_to_cold_standby = partial(_to_hot_standby, cancels=(*_OTHER_CAUSES, *_ANY_CHANGE))
_border = partial(
    Delay,
    cancels=_OTHER_CAUSES,
    owed=False,
    holds=lambda talk: _connected(talk) and talk.mode in _MODES_AT_A_BORDER,
)

CONTROL_RESPONSES = (
    Delay(
        SAFE_ACTION,
        EVC,
        "loss of the active STM to emergency brake",
        (
            On(HungUp, EVC, test=_is_relied_on),
            On(HungUp, STM, test=_is_relied_on),
            says(
                STM,
                Nid.STATE_REPORT,
                test=lambda state, talk: state == State.FA and _is_relied_on(state, talk),
            ),
            says(
                EVC,
                Nid.STATE_ORDER,
                test=lambda given, talk: given == Order.FA and _is_relied_on(given, talk),
            ),
        ),
        cancels=from_evc(Nid.VERSION),  # SUBSET-035 10.3.3.6 a
        wants=lambda _, talk: (Want(output(talk, "M_EMERGENCYBRAKE_CM", APPLY)),),
        holds=_still_in_its_level,
    ),
    Delay(
        "SUBSET-059.5.2.10.2",
        EVC,
        "DE request to DE order",
        (
            says(
                STM,
                Nid.STATE_REQUEST,
                test=lambda state, talk: state == State.DE and _rests_in(talk, State.CO),
            ),
        ),
        cancels=(order(*Order),),
        wants=_then(order(Order.DE)),
        holds=_has_train_data,
    ),
    Delay(
        "SUBSET-059.5.2.10.3",
        EVC,
        "driver's override to its status",
        _driver(Action.OVERRIDE, _not_overridden),
        wants=_then(_OVERRIDDEN),
        holds=_connected,
    ),
    Delay(
        "SUBSET-059.5.2.10.4",
        EVC,
        "STM's override to its status",
        (On(Said, STM, Nid.OVERRIDE_ACTIVATION, test=lambda _, talk: _not_overridden(talk)),),
        wants=_then(_OVERRIDDEN),
        holds=lambda talk: _connected(talk) and is_active(talk) and talk.mode is Mode.SN,
    ),
    Delay(
        "SUBSET-059.5.2.10.5",
        EVC,
        "validation of train data to ETCS data",
        _driver(Action.TRAIN_DATA),
        owed=False,
        wants=_train_data,
        holds=lambda talk: _connected(talk) and talk.state >= State.CO,
    ),
    Delay(
        "SUBSET-059.5.2.10.6",
        EVC,
        "validation of Specific NTC Data to their values",
        _driver(Action.STM_DATA),
        cancels=(says(EVC, Nid.DATA_ENTRY_FLAG, test=lambda start, _: not start),),
        wants=_national_data,
        holds=_connected,
    ),
    _to_hot_standby(
        "SUBSET-059.5.2.10.7",
        EVC,
        "announcement by balise to HS order",
        _trackside(False, False, _is_announced),
        wants=_hot_standby,
    ),
    _to_hot_standby(
        "SUBSET-059.5.2.10.8",
        EVC,
        "announcement by radio to HS order",
        _trackside(True, False, _is_announced),
        wants=_hot_standby,
    ),
    _to_hot_standby(
        "SUBSET-059.5.2.10.9",
        EVC,
        "another STM's report from HS to CS, to HS order",
        (On(Vacated, test=lambda event, talk: event.state == State.HS and _rests_in(talk, State.CS)),),
        wants=_then(order(Order.HS)),
    ),
    _to_cold_standby(
        "SUBSET-059.5.2.10.10",
        EVC,
        "another announcement by balise to CS order",
        _trackside(False, False, _is_passed_over),
        wants=_then(_TO_CS),
    ),
    _to_cold_standby(
        "SUBSET-059.5.2.10.11",
        EVC,
        "another announcement by radio to CS order",
        _trackside(True, False, _is_passed_over),
        wants=_then(_TO_CS),
    ),
    _border(
        "SUBSET-059.5.2.10.12",
        EVC,
        "border balise group to DA order and status",
        _trackside(False, True, _is_entered),
        wants=_activation,
    ),
    Delay(
        "SUBSET-059.5.2.10.14",
        EVC,
        "another STM's report from DA to CS, to DA order",
        (
            On(
                Vacated,
                test=lambda event, talk: event.state == State.DA and _rests_in(talk, State.CS, State.HS),
            ),
        ),
        cancels=(order(*Order),),
        wants=_then(order(Order.DA)),
        holds=lambda talk: (
            _connected(talk) and talk.mode in _NATIONAL_MODES and _must_serve(talk, talk.nid_ntc)
        ),
    ),
    _border(
        "SUBSET-059.5.2.10.15",
        EVC,
        "border balise group to CS order and status",
        _trackside(False, True, _is_left),
        wants=_deactivation,
    ),
    Delay(
        "SUBSET-059.5.2.10.17",
        EVC,
        "balise group to airgap message",
        (On(Trackside),),
        owed=False,
        wants=_airgap,
        holds=_connected,
    ),
    Delay(
        "SUBSET-059.5.2.10.20",
        EVC,
        "driver's language to its transmission",
        _driver(Action.LANGUAGE),
        wants=_language,
        holds=_connected,
    ),
)
