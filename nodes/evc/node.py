"""The on-board as a node: its ports."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from nodes.evc.balises.reception import receive_telegram
from nodes.evc.driver.actions import RefusedError, act
from nodes.evc.inputs import signal
from nodes.evc.onboard import DMI, Onboard
from nodes.evc.parts import Adaptor
from nodes.evc.radio import reception as radio
from nodes.evc.radio.session import RADIO
from nodes.evc.settings import EvcSettings
from nodes.evc.stm_side.situation import Cab
from nodes.fffis import BUS
from nodes.interfaces import balise, dmi
from nodes.interfaces.maps import FormatError
from nodes.language import lab
from nodes.language.errors import LanguageError
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet
from nodes.node import Environment, Input, Note, Output
from transports.service import NEVER, Indication, Opened, Received, Send, Tick

_TAKEN = {"power": lab.SIM_ORDERS, "tiu1": (lab.TIU_1_I_1,), "odometry": (lab.ODO_1,)}
_DECODERS: Mapping[str, Callable[[bytes], dmi.DriverAction | balise.Passage | balise.Alarm | Packet]] = {
    DMI.port: dmi.decode_action,
    "balise": balise.decode,
}


class Evc:
    def __init__(self, settings: EvcSettings, environment: Environment) -> None:
        self.deadline = 0.0
        self._adaptor = Adaptor(settings, environment.epoch)
        self._adaptor.clock.deadline = 0.0
        self._onboard = Onboard(self._adaptor)

    def handle(self, event: Input, now: float) -> Sequence[Output]:
        adaptor, onboard = self._adaptor, self._onboard
        adaptor.clock.now = now
        side = onboard.parts.stm.side
        if side and not isinstance(event, Tick) and event.channel.port == BUS:
            side.handle(event, now)
            # What follows from it here is left to a tick, so that an order to the STM leaves first.
            self.deadline = now if onboard.has_news_from_stms else min(self.deadline, side.deadline)
        else:
            self._catch_up(now)
            if not isinstance(event, Tick):
                self._take(event)
            while onboard.has_news_from_stms:
                onboard.hear_stms()
            side = onboard.parts.stm.side
            self.deadline = min(
                adaptor.clock.deadline, onboard.recorder.deadline, side.deadline if side else NEVER
            )
        outputs = adaptor.out.copy()
        adaptor.out.clear()
        return outputs

    def _catch_up(self, now: float) -> None:
        onboard = self._onboard
        side = onboard.parts.stm.side
        if side and now >= side.deadline:
            side.expire(now)
        if onboard.has_news_from_stms:
            onboard.hear_stms()
        if now >= self._adaptor.clock.deadline:
            onboard.evaluate()
        if now >= onboard.recorder.deadline:
            onboard.recorder.tick()

    def _take(self, event: Indication) -> None:
        onboard, port = self._onboard, event.channel.port
        if port == RADIO:
            if onboard.parts.working:
                radio.handle(onboard.parts, event)
                onboard.evaluate()
        elif isinstance(event, Opened):
            onboard.greet(event.channel)
        elif isinstance(event, Received) and port != BUS:
            self._receive(event)

    def _receive(self, event: Received) -> None:
        port = event.channel.port
        try:
            message = _DECODERS.get(port, lab.decode)(event.data)
        except (FormatError, LanguageError) as error:
            self._warn(f"a message on the {port} port is malformed: {error}")
            return
        if isinstance(message, dmi.DriverAction):
            self._hear_driver(message)
        elif not isinstance(message, Packet):
            self._read_balise(message)
        elif message.nid not in _TAKEN.get(port, ()):
            self._warn(f"{lab.PACKETS[message.nid].name} is not taken on the {port} port")
        elif message.nid == lab.ODO_1:
            self._measure(message)
        elif message.nid == lab.TIU_1_I_1:
            self._read_train_status(message)
        else:
            self._simulate(event, message)

    def _hear_driver(self, action: dmi.DriverAction) -> None:
        try:
            act(self._onboard.parts, action)
        except RefusedError as refusal:
            self._warn(f"the driver's {action.action} is refused: {refusal}")
        else:
            self._onboard.evaluate()

    def _read_balise(self, message: balise.Passage | balise.Alarm) -> None:
        if isinstance(message, balise.Alarm):
            self._adaptor.inputs.btm_alarm = message.alarm
        elif self._onboard.parts.working:
            receive_telegram(self._onboard.parts, message)
        self._onboard.evaluate()

    def _measure(self, message: Packet) -> None:
        odometry = Odometry.of(message)
        if odometry is None:
            self._warn("an ODO-1 without a known distance and speed is ignored")
            return
        odometer = self._adaptor.odometer
        before = odometer.distance, odometer.velocity
        if odometer.measure(
            odometry.position, odometry.velocity, odometry.acceleration, self._adaptor.clock.now
        ):
            self._onboard.evaluate()
        elif before != (odometer.distance, odometer.velocity):
            self._onboard.follow_movement()

    def _read_train_status(self, message: Packet) -> None:
        inputs = self._adaptor.inputs
        before = replace(inputs)
        if inputs.changes_ends(message):
            inputs.cab = Cab.NONE
            self._onboard.evaluate()
        inputs.read_status(message)
        if inputs.train_integer is False and before.train_integer is not False:  # SUBSET-026 3.6.5.1.4 d
            self._onboard.parts.reports.due = True
        if inputs != before:
            self._onboard.evaluate()

    def _simulate(self, event: Received, message: Packet) -> None:
        inputs = self._adaptor.inputs
        self._adaptor.out.append(Send(event.channel, lab.acknowledgement(message, self._adaptor.clock.now)))
        inputs.powered = signal(message.get("M_POWERUPEVC", 0), inputs.powered)
        inputs.fault = signal(message.get("M_SYSTEMFAILURE", 0), inputs.fault)
        inputs.isolated = signal(message.get("M_ISOLATION_CM", 0), inputs.isolated)
        self._onboard.evaluate()

    def _warn(self, text: str) -> None:
        self._adaptor.out.append(Note(text, warning=True))
