"""The bench as an RBC. It does the routine of a session by itself, and the steps decide all the rest."""

from collections.abc import Iterable, Mapping
from typing import Any

from emulator.bench import steps
from emulator.bench.kinds import RADIO, RADIO_VERSION
from emulator.bench.stage import Activity, Failure, Moment, Observation, Stage
from nodes.language import radio
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.language.radio import RadioMessage
from nodes.language.tables.etcs_messages import FIRST_FROM_TRAIN
from transports.service import Channel, Closed, Indication, Opened, Received, Switch

_PATIENCE = 60.0
_UNKNOWN_LRBG = 2**24 - 1
_NID_BG = 2**14
_STAMPS = 2**32 - 1  # the highest is "unknown"
_VALID = 1  # Q_STATUS

_TRAIN_DATA, _SHUNTING_REQUEST, _INITIATION, _TERMINATION, _SOM_REPORT, _ESTABLISHED = (
    129,
    130,
    155,
    156,
    157,
    159,
)
_ROUTINE: Mapping[int, RadioMessage] = {
    _INITIATION: RadioMessage(32, {"M_ACK": 0, "M_VERSION": RADIO_VERSION}),  # SUBSET-026 3.5.3.7
    _TERMINATION: RadioMessage(39, {"M_ACK": 0}),  # 3.5.5.2
    _TRAIN_DATA: RadioMessage(8, {"M_ACK": 0}),  # 3.18.3.4.1
    _SOM_REPORT: RadioMessage(41, {"M_ACK": 0}),  # 5.4.3.2 A23
}
_QUOTED = {8: _TRAIN_DATA, 27: _SHUNTING_REQUEST, 28: _SHUNTING_REQUEST}
"""The messages that quote the time stamp of the one that they answer."""


def by_number(packets: Iterable[Packet]) -> dict[str, Any]:
    """As patterns name them. One that comes again (SUBSET-026 8.4.1.4) makes a list."""
    found: dict[str, list[Mapping[str, Any]]] = {}
    for packet in packets:
        found.setdefault(str(packet.nid), []).append(packet.values)
    return {nid: each if len(each) > 1 else each[0] for nid, each in found.items()}


class PlayedRbc:
    def __init__(self, stage: Stage) -> None:
        self.device_is_on = False
        """A real one may still be calling from the run before, and is cut off by its reset."""
        self._stage = stage
        self._channel: Channel | None = None
        self._session = False
        self._lrbg = _UNKNOWN_LRBG
        self._stamps: dict[int, int] = {}
        """Of the train's latest message of each kind."""
        self._train_time = 0, 0.0
        """Its latest time stamp, and when that came."""
        self._last_stamp = -1
        self._messages = 0
        self._show(0.0)

    def switch(self, on: bool) -> None:
        self._stage.out.append(Switch(Channel(RADIO), on))
        self._channel = None
        self._show(self._stage.now)

    def handle(self, event: Indication) -> None:
        if isinstance(event, Received):
            self._receive(event)
        elif isinstance(event, Opened):
            self._channel = event.channel
            self._show(self._stage.now)
        elif isinstance(event, Closed) and event.channel == self._channel:
            self._channel = None
            self._show(event.at)
        elif isinstance(event, Closed) and self._calls_must_succeed():
            raise Failure(f"a call at {event.at:.3f} s set up no safe connection: {event.text}")

    def send(self, step: steps.Rbc) -> Activity:
        yield from self._stage.until(
            lambda: self._session and self._channel, _PATIENCE, "no session with the RBC was established"
        )
        return self._send(step.rbc)

    def _calls_must_succeed(self) -> bool:
        return self.device_is_on and all(fault.port != RADIO for fault in self._stage.faults)

    def _receive(self, event: Received) -> None:
        message = self._read(event)
        self._stamps[message.nid] = message["T_TRAIN"]
        self._train_time = message["T_TRAIN"], event.at
        self._messages += 1
        values = {**message.values, "urgent": event.urgent, "packets": by_number(message.packets)}
        if report := message.find(0) or message.find(1):
            self._lrbg = report["NID_LRBG"]
            values["lrbg"] = self._lrbg % _NID_BG
        self._stage.observe(Observation(event.at, RADIO, f"RTM-{message.nid}", values, self._messages))
        if message.nid == _INITIATION:
            self._lrbg, self._last_stamp = _UNKNOWN_LRBG, -1
        if message.nid in (_INITIATION, _ESTABLISHED, _TERMINATION):
            self._session = message.nid == _ESTABLISHED
            self._show(event.at)
        if message.nid == _SOM_REPORT:
            if message["Q_STATUS"] == _VALID:
                return
            self._lrbg = _UNKNOWN_LRBG  # 5.4.3.2 A24
        if message.nid in _ROUTINE and self._channel:
            self._send(_ROUTINE[message.nid])

    def _read(self, event: Received) -> RadioMessage:
        where = f"a radio message at {event.at:.3f} s"
        try:
            message = radio.decode(event.data, RADIO_VERSION)
        except LanguageError as error:
            raise Failure(f"{where} cannot be decoded: {error}") from None
        if message.nid < FIRST_FROM_TRAIN:
            raise Failure(f"{where} is number {message.nid}, which only the trackside sends")
        if message["NID_ENGINE"] != event.channel.peer:
            raise Failure(f"{where} has NID_ENGINE {message['NID_ENGINE']}, not {event.channel.peer}")
        return message

    def _send(self, message: RadioMessage) -> Moment:
        assert self._channel
        stamp, since = self._train_time  # 3.16.3.2.2, 3.16.3.3.2
        self._last_stamp = max(self._last_stamp + 1, stamp + int((self._stage.now - since) * 100))
        values = {"T_TRAIN": self._last_stamp % _STAMPS, "NID_LRBG": self._lrbg}
        if message.nid in _QUOTED and "T_TRAIN_2" not in message.values:
            if _QUOTED[message.nid] not in self._stamps:
                raise Failure(
                    f"no message {_QUOTED[message.nid]} has come for message {message.nid} to answer"
                )
            values["T_TRAIN_2"] = self._stamps[_QUOTED[message.nid]]
        whole = RadioMessage(message.nid, {**values, **message.values}, message.packets)
        return self._stage.send(self._channel, radio.encode(whole, RADIO_VERSION))

    def _show(self, at: float) -> None:
        state = {"connection": self._channel is not None, "session": self._session}
        self._stage.observe(Observation(at, RADIO, RADIO, state))
