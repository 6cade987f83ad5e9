import pytest

from transports.safe_link.connection import Delivered, Ended, Established, LinkConnection
from transports.safe_link.table import State
from transports.safe_link.telegram import Command, Reason, Route, seal
from transports.service import Dropped, SafetyLevel

SL0, SL2, SL4 = SafetyLevel
TO_SLAVE, TO_MASTER = Route(1, 8, 3), Route(8, 1, 3)
MASTER, SLAVE = 0x01234567, 0x89ABCDEF


class Fixed:
    def __init__(self, number):
        self.getrandbits = lambda bits: number


def ends(master=MASTER, slave=SLAVE, slave_idle=0.5):
    return (
        LinkConnection(TO_SLAVE, SL4, 0.5, b"M", Fixed(master)),
        LinkConnection(TO_MASTER, SL4, slave_idle, b"S", Fixed(slave)),
    )


def set_up(master, slave, level, now=0.0, telegrams=4):
    """Returns the telegrams. The last is not delivered if `telegrams` cuts the set-up short."""
    sent = master.connect(level, now)
    for receiver in [slave, master, slave, master][: telegrams if telegrams == 4 else telegrams - 1]:
        answers = [output for output in receiver.receive(sent[-1], now) if isinstance(output, bytes)]
        if not answers:
            break
        sent += answers
    return sent


def connected(level, **options):
    master, slave = ends(**options)
    set_up(master, slave, level)
    return master, slave


def ending(outputs):
    return next((output[:3] for output in outputs if isinstance(output, Ended)), None)


@pytest.mark.parametrize(
    ("level", "starts"),
    [
        (
            SL4,
            [
                "6780 67452301 f401 030000 00",
                "ef82 efcdab89 f401",
                "6883 f0cdab89 202a5de9ba6d",
                "f084 68452301",
            ],
        ),
        (SL2, ["6700 67452301 f401", "ef02 efcdab89 f401", "6803 f1cdab89", "f004 69452301"]),
        (SL0, ["67c0 67452301 f401", "efc2 efcdab89 f401"]),
    ],
)
def test_set_up_follows_the_standards_sequences(level, starts):
    master, slave = ends()
    telegrams = set_up(master, slave, level)
    assert len(telegrams) == len(starts)
    assert all(each.startswith(bytes.fromhex(start)) for each, start in zip(telegrams, starts, strict=True))
    assert master.state is slave.state is State.DATA


def test_each_end_hands_up_the_others_configuration():
    master, slave = ends()
    confirm, established = slave.receive(master.connect(SL0, 0)[0], 0)
    assert (established, master.receive(confirm, 0)) == (Established(b"M"), [Established(b"S")])


@pytest.mark.parametrize("level", list(SafetyLevel))
def test_sequence_numbers_wrap(level):
    master, slave = connected(level, master=0xFFFFFFF0, slave=0xFFFFFFFF)
    for number in range(300):
        data = number.to_bytes(2)
        assert slave.receive(master.send(Command.DATA, data, 0), 0) == [Delivered(Command.DATA, data)]


@pytest.mark.parametrize("level", list(SafetyLevel))
@pytest.mark.parametrize("fault", ["repeated", "lost"])
def test_a_wrong_sequence_number_disconnects_non_finally(level, fault):
    master, slave = connected(level)
    first, second = (master.send(Command.DATA, b"x", 0) for _ in range(2))
    if fault == "repeated":
        slave.receive(first, 0)
    outputs = slave.receive(first if fault == "repeated" else second, 0)
    assert ending(outputs) == (False, False, Reason.FIRST_INCORRECT)
    assert ending(master.receive(outputs[1], 0)) == (False, True, Reason.FIRST_INCORRECT)


@pytest.mark.parametrize("level", [SL2, SL4])
def test_no_flipped_bit_is_delivered(level):
    size = len(connected(level)[0].send(Command.DATA, b"data", 0))
    for bit in range(size * 8):
        master, slave = connected(level)
        damaged = (int.from_bytes(master.send(Command.DATA, b"data", 0)) ^ 1 << bit).to_bytes(size)
        assert not any(isinstance(output, Delivered) for output in slave.receive(damaged, 0))


@pytest.mark.parametrize(
    ("level", "gap", "final"),
    [(SL2, 4, True), (SL2, 7, False), (SL4, 0.0001, True), (SL4, 1, False), (SL0, 0, False)],
)
def test_a_second_error_is_final_only_within_its_window(level, gap, final):
    master, slave = connected(level)
    master.receive(slave.receive(b"\0\x09garbage", 0)[1], 0)
    set_up(master, slave, level, gap)
    reason = Reason.SECOND_INCORRECT if final else Reason.FIRST_INCORRECT
    assert ending(slave.receive(b"\0\x09garbage", gap)) == (final, False, reason)


def test_a_second_error_while_idle_is_final_and_is_handed_up():
    master, slave = connected(SL2)
    master.receive(slave.receive(b"\0\x09garbage", 0)[1], 0)
    request = master.connect(SL2, 1)[0]
    assert ending(slave.receive(request[:-1] + bytes([request[-1] ^ 1]), 1)) == (True, False, 7)
    assert not any(isinstance(output, bytes) for output in slave.receive(request, 20))


@pytest.mark.parametrize(("level", "state"), [(SL2, State.DEFECT), (SL0, State.IDLE)])
def test_incorrect_requests_count_at_the_level_that_they_ask_for(level, state):
    master, slave = ends()
    request = master.connect(level, 0)[0]
    for now in 0, 0.0001 if level is SL0 else 5:
        slave.receive(request[:-1], now)
    assert slave.state is state


def test_a_confirm_of_another_level_ends_the_set_up():
    master, _ = ends()
    master.connect(SL4, 0)
    confirm = set_up(*ends(), SL2, telegrams=2)[1]
    assert ending(master.receive(confirm, 0)) == (False, False, Reason.FIRST_INCORRECT)


def test_damage_that_looks_like_a_confirm_of_another_level_is_an_incorrect_telegram():
    master, slave = connected(SL4)
    idle = master.send(Command.IDLE, b"", 0)
    damaged = idle[:1] + b"\x02" + idle[2:]
    assert ending(slave.receive(damaged, 0)) == (False, False, Reason.FIRST_INCORRECT)


def test_a_request_without_a_crc_cannot_end_a_safe_set_up_for_good():
    master, slave = ends()
    set_up(master, slave, SL4, telegrams=2)
    request = ends()[0].connect(SL0, 0)[0]
    assert ending(slave.receive(request, 0)) == (False, False, Reason.FIRST_INCORRECT)


def test_without_a_confirm_the_master_gives_up_non_finally_after_5_s():
    master, _ = ends()
    master.connect(SL4, 0)
    assert master.deadline == 5
    assert ending(master.expire(5)) == (False, False, Reason.SET_UP_FAILED)


def test_a_missing_authentication_is_final_at_both_ends():
    master, slave = ends()
    set_up(master, slave, SL4, telegrams=3)
    assert ending(slave.expire(5)) == ending(master.expire(5)) == (True, False, Reason.AUTHENTICATION_ERROR)


@pytest.mark.parametrize(
    ("command", "data"),
    [(Command.AUTHENTICATION, (SLAVE + 2).to_bytes(4, "little")), (Command.DATA, b"early")],
)
def test_anything_but_the_right_authentication_is_final(command, data):
    master, slave = ends()
    set_up(master, slave, SL4, telegrams=2)
    outputs = slave.receive(seal(SL4, TO_SLAVE, MASTER + 1, command, data), 0)
    assert outputs[0][:4] == b"\xf0\x85\x00\x03"  # 5.3.1.10


def test_authentication_on_sl0_is_an_incorrect_telegram():
    master, slave = connected(SL0)
    assert (
        ending(slave.receive(master.send(Command.AUTHENTICATION, bytes(4), 0), 0))[2]
        == Reason.FIRST_INCORRECT
    )


@pytest.mark.parametrize("level", [SL4, SL2])
def test_so_is_one_with_the_command_of_a_higher_level(level):
    _, slave = connected(SL0)
    telegram = seal(level, TO_SLAVE, MASTER + 1, Command.AUTHENTICATION, bytes(4))
    assert ending(slave.receive(telegram, 0)) == (False, False, Reason.FIRST_INCORRECT)


@pytest.mark.parametrize("level", list(SafetyLevel))
def test_a_request_on_an_open_connection_ends_it(level):
    _, slave = connected(level)
    request = ends(master=7)[0].connect(level, 0)[0]
    assert ending(slave.receive(request, 0)) == (False, False, Reason.ALREADY_CONNECTED)


def test_each_end_watches_with_the_timeout_that_its_peer_sent():
    master, _ = connected(SL4, slave_idle=2.0)
    assert [output[1] for output in master.expire(0.25)] == [0x86]
    assert ending(master.expire(1.99)) is None
    assert ending(master.expire(2.0)) == (False, False, Reason.IDLE_TIMEOUT)


def test_an_idle_timeout_of_zero_turns_supervision_off():
    master, _ = connected(SL4, slave_idle=0)
    assert ending(master.expire(1000)) is None


@pytest.mark.parametrize(("level", "command"), [(SL4, 0x10), (SL0, Command.AUTHENTICATION_ACK)])
def test_a_reserved_command_is_ignored(level, command):
    master, slave = connected(level)
    assert slave.receive(master.send(command, b"", 0), 0) == [Dropped("reserved command")]
    assert slave.receive(master.send(Command.DATA, b"x", 0), 0) == [Delivered(Command.DATA, b"x")]


def test_a_disconnect_carries_its_text_and_a_final_one_is_for_good():
    master, slave = connected(SL4)
    telegram, _ = master.disconnect(True, Reason.APPLICATION, "t" * 50)
    assert slave.receive(telegram, 0) == [Ended(True, True, Reason.APPLICATION, "t" * 40)]
    assert master.connect(SL4, 1) == []
    assert slave.receive(ends()[0].connect(SL4, 1)[0], 1) == [Dropped("finally disconnected")]
