import pytest

from tests.nodes.evc import packets, routes
from tests.nodes.evc.laboratory import Laboratory
from tests.nodes.evc.routes import reach

RECORDED = {
    "permitted_speed": "V_PERM",
    "target_speed": "V_TARGET",
    "target_distance": "D_TARGET",
    "release_speed": "V_RELEASE",
}
ALL = set(RECORDED)


def near_its_end(mode):
    """With a target in sight, in every mode that can have one."""
    lab = Laboratory()
    if mode in ("FS", "LS", "OS"):
        routes.first_mode(lab, "L1")
        profile = [] if mode == "FS" else [packets.mode_profile(mode)]
        routes.give_authority(lab, *profile, length=60, Q_DANGERPOINT=1, D_DP=100, V_RELEASEDP=5)
        lab.stop()
        lab.try_to("acknowledge")
    else:
        routes.ROUTES[mode][0](lab, "L0" if mode == "UN" else "L1")
    if mode == "SR":
        lab.do("sr_data", speed=40, distance=60)
    elif mode == "UN":
        lab.pass_group(packets.tsr(1, 60, 100, 10))
    assert lab.mode == mode
    return lab


def shown(lab):
    """The limits on the display, which must be those of the last record too."""
    limits = {name for name in RECORDED if getattr(lab.display, name) is not None}
    record = lab.records(20)[-1]
    assert {name for name, variable in RECORDED.items() if record[variable] not in (1023, 32767)} == limits
    assert (record["V_SBI"] != 1023) == (lab.mode == "FS")
    return limits


@pytest.mark.parametrize(
    ("mode", "limits"),
    [("FS", ALL), ("RV", {"permitted_speed", "target_distance"}), ("LS", {"release_speed"}), ("UN", set())],
)
def test_the_limits_that_a_mode_always_shows(mode, limits):
    lab = near_its_end(mode)
    assert (shown(lab), "show_limits" in lab.display.enabled) == (limits, False)


@pytest.mark.parametrize(
    ("mode", "limits"), [("SH", {"permitted_speed"}), ("SR", ALL - {"release_speed"}), ("OS", ALL)]
)
def test_the_limits_that_a_mode_shows_only_on_request(mode, limits):
    lab = near_its_end(mode)
    assert shown(lab) == set()
    lab.do("show_limits")
    assert shown(lab) == limits
    lab.do("hide_limits")
    assert shown(lab) == set()


@pytest.mark.parametrize(("mode", "level", "kmh"), [("SH", "L1", 30), ("LS", "L1", 100), ("UN", "L0", 100)])
def test_a_limit_that_is_not_shown_is_still_supervised(mode, level, kmh):
    lab = reach(mode, level)
    lab.run(5, kmh + 2)
    assert (lab.display.permitted_speed, lab.display.supervision) == (None, "overspeed")
