from itertools import pairwise

import pytest
from pytest import approx

from nodes.interfaces import dmi
from nodes.interfaces.dmi import Acknowledgement, Action, Display
from nodes.language import lab
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet
from nodes.node import Finished, Note
from nodes.terms import Level, Mode
from nodes.train.node import Train
from nodes.train.settings import TrainSettings
from nodes.train.start import Briefing
from transports.service import Channel, Closed, Opened, Received, Send, Tick

UNFITTED = Display(Mode.UN, Level.L0)


class Cab:
    def __init__(self, *journey, display=UNFITTED):
        self.train = Train(TrainSettings(acceleration=1, journey=journey), Briefing((), {}))
        self.now = 0.0
        self.outputs = []
        self.show(display)

    def handle(self, event):
        self.outputs += self.train.handle(event, self.now)

    def show(self, display):
        self.handle(Received(Channel("dmi", 0), dmi.encode_display(display), self.now))

    def command(self, port, nid, **values):
        self.handle(Received(Channel(port, 0), lab.encode(Packet(nid, values)), self.now))

    def wait(self, seconds):
        end = self.now + seconds
        while self.train.deadline <= end + 1e-6:
            self.now = self.train.deadline
            self.handle(Tick())
        self.now = max(self.now, end)
        return self.odometry()[-1]

    def sent(self, port):
        return [each.data for each in self.outputs if isinstance(each, Send) and each.channel.port == port]

    def odometry(self):
        return [Odometry.of(lab.decode(data)) for data in self.sent("odometry")]


def test_odometry_comes_every_100_ms_while_it_moves_and_rarely_at_standstill():
    cab = Cab({"drive": {"to": 200, "speed": 36}})
    assert cab.wait(60)[1:] == (approx(200, abs=0.01), 0, 0)
    for before, after in pairwise(cab.odometry()):
        assert after.time - before.time == approx(0.1 if before.velocity or before.acceleration else 10)
    assert max(each.velocity for each in cab.odometry()) == 10
    assert cab.sent("position") == cab.sent("odometry")
    assert cab.outputs.count(Finished()) == 1


@pytest.mark.parametrize(("service", "emergency", "rate"), [(1, 2, 1.0), (2, 1, 1.3), (2, 3, 1.3)])
def test_a_brake_command_overrules_the_driver_until_it_is_released(service, emergency, rate):
    cab = Cab({"drive": {"to": 5000, "speed": 36}})
    cab.wait(20)
    cab.command("tiu2", 22, M_SERVICEBRAKE_CM=service, M_EMERGENCYBRAKE_CM=emergency)
    assert cab.wait(5.1).velocity == approx(10 - 5 * rate)
    assert cab.wait(20).velocity == 0
    cab.command("tiu2", 22, M_SERVICEBRAKE_CM=2, M_EMERGENCYBRAKE_CM=2)
    assert cab.wait(2).velocity == approx(2)


def test_it_coasts_while_traction_is_cut_off():
    cab = Cab({"drive": {"to": 5000}})
    cab.wait(5)
    cab.command(
        "tiu4", 40, M_PANTOGRAPH_CM=0, M_AIRTIGHTNESS_CM=0, M_MAINPOWERSWITCH_CM=0, M_TRACTIONCUTOFF_CM=1
    )
    assert cab.wait(20).velocity == approx(5.1)


def test_it_brakes_when_the_brake_interface_is_lost():
    cab = Cab({"drive": {"to": 5000}})
    cab.wait(5)
    cab.handle(Closed(Channel("tiu2", 0), cab.now))
    assert cab.wait(1).acceleration == -1.3


def test_the_driver_keeps_under_the_permitted_speed():
    cab = Cab({"drive": {"to": 5000}}, display=Display(Mode.FS, Level.L1, permitted_speed=40))
    assert 35 < cab.wait(60).velocity * 3.6 < 40


@pytest.mark.parametrize(
    ("mode", "symbols", "kmh"),
    [(Mode.UN, (), 97), (Mode.LS, (), 97), (Mode.SR, (), 37), (Mode.SH, (), 27), (Mode.UN, ("MO03",), 27)],
)
def test_without_a_permitted_speed_the_driver_keeps_under_the_default_national_value(mode, symbols, kmh):
    cab = Cab({"drive": {"to": 5000}}, display=Display(mode, Level.L1, symbols=symbols))
    assert cab.wait(60).velocity * 3.6 == approx(kmh, abs=0.1)


def test_the_driver_asks_once_for_the_limits_and_starts_when_they_are_shown():
    hidden = Display(Mode.SR, Level.L1, enabled=(Action.SHOW_LIMITS,))
    cab = Cab({"drive": {"to": 5000}}, display=hidden)
    cab.show(hidden._replace(messages=("Entering",)))
    assert cab.wait(5).velocity == 0
    assert [dmi.decode_action(data).action for data in cab.sent("dmi")] == [Action.SHOW_LIMITS]
    cab.show(Display(Mode.SR, Level.L1, permitted_speed=60))
    assert cab.wait(60).velocity * 3.6 == approx(57, abs=0.1)


def test_it_repeats_its_status_to_an_on_board_that_connects():
    cab = Cab({"drive": {"to": -50}})
    cab.wait(1)
    cab.outputs.clear()
    cab.handle(Opened(Channel("tiu1", 0)))
    assert cab.wait(0.1).velocity < 0
    [status] = map(lab.decode, cab.sent("tiu1"))
    assert (status["M_CAB_ST"], status["M_DIRECTIONCONTROLLER_ST"]) == (2, 3)


def test_a_request_is_acknowledged_once():
    cab = Cab({"wait": "5 s"})
    for speed in 0, 1:
        cab.show(UNFITTED._replace(acknowledge=Acknowledgement.TEXT, speed=speed))
    assert [dmi.decode_action(data).what for data in cab.sent("dmi")] == [Acknowledgement.TEXT]


def test_a_wait_may_be_longer_than_the_drivers_patience():
    cab = Cab({"wait": "1 h"}, {"expect": {"mode": "FS"}})
    cab.wait(3719)
    assert not any(isinstance(each, Finished) for each in cab.outputs)
    cab.wait(2)
    failure = "step 2, expect: waited 120 s for mode FS (at 0 m in UN, L0)"
    assert [each for each in cab.outputs if not isinstance(each, Send)][-2:] == [
        Note(failure, True),
        Finished(failure),
    ]


@pytest.mark.parametrize("port", ["dmi", "tiu2"])
def test_rubbish_is_ignored_with_a_warning(port):
    cab = Cab({"drive": {"to": 10}})
    cab.handle(Received(Channel(port, 0), b"\xc1\xff\xff", 0))
    assert cab.outputs[-1].warning
    assert cab.wait(20).position == approx(10, abs=0.01)


def test_a_stop_that_is_overrun_fails_the_journey():
    cab = Cab({"drive": {"to": 200, "stop": False}}, {"drive": {"to": 210}})
    cab.wait(60)
    [finished] = [each for each in cab.outputs if isinstance(each, Finished)]
    assert "step 2, drive: the train was too fast to stop there" in finished.failure
