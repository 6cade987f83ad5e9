"""The train of the hand calculations: passenger in P, 400 m, brake percentage 100, default National Values.

V_lim        16.85 * 100 ** 0.428       120.95 km/h
A_brake      0.0075 * 100 + 0.076       0.826 m/s2 up to V_lim, for both brakes
A_safe       0.7 * 0.9 * 0.826          0.52038 m/s2
T_be         1.1 * (2.3 + 0.17 * 16)    5.522 s, or 6.6264 s to a target speed above zero
T_bs         3 + 1.5 * 4 + 0.1 * 16     10.6 s, or 12.72 s
T_indication 0.8 * T_bs                 8.48 s, or 10.176 s
"""

from nodes.evc.braking import KMH, Monitor, NationalValues, Restriction, Sample, Track, Train, mrsp

TRAIN = Train(400, 160 * KMH, 100)
DEFAULTS = NationalValues()


def track(line_kmh=90, end=None, *restrictions, train=TRAIN, **more):
    return Track(mrsp([Restriction(line_kmh * KMH), *restrictions], train), end=end, **more)


def monitor(track, train=TRAIN, national=DEFAULTS):
    made = Monitor()
    made.set_track(track, train, national)
    return made


def at(front_m, kmh, doubt_m=0.0, **more):
    return Sample(front_m, front_m - doubt_m, front_m + doubt_m, kmh * KMH, **more)


def first_location(make_monitor, kmh, holds, **more):
    """Where a fresh monitor first gives a result that `holds`, between 0 and 10 km, to a millimetre."""
    low, high = 0.0, 10_000.0
    while high - low > 0.001:
        middle = (low + high) / 2
        if holds(make_monitor().sample(at(middle, kmh, **more))):
            high = middle
        else:
            low = middle
    return high


def commands(result):
    given = {"TCO": result.traction_cut_off, "SB": result.service_brake, "EB": result.emergency_brake}
    return " ".join(name for name, applied in given.items() if applied)
