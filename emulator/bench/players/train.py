"""The bench as the train and its track: the train interface, odometry and balises."""

from functools import lru_cache

from emulator.bench import steps
from emulator.bench.stage import Activity, Failure, Moment, Observation, Stage
from nodes.interfaces import balise
from nodes.language import lab
from nodes.language.errors import LanguageError
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet
from nodes.train.motion import KMH_PER_MPS, ODOMETRY_CYCLE, Motion
from transports.service import NEVER, Channel, Received, Send

ACCELERATION = 1.0
"""In m/s2, for braking too. The train does as the steps say, whatever the on-board commands."""
BALISE_SPACING = 3.0

_STANDSTILL_CYCLE = 1.0
_CABS = {"none": 1, "a": 2, "b": 3}
_DIRECTIONS = {"neutral": 1, "forward": 2, "backward": 3}
_INTEGER = 2
_ODOMETRY = Channel("odometry")

_encode = lru_cache(maxsize=4096)(Odometry.encode)  # most runs share a route to their starting conditions


class PlayedTrain:
    def __init__(self, stage: Stage, antenna: float) -> None:
        """`antenna` is how many metres it is behind the front end."""
        self.deadline = NEVER
        self._antenna = antenna
        self._groups: dict[int, float] = {}
        self._stage = stage
        self._inputs = steps.TrainInputs()
        self._motion = Motion()

    def tick(self) -> None:
        now = self._stage.now
        self._stage.out.append(Send(_ODOMETRY, _encode(self._motion.at(now))))
        self.deadline = now + (_STANDSTILL_CYCLE if self._motion.stands(now) else ODOMETRY_CYCLE)

    def receive(self, event: Received) -> None:
        port = event.channel.port
        try:
            message = lab.decode(event.data)
        except LanguageError as error:
            raise Failure(f"a message on {port} at {event.at:.3f} s cannot be decoded: {error}") from None
        if lab.TRAIN_OUTPUTS.get(message.nid) == port:
            self._stage.observe(Observation(event.at, port, lab.PACKETS[message.nid].name, message.values))

    def set_inputs(self, step: steps.Train) -> Moment:
        self._inputs = self._inputs.model_copy(update=step.train.model_dump(exclude_unset=True))
        return self._send_inputs()

    def connected(self, port: str) -> None:
        """Whatever was sent before is lost."""
        if port == "odometry":
            self.tick()
        elif port == "tiu1" and self._inputs.model_fields_set:
            self._send_inputs()

    def _send_inputs(self) -> Moment:
        inputs = self._inputs
        signals = {
            "M_SLEEPING_ST": inputs.sleeping,
            "M_PASSIVESHUNTING_ST": inputs.passive_shunting,
            "M_NONLEADING_ST": inputs.non_leading,
            "M_TRACTION_ST": inputs.traction,
        }
        values = {name: 1 if active else 2 for name, active in signals.items()} | {
            "M_CAB_ST": _CABS[inputs.cab],
            "M_DIRECTIONCONTROLLER_ST": _DIRECTIONS[inputs.direction],
            "M_TRAININTEGRITY_ST": _INTEGER,
        }
        return self._stage.send(Channel("tiu1"), lab.encode(Packet(lab.TIU_1_I_1, values)))

    def change_speed(self, step: steps.Speed) -> Activity:
        self._motion.approach(step.speed / KMH_PER_MPS, ACCELERATION, self._stage.now)
        self.tick()
        yield from self._stage.sleep_until(self._motion.steady_at)
        self.tick()
        return None

    def travel(self, step: steps.Travel) -> Activity:
        if step.past is None:
            return (yield from self._run(step.travel))
        if step.past not in self._groups:
            raise Failure(f"the train has not passed balise group {step.past}")
        lead = self._antenna if step.by == "front" else 0.0
        return (yield from self._run_to(self._groups[step.past] + step.travel - lead))

    def pass_balises(self, step: steps.Balises) -> Activity:
        group, sent = step.balises, None
        for number, telegram in enumerate(group.telegrams):
            if number:
                yield from self._run(BALISE_SPACING)
            time, position, _, _ = self._motion.at(self._stage.now)
            if group.reverse or not number:  # the location reference is the balise with N_PIG 0
                self._groups[group.nid_bg] = position
            sent = self._stage.send(
                Channel("balise"), balise.encode(balise.Passage(telegram, position, time))
            )
        return sent

    def _run(self, metres: float) -> Activity:
        _, position, velocity, _ = self._motion.at(self._stage.now)
        return (yield from self._run_to(position + (metres if velocity > 0 else -metres)))

    def _run_to(self, position: float) -> Activity:
        now = self._stage.now
        arrival = self._motion.time_at(position, now)
        if arrival == NEVER:
            stands = self._motion.stands(now)
            raise Failure(
                "the train stands: give it a `speed` first" if stands else "the train is past there"
            )
        yield from self._stage.sleep_until(arrival)
        self.tick()
        return None
