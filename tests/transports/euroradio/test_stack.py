"""Engines and an RBC, joined."""

from dataclasses import replace

import pytest

from tests.transports.euroradio.ends import (
    ENGINE,
    ENGINE_ID,
    KEY,
    OTHER_KEY,
    RBC,
    RBC_ID,
    TO_ENGINE,
    TO_RBC,
    End,
    Network,
    only,
)
from transports.euroradio import Cause, Kind, ale, describe, rbc_identity, stack
from transports.euroradio.mac import session_key
from transports.service import (
    NEVER,
    Arrived,
    Channel,
    Close,
    Closed,
    Connected,
    Dial,
    Disconnected,
    Dropped,
    HangUp,
    Open,
    Opened,
    Received,
    Send,
    Switch,
    Tick,
)


def connected():
    network = Network()
    engine = network.call()
    assert (engine.take(), network.rbc.take()) == ([Opened(TO_RBC)], [Opened(TO_ENGINE)])
    return network, engine


def test_an_engine_calls_with_class_d_and_both_identities():
    au1 = connected()[0].frames[0]
    assert au1[2:8] + au1[10:24] == bytes.fromhex("80 10 0000 01 01  02001267 01030005 03  42 001267 01")


def test_a_whole_exchange_has_the_bytes_that_the_clauses_give(monkeypatch):
    """Worked out from SUBSET-037 7.2.2, 7.2.3.2 and 7.2.5 with OpenSSL's DES, and none of this code.

    The session key is a8f0fd5b5f69b953 06c876dc1ca18a67 214c7034d634831a, before parity.
    """
    rb_then_ra = iter(["b0b1b2b3b4b5b6b7", "a0a1a2a3a4a5a6a7"])
    monkeypatch.setattr("random.Random.randbytes", lambda *_: bytes.fromhex(next(rb_then_ra)))
    network, engine = connected()
    network.request(engine, Send(TO_RBC, b"up"))
    network.request(network.rbc, Send(TO_ENGINE, b"down"))
    assert [ale.decode(frame).sapdu for frame in network.frames] == [
        bytes.fromhex("42 001267 01 b0b1b2b3b4b5b6b7"),
        bytes.fromhex("25 030005 01 a0a1a2a3a4a5a6a7 e20869f1f6e27af5"),
        bytes.fromhex("06 7b378142ba940188"),
        bytes.fromhex("13 f74420e4c16cd05a"),
        bytes.fromhex("0a 7570 9549d743344adb86"),
        bytes.fromhex("0b 646f776e 0955a653ef891ba9"),
    ]


@pytest.mark.parametrize(("size", "urgent"), [(1, False), (1023, False), (1, True), (25, True)])
def test_messages_pass_both_ways(size, urgent):
    network, engine = connected()
    network.request(engine, Send(TO_RBC, b"u" * size, urgent))
    network.request(network.rbc, Send(TO_ENGINE, b"d" * size, urgent))
    assert network.rbc.take() == [Received(TO_ENGINE, b"u" * size, 0.0, urgent)]
    assert engine.take() == [Received(TO_RBC, b"d" * size, 0.0, urgent)]
    assert engine.stack.deadline == network.rbc.stack.deadline == NEVER


def test_urgent_data_that_is_too_long_for_high_priority_goes_as_normal_data():
    network, engine = connected()
    network.request(network.rbc, Send(TO_ENGINE, bytes(26), urgent=True))
    assert engine.take() == [Received(TO_RBC, bytes(26), 0.0, urgent=False)]


@pytest.mark.parametrize("size", [0, 26])
def test_high_priority_data_of_the_wrong_length_is_discarded(size):
    _, engine = connected()
    frame = ale.encode(0x80, 2, ale.PacketType.HP, bytes(size))
    assert [each.cause for each in engine.stack.handle(Arrived(RBC_ID, frame, 0.0), 0.0)] == [Cause.LENGTH]


def test_high_priority_data_is_not_taken_before_authentication():
    network = Network()
    hp = ale.encode(0x80, 1, ale.PacketType.HP, b"stop")
    network.tamper = lambda frame: [hp if describe(frame).kind is Kind.AU3 else frame]
    network.call()
    assert [type(each) for each in network.rbc.take()] == [Dropped, Closed]


@pytest.mark.parametrize(
    ("send", "cause"),
    [
        (Send(TO_RBC, b""), Cause.LENGTH),
        (Send(TO_RBC, bytes(1024)), Cause.LENGTH),
        (Send(Channel("radio", 9), b"x"), Cause.NO_CONNECTION),
    ],
)
def test_what_cannot_be_sent_is_reported(send, cause):
    assert [each.cause for each in connected()[1].stack.request(send, 0.0)] == [cause]


def test_closing_tells_the_peer_only_and_allows_a_new_call():
    network, engine = connected()
    network.request(engine, Close(TO_RBC))
    [closed] = network.rbc.take()
    assert (closed.channel, closed.reason, closed.by_peer, engine.take()) == (TO_ENGINE, 0, True, [])
    network.request(engine, Open(TO_RBC))
    assert (engine.take(), network.rbc.take()) == ([Opened(TO_RBC)], [Opened(TO_ENGINE)])


def test_a_call_is_dialled_once_and_can_be_abandoned():
    engine = End(ENGINE).stack
    assert engine.request(Open(TO_RBC), 0.0) == [Dial(RBC_ID)]
    assert engine.request(Open(TO_RBC), 1.0) == []
    assert engine.request(Close(TO_RBC), 2.0) == [HangUp(RBC_ID)]
    assert engine.deadline == NEVER


def test_an_unreachable_rbc_is_not_called_again():
    engine = End(ENGINE).stack
    engine.request(Open(TO_RBC), 0.0)
    assert engine.handle(Disconnected(RBC_ID), 1.0) == [
        Closed(TO_RBC, 1.0, reason=1, text="RBC 12/5: cannot be reached")
    ]
    assert engine.deadline == NEVER


def test_each_set_up_has_its_own_40_seconds():
    engine = End(ENGINE).stack
    engine.request(Open(TO_RBC), 5.0)
    engine.request(Open(Channel("radio", 9)), 6.0)
    assert (engine.deadline, engine.handle(Tick(), 44.9)) == (45.0, [])
    hang_up, closed = engine.handle(Tick(), 45.0)
    assert (hang_up, closed.channel, closed.reason, engine.deadline) == (HangUp(RBC_ID), TO_RBC, 7, 46.0)


def test_a_silent_caller_is_hung_up_on():
    rbc = End(RBC).stack
    rbc.handle(Connected(-1), 0.0)
    assert HangUp(-1) in rbc.handle(Tick(), rbc.deadline)


def test_only_an_engine_calls_and_only_an_rbc_answers():
    assert End(RBC).stack.request(Open(TO_ENGINE), 0.0)[0].text == "an RBC makes no calls"
    assert End(ENGINE).stack.handle(Connected(-1), 0.0) == [HangUp(-1)]
    assert "not an ETCS identity" in End(ENGINE).stack.request(Open(Channel("radio", 1 << 24)), 0.0)[0].text


def test_switching_off_hangs_up_without_a_word_until_switched_on():
    network, engine = connected()
    frames = len(network.frames)
    network.request(network.rbc, Switch(Channel("radio"), on=False))
    assert (len(network.frames), network.rbc.take()) == (frames, [])
    assert engine.take() == [Closed(TO_RBC, 0.0, reason=1, text="RBC 12/5: the connection was lost")]
    assert network.rbc.stack.handle(Connected(-9), 0.0) == [HangUp(-9)]
    network.request(network.rbc, Switch(Channel("radio"), on=True))
    assert network.call().take() == [Opened(TO_RBC)]


def test_an_engine_that_is_switched_off_does_not_dial():
    engine = End(ENGINE).stack
    engine.request(Switch(Channel("radio"), on=False), 0.0)
    assert [each.text for each in engine.request(Open(TO_RBC), 0.0)] == ["the radio is switched off"]


def test_a_call_to_the_unknown_rbc_uses_the_key_of_the_one_that_answers():
    short_number = Channel("radio", rbc_identity(0, 16383))
    engine = Network().call(replace(ENGINE, keys={RBC_ID: KEY}, default_key=OTHER_KEY), short_number)
    assert engine.take() == [Opened(short_number)]


def test_a_call_that_reaches_another_rbc_says_so_at_both_ends():
    network = Network()
    engine = network.call(channel=Channel("radio", rbc_identity(12, 6)))
    assert only(engine.take(), Closed)[0].reason == 8
    assert "having called RBC 12/6" in only(network.rbc.take(), Closed)[0].text


@pytest.mark.parametrize(
    ("engine_key", "rbc_key", "engine_hears", "rbc_hears"),
    [
        (OTHER_KEY, KEY, "do not have the same key", "its key (KMAC) is wrong or missing"),
        (None, KEY, "missing authentication key", "its key (KMAC) is wrong or missing"),
        (KEY, None, "by the peer: missing authentication key", "4711: missing authentication key"),
    ],
)
def test_a_wrong_or_missing_key_is_named_at_both_ends(engine_key, rbc_key, engine_hears, rbc_hears):
    network = Network(replace(RBC, default_key=rbc_key))
    engine = network.call(replace(ENGINE, default_key=engine_key))
    [at_engine], [at_rbc] = (only(end.take(), Opened | Closed) for end in (engine, network.rbc))
    assert (at_engine.channel, at_rbc.channel) == (TO_RBC, TO_ENGINE)
    assert engine_hears in at_engine.text
    assert rbc_hears in at_rbc.text


@pytest.mark.parametrize("rbc_key", [KEY, OTHER_KEY, None])
def test_no_key_shows_in_a_frame_an_output_or_a_repr(rbc_key):
    network = Network(replace(RBC, keys={1: KEY}, default_key=rbc_key))
    engine = network.call()
    network.request(engine, Send(TO_RBC, b"data"))
    ends = [engine, network.rbc]
    connections = [vars(each) for end in ends for each in end.stack._by_link.values()]
    shown = repr([[vars(end.stack) for end in ends], connections, engine.heard, network.rbc.heard]).lower()
    shown += " ".join(f"{frame.hex()} {describe(frame)!r}" for frame in network.frames)
    for key in KEY, OTHER_KEY, session_key(KEY, network.frames[1][-16:-8], network.frames[0][-8:]):
        for part in (key.secret[start : start + 4] for start in range(0, 24, 4)):
            assert part.hex() not in shown
            assert repr(part)[2:-1].lower() not in shown


def test_many_engines_are_served_at_once_each_with_its_key():
    identities = [0, 127, 0xFFFFFF, *range(1000, 1020)]
    network = Network(replace(RBC, keys={0: OTHER_KEY}))
    engines = [
        network.call(replace(ENGINE, identity=each, default_key=KEY if each else OTHER_KEY))
        for each in identities
    ]
    assert [each.channel.peer for each in network.rbc.take()] == identities
    for identity in identities:
        network.request(network.rbc, Send(Channel("radio", identity), identity.to_bytes(3)))
    for identity, engine in zip(identities, engines, strict=True):
        assert engine.take() == [Opened(TO_RBC), Received(TO_RBC, identity.to_bytes(3), 0.0)]


def test_an_engines_new_connection_replaces_its_old_one():
    network, old = connected()
    new = network.call()
    assert [(type(each), each.channel) for each in network.rbc.take()] == [
        (Closed, TO_ENGINE),
        (Opened, TO_ENGINE),
    ]
    network.request(network.rbc, Send(TO_ENGINE, b"MA"))
    assert [type(each) for each in old.take()] == [Closed]
    assert new.take() == [Opened(TO_RBC), Received(TO_RBC, b"MA", 0.0)]


@pytest.mark.parametrize("unchecked", [frozenset(), frozenset({RBC_ID})])
def test_a_masquerader_does_not_disturb_the_true_engine(unchecked):
    network, engine = connected()
    impostor = network.call(replace(ENGINE, default_key=OTHER_KEY, unchecked=unchecked))
    assert not only(impostor.take(), Opened)
    heard = network.rbc.take()
    assert heard == only(heard, Dropped)
    assert "key" in heard[-1].detail
    network.request(network.rbc, Send(TO_ENGINE, b"MA"))
    assert engine.take() == [Received(TO_RBC, b"MA", 0.0)]


def test_a_recorded_set_up_does_not_work_twice():
    network, engine = connected()
    network.request(engine, Close(TO_RBC))
    rbc = network.rbc.stack
    rbc.handle(Connected(-9), 0.0)
    rbc.handle(Arrived(-9, network.frames[0], 0.0), 0.0)
    [closed] = only(rbc.handle(Arrived(-9, network.frames[2], 0.0), 0.0), Opened | Closed)
    assert closed.reason == 4


def test_a_repeated_frame_is_delivered_once():
    network = Network()
    network.tamper = lambda frame: [frame, frame]
    engine = network.call()
    network.request(engine, Send(TO_RBC, b"once"))
    heard = network.rbc.take()
    assert only(heard, Opened | Received | Closed) == [Opened(TO_ENGINE), Received(TO_ENGINE, b"once", 0.0)]
    assert [each.cause for each in only(heard, Dropped)] == [Cause.REPEATED] * 3


def test_data_from_an_earlier_connection_or_reflected_fails_its_mac():
    network, engine = connected()
    network.request(engine, Send(TO_RBC, b"old"))
    frame = network.frames[-1]
    assert engine.stack.handle(Arrived(RBC_ID, frame, 0.0), 0.0)[0].cause == Cause.MAC
    network.call()
    assert network.rbc.stack.handle(Arrived(-2, frame, 0.0), 0.0)[0].cause == Cause.MAC


def test_no_flipped_bit_of_a_data_frame_gets_through():
    for bit in range(8 * (10 + 1 + 2 + 8)):
        network, engine = connected()
        [sent] = engine.stack.request(Send(TO_RBC, b"MA"), 0.0)
        frame = (int.from_bytes(sent.frame) ^ 1 << bit).to_bytes(len(sent.frame))
        outputs = network.rbc.stack.handle(Arrived(-1, frame, 0.0), 0.0)
        assert (len(only(outputs, Dropped)), only(outputs, Received)) == (1, [])
        if bit >= 8 * (1 + 2 + 8):  # the ALE header
            assert HangUp(-1) in outputs


def test_a_full_rbc_drops_its_oldest_unfinished_set_up_and_never_an_engine(monkeypatch):
    monkeypatch.setattr(stack, "MAX_CONNECTIONS", 3)
    network, _ = connected()
    rbc = network.rbc.stack
    outputs = [each for link in range(-100, -110, -1) for each in rbc.handle(Connected(link), 0.0)]
    assert only(outputs, HangUp) == [HangUp(link) for link in range(-100, -108, -1)]
    rbc.handle(Tick(), 40.0)
    for identity in ENGINE_ID + 1, ENGINE_ID + 2:
        assert network.call(replace(ENGINE, identity=identity)).take() == [Opened(TO_RBC)]
    assert rbc.handle(Connected(-200), 40.0) == [Dropped(Cause.FULL), HangUp(-200)]


def test_the_same_seed_gives_the_same_bytes():
    assert connected()[0].frames == connected()[0].frames
