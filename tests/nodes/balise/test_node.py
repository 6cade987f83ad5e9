import math

import pytest
from pytest import approx

from nodes.balise import Balises
from nodes.interfaces.balise import decode
from nodes.language import balise
from nodes.language.odometry import Odometry
from nodes.line.description import Direction
from nodes.line.detection import Placement
from nodes.train.motion import Motion
from tests.nodes.line.lines import line
from transports.balise_coding import deshape
from transports.service import Channel, Received, Send, Tick

UP, DOWN = Direction
SIGNALLED = {
    "blocks": 2,
    "signals": [{"name": name, "at": at} for name, at in (("A", 500), ("B", 1500), ("C", 2500), ("D", 3500))],
    "balise_groups": [{"nid_bg": 1, "at": 490, "signal": "A"}],
}


class Track:
    def __init__(self, described, *trains):
        self.node = Balises(described, dict(enumerate(trains)))
        self.node.handle(Tick(), 0)
        self.now = 0.0

    def run(self, motion, seconds, train=0):
        """Each passage, with when it was sent."""
        sent = []
        for _ in range(round(seconds * 10)):
            event = Received(Channel("position", train), motion.at(self.now).encode(), self.now)
            sent += [(self.now, each) for each in self.node.handle(event, self.now)]
            self.now = round(self.now + 0.1, 1)
            while (due := self.node.deadline) < self.now:
                sent += [(due, each) for each in self.node.handle(Tick(), due)]
        sent = [(at, each) for at, each in sent if isinstance(each, Send)]
        assert all(each.channel == Channel("balise", train) for _, each in sent)
        return [(at, decode(each.data)) for at, each in sent]

    def packets(self, train=0):
        """Of the groups in the next 50 m."""
        motion = Motion(now=self.now)
        motion.approach(50, math.inf, self.now)
        telegrams = [telegram(passage) for _, passage in self.run(motion, 1, train)]
        assert len({each.header["M_MCOUNT"] for each in telegrams}) == 1
        return {packet.nid: packet for each in telegrams for packet in each.packets}


def telegram(passage):
    return balise.decode(deshape(passage.telegram).user_data)


def test_each_telegram_leaves_at_the_moment_that_the_antenna_passes():
    track = Track(
        line(balise_groups=[{"nid_bg": 7, "at": 150, "balises": 3}]), Placement(100, UP, 50, antenna=4)
    )
    motion = Motion()
    motion.approach(30, 1, 0)
    sent = track.run(motion, 12)
    assert [passage.position for _, passage in sent] == [54, 57, 60]
    for n_pig, (at, passage) in enumerate(sent):
        assert at == passage.time == approx(math.sqrt(2 * passage.position), abs=0.001)
        header = telegram(passage).header
        assert (header["NID_BG"], header["N_PIG"], header["N_TOTAL"], header["Q_LINK"]) == (7, n_pig, 2, 1)


@pytest.mark.parametrize(
    ("direction", "start", "order"), [(UP, 140, [0, 1, 1, 0]), (DOWN, 163, [1, 0, 0, 1])]
)
def test_balises_are_read_in_either_direction(direction, start, order):
    track = Track(line(balise_groups=[{"nid_bg": 7, "at": 150}]), Placement(start, direction, 50))
    motion = Motion()
    motion.approach(10, math.inf, 0)
    sent = track.run(motion, 2)
    motion.approach(-10, math.inf, 2)
    sent += track.run(motion, 2)
    assert [telegram(passage).header["N_PIG"] for _, passage in sent] == order
    assert [passage.position for _, passage in sent] == [10, 13, 13, 10]


def test_a_train_that_stops_short_reads_nothing():
    track = Track(line(balise_groups=[{"nid_bg": 7, "at": 150.05}]), Placement(100, UP, 50))
    motion = Motion()
    motion.approach(10, math.inf, 0)
    motion.approach(0, 1, 0)
    assert track.run(motion, 12) == []


def test_a_gap_in_the_odometry_loses_no_telegram_and_rubbish_does_no_harm():
    track = Track(line(balise_groups=[{"nid_bg": 7, "at": 150}]), Placement(100, UP, 50))
    assert track.node.handle(Received(Channel("position", 0), b"\x3c\x00\x30", 1), 1) == []
    sent = track.node.handle(Received(Channel("position", 0), Odometry(10, 100, 10, 0).encode(), 10), 10)
    assert [decode(each.data)[1:] for each in sent] == [(50, 5), (53, approx(5.3))]


@pytest.mark.parametrize(("rear", "length"), [(5000, 2010), (2549, 1010), (1550, 1010)])
def test_a_signal_gives_the_blocks_that_the_train_ahead_has_left(rear, length):
    track = Track(line(**SIGNALLED), Placement(480, UP, 100), Placement(rear + 100, UP, 100))
    packets = track.packets()
    assert (packets[12]["V_MAIN"], packets[12]["L_ENDSECTION"]) == (20, length)
    assert {21, 27} <= packets.keys()


def test_a_signal_orders_a_trip_while_its_block_is_occupied():
    track = Track(line(**SIGNALLED), Placement(480, UP, 100), Placement(1649, UP, 100))
    assert track.packets()[12]["V_MAIN"] == 0


def test_track_given_to_a_train_from_the_other_side_is_not_given_again():
    opposed = {
        "signals": [*SIGNALLED["signals"], {"name": "Z", "at": 3000, "direction": "down"}],
        "balise_groups": [*SIGNALLED["balise_groups"], {"nid_bg": 2, "at": 3005, "signal": "Z"}],
    }
    track = Track(line(**SIGNALLED | opposed), Placement(480, UP, 100), Placement(3020, DOWN, 100))
    assert track.packets(0)[12]["L_ENDSECTION"] == 2010
    assert track.packets(1)[12]["V_MAIN"] == 0


@pytest.mark.parametrize(("now", "v_main", "stop_in_sr"), [(0, 0, True), (30, 20, False)])
def test_the_aspect_chooses_the_packets(now, v_main, stop_in_sr):
    written = {"name": "Stop if in Staff Responsible", "values": {"Q_SRSTOP": "stop"}, "aspect": "stop"}
    described = line(
        signals=[{"name": "A", "at": 500, "aspect": "stop", "clears_after": "30 s"}],
        balise_groups=[{"nid_bg": 1, "at": 490, "signal": "A", "packets": [written]}],
    )
    track = Track(described, Placement(480, UP, 100))
    track.now = now
    packets = track.packets()
    assert (packets[12]["V_MAIN"], 137 in packets) == (v_main, stop_in_sr)


def test_a_border_is_announced_and_then_ordered():
    described = line(
        levels=[{"from": 0, "level": "L0"}, {"from": 500, "level": "LNTC", "nid_ntc": 9}],
        balise_groups=[{"nid_bg": 1, "at": 200, "announces": "up"}, {"nid_bg": 2, "at": 500}],
    )
    order = Track(described, Placement(190, UP, 100)).packets()[41]
    assert (order["Q_DIR"], order["D_LEVELTR"], order["M_LEVELTR"], order["NID_NTC"]) == (1, 300, 1, 9)
    track = Track(described, Placement(490, UP, 100))
    motion = Motion()
    motion.approach(50, math.inf, 0)
    orders = telegram(track.run(motion, 1)[0][1]).packets
    assert [(each["Q_DIR"], each["D_LEVELTR"], each["M_LEVELTR"]) for each in orders] == [
        (1, 32767, 1),
        (0, 32767, 0),
    ]
