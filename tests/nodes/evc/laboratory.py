"""Plays the train, the driver, the balises and the RBCs at the on-board's ports, in simulated time."""

from datetime import UTC, datetime
from functools import cache
from random import Random

import msgpack

from nodes.evc import Evc, EvcSettings
from nodes.interfaces import balise as balise_port
from nodes.interfaces import dmi
from nodes.language import balise, juridical, lab, radio
from nodes.language.packet import Packet
from nodes.node import Environment, Note
from tests.nodes.evc.packets import COUNTRY, RBC
from transports.balise_coding import shape
from transports.service import Channel, Close, Closed, Open, Opened, Received, Send, Tick

STEP = 0.25
_SIGNALS = {
    "sleeping": ("M_SLEEPING_ST", {True: 1, False: 2}),
    "passive_shunting": ("M_PASSIVESHUNTING_ST", {True: 1, False: 2}),
    "non_leading": ("M_NONLEADING_ST", {True: 1, False: 2}),
    "cab": ("M_CAB_ST", {None: 1, "A": 2, "B": 3}),
    "controller": ("M_DIRECTIONCONTROLLER_ST", {"neutral": 1, "forward": 2, "backward": 3}),
    "integer": ("M_TRAININTEGRITY_ST", {False: 1, True: 2}),
}
shaped = cache(shape)


class Laboratory:
    def __init__(self, position=0.0, **settings):
        self.evc = Evc(
            EvcSettings(**settings), Environment(Random(1), datetime(2030, 1, 2, 3, 4, 5, tzinfo=UTC))
        )
        self.now = 0.0
        self.position = position
        self.outputs = []
        self.notes = []
        self.commands = {}
        self.rbc_answers_calls = True
        self.connected = []
        self.rbc_version = 32
        self.last_group = 0
        self.lrbg = 0xFFFFFF
        self._stamp = 0
        self._display = b""
        self.feed(Tick())
        self.measure(0)

    # What the on-board has put out

    @property
    def display(self):
        return dmi.decode_display(self._display)

    def limits(self):
        """The display, once the driver has asked for the limits in a mode that hides them."""
        if "show_limits" in self.display.enabled:
            self.do("show_limits")
        return self.display

    @property
    def mode(self):
        return self.display.mode

    @property
    def brakes(self):
        names = {"M_EMERGENCYBRAKE_CM": "emergency", "M_SERVICEBRAKE_CM": "service"}
        return {brake for name, brake in names.items() if self.commands[name] == 1}

    def sent(self, port):
        return [each for each in self.outputs if isinstance(each, Send) and each.channel.port == port]

    def records(self, nid=None):
        found = (
            juridical.decode(bytes(lab.decode(each.data)["JRU_MESSAGE"])) for each in self.sent("juridical")
        )
        return [record for record in found if nid in (None, record.nid)]

    def to_rbc(self, nid=None, rbc=RBC):
        found = (
            radio.decode(each.data, self.rbc_version)
            for each in self.sent("radio")
            if each.channel.peer == rbc
        )
        return [message for message in found if nid in (None, message.nid)]

    def forget(self):
        self.outputs.clear()
        self.notes.clear()

    # Time

    def feed(self, event):
        outputs = self.evc.handle(event, self.now)
        self.outputs += outputs
        calls = []
        for output in outputs:
            match output:
                case Note(text):
                    self.notes.append(text)
                case Send(Channel("dmi"), data):
                    self._display = data
                case Send(Channel("tiu1" | "tiu2" | "tiu4"), data):
                    self.commands |= lab.decode(data).values
                case Open(Channel("radio") as channel):
                    calls.append(channel)
                case Close(Channel("radio", peer)) if peer in self.connected:
                    self.connected.remove(peer)
        for channel in calls:
            if self.rbc_answers_calls:
                self.connected.append(channel.peer)
            self.feed(Opened(channel) if self.rbc_answers_calls else Closed(channel, self.now))

    def receive(self, port, data, peer=1, urgent=False):
        self.feed(Received(Channel(port, peer), data, self.now, urgent))

    def wait(self, seconds):
        end = self.now + seconds
        while self.evc.deadline <= end:
            self.now = max(self.now, self.evc.deadline)
            self.feed(Tick())
            assert self.evc.deadline > self.now
        self.now = end

    # The train and the driver

    def power(self, on):
        self.receive("power", lab.encode(Packet(2, {"T_TEST": 0, "M_POWERUPEVC": 1 if on else 2})))

    def fault(self, on=True):
        self.receive("power", lab.encode(Packet(3, {"T_TEST": 0, "M_SYSTEMFAILURE": 1 if on else 2})))

    def signal(self, **signals):
        values = {name: 0 for name, _ in _SIGNALS.values()} | {"M_TRACTION_ST": 0}
        values |= {_SIGNALS[name][0]: _SIGNALS[name][1][state] for name, state in signals.items()}
        self.receive("tiu1", lab.encode(Packet(10, values)))

    def try_to(self, action, **values):
        self.receive("dmi", msgpack.packb({"action": action, **values}))

    def do(self, action, **values):
        assert action in self.display.enabled, f"{action} is not enabled in {self.display}"
        self.try_to(action, **values)

    def measure(self, kmh):
        values = {"T_TEST": int(self.now * 100), "Q_TEST_ACC": 2, "A_TEST": 0}
        values |= {"Q_TEST_DIST": 2 if self.position < 0 else 1, "D_TEST": round(abs(self.position) * 100)}
        values |= {"Q_TEST_VEL": 2 if kmh < 0 else 1, "V_TEST": round(abs(kmh) / 3.6 * 1000)}
        self.receive("odometry", lab.encode(Packet(60, values)))

    def run(self, metres, kmh=20):
        """Backwards if `metres` is negative. The train is still moving afterwards."""
        way, left = (1 if metres > 0 else -1), abs(metres)
        while left > 1e-9:
            step = min(left, kmh / 3.6 * STEP)
            self.wait(step / (kmh / 3.6))
            self.position, left = self.position + way * step, left - step
            self.measure(way * kmh)

    def stop(self):
        self.wait(STEP)
        self.measure(0)

    # The trackside

    def telegram(self, packets=(), *, at=None, **header):
        defaults = {"Q_UPDOWN": 1, "M_VERSION": 32, "Q_MEDIA": 0, "N_PIG": 0, "N_TOTAL": 1, "M_DUP": 0}
        defaults |= {"M_MCOUNT": 255, "NID_C": COUNTRY, "NID_BG": self.last_group, "Q_LINK": 1}
        data = shaped(balise.encode(balise.Telegram(defaults | header, tuple(packets))))
        passage = balise_port.Passage(data, self.position if at is None else at, self.now)
        self.receive("balise", balise_port.encode(passage))

    def pass_group(self, *packets, kmh=20, numbers=(0, 1), way=1, **header):
        """Two balises 3 m apart, the first here. Without NID_BG, groups are numbered from 1."""
        self.last_group = header.setdefault("NID_BG", self.last_group + 1)
        for index, number in enumerate(numbers):
            if index:
                self.run(3 * way, kmh)
            self.telegram(packets[:3] if number == 0 else packets[3:], N_PIG=number, **header)
        self.lrbg = COUNTRY << 14 | self.last_group

    def from_rbc(self, nid, *packets, rbc=RBC, urgent=False, **values):
        self.wait(0.02)
        self._stamp = max(self._stamp + 1, int(self.now * 100))
        header = {"T_TRAIN": self._stamp, "M_ACK": 0, "NID_LRBG": self.lrbg}
        message = radio.RadioMessage(nid, header | values, packets)
        self.receive("radio", radio.encode(message, self.rbc_version), rbc, urgent)

    def answer(self, asked, nid, *packets, rbc=RBC):
        """With a message that quotes the time stamp of the last message `asked`."""
        self.from_rbc(nid, *packets, rbc=rbc, T_TRAIN_2=self.to_rbc(asked, rbc)[-1]["T_TRAIN"])

    def drop_connection(self, rbc=RBC):
        self.connected.remove(rbc)
        self.feed(Closed(Channel("radio", rbc), self.now))
