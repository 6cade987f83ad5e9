"""Application data on multicast, with its start-up message and age check (SUBSET-056 6.6)."""

from transports import fdl
from transports.safe_link.connection import Delivered
from transports.safe_link.multicast import COPIES, MulticastSender
from transports.safe_link.telegram import Command
from transports.safe_time.age import OWN_CONFIGURATION, STAMP_BYTES, AgeLimits, age_limits
from transports.safe_time.clock import time_stamp
from transports.service import EVERYONE, Channel, Dropped, Received, StackOutput, Transmit

_STARTUP_INTERVAL = 0.9
_STARTUP_TIME = 120.0
_RESTART_INTERVAL = 4.5
_MAX_MESSAGE = 226


def transmit(sender: MulticastSender, command: Command, data: bytes) -> list[StackOutput]:
    telegram = sender.seal(command, data)
    if telegram is None:
        return [Dropped("multicast sequence numbers used up")]
    return [Transmit(EVERYONE, fdl.encode(EVERYONE, sender.station, sender.sap, telegram))] * COPIES


class Publisher:
    def __init__(self, channel: Channel, now: float) -> None:
        self.deadline = now
        self._sender = MulticastSender(channel.station, channel.sap)
        self._slow_from = now + _STARTUP_TIME

    def announce(self, now: float) -> list[StackOutput]:
        self.deadline = now + (_STARTUP_INTERVAL if now < self._slow_from else _RESTART_INTERVAL)
        return transmit(self._sender, Command.STARTUP, OWN_CONFIGURATION)

    def send(self, data: bytes, offset: float, now: float) -> list[StackOutput]:
        if len(data) > _MAX_MESSAGE:
            return [Dropped("too long for a telegram", f"{len(data)} bytes")]
        stamp = time_stamp(now, offset).to_bytes(STAMP_BYTES, "little")
        return transmit(self._sender, Command.MULTICAST_DATA, data + stamp)


class Subscriber:
    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._limits: AgeLimits | None = None

    def receive(self, telegram: Delivered, offset: float | None, at: float) -> list[StackOutput]:
        command, data = telegram.command, telegram.data
        if command == Command.STARTUP:
            self._limits = age_limits(data)
            return [] if self._limits else [Dropped("malformed multicast")]
        if command != Command.MULTICAST_DATA:
            return [Dropped("reserved command")]
        if offset is None or self._limits is None:  # 6.6.1.2.1, 6.6.1.2.2
            return []
        if len(data) < STAMP_BYTES or self._limits.violation(data[-STAMP_BYTES:], time_stamp(at, offset)):
            return [Dropped("wrong age")]
        return [Received(self._channel, data[:-STAMP_BYTES], at)]
