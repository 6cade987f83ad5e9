"""Transfer times and the age check (SUBSET-056 7.8)."""

import struct
from typing import NamedTuple

from transports.safe_link.telegram import PREFIX, Reason
from transports.safe_time.clock import elapsed_ms

STAMP_BYTES = 4

_CONFIGURATION = struct.Struct("<3sii")  # 5.2.1.3, 6.6.1.5
_CLOCK_INACCURACY_MS = 100  # LCI: the drift at which a local clock gives up
# 3.4.10.5: two of the largest frames and a token rotation. The static time, one small frame, rounds to 0.
_BUS_DYNAMIC_MS = 24
_OWN_DYNAMIC_MS = 500  # as sender and as receiver; the static times are 0

OWN_CONFIGURATION = _CONFIGURATION.pack(PREFIX, _OWN_DYNAMIC_MS, 0)


class AgeLimits(NamedTuple):
    """STTmin and STTmax."""

    min_ms: int
    max_ms: int

    def violation(self, stamp: bytes, received: int) -> Reason | None:
        age = elapsed_ms(received, int.from_bytes(stamp, "little"))
        if age <= self.min_ms:
            return Reason.TOO_YOUNG
        return Reason.TOO_OLD if age >= self.max_ms else None


def age_limits(sender_configuration: bytes) -> AgeLimits | None:
    """7.8.1.7 to 7.8.1.11. Nothing if the sender's configuration data is malformed."""
    if len(sender_configuration) != _CONFIGURATION.size:
        return None
    prefix, dynamic, static = _CONFIGURATION.unpack(sender_configuration)
    if prefix != PREFIX:
        return None
    dynamic += _OWN_DYNAMIC_MS + _BUS_DYNAMIC_MS
    return AgeLimits(static - _CLOCK_INACCURACY_MS, static + dynamic + _CLOCK_INACCURACY_MS)
