"""The reference clock, and the local clock that follows it."""

import struct
from collections import deque

from transports.safe_link.telegram import PREFIX
from transports.service import NEVER

SYNC = struct.Struct("<3sII")  # 6.3.1.9: prefix, message number n, time of message n - 1

# 7.3.1.3: short at first, so that STMs powered with the on-board are soon synchronised.
_SYNC_INTERVAL = 0.125
_STARTUP_TIME = 3.0
_RUN_INTERVAL = 0.5

_PAIRS = 16  # 7.4.4.2
_MAX_RESYNC_INTERVAL = 3.0
_MAX_INACCURACY_MS = 100
_DRIFT_WINDOW = 30.0
_MIN_MESSAGES = 18
_MAX_DRIFT_MS = 0.001 * _DRIFT_WINDOW * 1000


def time_stamp(now: float, offset: float) -> int:
    """5.4.1: reference time in milliseconds, wrapping at 32 bits."""
    return round((now + offset) * 1000) & 0xFFFFFFFF


def elapsed_ms(later: int, earlier: int) -> int:
    """The signed difference of two time stamps (7.1.1.3)."""
    return ((later - earlier + 0x80000000) & 0xFFFFFFFF) - 0x80000000


class ReferenceClock:
    """7.3. Its node takes it as its local reference time (7.4.5.2.1)."""

    def __init__(self, now: float) -> None:
        self.offset = -now
        self.deadline = now
        self._number = 0
        self._last_sent = 0

    def next_message(self, now: float) -> bytes:
        message = SYNC.pack(PREFIX, self._number, self._last_sent)
        self._number += 1
        self._last_sent = time_stamp(now, self.offset)
        self.deadline = now + (_SYNC_INTERVAL if now + self.offset < _STARTUP_TIME else _RUN_INTERVAL)
        return message


class SynchronisationLost(Exception):
    pass


class LocalClock:
    """7.4. Once it has raised `SynchronisationLost`, its node is isolated."""

    def __init__(self) -> None:
        self.offset: float | None = None
        """Reference time less local time in seconds: the adjustment factor, once there is one."""
        self._arrival: tuple[int, float] | None = None  # the latest message's number and local time
        self._pair: tuple[int, float] | None = None  # the latest reference and local time, in ms
        self._differences: deque[float] = deque(maxlen=_PAIRS)
        self._resync_by = self._window_ends = NEVER
        self._window_offset = 0.0
        self._window_messages = 0

    @property
    def deadline(self) -> float:
        return min(self._resync_by, self._window_ends)

    def receive(self, number: int, previous_time: int, at: float) -> None:
        arrival, self._arrival = self._arrival, (number, at)
        self._window_messages += 1
        if arrival is None or arrival[0] != number - 1:
            return  # 7.4.4.2.1
        if not self._add_pair(previous_time, arrival[1] * 1000) or len(self._differences) < _PAIRS:
            return
        mean = sum(self._differences) / _PAIRS
        if self.offset is None:
            if abs(self._differences[-1] - mean) >= _MAX_INACCURACY_MS:
                self._differences.clear()  # 7.4.1.5.4
                return
            self._open_window(at, mean / 1000)
        self.offset = mean / 1000
        self._resync_by = at + _MAX_RESYNC_INTERVAL

    def expire(self, now: float) -> None:
        if now >= self._resync_by:
            raise SynchronisationLost("no resynchronisation for 3 s")  # 7.4.1.6
        if now >= self._window_ends and self.offset is not None:
            if self._window_messages < _MIN_MESSAGES:
                raise SynchronisationLost("too few sync messages in 30 s")  # 7.4.3.6
            if abs(self.offset - self._window_offset) * 1000 > _MAX_DRIFT_MS:
                raise SynchronisationLost("long-term drift over 0.1 %")  # 7.4.3.7
            self._open_window(self._window_ends, self.offset)

    def _add_pair(self, reference: int, local: float) -> bool:
        last = self._pair
        if last:
            reference = last[0] + elapsed_ms(reference, last[0])
        self._pair = reference, local
        if last and (reference <= last[0] or local <= last[1]):
            if self.offset is not None:
                raise SynchronisationLost("time did not increase")  # 7.4.3.3, 7.4.3.4
            self._differences.clear()  # 7.4.2.2
            return False
        if self.offset is not None and abs(reference - local - self.offset * 1000) >= _MAX_INACCURACY_MS:
            raise SynchronisationLost("short-term drift of 100 ms")  # 7.4.3.5
        self._differences.append(reference - local)
        return True

    def _open_window(self, start: float, offset: float) -> None:
        self._window_ends = start + _DRIFT_WINDOW
        self._window_offset = offset
        self._window_messages = 0
