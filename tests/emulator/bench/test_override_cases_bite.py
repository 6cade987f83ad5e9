"""Breaks the on-board's override, one rule at a time, and sees a case of 074-2-12 fail."""

import re
from functools import cache

import pytest

from emulator.bench.catalogue import select
from emulator.bench.jobs import jobs_for
from emulator.bench.run import Conditions, run_simulated
from emulator.files.shipped import BENCH_RIG
from emulator.rig.file import read_rig
from nodes.evc.authority.override import Override
from nodes.evc.modes import conditions
from nodes.evc.national_values import NationalValues
from nodes.evc.stm_side import order_table
from nodes.evc.stm_side.connections import Connections
from nodes.fffis import Nid


@cache
def jobs():
    return jobs_for(select(["074-2-12"]), read_rig(BENCH_RIG))


def run(case, stms=2):
    name = f"074-2-12/{case}"
    job = next(job for job in jobs() if (job.case.name, job.variant["stms"]) == (name, stms))
    return run_simulated(job, Conditions())


def assert_fails(case, reason, stms=2):
    result = run(case, stms)
    assert (result.verdict, bool(re.search(reason, result.reason))) == ("fail", True), result.reason


def test_each_case_runs_with_two_stms_and_with_eight():
    assert [job.variant["stms"] for job in jobs()] == [2, 8] * 8


def test_the_delays_are_measured_for_each_of_eight_stms():
    result = run("12b.0.2.0.0.0", stms=8)
    orders_to_co = [delay for delay in result.delays if delay.name == "FI002.Ts16"]
    assert (result.verdict, len(orders_to_co)) == ("pass", 8), result.reason


@pytest.mark.parametrize("case", ["12a.0.1.0", "12b.0.2.0.0.0", "12c.0.3.0.0.0.0.0"])
def test_an_override_that_never_ends(monkeypatch, case):
    monkeypatch.setattr(Override, "advance", lambda self: None)
    assert_fails(case, r"expected STM-7 \(Q_OVR_STATUS 0")


@pytest.mark.parametrize("case", ["12a.0.2.0.0.0", "12b.0.3.0.0.0.0.0"])
def test_an_override_that_ends_at_the_default_distance(monkeypatch, case):
    metres = NationalValues.metres
    monkeypatch.setattr(
        NationalValues, "metres", lambda self, name: 200 if name == "D_NVOVTRP" else metres(self, name)
    )
    assert_fails(case, "too early")


def test_an_on_board_that_ignores_the_override_of_the_active_stm(monkeypatch):
    activate = Override.activate
    monkeypatch.setattr(
        Override, "activate", lambda self, by_driver, **rest: by_driver and activate(self, by_driver, **rest)
    )
    assert_fails("12b.0.1.0", "^step 1 .*no STM-7 came")


def test_an_on_board_that_does_not_tell_the_last_of_eight_stms(monkeypatch):
    send = Connections.send

    def to_all_but_one(self, function, nid_stm, *packets):
        kept = [packet for packet in packets if (nid_stm, packet.nid) != (7, Nid.OVERRIDE_STATUS)]
        return not kept or send(self, function, nid_stm, *kept)

    monkeypatch.setattr(Connections, "send", to_all_but_one)
    assert_fails("12c.0.1.0", "on control of STM 8 .*no STM-7 came", stms=8)


@pytest.mark.parametrize("case", ["12b.0.2.0.0.0", "12c.0.2.0.0.0"])
def test_a_border_that_does_not_lead_to_sr(monkeypatch, case):
    monkeypatch.setitem(conditions.CONDITIONS, 44, lambda p: False)
    assert_fails(case, "^step 2 ")


@pytest.mark.parametrize(
    ("label", "case"), [("A9", "12a.0.2.0.0.0"), ("B4a", "12b.0.2.0.0.0"), ("A4b", "12c.0.3.0.0.0.0.0")]
)
def test_a_missing_order_at_the_border(monkeypatch, label, case):
    monkeypatch.setitem(order_table.CONDITIONS, label, lambda facts: False)
    assert_fails(case, "^step 2 .*no STM-14 came")
