"""Where the limits lie, against hand calculations. All trains run at 90 km/h, which is 25 m/s."""

from dataclasses import replace

import pytest

from nodes.evc.braking import (
    KMH,
    BrakePosition,
    CalculatedRelease,
    Eoa,
    Gradient,
    Loa,
    Monitoring,
    NationalValues,
    ReducedAdhesion,
    Restriction,
    SrEnd,
    Status,
)
from nodes.evc.braking.ceiling import ceiling
from tests.nodes.evc.braking.worked import TRAIN, at, first_location, monitor, track

END = 10_000
A_SAFE = 0.52038
EBI = END - 25**2 / (2 * A_SAFE) - 25 * 5.522


def near(value):
    return pytest.approx(value, abs=0.01)


def ebi(on, sample=None, **settings):
    return first_location(lambda: monitor(on, **settings), 90, lambda r: r.emergency_brake, **sample or {})


def status_locations(on, **sample):
    return [
        first_location(lambda: monitor(on), 90, lambda r, status=status: r.status >= status, **sample)
        for status in list(Status)[1:]
    ]


@pytest.mark.parametrize(
    ("kmh", "expected"),
    [
        (40, (44, 45.5, 47.5)),
        (110, (114, 115.5, 117.5)),
        (125, (129.5, 131.175, 133.625)),
        (160, (165, 167.75, 171.25)),
        (210, (215, 220, 225)),
        (300, (305, 310, 315)),
    ],
)
def test_ceiling_limits_follow_the_fixed_values(kmh, expected):
    assert [limit / KMH for limit in ceiling(kmh * KMH)] == pytest.approx([kmh, *expected])


@pytest.mark.parametrize("end", [SrEnd(END), Eoa(END, END)])
def test_the_limits_of_an_ebd_lie_their_times_apart(end):
    sbi = EBI - 25 * 10.6
    assert ebi(track(90, end)) == near(EBI)
    assert status_locations(track(90, end)) == near([sbi - 25 * (4 + 8.48), sbi - 25 * 4, sbi - 25 * 2, sbi])


def test_the_eoa_is_supervised_with_the_sbd_and_the_estimated_front_end():
    sbi = END - 25**2 / (2 * 0.826) - 25 * 10.6
    expected = [sbi - 25 * (4 + 8.48), sbi - 25 * 4, sbi - 25 * 2, sbi]
    assert status_locations(track(90, Eoa(END, END + 1000)), doubt_m=50) == near(expected)
    assert not monitor(track(90, Eoa(END, END + 1000))).sample(at(END, 90)).emergency_brake


def test_the_svl_is_supervised_with_the_max_safe_front_end():
    assert ebi(track(90, Eoa(END, END)), {"doubt_m": 50}) == near(EBI - 50)


def test_the_ebd_of_a_target_speed_crosses_its_ebi_ceiling_at_the_target():
    expected = END - (25**2 - (47.5 / 3.6) ** 2) / (2 * A_SAFE) - 25 * 6.6264
    assert ebi(track(90, Loa(END, 40 * KMH))) == near(expected)
    assert ebi(track(90, None, Restriction(40 * KMH, END))) == near(expected)


def test_the_ebd_has_an_arc_for_each_step_of_speed():
    limit = 16.85 * 100**0.428 / 3.6
    expected = END - limit**2 / (2 * A_SAFE) - (40**2 - limit**2) / (2 * 0.63 * 0.6171) - 40 * 5.522
    found = first_location(lambda: monitor(track(160, SrEnd(END))), 144, lambda r: r.emergency_brake)
    assert found == near(expected)


def test_speed_inaccuracy_counts_unless_the_national_value_inhibits_it():
    on, sample = track(90, SrEnd(END)), {"under_reading_mps": 1}
    assert ebi(on, sample) == near(END - 26**2 / (2 * A_SAFE) - 26 * 5.522)
    assert ebi(on, sample, national=NationalValues(compensate_speed=False)) == near(EBI)


@pytest.mark.parametrize(("cut_off_s", "traction_s"), [(25, 25 - 2 - 10.6), (15, 15 - 2 - 10.6), (1, 0)])
def test_acceleration_goes_on_until_traction_is_cut_off_and_then_counts_up_to_0_4(cut_off_s, traction_s):
    remaining_s = max(5.522 - traction_s, 0)
    cut_off_mps = 25 + 0.5 * traction_s
    highest = cut_off_mps + 0.4 * remaining_s
    run_m = (25 + cut_off_mps) / 2 * traction_s + (cut_off_mps + highest) / 2 * remaining_s
    found = ebi(
        track(90, SrEnd(END)),
        {"acceleration_mps2": 0.5},
        train=replace(TRAIN, traction_cut_off_s=cut_off_s),
    )
    assert found == near(END - highest**2 / (2 * A_SAFE) - run_m)


def test_deceleration_earns_nothing():
    assert ebi(track(90, SrEnd(END)), {"acceleration_mps2": -1}) == near(EBI)


@pytest.mark.parametrize(("per_mille", "gradient_mps2"), [(10, 98.1 / 1150), (-10, -98.1 / 1020)])
def test_a_gradient_is_compensated_for_the_rotating_mass(per_mille, gradient_mps2):
    on = track(90, SrEnd(END), gradients=(Gradient(0, END, per_mille),))
    expected = END - 25**2 / (2 * (A_SAFE + gradient_mps2)) - 25 * 5.522
    assert ebi(on) == near(expected)


def test_a_descent_counts_until_the_rear_end_has_left_it():
    on = track(90, SrEnd(END), gradients=(Gradient(0, END - 500, -10), Gradient(END - 500, END, 0)))
    expected = END - 100 - (25**2 - 2 * A_SAFE * 100) / (2 * (A_SAFE - 98.1 / 1020)) - 25 * 5.522
    assert ebi(on) == near(expected)


@pytest.mark.parametrize(("temporary", "rate"), [(True, A_SAFE - 98.1 / 1020), (False, A_SAFE)])
def test_the_default_gradient_is_for_a_tsr_alone(temporary, rate):
    on = track(90, None, Restriction(40 * KMH, END, temporary=temporary), tsr_gradient_per_mille=-10)
    assert ebi(on) == near(END - (25**2 - (47.5 / 3.6) ** 2) / (2 * rate) - 25 * 6.6264)


@pytest.mark.parametrize(
    ("position", "rate"), [(BrakePosition.PASSENGER_P, 0.4), (BrakePosition.FREIGHT_P, 0.3)]
)
def test_reduced_adhesion_limits_the_deceleration_for_a_train_length_more(position, rate):
    found = ebi(
        track(90, SrEnd(END), reduced_adhesion=(ReducedAdhesion(0, END - 500),)),
        train=replace(TRAIN, brake_position=position),
        national=NationalValues(reduced_adhesion_mps2=(0.5, 0.4, 0.3)),
    )
    assert found == near(END - 100 - (25**2 - 2 * A_SAFE * 100) / (2 * rate) - 25 * 5.522)


def test_without_the_service_brake_the_sbi_is_the_ebi():
    national = NationalValues(service_brake_in_tsm=False)
    make = lambda: monitor(track(90, SrEnd(END)), national=national)  # noqa: E731
    assert first_location(make, 90, lambda r: r.status is Status.INTERVENTION) == near(EBI)


@pytest.mark.parametrize("kmh", [0, 50, 90])
def test_the_pre_indication_is_7_s_before_the_indication_for_the_mrsp_at_any_speed(kmh):
    highest = 25 + (2 + 10 * 60 / 470) / 3.6
    expected = END - highest**2 / (2 * A_SAFE) - highest * 5.522 - 25 * (10.6 + 4 + 8.48 + 7)
    found = first_location(lambda: monitor(track(90, SrEnd(END))), kmh, lambda r: r.monitoring != "CSM")
    assert found == near(expected)


def test_a_speed_increase_past_the_indication_is_pre_indicated_7_s_before_it():
    on = track(160, SrEnd(END), Restriction(36 * KMH, end_m=END - 1000))
    assert first_location(lambda: monitor(on), 30, lambda r: r.monitoring != "CSM") == near(END - 1000 - 70)


def test_the_displayed_speeds_are_read_from_the_curve_ahead():
    result = monitor(track(90, SrEnd(END))).sample(at(END - 700, 72, under_reading_mps=1))
    left_m = 700 - 20 * 10.6 - 21 * 5.522
    assert result.intervention_mps == near((2 * A_SAFE * left_m) ** 0.5 - 1)
    assert result.permitted_mps == near((2 * A_SAFE * (left_m - 20 * 4)) ** 0.5 - 1)
    assert (result.target_mps, result.target_distance_m, result.release_mps) == (0, 700, None)


def test_the_distance_to_a_target_speed_ends_at_its_permitted_limit():
    highest = (36 + 2 + 10 * 6 / 470) / 3.6
    permitted_m = END + ((43.5 / 3.6) ** 2 - highest**2) / (2 * A_SAFE) - highest * 6.6264 - 10 * (12.72 + 4)
    watching = monitor(track(90, Loa(END, 10)))
    assert watching.sample(at(END - 1000, 36, 20)).target_distance_m == near(permitted_m - (END - 980))
    result = watching.sample(at(END - 10, 36))
    assert (result.target_distance_m, result.permitted_mps) == (0, 10)
    assert result.intervention_mps == near(41.5 / 3.6)


@pytest.mark.parametrize(
    ("svl_m", "expected"),
    [
        (END + 500, END - 10**2 / (2 * 0.826) - 10 * 10.6),
        (END, END - 10.591**2 / (2 * A_SAFE) - 10.591 * 5.522 - 10 * 10.6),  # 36 km/h and 2.128 km/h
    ],
)
def test_release_speed_monitoring_starts_at_the_first_sbi_for_the_release_speed(svl_m, expected):
    on = track(90, Eoa(END, svl_m, 10.0))
    assert first_location(lambda: monitor(on), 20, lambda r: r.monitoring is Monitoring.RSM) == near(expected)


def release_mps(end, *restrictions, **sample):
    return monitor(track(90, end, *restrictions)).sample(at(END - 5, 0, **sample)).release_mps


def speed_that_stops_in(distance_m, build_up_s=5.522, final_mps=0.0):
    """The root of v * T + (v ** 2 - final ** 2) / 2A = distance."""
    return ((A_SAFE * build_up_s) ** 2 + 2 * A_SAFE * distance_m + final_mps**2) ** 0.5 - A_SAFE * build_up_s


@pytest.mark.parametrize(
    ("antenna_m", "sample", "trip_m", "inaccuracy_mps"),
    [
        (0, {}, 2 * 5 + 10 + 50, 2 / 3.6),
        (12, {}, 12 + 70, 2 / 3.6),
        (0, {"doubt_m": 50}, 100, 2 / 3.6),
        (0, {"under_reading_mps": 5 / 3.6 - 1e-6}, 70, 5 / 3.6),
    ],
)
def test_a_calculated_release_speed_stops_a_tripped_train_at_the_svl(
    antenna_m, sample, trip_m, inaccuracy_mps
):
    expected = speed_that_stops_in(180 - trip_m) - inaccuracy_mps
    found = release_mps(Eoa(END, END + 180, CalculatedRelease(END - 500, 5, antenna_m)), **sample)
    assert expected - 0.1 * KMH <= found <= expected


def test_a_calculated_release_speed_is_zero_without_room_beyond_the_trip_location():
    assert release_mps(Eoa(END, END + 50, CalculatedRelease(END - 500, 5))) == 0


def test_a_restriction_in_the_overlap_lowers_the_calculated_release_speed():
    expected = speed_that_stops_in(100 - 70, 6.6264, 17.5 / 3.6) - 2 / 3.6
    found = release_mps(
        Eoa(END, END + 400, CalculatedRelease(END - 500, 5)), Restriction(10 * KMH, END + 100)
    )
    assert expected - 0.1 * KMH <= found <= expected


@pytest.mark.parametrize(("start_m", "expected"), [(END - 100, 5), (END + 10, 5), (END - 1000, 10)])
def test_the_mrsp_up_to_the_trip_location_limits_the_release_speed(start_m, expected):
    restriction = Restriction(5, start_m, start_m + 20)
    assert release_mps(Eoa(END, END + 200, 10.0), restriction, doubt_m=10) == expected


def test_the_permitted_speed_does_not_rise_down_a_descent_too_steep_for_the_brakes():
    watching = monitor(track(90, SrEnd(END), gradients=(Gradient(END - 1200, END - 900, -70),)))
    at_the_top = (2 * A_SAFE * 500 + 2 * (A_SAFE - 9.81 * 70 / 1020) * 700) ** 0.5
    assert [watching.sample(at(END - m, 0)).permitted_mps for m in (1200, 800, 500)] == near([at_the_top] * 3)
