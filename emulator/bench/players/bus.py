"""What the bench observes on the bus, whichever end it plays, and the rules that hold in every case."""

from contextlib import suppress
from typing import Any

from emulator.bench.case_fault import BENCH, DEVICE
from emulator.bench.kinds import DISCONNECTION
from emulator.bench.players.packet_rules import broken_rule
from emulator.bench.stage import Failure, Moment, Observation, Stage
from emulator.bench.steps import lane_of
from emulator.delays.conversation import Conversation, HungUp, Party, Said
from nodes.fffis import DMI_CHANNELS, MULTICAST_NID_STM, Function, Nid, State, read_message
from nodes.language import stm
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from transports.service import Channel, Close, Closed, Received


class BusView:
    def __init__(self, stage: Stage, dut: Party, nid_stm: int, number: int = 1) -> None:
        """`number` tells the played STMs apart."""
        self.number = number
        self.talk = Conversation("")
        self.active_dmi: Function | None = None
        self.demanding: list[Observation] = []
        """What fails the case unless a step expects it: a state order, or the loss of STM Control."""
        self._stage = stage
        self._dut = dut
        self._bench = Party.STM if dut is Party.EVC else Party.EVC
        self._nid_stm = nid_stm
        self._messages = 0

    def via(self, sap: int) -> str:
        if sap in DMI_CHANNELS.values():
            return "dmi" if sap == self.active_dmi else "other_dmi"
        return Function(sap).name.lower()

    def function(self, via: str) -> Function:
        if via == "dmi" and self.active_dmi is not None:
            return self.active_dmi
        if via.upper() not in Function.__members__:
            raise Failure(f"no DMI channel is known as {via}: STM-31 has not named one")
        return Function[via.upper()]

    def established(self) -> set[str]:
        return {self.via(sap) for sap in self.talk.established}

    def send(self, channel: Channel, packets: tuple[Packet, ...]) -> Moment:
        data = stm.encode(stm.Message(self._nid_stm, packets))
        with suppress(LanguageError):  # a bad message, sent on purpose, changes nothing
            self._follow(self._bench, channel.sap, read_message(data).packets)
        return self._stage.send(channel, data)

    def close(self, channel: Channel, final: bool) -> None:
        self._stage.out.append(Close(channel, final))
        self.talk.follow(HungUp(self._bench, channel.sap))

    def receive(self, event: Received) -> stm.Message:
        sap = event.channel.sap
        message = self._read(event)
        self._follow(self._dut, sap, message.packets)
        self._messages += 1
        for packet in message.packets:
            if packet.nid in stm.PACKETS:
                self._observe(
                    event.at, sap, f"STM-{packet.nid}", packet.values, packet.nid == Nid.STATE_ORDER
                )
        return message

    def closed(self, event: Closed) -> None:
        sap = event.channel.sap
        self.talk.follow(HungUp(self._dut, sap))
        demanding = sap == Function.CONTROL and self.talk.state != State.FA
        if event.by_peer:
            self._messages += 1
            self._observe(
                event.at, sap, DISCONNECTION, {"final": event.final, "reason": event.reason}, demanding
            )
        elif demanding and not self._is_impaired():
            raise Failure(
                f"the safety layers gave up the STM Control connection, with reason {event.reason:02X}h"
            )

    def _is_impaired(self) -> bool:
        """Whether a fault may have made the bench's own safety layers give up."""
        return any(
            fault.sender != BENCH and fault.receiver != DEVICE and not fault.restart
            for fault in self._stage.faults
        )

    def _read(self, event: Received) -> stm.Message:
        where = f"on {self.via(event.channel.sap)} at {event.at:.3f} s"
        try:
            message = read_message(event.data)
        except LanguageError as error:
            raise Failure(f"a message {where} cannot be decoded: {error}") from None
        multicast = event.channel.sap == Function.ODOMETER
        wanted = MULTICAST_NID_STM if multicast else self._nid_stm
        if message.nid_stm != wanted:  # SUBSET-058 6.1.4.7
            raise Failure(f"a message {where} has NID_STM {message.nid_stm}, not {wanted}")
        if problem := broken_rule(message, self._dut, event.channel.sap):
            raise Failure(f"a message {where} has {problem}")
        only_odometry = multicast and not message.find(Nid.ODOMETER_PARAMETERS)  # STM-8 has no spare value
        for field in () if only_odometry else stm.fields(event.data):
            if field.meaning == "spare":  # SUBSET-058 6.1.2.13
                raise Failure(f"a message {where} has the spare value {field.value} in {field.name}")
        return message

    def _follow(self, by: Party, sap: int, packets: tuple[Packet, ...]) -> None:
        for packet in packets if sap != Function.ODOMETER else ():
            self.talk.follow(Said(by, sap, packet))
            if packet.nid == Nid.DMI_CHANNEL:
                self.active_dmi = DMI_CHANNELS.get(packet["NID_DMICHANNEL"])

    def _observe(self, at: float, sap: int, name: str, values: Any, demanding: bool) -> None:
        observation = Observation(at, lane_of(self.via(sap), self.number), name, values, self._messages)
        self._stage.observe(observation)
        if demanding:
            self.demanding.append(observation)
