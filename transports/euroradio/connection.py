"""One safe connection on one TCP connection: the state table of SUBSET-037 7.2.6, for either end."""

from enum import Enum, auto
from random import Random
from typing import NamedTuple

from transports.euroradio import ale, sapdu
from transports.euroradio.ale import HIGH_PRIORITY_VERSION, SEQUENCE_NUMBERS, Address, Packet, PacketType
from transports.euroradio.mac import CbcMac, session_key
from transports.euroradio.reasons import Cause, Reason, explain
from transports.euroradio.sapdu import DES_MAC, LAYOUTS, MAC_BYTES, RANDOM_BYTES, Direction, Kind
from transports.euroradio.station import EtcsType, RadioStation, may_answer, name
from transports.service import (
    Channel,
    Closed,
    Dropped,
    FramingError,
    HangUp,
    Opened,
    Received,
    Rejected,
    StackOutput,
    Transmit,
)

T_ESTAB = 40.0  # table 27


class State(Enum):
    """Table 19. WFRESP takes no time here; the first two are the adaptation layer's."""

    DIALLING = auto()
    ACCEPTED = auto()
    WFTC = auto()
    WFAU3 = auto()
    WFAR = auto()
    DATA = auto()
    IDLE = auto()


class _Awaited(NamedTuple):
    kind: Kind
    other_kind: Reason
    wrong_length: Reason


_AWAITED = {
    State.ACCEPTED: _Awaited(Kind.AU1, Reason.INVALID_AU1, Reason.LENGTH_AU1),
    State.WFTC: _Awaited(Kind.AU2, Reason.NOT_AU2, Reason.LENGTH_AU2),
    State.WFAU3: _Awaited(Kind.AU3, Reason.NOT_AU3, Reason.LENGTH_AU3),
    State.WFAR: _Awaited(Kind.AR, Reason.NOT_AR, Reason.LENGTH_AR),
    State.DATA: _Awaited(Kind.DT, Reason.FIELD, Reason.LENGTH_DT),
}
_AUTHENTICATION = (Kind.AU1, Kind.AU2, Kind.AU3, Kind.AR)
_STANDARD_PACKETS = (PacketType.CR, PacketType.CC, PacketType.DT, PacketType.DI)


class _Unacceptable(Exception):
    """One of the predicates of table 22 holds, and the connection ends."""

    def __init__(self, reason: Reason) -> None:
        self.reason = reason


class Connection:
    """An engine is the initiator, and `link` is then the identity that it calls."""

    def __init__(self, port: str, link: int, station: RadioStation, random: Random, now: float) -> None:
        initiator = station.type is EtcsType.ENGINE
        self.link = link
        self.state = State.DIALLING if initiator else State.ACCEPTED
        self.set_up_deadline = now + T_ESTAB
        self.channel = Channel(port, link) if initiator else None
        """None until a caller has said who it is."""
        self._port = port
        self._station = station
        self._address = Address(station.type, station.identity)
        self._direction = Direction.TO_RESPONDER if initiator else Direction.TO_INITIATOR
        self._peer_type = EtcsType.RBC if initiator else EtcsType.ENGINE
        self._peer = link
        self._called = link
        self._own_random = random.randbytes(RANDOM_BYTES)
        self._peer_random = b""
        self._mac: CbcMac | None = None
        self._version = HIGH_PRIORITY_VERSION
        self._next_sequence = 0
        self._last_accepted: int | None = None

    def call(self) -> list[StackOutput]:
        """The link has answered the dialling."""
        self.state = State.WFTC
        information = self._address.pack() + Address(EtcsType.RBC, self._called).pack() + bytes([ale.CLASS_D])
        au1 = sapdu.introduce(Kind.AU1, self._direction, self._address, self._own_random)
        return [self._transmit(PacketType.CR, information + au1)]

    def send(self, data: bytes, urgent: bool) -> list[StackOutput]:
        # SUBSET-026 3.10.1.1: an emergency message may also go as normal data.
        if urgent and self._version == HIGH_PRIORITY_VERSION and sapdu.fits(Kind.HP, len(data)):
            return [self._transmit(PacketType.HP, data)]
        if not sapdu.fits(Kind.DT, 1 + len(data) + MAC_BYTES):
            return [Dropped(Cause.LENGTH, f"a message of {len(data)} bytes cannot be sent")]
        return [self._transmit_signed(Kind.DT, data)]

    def receive(self, frame: bytes, at: float) -> list[StackOutput]:
        if self.state is State.DIALLING:
            return [Dropped(Cause.NO_CONNECTION)]
        try:
            packet = ale.decode(frame)
        except FramingError as error:  # SUBSET-098 6.7.1.1.3
            ended = self._end(Reason.NETWORK.code, str(error), at, by_peer=False)
            return [Dropped(Cause.BAD_PACKET, str(error)), HangUp(self.link), *ended]
        if not self._knows(packet.type):
            return [Dropped(Cause.PACKET_TYPE, str(packet.type))]
        if not self._is_new(packet.sequence):
            return [Dropped(Cause.REPEATED, f"sequence number {packet.sequence}")]
        if packet.type == PacketType.DI:
            return [HangUp(self.link), *self._on_di(packet, at)]
        try:
            outputs = self._on_sapdu(packet, at)
        except _Unacceptable as error:
            return [Dropped(error.reason.cause, error.reason.meaning), *self.abort(error.reason, at)]
        # The number is outside the MAC, so a discarded frame must not use it up.
        if not isinstance(outputs[0], Dropped):
            self._last_accepted = packet.sequence
        return outputs

    def release(self, reason: Reason) -> list[StackOutput]:
        """Tells the peer, and not the node."""
        state, self.state = self.state, State.IDLE
        if state is State.DIALLING:
            return [HangUp(self.link)]
        di = sapdu.header(Kind.DI, self._direction) + bytes([reason.code, reason.sub_code])
        # Table 25, note 1
        return [self._transmit(PacketType.DI, b"" if state is State.WFTC else di), HangUp(self.link)]

    def abort(self, reason: Reason, now: float, text: str = "") -> list[StackOutput]:
        return [*self.release(reason), *self._end(reason.code, text or str(reason), now, by_peer=False)]

    def lose(self, now: float) -> list[StackOutput]:
        """The transport connection has gone, or never came, with no DI SaPDU."""
        if self.state is State.DIALLING:
            text = "cannot be reached"
        elif self.state is not State.WFAU3:
            text = "the connection was lost"
        elif may_answer(self._called, self._station.identity):
            # An initiator that refuses AU2 does not say why.
            text = "hung up on AU2, most likely because its key (KMAC) is wrong or missing"
        else:
            text = f"hung up on AU2, having called {name(EtcsType.RBC, self._called)}"
        return self._end(Reason.NETWORK.code, text, now, by_peer=True)

    def _knows(self, packet_type: int) -> bool:
        if packet_type == PacketType.HP:
            return self._version == HIGH_PRIORITY_VERSION
        return packet_type in _STANDARD_PACKETS

    def _is_new(self, sequence: int) -> bool:
        """SUBSET-098 6.6.2.2.3 and 6.6.2.2.4 a"""
        last = self._last_accepted
        return last is None or 0 < (sequence - last) % SEQUENCE_NUMBERS < SEQUENCE_NUMBERS // 2

    def _on_di(self, packet: Packet, at: float) -> list[StackOutput]:
        if not packet.sapdu:
            return self.lose(at)
        if sapdu.kind_of(packet) is not Kind.DI or not sapdu.fits(Kind.DI, len(packet.sapdu)):
            text = "disconnected by the peer with a malformed DI"
            return [Dropped(Cause.FIELD, text), *self._end(Reason.UNKNOWN.code, text, at, by_peer=True)]
        _, code, sub_code = packet.sapdu
        return self._end(code, f"disconnected by the peer: {explain(code, sub_code)}", at, by_peer=True)

    def _on_sapdu(self, packet: Packet, at: float) -> list[StackOutput]:
        kind, awaited = sapdu.kind_of(packet), _AWAITED[self.state]
        if self.state is State.DATA and kind is Kind.HP:
            return self._on_hp(packet.sapdu, at)
        if self.state is State.DATA and kind in _AUTHENTICATION:
            raise _Unacceptable(Reason.REPLAY)
        if kind is not awaited.kind:
            raise _Unacceptable(awaited.other_kind)
        if not sapdu.fits(kind, len(packet.sapdu)):
            raise _Unacceptable(awaited.wrong_length)
        match kind:
            case Kind.AU1:
                return self._on_au1(packet)
            case Kind.AU2:
                return self._on_au2(packet)
            case Kind.AU3:
                return self._on_au3(packet.sapdu)
            case Kind.AR:
                return self._on_ar(packet.sapdu)
        return self._on_dt(packet.sapdu, at)

    def _on_au1(self, packet: Packet) -> list[StackOutput]:
        self._version = packet.version
        self._called = packet.called.identity
        au1 = sapdu.read_introduction(packet.sapdu)
        if au1.sender != packet.sender or au1.sender.type != self._peer_type:
            raise _Unacceptable(Reason.INVALID_AU1)
        self._peer, self._peer_random = au1.sender.identity, au1.random
        self.channel = Channel(self._port, self._peer)
        self._check_direction(packet.sapdu)
        self._derive_key(au1.safety_feature, self._own_random, au1.random)
        self.state = State.WFAU3
        au2 = sapdu.introduce(Kind.AU2, self._direction, self._address, self._own_random)
        mac = self._sign(au2 + au1.random + self._peer.to_bytes(3))  # 7.2.3.2.1.10
        return [self._transmit(PacketType.CC, self._address.pack() + au2 + mac)]

    def _on_au2(self, packet: Packet) -> list[StackOutput]:
        self._version = packet.version
        au2 = sapdu.read_introduction(packet.sapdu)
        expected = au2.sender.type == self._peer_type and may_answer(self._called, au2.sender.identity)
        if au2.sender != packet.sender or not expected:
            raise _Unacceptable(Reason.RESPONDER)
        self._peer = au2.sender.identity
        self._derive_key(au2.safety_feature, au2.random, self._own_random)
        if not self._is_authentic(packet.sapdu, self._own_random + self._station.identity.to_bytes(3)):
            raise _Unacceptable(Reason.MAC_AU2)
        self.state = State.WFAR
        return [self._transmit_signed(Kind.AU3, implied=self._own_random + au2.random)]  # 7.2.3.2.1.11

    def _on_au3(self, data: bytes) -> list[StackOutput]:
        if not self._is_authentic(data, self._peer_random + self._own_random):
            raise _Unacceptable(Reason.MAC_AU3)
        return [self._transmit_signed(Kind.AR), self._open()]

    def _on_ar(self, data: bytes) -> list[StackOutput]:
        if not self._is_authentic(data):
            raise _Unacceptable(Reason.MAC_AR)
        return [self._open()]

    def _on_dt(self, data: bytes, at: float) -> list[StackOutput]:
        assert self.channel
        if not self._is_authentic(data):  # Pre5: a report, and the connection stays
            return [
                Dropped(Cause.MAC, f"DT from {name(self._peer_type, self._peer)}"),
                Rejected(self.channel),
            ]
        return [Received(self.channel, data[1:-MAC_BYTES], at)]

    def _on_hp(self, data: bytes, at: float) -> list[StackOutput]:
        if not sapdu.fits(Kind.HP, len(data)):
            return [Dropped(Cause.LENGTH, f"HP of {len(data)} bytes")]
        assert self.channel
        return [Received(self.channel, data, at, urgent=True)]

    def _open(self) -> Opened:
        self.state = State.DATA
        assert self.channel
        return Opened(self.channel)

    def _end(self, code: int, text: str, at: float, by_peer: bool) -> list[StackOutput]:
        self.state = State.IDLE
        if self.channel is None:
            return []
        text = f"{name(self._peer_type, self._peer)}: {text}"
        return [Closed(self.channel, at, by_peer=by_peer, reason=code, text=text)]

    def _derive_key(self, safety_feature: int, responder_random: bytes, initiator_random: bytes) -> None:
        if safety_feature != DES_MAC:
            raise _Unacceptable(Reason.SAFETY_FEATURE)
        kmac = self._station.key_for(self._peer)
        if kmac is not None:
            self._mac = CbcMac(session_key(kmac, responder_random, initiator_random))
        elif self._peer not in self._station.unchecked:
            raise _Unacceptable(Reason.NO_KEY)

    def _is_authentic(self, data: bytes, implied: bytes = b"") -> bool:
        """`implied` is under the MAC and not in the SaPDU. The direction flag comes second (7.3.3.5.6)."""
        if self._peer not in self._station.unchecked:
            message, mac = data[:-MAC_BYTES] + implied, data[-MAC_BYTES:]
            if self._mac is None or self._mac.sign(self._station.identity, message) != mac:
                return False
        self._check_direction(data)
        return True

    def _check_direction(self, data: bytes) -> None:
        if sapdu.direction_of(data) is self._direction:
            raise _Unacceptable(Reason.DIRECTION_1 if self._direction else Reason.DIRECTION_0)

    def _sign(self, message: bytes) -> bytes:
        return self._mac.sign(self._peer, message) if self._mac else bytes(MAC_BYTES)

    def _transmit_signed(self, kind: Kind, data: bytes = b"", implied: bytes = b"") -> Transmit:
        message = sapdu.header(kind, self._direction) + data
        return self._transmit(LAYOUTS[kind].carrier, message + self._sign(message + implied))

    def _transmit(self, packet_type: PacketType, data: bytes) -> Transmit:
        sequence = self._next_sequence
        self._next_sequence = (sequence + 1) % SEQUENCE_NUMBERS  # SUBSET-098 6.5.3.3.2
        return Transmit(self.link, ale.encode(self._version, sequence, packet_type, data))
