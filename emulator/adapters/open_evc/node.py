"""The adapter as a node. It has an on-board's ports, and decides nothing that an on-board decides."""

import base64
from collections.abc import Sequence
from typing import Any

import msgpack

from emulator.adapters.open_evc import buses
from emulator.adapters.open_evc.buses import SCREEN, SIMULATOR, Presence
from emulator.adapters.open_evc.desk import Desk
from emulator.adapters.open_evc.screen import LEVELS, MODES
from emulator.adapters.open_evc.train import TrainInputs
from nodes.fffis import BUS, MULTICAST_NID_STM
from nodes.interfaces import balise, dmi
from nodes.language import lab
from nodes.language.errors import LanguageError
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet
from nodes.node import Input, Note, Output
from nodes.terms import Level, Mode
from transports.service import NEVER, Channel, Close, Closed, Open, Opened, Received, Send, Switch, Tick

SUPPLY = Channel("supply")
"""No port: whoever hosts the node starts and stops the peer when this is switched."""

_SIMULATOR, _SCREEN = Channel(SIMULATOR.port, 0), Channel(SCREEN.port, 0)
_COMMANDS = {
    "tiu2": (
        lab.TIU_2_O_1,
        {"M_SERVICEBRAKE_CM": "etcs::fullbrake", "M_EMERGENCYBRAKE_CM": "etcs::emergency"},
    ),
    "tiu4": (lab.TIU_4_O_1, {"M_TRACTIONCUTOFF_CM": "etcs::tractioncutoff"}),
}
_NOT_AVAILABLE = {
    lab.TIU_4_O_1: dict.fromkeys(("M_PANTOGRAPH_CM", "M_AIRTIGHTNESS_CM", "M_MAINPOWERSWITCH_CM"), 0)
}
_APPLIED = {"true": 1, "false": 2}
_MEANINGS: dict[str, dict[str, Any]] = {
    "etcs::mode": {str(number): mode for number, mode in enumerate(MODES)},
    "etcs::level": {str(number): level or Level.L0 for number, level in enumerate(LEVELS)},
    **{name: _APPLIED for _, names in _COMMANDS.values() for name in names.values()},
}
_TO_AN_STM = "noretain(stm::command_etcs="
_BLANK = {
    name: value for name, value in dmi.Display(Mode.NP, Level.L0)._asdict().items() if value != "unknown"
}
"""A status that the peer does not tell is left out, so that no case can take it for the peer's word."""


class Adapter:
    def __init__(self, powered: bool) -> None:
        self.deadline = NEVER
        self._out: list[Output] = []
        self._powered = self._running = False
        self._train = TrainInputs()
        self._desk = Desk(self._out)
        self._outputs: dict[str, Any] = {}
        self._told: dict[str, bytes] = {}
        self._clients: list[Channel] = []
        self._connections: list[Channel] = []
        self._stms: dict[int, Channel] = {}
        self._switch(powered)

    def handle(self, event: Input, now: float) -> Sequence[Output]:
        try:
            if isinstance(event, Received):
                self._receive(event, now)
            elif isinstance(event, Opened):
                self._greet(event.channel)
            elif isinstance(event, Closed):
                self._lose(event.channel)
        except (ValueError, LanguageError) as error:
            assert not isinstance(event, Tick)
            problem = " ".join(str(error).split())[:200]
            self._warn(f"a message on the {event.channel.port} port is ignored: {problem}")
        for channel, commands in (_SIMULATOR, self._train.commands), (_SCREEN, self._desk.commands):
            if commands and self._running:
                self._out.append(Send(channel, buses.write(commands)))
            commands.clear()
        self._tell()
        outputs = self._out.copy()
        self._out.clear()
        return outputs

    def _receive(self, event: Received, now: float) -> None:
        port, data = event.channel.port, event.data
        if port == SIMULATOR.port:
            self._hear_simulator(buses.read(data))
        elif port == SCREEN.port:
            said = buses.read(data)
            if isinstance(said, str):
                self._desk.hear(said, now)
            elif said:
                self._desk = Desk(self._out)
        elif port == BUS:
            if data:
                self._stms[data[0]] = event.channel
                self._train.commands.append(f"stm::command={base64.b64encode(data).decode()}")
        elif port == "dmi":
            action = dmi.decode_action(data)
            if action.action is dmi.Action.ISOLATE:
                self._train.isolate(True)
            else:
                self._desk.act(action, now)
        elif port == "balise":
            passage = balise.decode(data)
            if isinstance(passage, balise.Alarm):
                raise ValueError("the on-board has no input for a BTM alarm")
            self._train.read_balise(passage)
        else:
            self._hear_laboratory(event.channel, lab.decode(data), now)

    def _hear_simulator(self, said: Presence | str | None) -> None:
        if said is Presence.JOINED and self._powered and not self._running:
            self._running = True
            self._train.repeat()
            self._train.commands += [f"register({name})" for name in _MEANINGS]
            self._out.append(Switch(Channel(BUS), on=True))
        elif isinstance(said, str) and said.startswith(_TO_AN_STM):
            message = base64.b64decode(said.removeprefix(_TO_AN_STM).removesuffix(")"), validate=True)
            if not message:
                raise ValueError("an STM message is empty")
            for channel in self._connections:
                if message[0] == MULTICAST_NID_STM or self._stms.get(message[0]) == channel:
                    self._out.append(Send(channel, message))
        elif isinstance(said, str):
            name, _, value = said.partition("=")
            if name in _MEANINGS:
                if value not in _MEANINGS[name]:
                    raise ValueError(f"{name} has the unknown value {value}")
                self._outputs[name] = _MEANINGS[name][value]

    def _hear_laboratory(self, channel: Channel, message: Packet, now: float) -> None:
        if channel.port == "odometry" and (odometry := Odometry.of(message)):
            self._train.measure(odometry)
        elif channel.port == "tiu1" and message.nid == lab.TIU_1_I_1:
            self._train.read_status(message)
        elif channel.port == "power" and message.nid in lab.SIM_ORDERS:
            self._out.append(Send(channel, lab.acknowledgement(message, now)))
            switches = {
                "M_POWERUPEVC": self._switch,
                "M_SYSTEMFAILURE": self._train.fail,
                "M_ISOLATION_CM": self._train.isolate,
            }
            for name, switch in switches.items():
                if message.get(name):
                    switch(message[name] == 1)
        else:
            raise ValueError(f"this {lab.PACKETS[message.nid].name} is of no use there")

    def _switch(self, on: bool) -> None:
        if on == self._powered:
            return
        self._powered, self._running = on, False
        self._out.append(Switch(SUPPLY, on))
        if on:
            self._out += [Open(_SIMULATOR), Open(_SCREEN)]
            return
        self._out += [Close(_SIMULATOR), Close(_SCREEN), Switch(Channel(BUS), on=False)]
        self._desk = Desk(self._out)
        for remembered in self._outputs, self._connections, self._stms:
            remembered.clear()

    def _greet(self, channel: Channel) -> None:
        if channel in (_SIMULATOR, _SCREEN):
            self._out.append(Send(channel, (SIMULATOR if channel == _SIMULATOR else SCREEN).hello))
        elif channel.port == BUS:
            if channel not in self._connections:
                self._connections.append(channel)
        else:
            self._clients.append(channel)
            if channel.port in self._told:
                self._out.append(Send(channel, self._told[channel.port]))

    def _lose(self, channel: Channel) -> None:
        if channel in (_SIMULATOR, _SCREEN) and self._running:
            # Silence could pass for obedience, so every client is hung up on.
            self._warn("the on-board has ended by itself")
            self._switch(False)
            self._out += [Close(client) for client in self._clients]
            self._clients.clear()
        for channels in self._clients, self._connections:
            if channel in channels:
                channels.remove(channel)

    def _tell(self) -> None:
        """Whatever has changed."""
        outputs = self._outputs
        dark = {"mode": outputs.get("etcs::mode", Mode.NP), "level": outputs.get("etcs::level", Level.L0)}
        switches = {"enabled": [dmi.Action.ISOLATE] if self._running else []}
        told = {"dmi": msgpack.packb(_BLANK | dark | switches | self._desk.shown)}
        for port, (nid, names) in _COMMANDS.items():
            if all(name in outputs for name in names.values()):
                values = {variable: outputs[name] for variable, name in names.items()}
                told[port] = lab.encode(Packet(nid, _NOT_AVAILABLE.get(nid, {}) | values))
        self._out += [
            Send(Channel(port), data) for port, data in told.items() if data != self._told.get(port)
        ]
        self._told = told

    def _warn(self, text: str) -> None:
        self._out.append(Note(text, warning=True))
