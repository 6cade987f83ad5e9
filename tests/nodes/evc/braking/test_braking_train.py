"""A train that is integrated step by step, with physics of its own, against the curves."""

from dataclasses import replace
from itertools import pairwise
from math import inf, isfinite
from random import Random

import pytest

from nodes.evc.braking import (
    KMH,
    BrakePosition,
    CalculatedRelease,
    Eoa,
    Gradient,
    Loa,
    NationalValues,
    ReducedAdhesion,
    Restriction,
    Sample,
    SrEnd,
    Train,
    conversion,
)
from nodes.evc.braking.steps import constant
from tests.nodes.evc.braking.worked import TRAIN, at, first_location, monitor, track

END = 10_000
STEP_S = 0.02


def random_case(seed):
    random = Random(seed)
    position = random.choice(list(BrakePosition))
    train = Train(random.randrange(50, 900), 200 * KMH, random.randrange(70, 200), position)
    edges = sorted(random.sample(range(4000, END + 500), 12))
    gradients = tuple(Gradient(a, b, random.randint(-15, 15)) for a, b in pairwise(edges))
    slippery = ReducedAdhesion(start := random.randrange(7000, END), start + 300)
    return train, gradients, slippery, random.randrange(60, 165, 5)


def worst_deceleration(train, gradients, slippery):
    """That of a train whose brakes are no better than the default National Values allow."""
    brake = conversion.emergency_deceleration(train)

    def deceleration(front_m, speed_mps):
        rear_m = front_m - train.length_m
        under = [g.per_mille for g in gradients if g.start_m <= front_m and rear_m < g.end_m]
        if not gradients or rear_m < gradients[0].start_m or front_m >= gradients[-1].end_m:
            under.append(0)
        rate = 0.7 * 0.9 * brake.at(speed_mps)
        if slippery and slippery.start_m <= front_m and rear_m < slippery.end_m:
            rate = min(rate, 0.7)
        return rate + 9.81 * min(under) / (1150 if min(under) > 0 else 1020)

    return deceleration


def brakes_down_to(final_mps, front_m, speed_mps, build_up_s, deceleration):
    front_m += speed_mps * build_up_s
    while speed_mps > final_mps:
        gain = -deceleration(front_m, speed_mps) * STEP_S
        front_m += (speed_mps + gain / 2) * STEP_S
        speed_mps += gain
    return front_m


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(("end", "final_kmh"), [(Eoa(END - 50, END), 0), (Loa(END, 40 * KMH), 47.5)])
def test_braking_from_the_ebi_just_meets_the_target(seed, end, final_kmh):
    train, gradients, slippery, kmh = random_case(seed)
    on = track(kmh, end, train=train, gradients=gradients, reduced_adhesion=(slippery,))
    ebi_m = first_location(lambda: monitor(on, train), kmh, lambda result: result.emergency_brake)
    build_up_s = 1.1 * conversion.emergency_build_up_s(train, final_kmh)
    physics = worst_deceleration(train, gradients, slippery)
    assert brakes_down_to(final_kmh * KMH, ebi_m, kmh * KMH, build_up_s, physics) == pytest.approx(
        END, abs=1.5
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_train_at_full_power_with_a_dead_service_brake_stops_before_the_svl(seed):
    train, gradients, slippery, kmh = random_case(seed)
    on = track(kmh, Eoa(END - 50, END), train=train, gradients=gradients, reduced_adhesion=(slippery,))
    watching = monitor(on, train)
    front_m, speed_mps, rate = END - 1500.0, 0.0, 0.1 + 0.02 * seed
    # The odometer reads 8 m and 0.4 m/s too little, and admits to 10 m and 0.5 m/s.
    powered_s = train.traction_cut_off_s
    while True:
        sample = Sample(front_m - 8, front_m - 18, front_m + 2, max(speed_mps - 0.4, 0), 0.5, rate)
        if (result := watching.sample(sample)).emergency_brake:
            break
        powered_s -= 0.1 * result.traction_cut_off
        rate *= powered_s > 0
        front_m += speed_mps * 0.1
        speed_mps += rate * 0.1
    build_up_s = 1.1 * conversion.emergency_build_up_s(train, 0)
    front_m -= rate * build_up_s**2 / 2
    physics = worst_deceleration(train, gradients, slippery)
    assert brakes_down_to(0, front_m, speed_mps + rate * build_up_s, build_up_s, physics) < END


@pytest.mark.parametrize("seed", range(6))
def test_a_train_tripped_at_the_calculated_release_speed_stops_before_the_svl(seed):
    train, gradients, slippery, kmh = random_case(seed)
    end = Eoa(END - 200, END, CalculatedRelease(END - 500, 5))
    on = track(kmh, end, train=train, gradients=gradients, reduced_adhesion=(slippery,))
    release_mps = monitor(on, train).sample(at(END - 200, 0)).release_mps
    build_up_s = 1.1 * conversion.emergency_build_up_s(train, 0)
    physics = worst_deceleration(train, gradients, slippery)
    assert END - 15 < brakes_down_to(0, END - 200 + 50, release_mps + 2 * KMH, build_up_s, physics) < END


@pytest.mark.parametrize("kmh", [65, 72, 90])
def test_a_descent_too_steep_for_the_brakes_is_entered_slowly_enough(kmh):
    gradients = (Gradient(END - 1200, END - 900, -70),)
    on = track(90, SrEnd(END), gradients=gradients)
    ebi_m = first_location(lambda: monitor(on), kmh, lambda result: result.emergency_brake)
    assert ebi_m < END - 1200
    stop_m = brakes_down_to(0, ebi_m, kmh * KMH, 5.522, worst_deceleration(TRAIN, gradients, None))
    assert stop_m == pytest.approx(END, abs=1.5)


@pytest.mark.parametrize("end", [SrEnd(END), Eoa(END, END, 10.0), Loa(END, 5)])
def test_a_train_that_cannot_brake_at_all_may_not_run(end):
    result = monitor(track(90, end), national=NationalValues(kr=constant(0))).sample(at(0, 60))
    assert result.emergency_brake


def test_any_track_and_samples_give_finite_results_and_brake_above_the_ceiling():
    random = Random(7)

    def place():
        return random.randrange(0, 3000, 50)

    for _ in range(150):
        train = replace(
            TRAIN, brake_percentage=random.choice([30, 100, 250]), length_m=random.choice([0, 900])
        )
        release = random.choice([None, 0.0, 11.0, 160.0, CalculatedRelease(place(), 63, 12)])
        eoa_m = place()
        on = track(
            random.choice([0, 40, 160]),
            random.choice(
                [None, SrEnd(eoa_m), Loa(eoa_m, 1 + place() / 20), Eoa(eoa_m, eoa_m + place(), release)]
            ),
            *(Restriction(random.randrange(40), place(), place(), True, True) for _ in range(4)),
            train=train,
            gradients=tuple(Gradient(place(), place(), random.choice([-254, -30, 0, 254])) for _ in range(3)),
            reduced_adhesion=(ReducedAdhesion(place(), random.choice([place(), inf])),),
            tsr_gradient_per_mille=random.choice([-254, 0]),
        )
        watching = monitor(on, train, NationalValues(reduced_adhesion_mps2=(random.choice([0, 0.7]),) * 3))
        for _ in range(30):
            sample = at(place(), random.choice([0, 1, 46, 97, 600]), acceleration_mps2=random.uniform(-2, 2))
            result = watching.sample(sample)
            assert 0 <= result.permitted_mps <= TRAIN.max_speed_mps
            assert isfinite(result.intervention_mps + (result.target_distance_m or 0))
            ceiling_mps = [e.speed_mps for e in on.mrsp if e.start_m <= sample.front_m][-1]
            if result.monitoring != "RSM" and sample.speed_mps > ceiling_mps + 5.51 * KMH:
                assert result.service_brake or result.emergency_brake
