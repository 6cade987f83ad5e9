import pytest

from emulator.faults.fault import read_fault


@pytest.mark.parametrize(
    ("fault", "text"),
    [
        ({"loss": 0.3, "for": "5s"}, "for 5 s, loss 30%"),
        ({"delay": "0.2 s", "from": "lzb", "count": 1}, "delay 200 ms, from lzb, count 1"),
        ({"bandwidth": "9600 bit/s"}, "bandwidth 9.6 kbit/s"),
        ({"drift": "lzb", "rate": "-50 ppm"}, "drift lzb, rate -0.005%"),
        ({"partition": True, "between": ["evc", "rbc"]}, "partition, between evc rbc"),
    ],
)
def test_a_fault_is_told_with_its_units(fault, text):
    assert str(read_fault(fault)) == text
