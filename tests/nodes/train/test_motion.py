import math

from pytest import approx

from nodes.language.odometry import Odometry
from nodes.train.motion import Motion
from transports.service import NEVER


def test_it_accelerates_to_the_target_and_holds_it():
    motion = Motion(100)
    motion.approach(10, 0.5, now=2)
    assert motion.at(12) == Odometry(12, 125, 5, 0.5)
    assert motion.at(32) == Odometry(32, 300, 10, 0)


def test_it_brakes_to_a_stand_and_stays():
    motion = Motion()
    motion.approach(-10, math.inf, now=0)
    motion.approach(0, 1, now=1)
    assert motion.at(6) == Odometry(6, -47.5, -5, -1)
    assert not motion.stands(10.9)
    assert motion.stands(11)
    assert motion.at(1000).position == -60


def test_it_knows_when_it_will_be_somewhere():
    motion = Motion()
    motion.approach(10, 0.5, now=0)
    assert motion.time_at(25, now=1) == approx(10)
    assert motion.time_at(200, now=1) == approx(30)
    assert motion.time_at(-1, now=1) == NEVER
    motion.approach(0, 1, now=20)
    assert motion.time_at(137.5, now=20) == approx(25)
    assert motion.time_at(151, now=20) == NEVER
