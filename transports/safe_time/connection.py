"""A logical connection, master (SUBSET-056 7.6) or slave (7.7), on its safe link connection."""

from collections.abc import Iterable
from typing import Protocol

from transports import fdl
from transports.safe_link.connection import Delivered, Ended, Established, LinkConnection, Output
from transports.safe_link.table import State
from transports.safe_link.telegram import Command, Reason
from transports.safe_time.age import STAMP_BYTES, AgeLimits, age_limits
from transports.safe_time.clock import time_stamp
from transports.service import (
    NEVER,
    Channel,
    Closed,
    Dropped,
    Opened,
    Received,
    SafetyLevel,
    StackOutput,
    Transmit,
)

_SETUP_TIME_LIMIT = 10.0


class Clock(Protocol):
    @property
    def offset(self) -> float | None: ...


class TimeConnection:
    def __init__(self, channel: Channel, link: LinkConnection, clock: Clock) -> None:
        self._channel = channel
        self._link = link
        self._clock = clock
        self._limits = AgeLimits(0, 0)
        self._master = False
        self._running = False
        self._setup_ends = NEVER

    @property
    def deadline(self) -> float:
        return min(self._setup_ends, self._link.deadline)

    def open(self, level: SafetyLevel, now: float) -> list[StackOutput]:
        if self._link.state is State.DEFECT:
            return [Closed(self._channel, now, True, False, Reason.OTHER_LINK_CAUSE, "finally disconnected")]
        if self._clock.offset is None:  # 7.6.1.2
            return [Closed(self._channel, now, False, False, Reason.NOT_SYNCHRONISED)]
        self._master = True
        return self._pass_up(self._link.connect(level, now), now, now)

    def send(self, data: bytes, now: float) -> list[StackOutput]:
        if not self._running:  # 6.5.1.3, 6.5.1.4
            return [Dropped("sent while not connected")]
        if len(data) + STAMP_BYTES > self._link.capacity:
            return [Dropped("too long for a telegram", f"{len(data)} bytes")]
        return [self._stamped(Command.DATA, data, now)]

    def close(self, final: bool, reason: Reason, now: float, text: str = "") -> list[StackOutput]:
        return self._pass_up(self._link.disconnect(final, reason, text), now, now)

    def receive(self, telegram: bytes, at: float, now: float) -> list[StackOutput]:
        return self._pass_up(self._link.receive(telegram, now), at, now)

    def expire(self, now: float) -> list[StackOutput]:
        if now >= self._setup_ends:
            return self.close(False, Reason.MASTER_TIMEOUT if self._master else Reason.SLAVE_TIMEOUT, now)
        return self._pass_up(self._link.expire(now), now, now)

    def _pass_up(self, outputs: Iterable[Output], at: float, now: float) -> list[StackOutput]:
        result: list[StackOutput] = []
        for output in outputs:
            if isinstance(output, Delivered):
                result += self._deliver(output, at, now)
            elif isinstance(output, bytes):
                result.append(self._transmit(output))
            elif isinstance(output, Established):
                result += self._start_up(output, now)
            elif isinstance(output, Ended):
                self._running = self._master = False
                self._setup_ends = NEVER
                result.append(Closed(self._channel, at, *output))
            else:
                result.append(output)
        return result

    def _start_up(self, established: Established, now: float) -> list[StackOutput]:
        if self._clock.offset is None:  # 7.7.1.2.1
            return self.close(False, Reason.NOT_SYNCHRONISED, now)
        limits = age_limits(established.peer_configuration)
        if limits is None:
            return self.close(False, Reason.OTHER_TIME_CAUSE, now, "bad configuration data")
        self._limits = limits
        self._setup_ends = now + _SETUP_TIME_LIMIT
        return [] if self._master else [self._stamped(Command.READY_TO_RUN, b"", now)]

    def _deliver(self, telegram: Delivered, at: float, now: float) -> list[StackOutput]:
        command, data = telegram.command, telegram.data
        awaited = Command.DATA if self._running else Command.READY_TO_RUN if self._master else Command.RUN
        if command != awaited:
            return [Dropped("unexpected time layer command")]  # 6.1.1.6
        if len(data) < STAMP_BYTES:
            return self.close(False, Reason.OTHER_TIME_CAUSE, now, "no time stamp")
        if reason := self._limits.violation(data[-STAMP_BYTES:], self._reference_time(at)):
            return [Dropped("wrong age"), *self.close(False, reason, now)]  # 7.8.1.14.4
        if self._running:
            return [Received(self._channel, data[:-STAMP_BYTES], at)]
        self._running = True
        self._setup_ends = NEVER
        run = [self._stamped(Command.RUN, b"", now)] if self._master else []
        return [*run, Opened(self._channel)]

    def _stamped(self, command: Command, data: bytes, now: float) -> Transmit:
        stamp = self._reference_time(now).to_bytes(STAMP_BYTES, "little")
        return self._transmit(self._link.send(command, data + stamp, now))

    def _reference_time(self, now: float) -> int:
        offset = self._clock.offset
        assert offset is not None, "a connection is only started up on a synchronised clock"
        return time_stamp(now, offset)

    def _transmit(self, telegram: bytes) -> Transmit:
        _, peer, sap, station = self._channel
        return Transmit(peer, fdl.encode(peer, station, sap, telegram))
