from math import inf

import pytest

from nodes.evc.braking import KMH, BrakePosition, NationalValues, Train, deceleration
from nodes.language.layout import Level
from nodes.language.reader import Reader
from nodes.language.tables.etcs_variables import VARIABLES
from nodes.language.tables.shared_parts import CORRECTION_FACTORS
from nodes.language.writer import Writer
from tests.nodes.evc.braking.worked import track

FACTORS = {
    "Q_NVKINT": 1,
    **{"Q_NVKVINTSET": 0, "V_NVKVINT": 0, "M_NVKVINT": 40, "kv_steps": [{"V_NVKVINT": 12, "M_NVKVINT": 30}]},
    "kv_sets": [
        {"Q_NVKVINTSET": 1, "A_NVP12": 16, "A_NVP23": 24, "V_NVKVINT": 0, "M_NVKVINT": 50, "M_NVKVINT_2": 30}
    ],
    **{"L_NVKRINT": 0, "M_NVKRINT": 20, "kr_steps": [{"L_NVKRINT": 9, "M_NVKRINT": 10}], "M_NVKTINT": 25},
}


def decoded(values):
    items, writer = Level(VARIABLES).items(CORRECTION_FACTORS), Writer()
    writer.values(items, values)
    return Reader(writer.to_bytes()).values(items, {})


def test_what_the_packet_leaves_out_keeps_its_default():
    assert NationalValues.from_packet({"Q_NVKINT": 0}) == NationalValues.from_packet({}) == NationalValues()


def test_qualifiers_and_adhesion_limits_come_from_their_raw_values():
    national = NationalValues.from_packet(
        {"Q_NVSBTSMPERM": 0, "Q_NVEMRRLS": 1, "Q_NVINHSMICPERM": 1}
        | {"A_NVMAXREDADH1": 63, "A_NVMAXREDADH2": 10, "A_NVMAXREDADH3": 0}
    )
    assert national == NationalValues(False, True, False, (inf, 0.5, 0.0))


@pytest.mark.parametrize(
    ("position", "percentage", "length_m", "kmh", "expected"),
    [
        (BrakePosition.FREIGHT_P, 100, 500, 60, 0.8 * 0.826),
        (BrakePosition.FREIGHT_G, 100, 500, 61, 0.6 * 0.826),
        (BrakePosition.FREIGHT_P, 100, 501, 60, 0.8 * 0.5 * 0.826),
        (BrakePosition.PASSENGER_P, 80, 400, 60, 1.0 * 0.676),  # below A_P12 = 0.8
        (BrakePosition.PASSENGER_P, 100, 400, 60, (1.0 - 0.4 * 0.026 / 0.4) * 0.826),
        (BrakePosition.PASSENGER_P, 160, 400, 60, 0.6 * 1.276),  # above A_P23 = 1.2
    ],
)
def test_the_correction_factors_make_the_safe_deceleration(position, percentage, length_m, kmh, expected):
    national = NationalValues.from_packet(decoded(FACTORS))
    safe = deceleration.safe(track(), Train(length_m, 40, percentage, position), national, 0)
    assert safe.brake.at(kmh * KMH - 1e-9) == pytest.approx(expected)
    assert national.kt == pytest.approx(1.25)


def test_a_train_type_without_a_set_keeps_the_default_kv():
    national = NationalValues.from_packet(decoded(FACTORS | {"kv_sets": []}))
    assert national.kv_passenger == NationalValues().kv_passenger
