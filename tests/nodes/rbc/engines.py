"""An RBC, and engines that send it hand-written messages."""

from nodes.language import radio
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet
from nodes.language.radio import RadioMessage
from nodes.language.versions import V2_0
from nodes.node import Note
from nodes.rbc import Rbc, RbcSettings
from nodes.terms import Level, Mode
from tests.nodes.line.lines import level_2_line
from transports.service import Channel, Opened, Received, Send, Tick

UNKNOWN = 0xFFFFFF
COUNTRY = 1 << 14


class Centre:
    def __init__(self, line=None, trains=None, **settings):
        settings = RbcSettings(**settings)
        self.rbc = Rbc(settings, line or level_2_line(), 1, trains or {})
        self.version = settings.system_version or V2_0
        self.now = 0.0
        self.engines = {}
        self.warnings = []
        self.handle(Tick())

    def handle(self, event):
        for output in self.rbc.handle(event, self.now):
            if isinstance(output, Send):
                message = radio.decode(output.data, self.version)
                self.engines[output.channel.peer].log.append((self.now, message, output.urgent))
            elif isinstance(output, Note) and output.warning:
                self.warnings.append(output.text)

    def wait(self, seconds):
        end = self.now + seconds
        while self.rbc.deadline <= end:
            self.now = max(self.now, self.rbc.deadline)
            self.handle(Tick())
        self.now = end

    def detect(self, train, distance):
        self.handle(
            Received(Channel("position", train), Odometry(self.now, distance, 0, 0).encode(), self.now)
        )
        self.wait(0.1)


class Engine:
    def __init__(self, centre, identity=1, clock=1000):
        self.centre = centre
        self.channel = Channel("radio", identity)
        self.log = []
        self.mode, self.level = Mode.SB, Level.L2
        self.place = {"NID_LRBG": UNKNOWN, "D_LRBG": 32767, "Q_DIRLRBG": 2, "Q_DLRBG": 2}
        self._clock = clock
        self._read = 0
        centre.engines[identity] = self
        centre.handle(Opened(self.channel))

    def clock(self, now):
        return (self._clock + int(now * 100 + 1e-6)) % 2**32

    def at(self, nid_bg, distance, facing=1):
        """`distance` counts in the group's nominal direction."""
        side = int(distance >= 0)
        self.place = {
            "NID_LRBG": COUNTRY | nid_bg,
            "D_LRBG": abs(distance),
            "Q_DIRLRBG": facing,
            "Q_DLRBG": side,
        }
        return self

    def send(self, nid, *packets, **values):
        self.stamp = self.clock(self.centre.now)
        header = {"T_TRAIN": self.stamp, "NID_ENGINE": self.channel.peer}
        data = radio.encode(RadioMessage(nid, header | values, packets), self.centre.version)
        self.centre.handle(Received(self.channel, data, self.centre.now))
        self.centre.wait(0.1)

    def report(self, nid=136, *packets, **values):
        fields = {
            "Q_SCALE": 1,
            "L_DOUBTOVER": 5,
            "L_DOUBTUNDER": 5,
            "Q_LENGTH": 0,
            "V_TRAIN": 0,
            "Q_DIRTRAIN": 1,
        }
        fields |= {"M_MODE": self.mode.code, "M_LEVEL": self.level.code, **self.place}
        self.send(nid, Packet(int("NID_PRVLRBG" in fields), fields), *packets, **values)

    def read(self, acknowledge=True):
        """What has come since the last time, without the empty messages."""
        messages = []
        while self._read < len(self.log):
            message = self.log[self._read][1]
            self._read += 1
            if message.nid != 24 or message.packets:
                messages.append(message)
            if acknowledge and message["M_ACK"]:
                self.send(146, T_TRAIN_2=message["T_TRAIN"])
        return messages

    def nids(self, acknowledge=True):
        return [message.nid for message in self.read(acknowledge)]

    def open_session(self):
        self.send(155)
        self.send(159, Packet(3, {"NID_RADIO": [1]}))
        return self

    def send_train_data(self):
        values = {"NC_TRAIN": 4, "L_TRAIN": 200, "V_MAXTRAIN": 32, "M_LOADINGGAUGE": 1, "M_AIRTIGHT": 0}
        if self.centre.version < V2_0:
            values |= {"NID_OPERATIONAL": 1, "M_AXLELOAD": 32}
        else:
            values |= {"NC_CDTRAIN": 2, "M_AXLELOADCAT": 0, "N_AXLE": 16}
        self.report(129, Packet(11, values))

    def request(self, reason=1):
        self.report(132, **{"Q_TRACKDEL": 0} if self.centre.version < V2_0 else {"Q_MARQSTREASON": reason})

    def prepare(self):
        self.open_session()
        self.report(157, Q_STATUS=2 if self.place["NID_LRBG"] == UNKNOWN else 1)
        self.send_train_data()
        self.read()
        return self

    def start(self):
        """Returns the answer, if any."""
        self.prepare().request()
        answers = self.read()
        if answers:
            self.mode = Mode.SR if answers[0].nid == 2 else Mode.FS
            self.report()
        return answers[0] if answers else None


def end_of(message):
    """The position of the end of authority, on a line whose group N points up at N * 1000 - 500."""
    authority = message.find(15)
    reference = (message["NID_LRBG"] - COUNTRY) * 1000 - 500 + message.values.get("D_REF", 0)
    return reference + authority["L_ENDSECTION"] * (1 if authority["Q_DIR"] else -1)
