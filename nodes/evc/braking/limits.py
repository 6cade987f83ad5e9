"""Braking to target supervision limits (SUBSET-026 3.13.9.3)."""

from typing import NamedTuple

from nodes.evc.braking import conversion
from nodes.evc.braking.curve import Curve
from nodes.evc.braking.national import NationalValues
from nodes.evc.braking.train import KMH, Train
from transports.value import value

# A.3.1
_T_WARNING = 2.0
_T_DRIVER = 4.0
_NO_TRACTION_MPS2 = 0.4  # 3.13.9.3.2.9


class Times(NamedTuple):
    """T_traction, T_berem, T_bs1 and T_bs2 (equal without service brake feedback) and T_indication."""

    traction_s: float
    remaining_s: float
    service_s: float
    indication_s: float


class Locations(NamedTuple):
    """Where the limits lie for one speed, in the order in which a train meets them."""

    indication_m: float
    permitted_m: float
    warning_m: float
    sbi_m: float
    ebi_m: float


class Motion(NamedTuple):
    """V_est, V_delta0 and the estimated acceleration."""

    speed_mps: float
    under_reading_mps: float = 0.0
    acceleration_mps2: float = 0.0


def times(train: Train, national: NationalValues, target_mps: float) -> Times:
    build_up_s = conversion.service_build_up_s(train, target_mps)
    service_s = build_up_s if national.service_brake_in_tsm else 0.0  # 3.13.9.3.3.5
    traction_s = max(train.traction_cut_off_s - (_T_WARNING + service_s), 0.0)  # 3.13.9.3.2.3
    emergency_s = national.kt * conversion.emergency_build_up_s(train, target_mps)  # 3.13.6.2.2.3
    indication_s = max(0.8 * build_up_s, 5.0)  # 3.13.9.3.6.2
    return Times(traction_s, max(emergency_s - traction_s, 0.0), service_s, indication_s)


def steady(speed_mps: float, compensate: bool) -> Motion:
    """What predicted locations assume: no acceleration, and the inaccuracy of SUBSET-041 5.3.1.2."""
    inaccuracy_kmh = 2 + 10 * max(speed_mps / KMH - 30, 0) / 470
    return Motion(speed_mps, inaccuracy_kmh * KMH if compensate else 0.0)


@value
class EbdLimits:
    """The limits that derive from an EBD. They apply to the max safe front end."""

    curve: Curve
    times: Times
    target_mps: float

    def locations(self, motion: Motion) -> Locations:
        speed, under_reading, _ = motion
        traction_s, remaining_s, _, _ = self.times
        delta1, delta2 = self._gains(motion)
        # 3.13.9.3.2.10
        cut_off = max(speed + under_reading + delta1, self.target_mps)
        run_m = max(speed + under_reading + delta1 / 2, self.target_mps) * traction_s
        run_m += (cut_off + delta2 / 2) * remaining_s
        return _locations(self.curve.location_m(cut_off + delta2) - run_m, speed, self.times)

    def speeds(self, front_m: float, motion: Motion) -> tuple[float, float]:
        """P and SBI2 for display, before the target's own ceiling (3.13.9.3.5.7, 3.13.9.3.3.8)."""
        speed, under_reading, _ = motion
        traction_s, remaining_s, service_s, _ = self.times
        delta1, delta2 = self._gains(motion)
        highest = speed + under_reading
        ahead_m = front_m + speed * service_s
        ahead_m += (highest + delta1 / 2) * traction_s + (highest + delta1 + delta2 / 2) * remaining_s
        gain = under_reading + delta1 + delta2
        return self.curve.speed_mps(ahead_m + speed * _T_DRIVER) - gain, self.curve.speed_mps(ahead_m) - gain

    def _gains(self, motion: Motion) -> tuple[float, float]:
        """V_delta1 and V_delta2"""
        rate = motion.acceleration_mps2
        if rate <= 0:
            return 0.0, 0.0
        return rate * self.times.traction_s, min(rate, _NO_TRACTION_MPS2) * self.times.remaining_s


@value
class SbdLimits:
    """The limits that derive from an SBD. They apply to the estimated front end, and include no EBI."""

    curve: Curve
    times: Times

    def locations(self, motion: Motion) -> Locations:
        """The SBD itself stands in the place of the EBI."""
        return _locations(self.curve.location_m(motion.speed_mps), motion.speed_mps, self.times)

    def speeds(self, front_m: float, motion: Motion) -> tuple[float, float]:
        """P and SBI1 for display (3.13.9.3.5.5, 3.13.9.3.3.7)."""
        ahead_m = front_m + motion.speed_mps * self.times.service_s
        return self.curve.speed_mps(ahead_m + motion.speed_mps * _T_DRIVER), self.curve.speed_mps(ahead_m)


def _locations(last_m: float, speed: float, times: Times) -> Locations:
    sbi_m = last_m - speed * times.service_s  # 3.13.9.3.3.1, 3.13.9.3.3.2
    permitted_m = sbi_m - speed * _T_DRIVER  # 3.13.9.3.5.1
    indication_m = permitted_m - speed * times.indication_s  # 3.13.9.3.6.1
    return Locations(indication_m, permitted_m, sbi_m - speed * _T_WARNING, sbi_m, last_m)
