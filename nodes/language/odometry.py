"""The test message ODO-1 (SUBSET-094 8.3.2.23), in seconds and metres, positive towards cab A."""

from typing import NamedTuple, Self

from nodes.language import lab
from nodes.language.packet import Packet

_NOT_AVAILABLE, _POSITIVE, _NEGATIVE = 0, 1, 2
_SIGNS = {_NOT_AVAILABLE: 0, _POSITIVE: 1, _NEGATIVE: -1}
_BRAKING, _ACCELERATING = 1, 2
_GAINS = {_BRAKING: -1, _ACCELERATING: 1}
_UNKNOWN_DISTANCE = 2**32 - 1
_UNKNOWN_SPEED, _UNKNOWN_ACCELERATION = 2**18 - 1, 2**12 - 1


class Odometry(NamedTuple):
    time: float
    position: float
    velocity: float
    acceleration: float
    """Of the speed: negative while the train brakes, whichever way it runs."""

    def encode(self) -> bytes:
        values = {
            "T_TEST": round(self.time * 100) % lab.UNKNOWN_TIME,
            "Q_TEST_DIST": _NEGATIVE if self.position < 0 else _POSITIVE,
            "D_TEST": min(round(abs(self.position) * 100), _UNKNOWN_DISTANCE),
            "Q_TEST_VEL": _NEGATIVE if self.velocity < 0 else _POSITIVE,
            "V_TEST": min(round(abs(self.velocity) * 1000), _UNKNOWN_SPEED),
            "Q_TEST_ACC": _BRAKING if self.acceleration < 0 else _ACCELERATING,
            "A_TEST": min(round(abs(self.acceleration) * 1000), _UNKNOWN_ACCELERATION - 1),
        }
        return lab.encode(Packet(lab.ODO_1, values))

    @classmethod
    def of(cls, message: Packet) -> Self | None:
        """Nothing for another message, or one without a known distance and speed. A zero needs no sign."""
        if message.nid != lab.ODO_1:
            return None
        values = message.values
        distance, speed, acceleration = values["D_TEST"], values["V_TEST"], values["A_TEST"]
        side, way = _SIGNS.get(values["Q_TEST_DIST"]), _SIGNS.get(values["Q_TEST_VEL"])
        if distance == _UNKNOWN_DISTANCE or speed == _UNKNOWN_SPEED or side is None or way is None:
            return None
        if (distance and not side) or (speed and not way):
            return None
        gain = 0 if acceleration == _UNKNOWN_ACCELERATION else _GAINS.get(values["Q_TEST_ACC"], 0)
        return cls(
            values["T_TEST"] / 100, distance * side / 100, speed * way / 1000, acceleration * gain / 1000
        )
