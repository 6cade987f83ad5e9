"""The on-board's STM side, with STMs that say only what a test tells them to."""

from dataclasses import replace
from datetime import UTC, datetime

from nodes.evc.national_values import DEFAULTS
from nodes.evc.stm_side import StmSide
from nodes.evc.stm_side.settings import StmSideSettings
from nodes.evc.stm_side.situation import LevelChoice, Odometry, Situation
from nodes.fffis import Function, Order, State
from nodes.language import stm
from nodes.language.packet import Packet
from nodes.terms import Level, Mode
from transports.service import Channel, Closed, Received, Send

L1 = LevelChoice(Level.L1)
TRAIN_DATA = {
    **dict.fromkeys(
        [
            "NC_CDTRAIN",
            "NC_TRAIN",
            "V_MAXTRAIN",
            "M_LOADINGGAUGE",
            "M_AXLELOADCAT",
            "M_AIRTIGHT",
            "M_TRAINTYPE",
        ],
        0,
    ),
    **dict.fromkeys(["T_BRAKE_SERVICE", "T_BRAKE_EMERGENCY", "T_TRACTION_CUT_OFF", "M_BRAKE_POSITION"], 0),
    "L_TRAIN": 200,
    "M_BRAKE_PERCENTAGE_STM": 135,
}


def ntc(nid_ntc, **how):
    return LevelChoice(Level.LNTC, nid_ntc, **how)


def channel(nid_stm, function=Function.CONTROL):
    return Channel("bus", nid_stm + 70, function, 2)


class Side:
    def __init__(self, mode=Mode.FS, level=L1, **settings):
        self.now = 0.0
        self.out = []
        self.states = {}
        self.stations = {}
        """For an STM that shares another's station, that STM."""
        self.odometry = Odometry()
        self.situation = Situation(mode, level, DEFAULTS, level_is_valid=True, train_data=TRAIN_DATA)
        epoch = datetime(2031, 2, 3, 4, 5, 6, tzinfo=UTC)
        self.side = StmSide(
            StmSideSettings(**settings), epoch, self.situation, lambda now: self.odometry, self.out
        )

    @property
    def demands(self):
        return self.side.demands

    def change(self, train_data_entered=False, **changes):
        level = changes.get("level")
        if ordered := changes.get("announced") or (level and not level.by_driver and level):
            changes.setdefault("last_ordered", ordered)
        self.situation = replace(self.situation, **changes)
        self.side.update(self.situation, self.now, train_data_entered)

    def wait(self, seconds):
        end = self.now + seconds
        while self.side.deadline <= end:
            self.now = max(self.now, self.side.deadline)
            self.side.expire(self.now)
        self.now = end

    def say(self, nid_stm, nid=None, on=Function.CONTROL, state=None, **values):
        state = self.states[nid_stm] = state or self.states.get(nid_stm, State.PO)
        packets = (*([Packet(nid, values)] if nid else []), Packet(15, {"NID_STMSTATE": state}))
        station = self.stations.get(nid_stm, nid_stm)
        self.side.handle(
            Received(channel(station, on), stm.encode(stm.Message(nid_stm, packets)), self.now), self.now
        )

        self.wait(0)

    def connect(self, nid_stm, on=Function.CONTROL, state=None, major=4):
        self.say(nid_stm, 1, on, state, N_VERMAJOR=major, N_VERMINOR=7)

    def disconnect(self, nid_stm, on=Function.CONTROL, final=False):
        self.side.handle(Closed(channel(nid_stm, on), self.now, final), self.now)

    def request(self, nid_stm, state):
        self.say(nid_stm, 13, NID_STMSTATEREQUEST=state)

    def bring(self, nid_stm, state):
        """Starts an STM up to PO, CO or CS, and obeys whatever orders follow in CS."""
        self.connect(nid_stm, state=State.PO)
        self.say(nid_stm, 181, Q_DATAENTRY=0)
        for step in State.CO, State.CS:
            if state >= step:
                self.request(nid_stm, step)
                self.out.clear()
                self.say(nid_stm, state=step)
        if state > State.CS:
            assert self.orders() == [(nid_stm, Order(state))]
            self.say(nid_stm, state=state)
        self.out.clear()
        return self

    def sent(self, *nids):
        """Takes the packets sent so far, each with its NID_STM."""
        messages = [stm.decode(output.data) for output in self.out if isinstance(output, Send)]
        self.out.clear()
        return [(each.nid_stm, packet) for each in messages for packet in each.packets if packet.nid in nids]

    def orders(self):
        return [(nid_stm, Order(packet["NID_STMSTATEORDER"])) for nid_stm, packet in self.sent(14)]
