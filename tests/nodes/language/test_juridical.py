from datetime import UTC, datetime, timedelta, timezone

import pytest

from nodes.language import balise, juridical, lab, radio
from nodes.language.errors import LanguageError
from nodes.language.juridical import RECORDS, VARIABLES, Record, decode, encode, fields, from_fields
from nodes.language.packet import Packet

HEADER = {
    **juridical.time_stamp(datetime(2024, 2, 29, 13, 45, 59, 970_000, UTC)),
    "Q_SCALE": 1,
    "NID_LRBG": 16777215,
    "D_LRBG": 300,
    "Q_DIRLRBG": 1,
    "Q_DLRBG": 2,
    "L_DOUBTOVER": 5,
    "L_DOUBTUNDER": 6,
    "V_TRAIN": 1023,
    "DRIVER_ID": juridical.driver_id("AB"),
    "NID_ENGINE": 0x123456,
    "M_VERSION": 32,
    "M_LEVEL": 2,
    "M_MODE": 7,
}
# The same, written out from the widths of SUBSET-027 4.2.3.
HEADER_BITS = (
    "0011000 0010 11101"  # 24, 2, 29
    "01101 101101 111011 10011"  # 13:45:59 and 19 times 50 ms
    f"01 {'1' * 24} 000000100101100 01 10 000000000000101 000000000000110"
    "1111111111"
    f"01000001 01000010 {'0' * 112}"
    "000100100011010001010110 0100000 010 0111"
)
TRAIN = {
    **{"V_MAXTRAIN": 32, "NC_CDTRAIN": 2, "NC_TRAIN": 4, "L_TRAIN": 400, "T_TRACTION_CUT_OFF": 100},
    **{"M_BRAKE_POSITION": 0, "M_NOM_ROT_MASS": 16, "M_REGENERATIVEBRAKE": 3, "M_EDDYCURRENTBRAKE": 2},
    **{"M_MAGNETICSHOEBRAKE": 1, "M_ELECTROPNEUMATICBRAKE": 0, "Q_TRACTIONCUTOFFINTERFACE": 1},
    **{"Q_SERVICEBRAKEINTERFACE": 1, "Q_SERVICEBRAKEFEEDBACK": 0, "M_LOADINGGAUGE": 1, "N_AXLE": 4},
    **{"M_AXLELOADCAT": 2, "tractions": [{"M_VOLTAGE": 0}], "NID_NTC": [9], "M_AIRTIGHT": 1},
}
TRAIN_START = "0100000 0010 000000000000100 000110010000 000001100100 00 10000 11 10 01 00 1 1 0"
TRAIN_END = "00000001 0000000100 0000010 00001 0000 00001 00001001 01"
KDRY = {"M_KDRY_RST": 20} | {f"M_KDRY_RST_{n}": 20 for n in range(2, 11)}
GAMMA = {
    "M_BRAKE_GAMMA_CONF": 8,
    "T_BRAKE_EMERGENCY": 40,
    "emergency_sections": [
        {"V_BRAKE_EMERGENCY_COMP": 0, "A_BRAKE_EMERGENCY_COMP": 99, **KDRY, "M_KWET_RST": 1}
    ],
    "T_BRAKE_SERVICE": 60,
    "service_sections": [{"V_BRAKE_SERVICE_COMP": 3, "A_BRAKE_SERVICE_COMP": 80}],
}

# The bits after the header, added up from the Length columns of 4.2.4 and SUBSET-026 7.5.
FIXED_BITS = {
    **{1: 0, 3: 1, 4: 1, 11: 8, 12: 10 + 14 + 8, 13: 10 + 14 + 8, 15: 2, 16: 8, 17: 8},
    **{20: 2 + 3 + 10 + 10 + 10 + 15 + 10, 21: 87, 22: 3, 23: 23, 25: 17 + 10, 26: 8, 27: 0},
    **{
        28: 6 + 10 + 8,
        29: 10 + 6,
        **dict.fromkeys(range(30, 38), 1),
        39: 2,
        40: 1,
        41: 2,
        42: 9,
        43: 1,
        44: 10,
    },
}


def by_hand(nid, content):
    bits = (HEADER_BITS + content).replace(" ", "")
    size = (19 + len(bits) + 7) // 8
    return int(f"{nid:08b}{size:011b}{bits}".ljust(8 * size, "0"), 2).to_bytes(size)


def travelled(nid, values):
    return decode(encode(Record(nid, HEADER, values)))


def test_the_records_are_those_of_table_1():
    assert list(RECORDS) == [*range(1, 45), 255]


def test_the_header_alone_takes_39_bytes():
    assert len(encode(Record(1, HEADER))) == 39


@pytest.mark.parametrize(
    ("nid", "values", "content"),
    [
        (1, {}, ""),
        (
            2,
            TRAIN
            | {"Q_BRAKE_CAPT_TYPE": 0, "M_BRAKE_PERCENTAGE": 120}
            | {"configurations": [{"M_BRAKE_LAMBDA_CONF": 5, "T_BRAKE_SERVICE": 212}]},
            f"{TRAIN_START} 0 01111000 0000 101 000011010100 {TRAIN_END}",
        ),
        (
            2,
            TRAIN | {"Q_BRAKE_CAPT_TYPE": 1, "configurations": [GAMMA]},
            f"{TRAIN_START} 1 0000 1000 000000101000 001 0000000000 01100011 {'10100' * 10} 00001"
            f"000000111100 001 0000000011 01010000 {TRAIN_END}",
        ),
        (3, {"M_BRAKE_COMMAND_STATE": 1}, "1"),
        (
            9,
            {"NID_C": 1, "NID_RBC": 2, **juridical.embed_message(b"\x81\x03")},
            "0000000001 00000000000010 10000001 00000011",
        ),
        (
            14,
            {"NID_STMX": 9, "NID_STMEVENT": 0, "M_DISCSENDER": 1, "M_DISCTYPE": 0, "M_DISCREASON": 5},
            "00001001 00 1 0 00000101",
        ),
        (14, {"NID_STMX": 9, "NID_STMEVENT": 1, "STM_SYSTEM_STATUS_MESSAGE": 8}, "00001001 01 1000"),
        (
            14,
            juridical.embed_stm_packet(9, Packet(15, {"NID_STMSTATE": 7})),
            "00001001 10 00001111 0000000000100 0111",
        ),
        (18, {"X_TEXT": b"Hi"}, "00000010 01001000 01101001"),
        (21, {"DMI_SYMB_STATUS": 1 << juridical.SYMBOLS.index("MO01")}, "0" * 71 + "1" + "0" * 15),
        (
            24,
            {"M_ADHESION": 1, "NID_MN": 3, "Q_RBCENTRY": 1, "NID_OPERATIONAL": 5},
            f"1 {3:024b} 01 {5:032b}",
        ),
        (38, {"M_CAB_A_STATUS": 0, "Q_CAB_B": 1, "M_CAB_B_STATUS": 1}, "0 1 1"),
    ],
)
def test_a_record_has_the_bits_of_the_standard(nid, values, content):
    assert encode(Record(nid, HEADER, values)) == by_hand(nid, content)


@pytest.mark.parametrize(("nid", "size"), FIXED_BITS.items())
def test_a_fixed_record_has_the_standards_size(nid, size):
    assert sum(run.bits for run in RECORDS[nid].items) == size


@pytest.mark.parametrize("nid", RECORDS)
def test_every_record_comes_back_as_it_was_sent(nid, for_all, without_lengths):
    @for_all
    def check(draw):
        record = Record(nid, draw.values(juridical.HEADER), draw.values(RECORDS[nid].items))
        data = encode(record)
        decoded = decode(data)
        sent = dict(record.values)
        if "bits" in sent:
            assert len(decoded["bits"]) - len(sent["bits"]) < 8
            sent["bits"] = sent["bits"].ljust(len(decoded["bits"]), "0")
        assert decoded == Record(nid, record.header, sent)
        assert encode(from_fields(fields(data))) == data
        assert encode(from_fields(without_lengths(fields(data)))) == data


def test_damage_gives_a_record_or_a_language_error(for_all):
    outcomes = set()

    @for_all
    def check(draw):
        for nid in (2, 6, 14, 18):
            data = draw.damaged(encode(Record(nid, HEADER, draw.values(RECORDS[nid].items))))
            try:
                fields(data)
                decode(data)
                outcomes.add("record")
            except LanguageError:
                outcomes.add("error")

    assert outcomes == {"record", "error"}


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (b"", "NID_MESSAGE runs past the end"),
        (by_hand(1, "")[:-1], "L_MESSAGE is 39, but the message has 38 bytes"),
        (by_hand(1, "0" * 8), "L_MESSAGE is 40, but record 1 has 39 bytes"),
        (by_hand(21, "0"), "DMI_SYMB_STATUS runs past the end"),
    ],
)
def test_bad_bytes_are_refused_with_the_cause(data, problem):
    with pytest.raises(LanguageError, match=problem):
        decode(data)


@pytest.mark.parametrize(
    ("record", "problem"),
    [
        (Record(3, HEADER), "M_BRAKE_COMMAND_STATE is missing, in record 3"),
        (Record(1, HEADER | {"V_TRAIN": 1024}), "V_TRAIN takes 0 to 1023"),
        (Record(45, HEADER), "NID_MESSAGE 45 is spare"),
        (Record(255, HEADER, juridical.embed_message(bytes(2048))), "L_MESSAGE takes 0 to 2047"),
    ],
)
def test_bad_values_are_refused_with_the_cause(record, problem):
    with pytest.raises(LanguageError, match=problem):
        encode(record)


def test_a_spare_record_keeps_its_header_and_content():
    assert decode(by_hand(46, "101100000011")) == Record(46, HEADER, {"bits": "101100000011"})


def test_a_given_length_is_sent_in_place_of_the_true_one():
    assert int.from_bytes(encode(Record(1, HEADER | {"L_MESSAGE": 5}))[1:3]) >> 5 == 5


@pytest.mark.parametrize(
    ("name", "raw", "meaning"),
    [
        ("DMI_SYMB_STATUS", 1 << 19 - 1 | 1 << 38 - 1, "MO04, ST01"),
        ("DMI_SYMB_STATUS", 1 << 87 - 1, "LS01"),
        ("SYSTEM_STATUS_MESSAGE", 1 << 12 - 1, "Unauthorized passing of EOA / LOA"),
        ("SYSTEM_STATUS_MESSAGE", 1 << 19 - 1, "No track description"),
        ("M_DRIVERACTIONS", 0b0000_1110, "override"),
        ("M_DRIVERACTIONS", 0b0001_0010, "isolation"),
        ("M_DRIVERACTIONS", 0b0001_1100, "ack SN"),
        ("M_DRIVERACTIONS", 0b0010_0000, "spare"),
        ("M_DRIVERACTIONS", 0b0010_0010, "select L0"),
        ("M_DRIVERACTIONS", 0b0010_1010, "scroll down"),
        ("M_SDMTYPE", 2, "TSM"),
        ("M_DIRECTION_CONTROLLER", 1, "backward"),
        ("V_TRAIN", 1023, "standstill"),
        ("DRIVER_ID", juridical.driver_id("Zoë 7"), "Zoë 7"),
        ("DRIVER_ID", juridical.driver_id("0123456789abcdefgh"), "0123456789abcdef"),
        ("DRIVER_ID", juridical.driver_id(None), "unknown"),
    ],
)
def test_values_mean_what_the_standard_says(name, raw, meaning):
    assert VARIABLES[name].describe(raw) == meaning


def test_the_time_stamp_is_in_utc():
    stamp = juridical.time_stamp(datetime(2025, 1, 1, 0, 30, tzinfo=timezone(timedelta(hours=1))))
    assert list(stamp.values()) == [24, 12, 31, 23, 30, 0, 0]


@pytest.mark.parametrize(("long", "size"), [(False, 65), (True, 143)])
def test_a_telegram_is_recorded_with_its_user_bits_alone(long, size):
    header = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 0, "N_PIG": 0, "N_TOTAL": 0, "M_DUP": 0}
    header |= {"M_MCOUNT": 255, "NID_C": 1, "NID_BG": 2, "Q_LINK": 0}
    user_data = balise.encode(balise.Telegram(header, ()), long=long)
    data = encode(Record(6, HEADER, juridical.embed_telegram(user_data)))
    assert len(data) == size
    assert juridical.embedded_telegram(decode(data)) == user_data


def test_a_radio_message_comes_out_as_it_went_in():
    message = radio.encode(radio.RadioMessage(155, {"T_TRAIN": 7, "NID_ENGINE": 1}))
    record = travelled(10, {"NID_C": 1, "NID_RBC": 2, **juridical.embed_message(message)})
    assert juridical.embedded_message(record) == message


@pytest.mark.parametrize(
    ("packet", "body"),
    [(Packet(6), ""), (Packet(14, {"NID_STMSTATEORDER": 4}), "0100"), (Packet(250, {"bits": "1"}), "1")],
)
def test_an_stm_packet_is_recorded_without_its_header(packet, body):
    record = travelled(14, juridical.embed_stm_packet(9, packet))
    assert (record["NID_STMPACKET"], record["L_STMPACKET"]) == (packet.nid, len(body))
    assert record["bits"].startswith(body)


def test_a_record_travels_in_jri_1():
    record = Record(3, HEADER, {"M_BRAKE_COMMAND_STATE": 1})
    wire = lab.encode(Packet(90, {"JRU_MESSAGE": encode(record)}))
    received = decode(bytes(lab.decode(wire)["JRU_MESSAGE"]))
    assert received == record
    assert (received["M_MODE"], received["M_BRAKE_COMMAND_STATE"]) == (7, 1)
