"""One point-to-point connection of the Safe Link Layer, master or slave."""

from random import Random
from typing import NamedTuple

from transports.fdl import MAX_DATA
from transports.safe_link import table
from transports.safe_link.table import Action, Disconnect, Event, State
from transports.safe_link.telegram import (
    COMMAND_MASK,
    CONNECT,
    CRC_BYTES,
    FIRST_TIME_LAYER_COMMAND,
    LEVEL_BITS,
    LEVEL_OF_BITS,
    MAX_REASON_TEXT,
    PREFIX,
    Command,
    Reason,
    Route,
    seal,
    unseal,
)
from transports.service import NEVER, Dropped, SafetyLevel
from transports.value import value

ACKNOWLEDGEMENT_TIMEOUT = 5.0  # 7.2.1.1

# 11.3.5.4 and 11.4.5.4: a second incorrect telegram within this time is final.
_SECOND_ERROR_WINDOW = {SafetyLevel.SL4: 0.001, SafetyLevel.SL2: 6.0}
_AUTHENTICATION_STEP = {SafetyLevel.SL4: 1, SafetyLevel.SL2: 2}  # 5.1.4
_U32 = 0xFFFFFFFF
_CONNECTING = (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM)
_UNNUMBERED = (State.IDLE, State.W_CON_ACK)


class Established(NamedTuple):
    peer_configuration: bytes


@value
class Delivered:
    command: int
    data: bytes


class Ended(NamedTuple):
    final: bool
    by_peer: bool
    reason: int
    text: str = ""


Output = bytes | Established | Delivered | Ended | Dropped
"""Bytes are a telegram to transmit."""


class LinkConnection:
    def __init__(
        self,
        outward: Route,
        offered: SafetyLevel | None,
        idle_timeout: float,
        configuration: bytes,
        random: Random,
    ) -> None:
        """`offered` is the highest level at which it can be called, if it can.

        `configuration` is the Safe Time Layer's part of the connect telegrams.
        """
        self.state = State.IDLE
        self._outward = outward
        self._inward = Route(outward.sender, outward.receiver, outward.sap)
        self._offered = offered
        self._level = SafetyLevel.SL0
        self._idle_timeout = idle_timeout
        self._configuration = configuration
        self._random = random
        self._own_random = self._peer_random = self._sent = self._received = 0
        self._peer_idle_timeout = NEVER
        self._peer_configuration = b""
        self._last_error = -NEVER
        self._send_idle_at = self._give_up_at = NEVER

    @property
    def deadline(self) -> float:
        return min(self._send_idle_at, self._give_up_at)

    @property
    def capacity(self) -> int:
        """The most net data that a telegram holds."""
        return MAX_DATA - 2 - CRC_BYTES[self._level]

    def connect(self, level: SafetyLevel, now: float) -> list[Output]:
        if self.state is not State.IDLE:
            return []
        self._level = level
        self.state = State.W_CON_ACK
        self._give_up_at = now + ACKNOWLEDGEMENT_TIMEOUT
        return [self._introduce(Command.CONNECT_REQUEST, now)]

    def send(self, command: int, data: bytes, now: float) -> bytes:
        self._sent = (self._sent + 1) & _U32
        self._restart_idle_interval(now)
        return seal(self._level, self._outward, self._sent, command, data)

    def disconnect(self, final: bool, reason: int, text: str = "") -> list[Output]:
        if self.state in (State.IDLE, State.DEFECT):
            return []
        data = bytes((not final, reason)) + text.encode("ascii", "replace")[:MAX_REASON_TEXT]
        telegram = self.send(Command.DISCONNECT, data, NEVER)
        return [telegram, self._end(Ended(final, False, reason, text))]

    def expire(self, now: float) -> list[Output]:
        if now >= self._give_up_at:
            return self._react(Event.TIMEOUT_RCV if self.state is State.DATA else Event.TIMEOUT_BRK, now)
        if now >= self._send_idle_at:
            return self._react(Event.TIMEOUT_SND, now)
        return []

    def receive(self, telegram: bytes, now: float) -> list[Output]:
        if self.state is State.DEFECT:
            return [Dropped("finally disconnected")]
        if len(telegram) < 2:
            return self._incorrect(now)
        command = telegram[1] & COMMAND_MASK
        level = LEVEL_OF_BITS.get(telegram[1] & ~COMMAND_MASK)
        if level and command in _CONNECTING:
            return self._receive_connect(level, command, telegram, now)
        if self.state in _UNNUMBERED:
            return self._receive_unnumbered(command, telegram, now)

        sequence = (self._received + 1) & _U32
        data = unseal(self._level, self._inward, sequence, telegram)
        if data is None:
            return self._incorrect(now)
        self._received = sequence
        if level and self._level is SafetyLevel.SL0 and command == Command.AUTHENTICATION:
            return self._incorrect(now)  # 5.2.5.7.3: with the command of any level
        if level is not self._level:
            return [Dropped("command of another safety level")]
        if command == Command.DATA or command >= FIRST_TIME_LAYER_COMMAND:
            return self._react(Event.DATA_RCV, now, command, data)
        if command == Command.IDLE:
            return self._react(Event.IDLE_RCV, now)
        if command == Command.DISCONNECT:
            return self._receive_disconnect(data, now)
        if command in (Command.AUTHENTICATION, Command.AUTHENTICATION_ACK) and level is not SafetyLevel.SL0:
            return self._receive_authentication(command, data, now)
        return [Dropped("reserved command")]  # 5.1.1.5.2

    def _receive_connect(self, level: SafetyLevel, command: int, telegram: bytes, now: float) -> list[Output]:
        request = command == Command.CONNECT_REQUEST
        if request and self.state is State.IDLE:
            if self._offered is None or level > self._offered:
                return [Dropped("safety level not offered", level)]  # SUBSET-035 6.2.1.2
            self._level = level
        if level is not self._level:
            return self._incorrect(now)  # 5.1.3.1, 5.2.1.4
        if len(telegram) != 2 + CONNECT.size + len(self._configuration) + CRC_BYTES[level]:
            return self._incorrect(now)
        number, idle_ms, prefix, _ = CONNECT.unpack_from(telegram, 2)
        data = unseal(level, self._inward, number, telegram)
        if data is None or prefix != PREFIX:
            return self._incorrect(now)
        if self.state is (State.IDLE if request else State.W_CON_ACK):
            self._peer_random = self._received = number
            self._peer_idle_timeout = idle_ms / 1000 or NEVER
            self._peer_configuration = data[CONNECT.size :]
        return self._react(Event.CON_REQ_RCV if request else Event.CON_ACK_RCV, now)

    def _receive_unnumbered(self, command: int, telegram: bytes, now: float) -> list[Output]:
        """Before the peer's sequence number is known, no CRC can be checked."""
        if self.state is State.IDLE or command != Command.DISCONNECT:
            return [Dropped("not connected")]
        if self._level is SafetyLevel.SL0 and telegram[1] == LEVEL_BITS[SafetyLevel.SL0] | command:
            return self._receive_disconnect(telegram[2:], now)
        return self._incorrect(now)

    def _receive_disconnect(self, data: bytes, now: float) -> list[Output]:
        if len(data) < 2:
            return self._incorrect(now)
        text = data[2 : 2 + MAX_REASON_TEXT].rstrip(b"\0").decode("ascii", "replace")
        return [self._end(Ended(data[0] == 0, True, data[1], text))]

    def _receive_authentication(self, command: int, data: bytes, now: float) -> list[Output]:
        if data != self._authentication(self._own_random):
            return self._react(Event.AUTH_ERROR, now)
        return self._react(
            Event.AUTH_REQ_RCV if command == Command.AUTHENTICATION else Event.AUTH_ACK_RCV, now
        )

    def _incorrect(self, now: float) -> list[Output]:
        second = now - self._last_error < _SECOND_ERROR_WINDOW.get(self._level, 0)
        self._last_error = now
        event = Event.SECOND_INCORRECT if second else Event.FIRST_INCORRECT
        return [Dropped("wrong CRC, sequence number or form"), *self._react(event, now)]

    def _react(self, event: Event, now: float, command: int = 0, data: bytes = b"") -> list[Output]:
        safe = self._level is not SafetyLevel.SL0
        match (table.SAFE if safe else table.SL0).get((self.state, event)):
            case Action.DELIVER:
                self._give_up_at = now + self._peer_idle_timeout
                return [Delivered(command, data)]
            case Action.KEEP_ALIVE:
                self._give_up_at = now + self._peer_idle_timeout
            case Action.SEND_IDLE:
                return [self.send(Command.IDLE, b"", now)]
            case Action.CONFIRM if safe:
                self.state = State.W_AUTH_REQ
                self._give_up_at = now + ACKNOWLEDGEMENT_TIMEOUT
                return [self._introduce(Command.CONNECT_CONFIRM, now)]
            case Action.CONFIRM:
                return [self._introduce(Command.CONNECT_CONFIRM, now), self._establish(now)]
            case Action.AUTHENTICATE:
                self.state = State.W_AUTH_ACK
                self._give_up_at = now + ACKNOWLEDGEMENT_TIMEOUT
                return [self.send(Command.AUTHENTICATION, self._authentication(self._peer_random), now)]
            case Action.ACKNOWLEDGE:
                answer = self.send(Command.AUTHENTICATION_ACK, self._authentication(self._peer_random), now)
                return [answer, self._establish(now)]
            case Action.ESTABLISH:
                return [self._establish(now)]
            case Action.BREAK_DOWN:
                return [self._end(Ended(True, False, Reason.SECOND_INCORRECT))]  # there is no peer to tell
            case Disconnect(final, reason):
                return self.disconnect(final, reason)
        return []

    def _introduce(self, command: Command, now: float) -> bytes:
        """A Connect Request or Confirm, numbered with the random number that it carries (5.2.1.3)."""
        self._own_random = self._sent = self._random.getrandbits(32)
        if self._level is SafetyLevel.SL0:
            self._restart_idle_interval(now)  # 5.2.6.2.2
        data = CONNECT.pack(self._own_random, round(self._idle_timeout * 1000), PREFIX, 0)
        return seal(self._level, self._outward, self._sent, command, data + self._configuration)

    def _restart_idle_interval(self, now: float) -> None:
        self._send_idle_at = now + (self._idle_timeout / 2 or NEVER)  # 5.2.6.5

    def _authentication(self, number: int) -> bytes:
        return ((number + _AUTHENTICATION_STEP[self._level]) & _U32).to_bytes(4, "little")

    def _establish(self, now: float) -> Established:
        self.state = State.DATA
        self._give_up_at = now + self._peer_idle_timeout
        return Established(self._peer_configuration)

    def _end(self, ended: Ended) -> Ended:
        # 5.5.1.5 also allows Idle after a final Disconnect was received; SUBSET-035 10.3.3.7 does not.
        self.state = State.DEFECT if ended.final else State.IDLE
        self._send_idle_at = self._give_up_at = NEVER
        return ended
