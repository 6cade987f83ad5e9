"""The STM as a node: its bus port, and a power switch that takes SUBSET-094's SIM messages."""

from nodes.fffis import BUS
from nodes.language import lab
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.node import Input, Note, Output
from nodes.stm.application import Application
from nodes.stm.settings import StmSettings
from transports.service import NEVER, Channel, Received, Send, Switch, Tick

_ON, _OFF = 1, 2


class Stm:
    def __init__(self, settings: StmSettings) -> None:
        self._settings = settings
        self._out: list[Output] = []
        self._application: Application | None = None
        self._started = False

    @property
    def deadline(self) -> float:
        return self._application.deadline if self._application else NEVER

    def handle(self, event: Input, now: float) -> list[Output]:
        if not self._started:
            self._started = True
            self._switch(self._settings.powered, now)
        if isinstance(event, Tick) or event.channel.port == BUS:
            if self._application:
                self._application.handle(event, now)
        elif isinstance(event, Received):
            self._manage(event, now)
        outputs = self._out[:]
        self._out.clear()
        return outputs

    def _manage(self, event: Received, now: float) -> None:
        try:
            message = lab.decode(event.data)
        except LanguageError as error:
            self._out.append(Note(f"test message ignored: {error}", warning=True))
            return
        if message.nid == lab.SIM_2 and message["M_POWERUPEVC"] in (_ON, _OFF):
            self._switch(message["M_POWERUPEVC"] == _ON, now)
        elif message.nid == lab.SIM_3 and message["M_SYSTEMFAILURE"] == _ON and self._application:
            self._application.fail("told to by the laboratory")
        if message.nid in (lab.SIM_2, lab.SIM_3):
            values = {"T_TEST": message["T_TEST"], "NID_TEST_MESSAGE_ACK": message.nid}
            self._out.append(Send(event.channel, lab.encode(Packet(lab.SIM_4, values))))

    def _switch(self, on: bool, now: float) -> None:
        if on and self._application is None:
            self._application = Application(self._settings, self._out, now)
        elif not on and self._application is not None:
            self._application = None  # SUBSET-035 9.2.1.2, condition 15
            self._out.append(Switch(Channel(BUS), on=False))
