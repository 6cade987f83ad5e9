"""What the train and the track tell the peer, as commands of its simulator bus."""

import json
from collections import deque

from nodes.interfaces.balise import Passage
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet
from nodes.train.motion import KMH_PER_MPS
from transports.balise_coding import deshape

MAX_WAITING_TELEGRAMS = 32

# SUBSET-094 8.3.3. The value 0, "not available", leaves a signal as it is.
_CABS = {1: (False, False), 2: (True, False), 3: (False, True), 4: (True, True)}
_CONTROLLERS = {1: 0, 2: 1, 3: -1}
_SIGNALS = {
    "M_SLEEPING_ST": "TR_OBU_TrainSleep",
    "M_PASSIVESHUNTING_ST": "TR_OBU_PassiveShunting",
    "M_NONLEADING_ST": "TR_OBU_NLEnabled",
}


class TrainInputs:
    """The signals hold while the peer is off, as wires do."""

    def __init__(self) -> None:
        self.commands: list[str] = []
        """Still to be sent."""
        self._held: dict[str, str] = {}
        self._wires: dict[str, bool] = {}
        self._odometry = Odometry(0, 0, 0, 0)
        self._telegrams: deque[tuple[float, str]] = deque(maxlen=MAX_WAITING_TELEGRAMS)

    def repeat(self) -> None:
        """For a peer that has just started."""
        self._telegrams.clear()
        self.commands[:] = [f"{name}={value}" for name, value in self._held.items()]

    def isolate(self, isolated: bool) -> None:
        self._set("etcs::isolated", int(isolated))

    def fail(self, failed: bool) -> None:
        self._set("etcs::failed", int(failed))

    def read_status(self, status: Packet) -> None:
        """TIU-1-I-1"""
        wires = self._wires
        wires.update({wire: status[name] == 1 for name, wire in _SIGNALS.items() if status[name]})
        wires["TR_OBU_TrainSleep_Not"] = not wires.get("TR_OBU_TrainSleep")
        if status["M_CAB_ST"] in _CABS:
            wires["TR_OBU_CabStatusA"], wires["TR_OBU_CabStatusB"] = _CABS[status["M_CAB_ST"]]
        self._set("etcs::tr_obu", json.dumps(wires))
        if status["M_DIRECTIONCONTROLLER_ST"] in _CONTROLLERS:
            self._set("controller::direction", _CONTROLLERS[status["M_DIRECTIONCONTROLLER_ST"]])

    def measure(self, odometry: Odometry) -> None:
        self._odometry = odometry
        self._pass_balises()
        self._set("speed", f"{abs(odometry.velocity) * KMH_PER_MPS:.3f}")
        self._set("acceleration", f"{odometry.acceleration:.3f}")

    def read_balise(self, passage: Passage) -> None:
        bits = "".join(f"{byte:08b}" for byte in deshape(passage.telegram).user_data)
        self._telegrams.append((round(passage.position, 2), bits))
        self._pass_balises()

    def _pass_balises(self) -> None:
        """The peer places a telegram at its last distance, so each waits for the ODO-1 that covers it."""
        _, here, velocity, _ = self._odometry
        while self._telegrams and (here - self._telegrams[0][0]) * velocity >= 0:
            position, bits = self._telegrams.popleft()
            self._set("distance", f"{position:.2f}")
            self.commands.append(f"etcs::telegram={bits}")
        self._set("distance", f"{here:.2f}")

    def _set(self, name: str, value: object) -> None:
        if self._held.get(name) != str(value):
            self._held[name] = str(value)
            self.commands.append(f"{name}={value}")
