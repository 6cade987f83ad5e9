"""The train itself: it moves as its controls and the on-board's commands say (SUBSET-094 8.3.2)."""

import math
from enum import IntEnum

from nodes.language import lab
from nodes.language.packet import Packet
from nodes.train.motion import Motion
from nodes.train.settings import TrainSettings

_RELEASE, _FAIL = 2, 3
_APPLY = _YES = 1
_NO = _INTEGER = _CAB_A = 2
_DESKS_CLOSED = 1


class Controller(IntEnum):
    """M_DIRECTIONCONTROLLER_ST"""

    NEUTRAL = 1
    FORWARD = 2
    BACKWARD = 3


class Vehicle:
    def __init__(self, settings: TrainSettings) -> None:
        self.motion = Motion()
        self.desk_open = True
        self.controller = Controller.NEUTRAL
        self._settings = settings
        self.demand(0)
        self._commands = dict.fromkeys(
            ("M_EMERGENCYBRAKE_CM", "M_SERVICEBRAKE_CM", "M_TRACTIONCUTOFF_CM"), False
        )

    @property
    def is_held(self) -> bool:
        return any(self._commands.values())

    def demand(self, speed: float, *, braking: float = math.inf, acceleration: float = math.inf) -> None:
        """The driver's: metres a second, and at what rate at most to get there."""
        self._wanted_speed = speed
        self._braking = min(braking, self._settings.service_brake)
        self._acceleration = min(acceleration, self._settings.acceleration)

    def obey(self, message: Packet) -> None:
        if message.nid in (lab.TIU_2_O_1, lab.TIU_4_O_1):
            for name in self._commands:
                if message.get(name) in (_APPLY, _RELEASE, _FAIL):
                    self._commands[name] = message[name] != _RELEASE

    def connect_brakes(self, connected: bool) -> None:
        """A broken line to the on-board applies the emergency brake."""
        self._commands["M_EMERGENCYBRAKE_CM"] = not connected

    def move(self, now: float) -> None:
        """Puts the demand and the commands into effect."""
        settings = self._settings
        velocity = self.motion.at(now).velocity
        sign = -1 if self.controller is Controller.BACKWARD else 1
        emergency_brake, service_brake, cut_off = self._commands.values()
        if emergency_brake:
            self.motion.approach(0, settings.emergency_brake, now)
        elif service_brake or self.controller is Controller.NEUTRAL or velocity * sign < 0:
            self.motion.approach(0, settings.service_brake, now)
        elif self._wanted_speed < abs(velocity):
            self.motion.approach(sign * self._wanted_speed, self._braking, now)
        else:
            self.motion.approach(velocity if cut_off else sign * self._wanted_speed, self._acceleration, now)

    @property
    def status(self) -> tuple[bool, Controller, bool]:
        """What TIU-1-I-1 depends on."""
        return self.desk_open, self.controller, self.controller is not Controller.NEUTRAL and not self.is_held

    def status_message(self) -> bytes:
        desk_open, controller, traction = self.status
        values = {
            **dict.fromkeys(("M_SLEEPING_ST", "M_PASSIVESHUNTING_ST", "M_NONLEADING_ST"), _NO),
            "M_CAB_ST": _CAB_A if desk_open else _DESKS_CLOSED,
            "M_DIRECTIONCONTROLLER_ST": int(controller),
            "M_TRAININTEGRITY_ST": _INTEGER,
            "M_TRACTION_ST": _YES if traction else _NO,
        }
        return lab.encode(Packet(lab.TIU_1_I_1, values))
