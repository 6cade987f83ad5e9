"""What an onlooker knows of the talk between the on-board and one STM.

It is worked out from the messages alone, and shares no table with the nodes that it watches.
"""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from emulator.delays.on_board import OnBoard, OnBoardEvent
from nodes.fffis import Function, Nid, Order, State, text_of
from nodes.language.packet import Packet
from nodes.terms import MODES, Mode


class Party(StrEnum):
    EVC = "evc"
    STM = "stm"


class Said(NamedTuple):
    """A packet on a connection, or on multicast."""

    by: Party
    function: int
    packet: Packet


class HungUp(NamedTuple):
    by: Party
    function: int


class PoweredUp(NamedTuple):
    """The STM was."""

    function: int = Function.CONTROL


class CabChanged(NamedTuple):
    """Another desk is open, or none, so another antenna is active."""

    function: int = Function.CONTROL


class Vacated(NamedTuple):
    """Another STM has obeyed an order from this state to CS."""

    state: int
    function: int = Function.CONTROL


Event = Said | HungUp | PoweredUp | CabChanged | Vacated | OnBoardEvent

_SUPPORTED_VERSION = 4  # SUBSET-035 16.3.1.1
_MODES_WITH_TRAIN_DATA = (0, 1, 2, 4, 12, 13, 14)  # FS, OS, SR, UN, LS, SN and RV (SUBSET-026 4.6.3)
_REMEMBERED = frozenset(Nid)
_LEGAL_REQUESTS = {(State.PO, State.CO), (State.CO, State.DE), (State.CO, State.CS), (State.DE, State.CS)}


class Text(NamedTuple):
    words: str
    to_acknowledge: bool


@dataclass
class Conversation:
    """Its fields say how things stood before the event that is being judged."""

    stm: str
    uses_interface_k: bool = False
    state: int = State.NP
    ordered: int | None = None
    stm_version: int = _SUPPORTED_VERSION
    established: set[int] = field(default_factory=set)
    attempts: Counter[int] = field(default_factory=Counter)
    heard: set[int] = field(default_factory=set)
    """The packets since the STM last called STM Control, in either direction."""
    antenna_is_checked: bool = False
    train_data_valid: bool = False
    told: dict[int, Packet] = field(default_factory=dict)
    """The on-board's last packet of each kind, since both were last switched on."""
    texts: dict[int, Text] = field(default_factory=dict)
    """Those that the STM has sent to the DMI and not deleted, by NID_XMESSAGE."""
    on_board: OnBoard = field(default_factory=OnBoard)
    others: "list[Conversation]" = field(default_factory=list, repr=False, compare=False)
    """With the other STMs that are watched on its bus."""

    @property
    def nid_stm(self) -> int | None:
        return self.on_board.nid_stms.get(self.stm)

    @property
    def mode(self) -> Mode | None:
        code = self.last(Nid.STATUS, "M_MODESTM")
        return None if code is None else MODES[code]

    @property
    def nid_ntc(self) -> int | None:
        return self.last(Nid.STATUS, "NID_NTC")

    def last(self, nid: Nid, variable: str) -> int | None:
        """What the on-board has last told the STM."""
        value: int | None = self.told[nid].get(variable) if nid in self.told else None
        return value

    def vacates(self, event: Event) -> bool:
        return (
            self.ordered == State.CS
            and self.state in (State.HS, State.DA)
            and isinstance(event, Said)
            and (event.function, event.packet.nid) == (Function.CONTROL, Nid.STATE_REPORT)
            and event.packet["NID_STMSTATE"] == State.CS
        )

    @staticmethod
    def supports(major: int) -> bool:
        return major == _SUPPORTED_VERSION

    def may_report(self, state: int) -> bool:
        if Function.CONTROL not in self.established and state == State.PO:
            return True
        ignored = self.state == State.FA or not self.supports(self.stm_version)
        return ignored or state in (self.state, self.ordered, State.FA)

    def may_request(self, state: int) -> bool:
        return (self.state, state) in _LEGAL_REQUESTS

    def follow(self, event: Event) -> None:
        if isinstance(event, HungUp):
            self.established.discard(event.function)
        elif isinstance(event, PoweredUp):
            self.state, self.ordered = State.NP, None
            self.established.clear()
            self.attempts.clear()
            self.told.clear()
        elif isinstance(event, Said):
            if event.by is Party.EVC and event.packet.nid in _REMEMBERED:
                self.told[event.packet.nid] = event.packet
            if event.packet.nid == Nid.VERSION:
                self._follow_version(event)
            elif event.function == Function.CONTROL:
                self._follow_control(event.packet)
            else:
                self._follow_texts(event.packet)

    def _follow_version(self, said: Said) -> None:
        if said.by is Party.STM:
            self.established.discard(said.function)
            self.attempts[said.function] += 1
            self.stm_version = said.packet["N_VERMAJOR"]
            if said.function == Function.CONTROL:
                self.heard.clear()
                self.told.pop(Nid.TRAIN_DATA, None)
                if self.state == State.FA:
                    self.state, self.ordered = State.NP, None
        elif said.packet["N_VERMAJOR"] == self.stm_version:
            self.established.add(said.function)
            del self.attempts[said.function]

    def _follow_texts(self, packet: Packet) -> None:
        if packet.nid == Nid.TEXT:
            self.texts[packet["NID_XMESSAGE"]] = Text(text_of(packet["X_TEXT"]), bool(packet["Q_ACK"]))
        elif packet.nid == Nid.DELETE_TEXT:
            self.texts.pop(packet["NID_XMESSAGE"], None)
        elif packet.nid == Nid.TEXT_ACKNOWLEDGED and (text := self.texts.get(packet["NID_XMESSAGE"])):
            self.texts[packet["NID_XMESSAGE"]] = Text(text.words, False)

    def _follow_control(self, packet: Packet) -> None:
        self.heard.add(packet.nid)
        if packet.nid == Nid.STATE_REPORT:
            state = packet["NID_STMSTATE"]
            if self.state != State.FA or Function.CONTROL not in self.established:
                self.state = state
            if state == self.ordered or (
                state == State.PO and Function.CONTROL not in self.established
            ):  # A1
                self.ordered = None
        elif packet.nid == Nid.STATE_ORDER:
            self.ordered = Order(packet["NID_STMSTATEORDER"]).state
            if self.ordered == State.FA:
                self.state = State.FA
        elif packet.nid == Nid.ANTENNA:
            self.antenna_is_checked = bool(packet["Q_CHECKNEEDED"])
        elif packet.nid == Nid.STATUS and packet["M_MODESTM"] in _MODES_WITH_TRAIN_DATA:
            self.train_data_valid = True
