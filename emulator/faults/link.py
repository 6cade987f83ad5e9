"""One port's link, with faults on what leaves and on what arrives."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from random import Random

from emulator.faults.fault import Fault
from emulator.faults.forgery import Forgery, Renumbering, flipping, forge_for
from emulator.hosts.plan import Carrier, Port
from emulator.trace.frames import Describer
from transports import faults, fdl
from transports.faults import Effect, Reordering, Shipment
from transports.links import Link
from transports.service import EVERYONE, NEVER, Arrived, Connected, Disconnected, LinkEvent

MAX_HELD_FRAMES = 2000
"""For each port. Beyond it, delayed frames are lost."""

_SAP_BYTE = 7  # of an FDL frame


@dataclass(eq=False)
class Active:
    """A fault that has been injected."""

    fault: Fault
    begins: float
    ends: float
    random: Random
    hits: int = 0
    hit_at: float = NEVER
    """When it hit its `count` of frames, or else its first."""
    effects: dict[object, Effect | Forgery] = field(default_factory=dict)

    def hit(self, now: float) -> None:
        self.hits += 1
        if self.hits == (self.fault.count or 1):
            self.hit_at = now

    def is_on(self, now: float) -> bool:
        return self.begins <= now < self.ends and self.hits != self.fault.count


@dataclass(frozen=True)
class Place:
    """Where a link is, and which of its frames are faulted at this end rather than at the other."""

    node: str
    name: str
    port: Port
    is_stream: bool
    here: Collection[str]
    """The nodes that run on this host."""
    has_clients_here: bool

    def other(self, peer: int) -> str | None:
        return self.port.peers[peer].node if peer in self.port.peers else None

    def owns(self, peer: int, outward: bool) -> bool:
        """A bus frame is faulted where it leaves, and any other at its client, if that end is here."""
        if self.port.carrier is Carrier.BUS:
            return outward or self.other(peer) not in self.here
        return not (self.port.listens and self.has_clients_here)


class FaultyLink:
    def __init__(
        self,
        link: Link,
        place: Place,
        faults: list[Active],
        clock: Callable[[], float],
        report: Callable[[Active, str, bytes], None],
    ) -> None:
        self._link = link
        self._place = place
        self._faults = faults
        self._clock = clock
        self._report = report
        self._describer = Describer()
        self._held: list[tuple[Shipment, int, bool]] = []
        self._in_pieces_until: dict[int, float] = {}
        self._renumberings: dict[tuple[int, bool], Renumbering] = {}
        self._up: list[int] = []
        self._events: list[LinkEvent] = []

    @property
    def deadline(self) -> float:
        return -NEVER if self._events else min((shipment.at for shipment, _, _ in self._held), default=NEVER)

    def send(self, peer: int, frame: bytes) -> float:
        now = self._clock()
        if not self._held and not self._renumberings and not any(self._on(now)):
            return self._link.send(peer, frame)
        stations = {endpoint: station for station, endpoint in self._place.port.peers.items()}
        multicast = peer == EVERYONE and self._place.port.carrier is Carrier.BUS
        for each in stations.values() if multicast else (peer,):
            self._hold(each, frame, now, outward=True)
        self._events += self._release(now)
        return now

    def dial(self, peer: int) -> None:
        if self._cuts(peer, self._clock()):
            self._events.append(Disconnected(peer))
        else:
            self._link.dial(peer)

    def hang_up(self, peer: int) -> None:
        self._forget(peer)
        self._link.hang_up(peer)

    def hang_up_all(self) -> None:
        for peer in self._up:
            self.hang_up(peer)
        self._held.clear()
        self._events.clear()

    def receive(self, event: LinkEvent, now: float) -> list[LinkEvent]:
        """What of it reaches the stack now."""
        if isinstance(event, Connected):
            self._up.append(event.peer)
        elif isinstance(event, Disconnected):
            self._forget(event.peer)
        elif self._renumberings or any(self._on(now)):
            self._hold(event.peer, event.frame, now, outward=False)
            return self.expire(now)
        return [event, *self.expire(now)]

    def expire(self, now: float) -> list[LinkEvent]:
        for peer in [peer for peer in self._up if self._cuts(peer, now)]:
            self.hang_up(peer)
            self._events.append(Disconnected(peer))
        events, self._events = self._events + self._release(now), []
        return events

    def _forget(self, peer: int) -> None:
        self._up = [each for each in self._up if each != peer]
        self._held = [held for held in self._held if held[1] != peer]
        self._renumberings = {way: each for way, each in self._renumberings.items() if way[0] != peer}

    def _on(self, now: float) -> list[Active]:
        name = self._place.name
        return [each for each in self._faults if each.is_on(now) and each.fault.port in (None, name)]

    def _cuts(self, peer: int, now: float) -> bool:
        """A partition ends a stream's connections: TCP would not lose frames and carry on."""
        place, other = self._place, self._place.other(peer)
        if place.port.carrier is not Carrier.STREAM or not place.owns(peer, True):
            return False
        for active in self._on(now):
            fault = active.fault
            ours = fault.hits(place.node, other) or fault.hits(other, place.node)
            if fault.partition and fault.sap is None and ours:
                active.hit(now)
                return True
        return False

    def _hold(self, peer: int, frame: bytes, now: float, outward: bool) -> None:
        place = self._place
        sender = fdl.sender_of(frame) if place.port.carrier is Carrier.BUS and not outward else None
        station = peer if sender is None else sender
        ends = place.node, place.other(station)
        on = [each for each in self._on(now) if each.fault.hits(*(ends if outward else ends[::-1]))]
        sap = frame[_SAP_BYTE] if place.port.carrier is Carrier.BUS and len(frame) > _SAP_BYTE else None
        on = [each for each in on if each.fault.sap in (None, sap)]
        shipments = [Shipment(now, frame)]
        for active in on if place.owns(station, outward) else ():
            if active.fault.renumber:
                self._renumberings.setdefault((peer, outward), Renumbering(frame))
            if not active.fault.pieces:
                way = place.node, place.name, ends[1] or peer, outward
                shipments = [result for each in shipments for result in self._apply(active, way, each)]
        if outward and place.is_stream:
            shipments = self._in_pieces(peer, shipments, [each for each in on if each.fault.pieces])
        room = MAX_HELD_FRAMES - len(self._held)
        self._held += [(each, peer, outward) for each in shipments if each.at <= now or room > 0]

    def _apply(self, active: Active, way: object, shipment: Shipment) -> list[Shipment]:
        fault, language = active.fault, self._place.port.language
        effect = active.effects.get(way) or active.effects.setdefault(way, _effect(fault, language))
        if isinstance(effect, Reordering) and effect.release(shipment):
            active.hit(self._clock())
            return [shipment]
        if fault.only and not set(fault.only) & self._describer.describe(language, shipment.frame).names:
            return [shipment]
        if active.hits == fault.count or active.random.random() >= fault.share:
            return [shipment]
        frame = shipment.frame
        if not isinstance(effect, Forgery):
            result = effect.apply(shipment, active.random)
        elif not (result := effect.attempt(shipment, active.random)):
            return [shipment]
        if not isinstance(effect, Reordering):
            active.hit(self._clock())
        self._report(active, self._place.name, frame)
        return result

    def _in_pieces(self, peer: int, shipments: list[Shipment], cutting: list[Active]) -> list[Shipment]:
        """No frame may come between the pieces of another, even after the fault has ended."""
        result: list[Shipment] = []
        for shipment in shipments:
            busy_until = self._in_pieces_until.get(peer, -NEVER)
            if cutting and cutting[0].fault.pieces:
                cutting[0].hit(self._clock())
                self._report(cutting[0], self._place.name, shipment.frame)
                result += faults.pieces(shipment, cutting[0].fault.pieces, busy_until, cutting[0].random)
                self._in_pieces_until[peer] = result[-1].at
            else:
                shipment.at = max(shipment.at, busy_until)
                result.append(shipment)
        return result

    def _release(self, now: float) -> list[LinkEvent]:
        due = sorted((held for held in self._held if held[0].at <= now), key=lambda held: held[0].at)
        self._held = [held for held in self._held if held[0].at > now]
        for shipment, peer, outward in due:
            if renumbering := self._renumberings.get((peer, outward)):
                shipment.frame = renumbering.apply(shipment.frame)
            if outward:
                self._link.send(peer, shipment.frame)
        return [Arrived(peer, shipment.frame, now) for shipment, peer, outward in due if not outward]


def _effect(fault: Fault, language: str) -> Effect | Forgery:
    match fault.verb:
        case "delay" | "jitter":
            return faults.Delay(fault.delay or 0, fault.jitter or 0)
        case "duplicate" | "replay":
            return faults.Replay(fault.replay or 0)
        case "reorder":
            return Reordering()
        case "insert":
            return Forgery(forge_for(language, "insert"), fault.insert)
        case "masquerade":
            return Forgery(forge_for(language, str(fault.masquerade)))
        case "corrupt" if fault.byte is not None:
            return Forgery(flipping(language, fault.byte))
        case "corrupt":
            return faults.Corruption(language)
        case "bandwidth":
            return faults.BandwidthCap(fault.bandwidth or NEVER)
    return faults.Loss()
