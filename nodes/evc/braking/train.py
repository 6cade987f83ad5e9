"""The train's inputs to speed and distance monitoring (SUBSET-026 3.13.2.2)."""

from dataclasses import dataclass
from enum import IntEnum

KMH = 1 / 3.6
"""One km/h, in m/s."""

ROUNDING_MPS = 1e-9
"""Speeds that differ by less are the same speed, converted from km/h in two ways."""


class BrakePosition(IntEnum):
    """3.13.2.2.4, in the order of M_BRAKE_POSITION on the STM bus and in the test messages."""

    PASSENGER_P = 0
    FREIGHT_P = 1
    FREIGHT_G = 2


@dataclass(frozen=True, slots=True)
class Train:
    """Train Data. Outside the validity limits of the conversion models it raises `ValueError`."""

    length_m: float
    max_speed_mps: float
    brake_percentage: float
    brake_position: BrakePosition = BrakePosition.PASSENGER_P
    traction_cut_off_s: float = 1.0

    def __post_init__(self) -> None:
        longest_m = 900 if self.brake_position is BrakePosition.PASSENGER_P else 1500
        for name, value, lowest, highest, unit in (  # 3.13.3.2.1
            ("maximum speed", round(self.max_speed_mps / KMH, 6), 0, 200, "km/h"),
            ("brake percentage", self.brake_percentage, 30, 250, "%"),
            ("length", self.length_m, 0, longest_m, "m"),
        ):
            if not lowest <= value <= highest:
                raise ValueError(
                    f"the conversion model takes a {name} of {lowest} to {highest} {unit}, not {value:g}"
                )
