"""The STMs' connections to the on-board functions, and the version check that opens each (SUBSET-035 7.1)."""

from collections.abc import Callable

from nodes.evc.stm_side.situation import Occurrence, PacketExchanged
from nodes.fffis import MULTICAST_NID_STM, VERSION, Function, Nid, State, read_message, version_packet
from nodes.language import stm
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.node import Note, Output
from transports.safe_link.telegram import Reason
from transports.service import Channel, Close, Closed, Received, Send

_STATES = {int(state): state for state in State}


def is_compatible(version: Packet) -> bool:
    """7.1.2.2"""
    return bool(version["N_VERMAJOR"] == VERSION.major)


class Connections:
    def __init__(self, out: list[Output], occurrences: list[Occurrence]) -> None:
        self._out = out
        self._occurrences = occurrences
        # Several STMs may share a station, and so a channel (6.3.1.4).
        self._established: dict[tuple[int, int], Channel] = {}

    def stms(self, function: Function) -> list[int]:
        return [nid_stm for sap, nid_stm in self._established if sap == function]

    def has(self, function: Function, nid_stm: int) -> bool:
        return (function, nid_stm) in self._established

    def send(self, function: Function, nid_stm: int, *packets: Packet) -> bool:
        """Whether there was a connection to send on."""
        channel = self._established.get((function, nid_stm))
        if channel is None:
            return False
        self._out.append(Send(channel, stm.encode(stm.Message(nid_stm, packets))))
        self._occurrences += [PacketExchanged(nid_stm, packet) for packet in packets]
        return True

    def receive(
        self, event: Received, refuses: Callable[[int, State], bool]
    ) -> tuple[stm.Message, State] | Closed | None:
        """The message and the state it reports, if its connection is established, or now becomes so.

        A refusal closes the channel for every STM on it, and the caller is to treat it as any other closing.
        """
        try:
            message = read_message(event.data)
        except LanguageError as error:
            return self._ignore(event.channel, str(error))
        report = message.find(Nid.STATE_REPORT)
        if report is None or message.nid_stm == MULTICAST_NID_STM:
            return self._ignore(event.channel, "it does not report NID_STM and the state")  # 9.3.1.3, 9.3.1.4
        state = _STATES[report.values["NID_STMSTATE"]]
        key = event.channel.sap, message.nid_stm
        known = self._established.get(key)
        if known not in (None, event.channel):
            return self._ignore(event.channel, f"STM {message.nid_stm} is connected from another station")
        version = message.find(Nid.VERSION)
        if version is None:
            return (message, state) if known else self._ignore(event.channel, "the version comes first")
        if not is_compatible(version):
            return self._refuse(event, True, f"version {version['N_VERMAJOR']} is not supported")
        if event.channel.sap == Function.CONTROL and refuses(message.nid_stm, state):
            return self._refuse(event, False, "the STM is considered failed")
        self._established[key] = event.channel
        self.send(Function(event.channel.sap), message.nid_stm, version_packet(VERSION))
        return message, state

    def forget(self, channel: Channel) -> list[int]:
        """The STMs that were connected on it."""
        keys = [key for key, known in self._established.items() if known == channel]
        for key in keys:
            del self._established[key]
        return [nid_stm for _, nid_stm in keys]

    def close_all(self) -> None:
        self._out += [Close(channel) for channel in dict.fromkeys(self._established.values())]
        self._established.clear()

    def _refuse(self, event: Received, final: bool, why: str) -> Closed:
        self._out += [
            Close(event.channel, final, why),
            Note(f"station {event.channel.peer} refused: {why}", warning=True),
        ]
        return Closed(event.channel, event.at, final, by_peer=False, reason=Reason.APPLICATION)

    def _ignore(self, channel: Channel, why: str) -> tuple[stm.Message, State] | None:
        self._out.append(Note(f"message from station {channel.peer} ignored: {why}", warning=True))
        return None
