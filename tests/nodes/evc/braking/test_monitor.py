"""Commands and statuses over a run. The locations at 90 km/h are those of test_limits."""

import sys

import pytest

from nodes.evc.braking import (
    KMH,
    Eoa,
    Gradient,
    Loa,
    Monitor,
    NationalValues,
    Restriction,
    SrEnd,
    Track,
    mrsp,
)
from tests.nodes.evc.braking.worked import DEFAULTS, TRAIN, at, commands, monitor, track

END = 10_000
EARLY_RELEASE = NationalValues(early_emergency_release=True)
STOP = track(90, Eoa(END, END))
RELEASE = track(90, Eoa(END, END + 200, 30 * KMH))


def run(watching, *samples):
    results = [watching.sample(at(*sample)) for sample in samples]
    return [f"{r.monitoring} {r.status.name} {commands(r)}".strip() for r in results]


def at_speeds(watching, *speeds_kmh):
    return [line.removeprefix("CSM ") for line in run(watching, *((0, kmh) for kmh in speeds_kmh))]


def test_a_new_monitor_restricts_nothing():
    assert at_speeds(Monitor(), 500) == ["NORMAL"]


def test_ceiling_monitoring_escalates_above_each_limit():
    assert at_speeds(monitor(track()), 90, 90.1, 94, 94.1, 95.5, 95.6, 97.5, 97.6) == [
        *("NORMAL", "OVERSPEED", "OVERSPEED", "WARNING", "WARNING"),
        *("INTERVENTION SB", "INTERVENTION SB", "INTERVENTION SB EB"),
    ]


@pytest.mark.parametrize(("kmh", "held"), [(95, "WARNING"), (96, "INTERVENTION SB")])
def test_a_ceiling_status_holds_down_to_the_permitted_speed(kmh, held):
    assert at_speeds(monitor(track()), kmh, 90.1, 90) == [held, held, "NORMAL"]


def test_the_emergency_brake_holds_to_standstill():
    assert at_speeds(monitor(track()), 98, 90, 0.1, 0)[1:] == ["INTERVENTION EB", "INTERVENTION EB", "NORMAL"]


def test_a_national_value_releases_the_emergency_brake_at_the_permitted_speed():
    assert at_speeds(monitor(track(), national=EARLY_RELEASE), 98, 91, 90)[1:] == [
        "INTERVENTION SB EB",
        "NORMAL",
    ]


def test_ceiling_monitoring_needs_no_train_data_but_a_target_does():
    shunting = Track(mrsp([Restriction(30 * KMH)], None))
    assert at_speeds(monitor(shunting, None), 36) == ["INTERVENTION SB"]
    with pytest.raises(ValueError, match="needs Train Data"):
        monitor(STOP, None)


def test_the_lowest_mrsp_in_the_confidence_interval_counts():
    watching = monitor(track(90, None, Restriction(10, 1000, 2000)))
    permitted = [watching.sample(at(x, 0, 50)).permitted_mps for x in (950, 2049, 2050)]
    assert permitted == pytest.approx([10, 10, 25])


def test_a_train_that_does_not_brake_meets_every_limit_in_turn():
    assert run(monitor(STOP), *((x, 90) for x in (8400, 8600, 8700, 8900, 8950, 9000, 9270))) == [
        *("CSM NORMAL", "TSM NORMAL", "TSM INDICATION", "TSM OVERSPEED", "TSM WARNING TCO"),
        *("TSM INTERVENTION TCO SB", "TSM INTERVENTION TCO SB EB"),
    ]


def test_the_service_brake_is_revoked_behind_the_permitted_limit():
    assert run(monitor(STOP), (8950, 90), (9000, 90), (9010, 87), (9020, 80))[2:] == [
        "TSM INTERVENTION TCO SB",
        "TSM INDICATION",
    ]


def test_the_emergency_brake_for_a_target_holds_to_standstill_unless_a_national_value_allows():
    samples = (9270, 90), (9450, 50), (9500, 0)
    assert run(monitor(STOP), *samples)[1:] == ["TSM INTERVENTION EB", "TSM NORMAL"]
    assert run(monitor(STOP, national=EARLY_RELEASE), *samples)[1] == "TSM INDICATION"


def test_the_indication_holds_until_the_target_speed_or_another_target():
    watching = monitor(track(90, Loa(END, 10)))
    assert run(watching, (8750, 90), (8760, 50), (8770, 36)) == ["TSM INDICATION"] * 2 + ["TSM NORMAL"]
    assert run(watching, (8780, 90), (8790, 50))[-1] == "TSM INDICATION"
    watching.set_track(track(90, Loa(END + 50, 10)), TRAIN, DEFAULTS)
    assert run(watching, (8800, 50)) == ["TSM NORMAL"]


@pytest.mark.parametrize("front_m", [8600, 8700])
@pytest.mark.parametrize(
    ("kmh", "expected"),
    [(91, "OVERSPEED"), (95, "WARNING TCO"), (96, "INTERVENTION SB"), (98, "INTERVENTION EB")],
)
def test_the_ceiling_is_still_supervised_in_target_speed_monitoring(front_m, kmh, expected):
    assert run(monitor(STOP), (front_m, kmh)) == [f"TSM {expected}"]


def test_a_target_faster_than_the_mrsp_does_not_weaken_the_ceiling():
    on = track(160, None, Restriction(40 * KMH, end_m=END - 20), Restriction(100 * KMH, END))
    assert run(monitor(on), (END - 25, 41), (END - 24, 46), (END - 23, 41), (END - 22, 40)) == [
        *("TSM OVERSPEED", "TSM INTERVENTION SB", "TSM INTERVENTION SB", "TSM NORMAL")
    ]


def test_the_target_shown_has_the_lowest_permitted_speed_and_goes_when_it_is_passed():
    watching = monitor(track(90, Eoa(END, END), Restriction(50 * KMH, END - 700)))
    assert watching.sample(at(8500, 50)).target_mps == 50 * KMH
    assert watching.sample(at(END - 690, 50)).target_mps == 0


def test_a_target_that_is_not_shown_is_supervised_too():
    sample = at(END - 790, 77)
    result = monitor(track(90, SrEnd(END), Restriction(70 * KMH, END - 700))).sample(sample)
    assert (result.target_mps, result.service_brake) == (0, True)
    assert not monitor(track(90, SrEnd(END))).sample(sample).service_brake


def test_passing_the_last_target_returns_to_ceiling_monitoring_and_revokes_the_traction_cut_off():
    watching = monitor(track(90, None, Restriction(40 * KMH, END)))
    assert run(watching, (END - 10, 45), (END + 1, 45)) == ["TSM WARNING TCO", "CSM WARNING"]


def test_a_longer_authority_ends_target_speed_monitoring_but_not_the_emergency_brake():
    watching = monitor(STOP)
    run(watching, (9270, 90))
    watching.set_track(track(90, Eoa(2 * END, 2 * END)), TRAIN, DEFAULTS)
    assert run(watching, (9280, 88), (9900, 0)) == ["CSM INTERVENTION EB", "CSM NORMAL"]


def test_moving_back_does_not_end_target_speed_monitoring_nor_does_the_same_track():
    watching = monitor(STOP)
    run(watching, (8600, 10))
    watching.set_track(track(90, Eoa(END, END)), TRAIN, DEFAULTS)
    assert run(watching, (8400, 10)) == ["TSM NORMAL"]


def test_a_service_brake_from_ceiling_monitoring_stays_where_the_national_value_forbids_a_new_one():
    national = NationalValues(service_brake_in_tsm=False)
    assert run(monitor(STOP, national=national), (0, 96), (8800, 92)) == [
        "CSM INTERVENTION SB",
        "TSM INTERVENTION SB",
    ]
    assert run(monitor(STOP, national=national), (8800, 96), (8810, 80)) == [
        "TSM INTERVENTION EB",
        "TSM NORMAL",
    ]


def test_above_the_release_speed_the_emergency_brake_holds_to_standstill_whatever_the_national_value():
    samples = (9990, 30), (9991, 30.1), (9992, 10), (9993, 0)
    assert run(monitor(RELEASE, national=EARLY_RELEASE), *samples) == [
        *("RSM INDICATION", "RSM INTERVENTION EB", "RSM INTERVENTION EB", "RSM INDICATION")
    ]


def test_release_speed_monitoring_shows_the_release_speed_and_the_distance_to_the_eoa():
    result = monitor(RELEASE).sample(at(9990, 20, 5))
    assert (result.release_mps, result.intervention_mps) == (30 * KMH, 30 * KMH)
    assert (result.permitted_mps, result.target_mps, result.target_distance_m) == (0, 0, 10)


def test_release_speed_monitoring_revokes_the_commands_of_target_speed_monitoring():
    assert run(monitor(RELEASE), (9800, 36), (9850, 36), (9900, 29)) == [
        *("TSM OVERSPEED", "TSM INTERVENTION TCO SB", "RSM INDICATION")
    ]


def test_a_shortened_authority_can_start_release_speed_monitoring_and_a_longer_one_end_it():
    watching = monitor(track())
    watching.set_track(RELEASE, TRAIN, DEFAULTS)
    assert run(watching, (9990, 20)) == ["RSM INDICATION"]
    watching.set_track(track(90, Eoa(END + 1000, END + 1000, 10.0)), TRAIN, DEFAULTS)
    assert run(watching, (9991, 20)) == ["TSM NORMAL"]


def test_a_service_brake_from_ceiling_monitoring_ends_at_standstill_in_release_speed_monitoring():
    watching = monitor(track(20))
    assert run(watching, (9980, 26)) == ["CSM INTERVENTION SB"]
    watching.set_track(RELEASE, TRAIN, DEFAULTS)
    assert run(watching, (9990, 10), (9995, 0)) == ["RSM INTERVENTION SB", "RSM INDICATION"]


def test_without_a_release_speed_the_train_cannot_move_at_the_eoa():
    assert run(monitor(STOP), (END, 0), (END, 1)) == ["TSM NORMAL", "TSM INTERVENTION TCO SB EB"]


def calls_for_a_stretch(kilometres):
    restrictions = [Restriction(15, km * 1000, km * 1000 + 300) for km in range(2, kilometres, 3)]
    gradients = tuple(Gradient(km * 1000, km * 1000 + 1000, km % 5 - 2) for km in range(kilometres))
    on = track(120, Eoa(kilometres * 1000, kilometres * 1000), *restrictions, gradients=gradients)
    samples = [at(x, 50) for x in range(0, 10_000, 100)]
    calls = []
    for counting in (False, True):
        watching, before = monitor(on), sys.getprofile()
        sys.setprofile((lambda *_: calls.append(1)) if counting else before)
        try:
            for sample in samples:
                watching.sample(sample)
        finally:
            sys.setprofile(before)
    return len(calls)


def test_a_sample_takes_no_more_work_on_a_longer_journey():
    assert calls_for_a_stretch(200) == calls_for_a_stretch(20)
