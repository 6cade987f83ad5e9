"""The train and its driver as a node: a client of the on-board's ports, and the server of its position."""

from nodes.interfaces import dmi
from nodes.interfaces.maps import FormatError
from nodes.language import lab
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.line.detection import POSITION
from nodes.node import Input, Note, Output
from nodes.train.desk import BLANK, Desk
from nodes.train.driver import Driver
from nodes.train.motion import ODOMETRY_CYCLE
from nodes.train.settings import TrainSettings
from nodes.train.start import Briefing
from nodes.train.vehicle import Vehicle
from transports.service import Channel, Closed, Open, Opened, Received, Send, Tick

ON_BOARD_PORTS = {**dict.fromkeys(("power", "tiu1", "tiu2", "tiu4", "odometry"), "lab"), "dmi": "dmi"}
"""With the language of each. The on-board is peer 0."""

_POWER, _TIU1, _TIU2, _TIU4, _ODOMETRY, _DMI = _ON_BOARD = [Channel(port, 0) for port in ON_BOARD_PORTS]
_STANDSTILL_CYCLE = 10.0
_START_TEST, _POWER_UP = Packet(lab.SIM_1, {"M_STARTTEST": 1}), Packet(lab.SIM_2, {"M_POWERUPEVC": 1})


class Train:
    """It changes its acceleration only as it sends ODO-1, so that each holds until the next."""

    def __init__(self, settings: TrainSettings, briefing: Briefing) -> None:
        self._has_journey = bool(settings.journey)
        self._vehicle = Vehicle(settings)
        self._desk = Desk()
        self._driver = Driver(settings, briefing, self._desk, self._vehicle)
        self._out: list[Output] = [Open(channel) for channel in _ON_BOARD]
        self._status: object = None
        self._odometry_due = 0.0
        self._moving = False

    @property
    def deadline(self) -> float:
        return self._odometry_due if self._moving else min(self._odometry_due, self._driver.deadline)

    def handle(self, event: Input, now: float) -> list[Output]:
        match event:
            case Received():
                self._receive(event)
            case Opened(channel):
                self._greet(channel, now)
            case Closed(channel) if channel == _TIU2:
                self._vehicle.connect_brakes(False)
            case Closed(channel) if channel == _DMI:
                self._desk.display = BLANK
        if not self._moving or (isinstance(event, Tick) and now >= self._odometry_due):
            self._work(now)
        outputs, self._out = self._out, []
        return outputs

    def _receive(self, event: Received) -> None:
        try:
            if event.channel == _DMI:
                self._desk.display = dmi.decode_display(event.data)
            elif event.channel in (_TIU2, _TIU4):
                self._vehicle.obey(lab.decode(event.data))
        except (FormatError, LanguageError) as error:
            self._out.append(Note(f"a message on {event.channel.port} is ignored: {error}", warning=True))

    def _greet(self, channel: Channel, now: float) -> None:
        if channel == _POWER and self._has_journey:
            for message in _START_TEST, _POWER_UP:
                values = {"T_TEST": round(now * 100), **message.values}
                self._out.append(Send(channel, lab.encode(Packet(message.nid, values))))
        elif channel == _TIU1:
            self._status = None
        elif channel == _TIU2:
            self._vehicle.connect_brakes(True)
        elif channel.port in (_ODOMETRY.port, POSITION):
            self._out.append(Send(channel, self._vehicle.motion.at(now).encode()))

    def _work(self, now: float) -> None:
        vehicle, out = self._vehicle, self._out
        out += self._driver.act(now)
        out += [Send(_DMI, dmi.encode_action(action)) for action in self._desk.actions]
        self._desk.actions.clear()
        if vehicle.status != self._status:
            self._status = vehicle.status
            out.append(Send(_TIU1, vehicle.status_message()))
        vehicle.move(now)
        was_moving, self._moving = self._moving, not vehicle.motion.stands(now)
        if was_moving or self._moving or now >= self._odometry_due:
            odometry = vehicle.motion.at(now).encode()
            out += [Send(_ODOMETRY, odometry), Send(Channel(POSITION), odometry)]
            on_time = was_moving and now - self._odometry_due < ODOMETRY_CYCLE / 2
            cycle = ODOMETRY_CYCLE if self._moving else _STANDSTILL_CYCLE
            self._odometry_due = (self._odometry_due if on_time else now) + cycle
