import pytest

from nodes.language import lab
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet


def read(odometry, **changes):
    return Odometry.of(Packet(lab.ODO_1, {**lab.decode(odometry.encode()).values, **changes}))


def test_odo_1_has_magnitudes_with_their_signs_apart():
    odometry = Odometry(1.5, -12.34, -2.5, -0.75)
    message = lab.decode(odometry.encode())
    assert message.values == {
        "T_TEST": 150,
        "Q_TEST_DIST": 2,
        "D_TEST": 1234,
        "Q_TEST_VEL": 2,
        "V_TEST": 2500,
        "Q_TEST_ACC": 1,
        "A_TEST": 750,
    }
    assert Odometry.of(message) == odometry


@pytest.mark.parametrize(
    "changes",
    [
        {"D_TEST": 2**32 - 1},
        {"V_TEST": 2**18 - 1},
        {"Q_TEST_DIST": 3},
        {"Q_TEST_VEL": 3},
        {"Q_TEST_DIST": 0, "D_TEST": 1},
        {"Q_TEST_VEL": 0, "V_TEST": 1},
    ],
)
def test_an_unknown_distance_or_speed_is_no_odometry(changes):
    assert read(Odometry(0, 0, 0, 0), **changes) is None


def test_a_zero_needs_no_sign_and_an_unknown_acceleration_is_none():
    assert read(Odometry(1, 0, 0, 1), Q_TEST_DIST=0, Q_TEST_VEL=0, A_TEST=4095) == (1, 0, 0, 0)
