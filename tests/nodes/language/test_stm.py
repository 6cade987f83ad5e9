from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nodes.language import stm
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.language.stm import Message

ORDER = Message(9, (Packet(14, {"NID_STMSTATEORDER": 2}),))


def test_an_independent_on_board_is_understood_and_matched(vectors):
    for vector in vectors("stm"):
        data = bytes.fromhex(vector["hex"])
        assert [field.value for field in stm.fields(data)] == [value for _, value in vector["fields"]]
        assert stm.encode(stm.decode(data)) == data


@pytest.mark.parametrize("nid", stm.PACKETS)
def test_every_packet_round_trips(nid, for_all, without_lengths):
    @for_all
    def _(draw):
        message = Message(9, (Packet(nid, draw.values(stm.PACKETS[nid].items)), *ORDER.packets))
        data = stm.encode(message)
        assert stm.decode(data) == message
        assert stm.encode(stm.from_fields(without_lengths(stm.fields(data)))) == data
        with suppress(LanguageError):
            stm.fields(draw.damaged(data))


@settings(derandomize=True, database=None, deadline=None)
@given(st.binary(max_size=60))
def test_noise_raises_only_language_errors(noise):
    for data in (noise, bytes([9, len(noise) + 2]) + noise):
        with suppress(LanguageError):
            stm.fields(data)


def test_fields_carry_their_meaning():
    assert stm.fields(stm.encode(ORDER)) == [
        ("NID_STM", 9, ""),
        ("L_MESSAGE", 6, "6 bytes"),
        ("NID_PACKET", 14, "State order to STM"),
        ("L_PACKET", 25, "25 bits"),
        ("NID_STMSTATEORDER", 2, "CO"),
    ]


def test_padding_may_be_ones_or_zeros():
    assert stm.decode(bytes.fromhex("09060e00c900")) == stm.decode(bytes.fromhex("09060e00c97f")) == ORDER


def test_find_gives_the_packet_or_none():
    assert ORDER.find(14) is ORDER.packets[0]
    assert ORDER.find(15) is None


def test_a_supplier_packet_is_kept_bit_for_bit():
    message = Message(9, (Packet(200, {"bits": "0010110"}), *ORDER.packets))
    assert stm.decode(stm.encode(message)) == message


def test_a_wrong_message_length_can_be_sent_and_is_refused():
    data = stm.encode(Message(9, ORDER.packets, length=7))
    assert data.hex() == "09070e00c900"
    with pytest.raises(LanguageError, match="bit 8: L_MESSAGE is 7, but the message has 6 bytes"):
        stm.decode(data)


def test_a_message_needs_a_packet():
    with pytest.raises(LanguageError, match="bit 16: NID_PACKET is missing"):
        stm.decode(b"\x09\x02")


@pytest.mark.parametrize(
    ("name", "defined", "spare"),
    [
        ("L_MESSAGE", 238, 239),
        ("L_VALUE", 20, 21),
        ("M_BUT_ATTRIB", 0x0C0, 0x2C0),
        ("M_XATTRIBUTE", 0x280, 0x0C0),
        ("N_ADDR_BI", 19, 20),
        ("NID_OPERATIONAL_STM", 0x9FFFFFFF, 0xAFFFFFFF),
        ("T_EB_MAXDELAY", 1, 0),
        ("T_ODOMAXPROD", 1, 0),
        ("T_SOUND", 1, 0),
    ],
)
def test_reserved_values_are_spare(name, defined, spare):
    assert [stm.VARIABLES[name].describe(raw) == "spare" for raw in (defined, spare)] == [False, True]
