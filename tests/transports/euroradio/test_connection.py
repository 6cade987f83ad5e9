"""One stack against a scripted peer: the state table and the reasons of SUBSET-037."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.transports.euroradio.ends import ENGINE, ENGINE_ID, RBC, RBC_ID, TO_ENGINE, TO_RBC, Scripted, only
from transports.euroradio import Cause, Kind, ale, describe
from transports.euroradio.reasons import Reason
from transports.service import (
    NEVER,
    Arrived,
    Closed,
    Dropped,
    HangUp,
    Opened,
    Received,
    Rejected,
    Send,
    Tick,
    Transmit,
)

either_end = pytest.mark.parametrize(("station", "dt"), [(RBC, b"\x0a"), (ENGINE, b"\x0b")])


def test_an_rbc_answers_with_the_bytes_that_the_standard_gives():
    peer = Scripted(RBC)
    [au2] = peer.au1()
    text2 = b"\x25" + RBC_ID.to_bytes(3) + b"\x01"
    engine = ENGINE_ID.to_bytes(3)
    mac = peer.mac.compute(b"\0\x1b" + engine + text2 + peer.ra + peer.rb + engine)
    assert au2.frame[10:] == b"\x01" + RBC_ID.to_bytes(3) + text2 + peer.ra + mac
    ar, opened = peer.au3()
    assert ar.frame[10:] == b"\x13" + peer.mac.compute(b"\0\x04" + engine + b"\x13")
    assert opened == Opened(TO_ENGINE)
    [dt] = peer.stack.request(Send(TO_ENGINE, b"MA"), 1.0)
    assert dt.frame[10:] == b"\x0bMA" + peer.mac.compute(b"\0\x06" + engine + b"\x0bMA")
    assert {each.frame[2] for each in (au2, ar, dt)} == {1}, "the caller's ALE version"


def test_an_engine_answers_with_the_bytes_that_the_standard_gives():
    peer = Scripted(ENGINE)
    [au3] = peer.au2()
    mac = peer.mac.compute(b"\0\x14" + RBC_ID.to_bytes(3) + b"\x06" + peer.rb + peer.ra)
    assert au3.frame[10:] == b"\x06" + mac
    assert peer.dt(b"\x13") == [Opened(TO_RBC)]
    assert peer.stack.deadline == NEVER


# The stack, the steps of the set-up that go well, the fault, reason and sub-reason.
FAULTS = [
    (RBC, 0, lambda peer: peer.au1(feature=2), (3, 29)),
    (RBC, 0, lambda peer: peer.au1(header=0x43), (6, 2)),
    (RBC, 0, lambda peer: peer.au1(header=0x22), (8, 5)),
    (RBC, 0, lambda peer: peer.au1(calling=1), (8, 5)),
    (RBC, 0, lambda peer: peer.packet(3, b"\x0aearly" + bytes(8)), (8, 5)),
    (RBC, 0, lambda peer: peer.au1(extra=b"\0"), (10, 1)),
    (RBC, 1, lambda peer: peer.packet(3, b"\x06" + bytes(8)), (4, 3)),
    (RBC, 1, lambda peer: peer.au3(header=0x07), (6, 2)),
    (RBC, 1, lambda peer: peer.stack.handle(Tick(), 40.0), (7, 3)),
    (RBC, 1, lambda peer: peer.dt(b"\x0aearly"), (9, 2)),
    (RBC, 1, lambda peer: peer.dt(b"\x06\0"), (10, 3)),
    (RBC, 2, lambda peer: peer.au1(), (5, 1)),
    (RBC, 2, lambda peer: peer.au3(), (5, 1)),
    (RBC, 2, lambda peer: peer.dt(b"\x0bdata"), (6, 2)),
    (RBC, 2, lambda peer: peer.dt(b"\x1edata"), (8, 1)),
    (RBC, 2, lambda peer: peer.packet(3, b""), (8, 1)),
    (RBC, 2, lambda peer: peer.dt(b"\x0a"), (10, 5)),
    (RBC, 2, lambda peer: peer.dt(b"\x0a" + bytes(1024)), (10, 5)),
    (ENGINE, 0, lambda peer: peer.au2(feature=0), (3, 29)),
    (ENGINE, 0, lambda peer: peer.au2(header=0x24), (6, 1)),
    (ENGINE, 0, lambda peer: peer.stack.handle(Tick(), 40.0), (7, 3)),
    (ENGINE, 0, lambda peer: peer.au2(identity=RBC_ID + 1), (8, 4)),
    (ENGINE, 0, lambda peer: peer.au2(header=0x45), (8, 4)),
    (ENGINE, 0, lambda peer: peer.dt(b"\x13"), (9, 1)),
    (ENGINE, 0, lambda peer: peer.au2(extra=b"\0"), (10, 2)),
    (ENGINE, 1, lambda peer: peer.packet(3, b"\x13" + bytes(8)), (4, 4)),
    (ENGINE, 1, lambda peer: peer.dt(b"\x12"), (6, 1)),
    (ENGINE, 1, lambda peer: peer.stack.handle(Tick(), 40.0), (7, 3)),
    (ENGINE, 1, lambda peer: peer.dt(b"\x0bearly"), (9, 3)),
    (ENGINE, 1, lambda peer: peer.dt(b"\x13\0"), (10, 8)),
    (ENGINE, 2, lambda peer: peer.au2(), (5, 1)),
    (ENGINE, 2, lambda peer: peer.dt(b"\x13"), (5, 1)),
    (ENGINE, 2, lambda peer: peer.dt(b"\x0adata"), (6, 1)),
]


@pytest.mark.parametrize(("station", "steps", "fault", "codes"), FAULTS)
def test_a_fault_ends_the_connection_with_its_reason(station, steps, fault, codes):
    peer = Scripted(station).advance(steps)
    outputs = fault(peer)
    sent, hang_up = only(outputs, Transmit | HangUp)
    di = describe(sent.frame)
    assert (di.kind, hang_up) == (Kind.DI, HangUp(peer.link))
    awaits_au2 = station is ENGINE and steps == 0  # table 25, note 1
    assert (di.reason, di.sub_reason) == ((None, None) if awaits_au2 else codes)
    nameless = codes in ((8, 5), (10, 1))
    told = [(each.reason, each.by_peer, each.text.split("(")[-1]) for each in only(outputs, Closed)]
    assert told == ([] if nameless else [(codes[0], False, "reason {}, sub-reason {})".format(*codes))])
    assert len(only(outputs, Dropped)) == (0 if codes == (7, 3) else 1)
    assert not only(outputs, Opened | Received)
    assert peer.stack.deadline == NEVER
    assert peer.packet(3, b"late") == [Dropped(Cause.NO_CONNECTION)]


@pytest.mark.parametrize(
    ("code", "sub_code", "words"),
    [(each.code, each.sub_code, each.meaning) for each in Reason]
    + [(0, 200, "normal release"), (200, 1, "unknown reason")],
)
def test_the_peers_reason_reaches_the_node_in_words(code, sub_code, words):
    peer = Scripted(ENGINE).advance(2)
    hang_up, closed = peer.packet(4, bytes([0x11, code, sub_code]))
    assert (hang_up, closed.channel, closed.reason, closed.by_peer) == (HangUp(RBC_ID), TO_RBC, code, True)
    assert f"{words} (reason {code}, sub-reason {sub_code})" in closed.text


def test_a_malformed_di_still_ends_the_connection():
    hang_up, dropped, closed = Scripted(ENGINE).advance(2).packet(4, b"\x11\0")
    assert (hang_up, dropped.cause, closed.reason) == (HangUp(RBC_ID), Cause.FIELD, 127)


@either_end
def test_a_wrong_mac_on_data_is_reported_and_the_connection_stays(station, dt):
    peer = Scripted(station).advance(2)
    peer.sequence += 1000
    dropped, report = peer.packet(3, dt + b"forged" + bytes(8))
    assert (dropped.cause, type(report)) == (Cause.MAC, Rejected)
    peer.sequence -= 1000
    assert [each.data for each in peer.dt(dt + b"true")] == [b"true"]


@either_end
def test_a_packet_of_an_unknown_type_is_discarded(station, dt):
    peer = Scripted(station).advance(2)
    assert peer.packet(255, b"") == [Dropped(Cause.PACKET_TYPE, "255")]
    assert only(peer.dt(dt + b"next"), Received)


def test_a_standard_peer_cannot_get_round_the_mac_with_high_priority_data():
    assert Scripted(ENGINE).advance(2).packet(0x80, b"stop") == [Dropped(Cause.PACKET_TYPE, "128")]


def test_reserved_header_bits_are_ignored():
    assert only(Scripted(RBC).advance(2).dt(b"\xeadata"), Received)


def test_received_sequence_numbers_may_skip_and_wrap_but_not_go_back():
    peer = Scripted(RBC).advance(2)
    accepted = []
    for peer.sequence in (30000, 60000, 65535, 0, 0, 65535, 1):
        accepted.append(bool(only(peer.dt(b"\x0adata"), Received)))
    assert accepted == [True, True, True, True, False, False, True]


def test_sent_sequence_numbers_wrap():
    peer = Scripted(RBC, default_key=None, unchecked=frozenset({ENGINE_ID})).advance(2)
    sent = [peer.stack.request(Send(TO_ENGINE, b"x"), 1.0)[0] for _ in range(65535)]
    assert [describe(each.frame).sequence for each in sent[-2:]] == [65535, 0]


def test_an_unchecked_peer_still_needs_the_right_direction_flag():
    peer = Scripted(RBC, unchecked=frozenset({ENGINE_ID})).advance(2)
    assert only(peer.packet(3, b"\x0adata" + bytes(8)), Received)
    assert only(peer.packet(3, b"\x0bdata" + bytes(8)), Closed)[0].reason == 6


headers = st.sampled_from([b"", b"\x06", b"\x0a", b"\x0b", b"\x10", b"\x13", bytes(9) + b"\x42", b"1234\x25"])
bodies = st.sampled_from([0, 2, 8, 12, 20]).flatmap(lambda size: st.binary(min_size=size, max_size=size))
packets = st.builds(
    ale.encode,
    st.sampled_from([0, ale.HIGH_PRIORITY_VERSION]),
    st.integers(0, 9),
    st.sampled_from(ale.PacketType) | st.integers(0, 255),
    st.builds(bytes.__add__, headers, bodies),
)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.sampled_from([ENGINE, RBC]), st.integers(0, 2), st.lists(packets | st.binary(), max_size=4))
def test_arbitrary_bytes_are_never_delivered_and_never_vanish(station, steps, frames):
    peer = Scripted(station).advance(steps)
    for frame in frames:
        outputs = peer.stack.handle(Arrived(peer.link, frame, 1.0), 1.0)
        assert not only(outputs, Opened | Received)
        assert only(outputs, Dropped) or describe(frame).kind in (Kind.AU1, Kind.DI)
        assert all(isinstance(each.cause, Cause) for each in only(outputs, Dropped))
