"""Devices that are broken, and benches that stall or crash, in ways that no step looks for."""

from contextlib import ExitStack

import msgpack
import pytest

from emulator.bench import checks, steps, tester
from emulator.bench.means import Means
from emulator.bench.messages import patterns
from emulator.bench.outside import Outside
from emulator.bench.players.operator import Operator
from emulator.bench.players.rbc import by_number
from emulator.bench.players.supply import PlayedSupply
from emulator.bench.players.train import PlayedTrain
from emulator.bench.stage import Failure, Moment, Observation, Stage
from emulator.rig.device import Commands
from nodes.evc import Evc
from nodes.fffis import BUS, Nid
from nodes.language import stm
from nodes.language.packet import Packet
from nodes.node import Note
from tests.emulator.rigs import run_case, write
from transports.service import Channel, Closed, Opened, Send, Tick

REQUEST_CO = """
evc:
  steps:
    - do: connect to STM Control
    - send: {STM-181: 0, STM-15: PO}
    - send: {STM-13: CO, STM-15: PO}
    - {expect: {STM-14: CO}, within: 1 s}
    - send: {STM-15: CO}
"""


def run(tmp_path, text, limits=None):
    return run_case(write(tmp_path / "own.yaml", f"version: 1\ntitle: T\n{text}"), limits=limits)


def alter_what_the_on_board_sends(monkeypatch, port, alter):
    handle = Evc.handle

    def altered(self, event, now):
        return [
            Send(each.channel, alter(each.data))
            if isinstance(each, Send) and each.channel.port == port
            else each
            for each in handle(self, event, now)
        ]

    monkeypatch.setattr(Evc, "handle", altered)


def test_an_answer_that_is_still_owed_after_the_last_step_is_waited_for(tmp_path, monkeypatch):
    def without_national_values(data):
        message = stm.decode(data)
        instead = Packet(Nid.LANGUAGE, {"NID_DRV_LANG": 0x656E})
        packets = [instead if each.nid == Nid.NATIONAL_VALUES else each for each in message.packets]
        return stm.encode(stm.Message(message.nid_stm, tuple(packets)))

    limits = {"FI002.Ts20": 4.0}
    sound = run(tmp_path, REQUEST_CO, limits)
    assert (sound.verdict, sound.duration) == ("pass", run(tmp_path, REQUEST_CO).duration)
    alter_what_the_on_board_sends(monkeypatch, BUS, without_national_values)
    broken = run(tmp_path, REQUEST_CO, limits)
    assert (broken.verdict, broken.reason[:10]) == ("fail", "FI002.Ts20")


def test_a_display_that_leaves_a_key_out_does_not_satisfy_a_forbid(tmp_path, monkeypatch):
    def without_symbols(data):
        return msgpack.packb({key: value for key, value in msgpack.unpackb(data).items() if key != "symbols"})

    alter_what_the_on_board_sends(monkeypatch, "dmi", without_symbols)
    result = run(tmp_path, "evc: {steps: [{forbid: {display: {symbols: MO13}}, for: 1 s}]}")
    assert (result.verdict, "no display with symbols" in result.reason) == ("fail", True)


def stall_after_the_drivers_action(monkeypatch, seconds):
    """As on sockets: when the bench wakes, its timer may come before the frames that have been waiting."""
    handle, held, wakes = tester.Tester.handle, [], []

    def stalling(self, event, now):
        if wakes and now < wakes[0]:
            held.extend([] if isinstance(event, Tick) else [event])
            self.deadline = wakes[0]
            return []
        outputs = handle(self, event, now)
        while held:
            outputs += handle(self, held.pop(0), now)
        if any(isinstance(each, Note) and each.text == "own.yaml:3: driver" for each in outputs):
            wakes.append(now + seconds)
        return outputs

    monkeypatch.setattr(tester.Tester, "handle", stalling)


@pytest.mark.parametrize(
    "side",
    [
        "steps: [{expect: display, within: 1 s}, {driver: isolate}], end: {display: {mode: SB}}",
        "steps: [{expect: display, within: 1 s}], "
        "probe: [{driver: isolate}, {forbid: {display: {mode: IS}}, for: 1 s}]",
    ],
    ids=["end", "probe"],
)
def test_a_bench_that_has_stalled_reads_what_came_before_it_passes(tmp_path, monkeypatch, side):
    stall_after_the_drivers_action(monkeypatch, 3.0)
    result = run(tmp_path, f"evc: {{{side}}}")
    assert (result.verdict, "mode IS" in result.reason) == ("fail", True), result.reason


def test_a_player_that_crashes_is_not_taken_for_the_end_of_the_script(monkeypatch):
    monkeypatch.setattr(PlayedTrain, "connected", lambda *_: next(iter(())))
    with pytest.raises(StopIteration):
        run_case("074-2-2/2a.2")


@pytest.mark.parametrize("restarts", [False, True], ids=["switched off", "restarted by a command"])
def test_what_a_device_showed_before_it_lost_power_does_not_count_afterwards(tmp_path, restarts):
    stage, port = Stage(), Channel("dmi")
    means = Means(commands=Commands(command=("true",)) if restarts else Commands(on=("true",), off=("true",)))
    with ExitStack() as stack:
        outside = Outside(tmp_path, "run", stack)
        supply = PlayedSupply(stage, ["dmi"], means, Operator(stage, outside), outside)
        supply.follow(Opened(port))
        stage.observe(Observation(0.0, "display", "display", {"mode": "SB"}))
        stage.now = 1.0
        if restarts:
            next(supply.switch(steps.Power(power="on")), None)
        else:
            supply.follow(Closed(port, at=1.0))
    step = steps.Expect.model_validate(
        {"expect": {"display": {"mode": "SB"}}, "within": "1 s"}, context={"limits": {}}
    )
    window = checks.Window(checks.Progress(Moment(1.0), Moment(1.0)), 0.0, "`power`", at_mark=False)
    stage.now = 9.0
    with pytest.raises(Failure):
        next(checks.expect(stage, step, window, checks.Progress()), None)


def test_a_packet_is_not_hidden_by_a_later_one_of_its_number():
    (pattern,) = patterns({"RTM-136": {"packets": {44: {"NID_XUSER": 1}}}})
    assert pattern.matches({"packets": by_number(Packet(44, {"NID_XUSER": user}) for user in (1, 2, 3))})


def test_one_entry_of_an_iteration_needs_no_brackets():
    (pattern,) = patterns({"STM-34": {"events": {"NID_BUTTON": 2}}})
    assert pattern.matches({"events": [{"NID_BUTTON": 1}, {"NID_BUTTON": 2}]})
