"""The stack of a bus port: FDL frames, the Safe Link Layer and the Safe Time Layer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

from transports import fdl
from transports.safe_link.connection import Delivered, LinkConnection
from transports.safe_link.multicast import MulticastReceiver, MulticastSender
from transports.safe_link.telegram import PREFIX, Command, Reason, Route
from transports.safe_time import multicast
from transports.safe_time.age import OWN_CONFIGURATION
from transports.safe_time.clock import SYNC, LocalClock, ReferenceClock, SynchronisationLost
from transports.safe_time.connection import TimeConnection
from transports.service import (
    EVERYONE,
    NEVER,
    Arrived,
    Channel,
    Close,
    Closed,
    Dropped,
    Isolated,
    LinkEvent,
    Open,
    Request,
    SafetyLevel,
    Send,
    StackOutput,
    Switch,
    Synchronised,
    Tick,
)

REFERENCE_TIME_SAP = 32  # SUBSET-035 6.5.1.5

_IDLE_TIMEOUT = 3.0
_OFFSET_RESOLUTION = 0.001


@dataclass(frozen=True)
class BusStation:
    """What a node is on the bus."""

    address: int
    level: SafetyLevel
    """The highest that it implements."""
    services: Mapping[tuple[int, int], SafetyLevel] = field(default_factory=dict)
    """Where it accepts connections, as (address, SAP), with the highest level of each."""
    subscriptions: tuple[int, ...] = ()
    """The SAPs whose multicast it takes."""
    keeps_reference_clock: bool = False


class BusStack:
    """Silent until it is switched on. A multicast channel needs no `Open`."""

    def __init__(self, station: BusStation, peers: frozenset[int], random: Random) -> None:
        self.deadline = NEVER
        self._station = station
        self._peers = peers
        self._random = random
        self._layers: _Layers | None = None

    def request(self, request: Request, now: float) -> Sequence[StackOutput]:
        if isinstance(request, Switch):
            self._layers = (
                _Layers(request.channel.port, self._station, self._random, now) if request.on else None
            )
            self.deadline = now if request.on else NEVER
            return []
        if self._layers is None:
            return []
        outputs = self._layers.request(request, now)
        self.deadline = self._layers.deadline
        return outputs

    def handle(self, event: LinkEvent | Tick, now: float) -> Sequence[StackOutput]:
        layers = self._layers
        if layers is None:
            return []
        try:
            outputs = self._receive(layers, event, now) if isinstance(event, Arrived) else layers.expire(now)
        except SynchronisationLost as cause:
            self._layers, self.deadline = None, NEVER
            return layers.isolate(str(cause), now)
        self.deadline = layers.deadline
        return outputs

    def _receive(self, layers: "_Layers", arrived: Arrived, now: float) -> list[StackOutput]:
        try:
            frame = fdl.decode(arrived.frame)
        except fdl.FrameError as error:
            return [Dropped("bad FDL frame", str(error))]
        if frame.sender not in self._peers:
            return [Dropped("unknown station", str(frame.sender))]
        if frame.dsap != frame.ssap:
            return [Dropped("DSAP differs from SSAP")]  # SUBSET-035 6.5.1.4
        if frame.receiver == EVERYONE:
            return layers.receive_multicast(frame, arrived.at)
        return layers.receive(frame, arrived.at, now)


class _Layers:
    """The clock and the connections of one power-up."""

    def __init__(self, port: str, station: BusStation, random: Random, now: float) -> None:
        self.deadline = now  # may be early: only `expire` moves it later
        self._port = port
        self._station = station
        self._random = random
        self._clock = ReferenceClock(now) if station.keeps_reference_clock else LocalClock()
        self._clock_sender = MulticastSender(station.address, REFERENCE_TIME_SAP)
        self._reported_offset = NEVER
        self._connections: dict[Channel, TimeConnection] = {}
        self._publishers: dict[Channel, multicast.Publisher] = {}
        self._receivers: dict[tuple[int, int], tuple[MulticastReceiver, multicast.Subscriber]] = {}

    def request(self, request: Open | Send | Close, now: float) -> list[StackOutput]:
        channel = request.channel
        if isinstance(request, Send) and channel.peer == EVERYONE:
            return self._publish(request, now)
        connection = self._connections.get(channel) or self._add_connection(channel)
        if isinstance(request, Send):
            return connection.send(request.data, now)
        if isinstance(request, Close):
            outputs = connection.close(request.final, Reason.APPLICATION, now, request.text)
            return [output for output in outputs if not isinstance(output, Closed)]
        outputs = connection.open(request.level, now)
        self.deadline = min(self.deadline, connection.deadline)
        return outputs

    def receive(self, frame: fdl.Frame, at: float, now: float) -> list[StackOutput]:
        channel = Channel(self._port, frame.sender, frame.dsap, frame.receiver)
        connection = self._connections.get(channel)
        if connection is None:
            if (frame.receiver, frame.dsap) not in self._station.services:
                return [Dropped("no such service", f"station {frame.receiver}, SAP {frame.dsap}")]
            connection = self._add_connection(channel)
        outputs = connection.receive(frame.data, at, now)
        self.deadline = min(self.deadline, connection.deadline)
        return outputs

    def receive_multicast(self, frame: fdl.Frame, at: float) -> list[StackOutput]:
        sender, sap = source = frame.sender, frame.dsap
        if source not in self._receivers:
            if sap != REFERENCE_TIME_SAP and sap not in self._station.subscriptions:
                return [Dropped("no such service", f"multicast SAP {sap}")]
            channel = Channel(self._port, sender, sap, EVERYONE)
            self._receivers[source] = (
                MulticastReceiver(sender, sap, self._station.level),
                multicast.Subscriber(channel),
            )
        receiver, subscriber = self._receivers[source]
        telegram = receiver.receive(frame.data)
        if not isinstance(telegram, Delivered):
            return [telegram] if telegram else []
        if sap == REFERENCE_TIME_SAP:
            return self._synchronise(telegram, at)
        return subscriber.receive(telegram, self._clock.offset, at)

    def expire(self, now: float) -> list[StackOutput]:
        outputs: list[StackOutput] = []
        clock = self._clock
        if now >= clock.deadline:
            if isinstance(clock, LocalClock):
                clock.expire(now)
            else:
                outputs += multicast.transmit(self._clock_sender, Command.SYNC, clock.next_message(now))
                outputs += self._report_offset()
        deadline = clock.deadline
        for publisher in self._publishers.values():
            if now >= publisher.deadline:
                outputs += publisher.announce(now)
            deadline = min(deadline, publisher.deadline)
        for connection in self._connections.values():
            if now >= (due := connection.deadline):
                outputs += connection.expire(now)
                due = connection.deadline
            deadline = min(deadline, due)
        self.deadline = deadline
        return outputs

    def isolate(self, cause: str, now: float) -> list[StackOutput]:
        """SUBSET-056 7.4.1.7.4.4"""
        outputs: list[StackOutput] = []
        for connection in self._connections.values():
            outputs += connection.close(True, Reason.SYNCHRONISATION_LOST, now, cause)
        return [*outputs, Isolated(Channel(self._port), f"synchronisation lost: {cause}")]

    def _add_connection(self, channel: Channel) -> TimeConnection:
        offered = self._station.services.get((channel.station, channel.sap))
        route = Route(channel.peer, channel.station, channel.sap)
        link = LinkConnection(route, offered, _IDLE_TIMEOUT, OWN_CONFIGURATION, self._random)
        connection = self._connections[channel] = TimeConnection(channel, link, self._clock)
        return connection

    def _publish(self, send: Send, now: float) -> list[StackOutput]:
        if self._clock.offset is None:
            return [Dropped("sent while not synchronised")]  # SUBSET-056 6.6.1.2.1
        outputs = []
        publisher = self._publishers.get(send.channel)
        if publisher is None:
            publisher = multicast.Publisher(send.channel, now)
            self._publishers[send.channel] = publisher
            outputs = publisher.announce(now)
            self.deadline = min(self.deadline, publisher.deadline)
        return outputs + publisher.send(send.data, self._clock.offset, now)

    def _synchronise(self, telegram: Delivered, at: float) -> list[StackOutput]:
        if not isinstance(self._clock, LocalClock):
            return [Dropped("second reference clock")]  # SUBSET-035 6.5.1.6
        if telegram.command != Command.SYNC or len(telegram.data) != SYNC.size:
            return [Dropped("malformed multicast")]
        prefix, number, previous_time = SYNC.unpack(telegram.data)
        if prefix != PREFIX:
            return [Dropped("malformed multicast")]
        self._clock.receive(number, previous_time, at)
        self.deadline = min(self.deadline, self._clock.deadline)
        return self._report_offset()

    def _report_offset(self) -> list[StackOutput]:
        offset = self._clock.offset
        if offset is None or abs(offset - self._reported_offset) < _OFFSET_RESOLUTION:
            return []
        self._reported_offset = offset
        return [Synchronised(Channel(self._port), offset)]
