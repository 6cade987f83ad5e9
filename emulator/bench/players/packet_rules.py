"""Who may send each packet of SUBSET-058 chapter 7, on which connection, and in which states."""

from typing import NamedTuple

from emulator.delays.conversation import Party
from nodes.fffis import DMI_CHANNELS, REQUESTS, Function, Nid, State
from nodes.language.packet import Packet
from nodes.language.stm import Message


class _Use(NamedTuple):
    functions: tuple[Function, ...]
    states: tuple[State, ...]


_CONTROL, _TIU, _BIU = (Function.CONTROL,), (Function.TIU,), (Function.BIU,)
_DMI, _ANY_FUNCTION = tuple(DMI_CHANNELS.values()), tuple(Function)
_ANY_STATE = tuple(State)
_WORKING = (State.PO, State.CO, State.DE, State.CS, State.HS, State.DA)
_AVAILABLE = (State.CS, State.HS, State.DA)

# The on-board cannot know a state before it is reported, so its packets are held to their connection only.
_ROWS = {
    Party.EVC: {
        (1,): _Use(_ANY_FUNCTION, _ANY_STATE),
        (2, 5, 7, 14, 20, 22, 30, 31, 45, 47, 175, 176, 177, 178, 180, 182, 184): _Use(_CONTROL, _ANY_STATE),
        (8, 9): _Use((Function.ODOMETER,), _ANY_STATE),
        (34, 40): _Use(_DMI, _ANY_STATE),
        (139, 141): _Use(_TIU, _ANY_STATE),
        (136, 143): _Use(_BIU, _ANY_STATE),
    },
    Party.STM: {
        (1, 15): _Use(_ANY_FUNCTION, _ANY_STATE),
        (6, 18): _Use(_CONTROL, (State.DA,)),
        (13,): _Use(_CONTROL, (State.PO, State.CO, State.DE)),
        (16, 17): _Use(_CONTROL, (State.HS,)),
        (21, 23): _Use(_CONTROL, _WORKING),
        # 7.2.17 leaves CO out, but SUBSET-035 10.7.4.5 b and case 2a.11 end the data entry there.
        (179,): _Use(_CONTROL, (State.CO, State.DE, *_AVAILABLE)),
        (181,): _Use(_CONTROL, (State.PO, State.CO, *_AVAILABLE)),
        (183,): _Use(_CONTROL, _AVAILABLE),
        (32, 35, 38, 39, 43, 46): _Use(_DMI, (State.HS, State.DA)),
        (129, 130): _Use(_TIU, (State.DA,)),
        (128,): _Use(_BIU, (State.DA,)),
        (161,): _Use((Function.JD,), _ANY_STATE),
    },
}
USES = {(by, nid): use for by, rows in _ROWS.items() for nids, use in rows.items() for nid in nids}

_REPEATABLE = (Nid.TEXT, Nid.DELETE_TEXT, Nid.AIRGAP, Nid.JURIDICAL)  # 6.1.4.11
_FIRST_NON_STANDARD = 200  # 6.1.4.16, 8.1.71


def broken_rule(message: Message, by: Party, sap: int) -> str | None:
    """What the message has that it should not."""
    report = message.find(Nid.STATE_REPORT)
    state = State(report["NID_STMSTATE"]) if report else None
    seen: set[int] = set()
    for packet in message.packets:
        if packet.nid >= _FIRST_NON_STANDARD:
            continue
        use = USES.get((by, packet.nid))
        if use is None or sap not in use.functions:
            sender = "the on-board" if by is Party.EVC else "an STM"
            return f"STM-{packet.nid}, which {sender} may not send there (SUBSET-058 chapter 7)"
        if packet.nid in seen and packet.nid not in _REPEATABLE:
            return f"STM-{packet.nid} twice (SUBSET-058 6.1.4.11)"
        if state and (problem := _out_of_state(packet, use, state)):
            return problem
        seen.add(packet.nid)
    return None


def _out_of_state(packet: Packet, use: _Use, state: State) -> str | None:
    if state not in use.states:
        return f"STM-{packet.nid}, which may not be sent in {state.name} (SUBSET-058 chapter 7)"
    if packet.nid == Nid.STATE_REQUEST and (request := packet["NID_STMSTATEREQUEST"]) not in REQUESTS[state]:
        return f"a request for state {request} in {state.name} (SUBSET-035 10.3.2.4 A16)"
    return None
