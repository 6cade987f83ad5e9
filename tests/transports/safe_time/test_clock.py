import pytest

from transports.safe_time.clock import SYNC, LocalClock, ReferenceClock, SynchronisationLost


def follow(clock, numbers, interval=0.5, offset=100.0, rate=1.0):
    """Message n leaves at reference time `offset + n * interval`."""
    for number in numbers:
        at = number * interval * rate
        clock.expire(at)
        clock.receive(number, round((offset + (number - 1) * interval) * 1000) % 2**32, at)
    return clock


def test_each_message_carries_the_time_of_the_one_before():
    clock = ReferenceClock(now=10.0)
    messages = [SYNC.unpack(clock.next_message(now)) for now in (10.001, 10.126, 10.251)]
    assert messages == [(b"\3\0\0", 0, 0), (b"\3\0\0", 1, 1), (b"\3\0\0", 2, 126)]


def test_it_takes_sixteen_pairs_to_synchronise():
    clock = follow(LocalClock(), range(16))
    assert clock.offset is None
    assert follow(clock, [16]).offset == pytest.approx(100)


def test_pairs_that_disagree_by_100_ms_do_not_synchronise():
    clock = follow(follow(LocalClock(), range(5), offset=98), range(5, 32))
    assert clock.offset is None
    assert follow(clock, [32]).offset == pytest.approx(100)


def test_a_lost_message_spoils_only_its_own_pairs():
    assert follow(LocalClock(), [n for n in range(19) if n != 5]).offset == pytest.approx(100)


def test_reference_time_may_wrap():
    start = 2**32 / 1000 - 15
    assert follow(LocalClock(), range(100), offset=start).offset == pytest.approx(start, abs=1e-3)


def test_three_seconds_without_resynchronisation_lose_it():
    clock = follow(LocalClock(), range(21))
    assert clock.deadline == 13
    with pytest.raises(SynchronisationLost, match="3 s"):
        clock.expire(13)


@pytest.mark.parametrize(("offset", "cause"), [(100.1, "short-term"), (99.5, "did not increase")])
def test_a_jump_in_reference_time_loses_it(offset, cause):
    clock = follow(LocalClock(), range(21))
    with pytest.raises(SynchronisationLost, match=cause):
        follow(clock, [21], offset=offset)


def test_drift_is_followed_up_to_a_thousandth():
    assert follow(LocalClock(), range(400), rate=1.0009).offset == pytest.approx(100 - 0.176, abs=0.002)
    with pytest.raises(SynchronisationLost, match="long-term"):
        follow(LocalClock(), range(400), rate=1.0012)


def test_too_few_messages_lose_it():
    with pytest.raises(SynchronisationLost, match="too few"):
        follow(LocalClock(), range(40), interval=2)
