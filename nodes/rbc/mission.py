"""The RBC's part in one train's procedures (SUBSET-026 chapter 5), for as long as a session lasts."""

from nodes.language.packet import Packet
from nodes.language.radio import RadioMessage
from nodes.line.packets import BOTH_DIRECTIONS, METRES, session_order
from nodes.node import Note, Output
from nodes.rbc.authority import Authority
from nodes.rbc.emergency import EmergencyStops
from nodes.rbc.messages import Draft, FromTrain, ToTrain
from nodes.rbc.report import Fix, locate
from nodes.rbc.session import Session
from nodes.rbc.settings import RbcSettings
from nodes.rbc.territory import Territory
from nodes.terms import LEVELS, MODES, RADIO_LEVELS, UNKNOWN_GROUP, Level, Mode
from transports.service import NEVER

_TRAIN_DATA, _ERROR = 11, 4
_INVALID, _VALID = 0, 1  # Q_STATUS
_START, _TRACK_DELETED = 1, 8  # Q_MARQSTREASON
_LONGEST_TRAIN = 4095
_NEVER_BY_DISTANCE, _AT_EVERY_GROUP = 32767, 1
_REQUEST_PARAMETERS = Packet(
    57, {"Q_DIR": BOTH_DIRECTIONS, "T_MAR": 10, "T_TIMEOUTRQST": 1023, "T_CYCRQST": 10}
)

_UNDER_AUTHORITY = (Mode.FS, Mode.OS, Mode.LS)
_RUNNING = (*_UNDER_AUTHORITY, Mode.SR, Mode.UN, Mode.SN)
_AT_REST = (Mode.SB, Mode.PT)


class Mission:
    def __init__(
        self,
        engine: int,
        version: int,
        settings: RbcSettings,
        session: Session,
        territory: Territory,
        out: list[Output],
    ) -> None:
        self.session = session
        self._engine = engine
        self._settings = settings
        self._territory = territory
        self._out = out
        self._authority = Authority(engine, version, session, territory, out)
        self._stops = EmergencyStops(settings.emergency_stops, engine, version, session, territory, out)
        self._mode: Mode | None = None
        self._level = Level.L0
        self._fix: Fix | None = None
        self._length: int | None = None
        self._start_requested = False
        self._dismissed = False

    @property
    def deadline(self) -> float:
        return min(self._authority.deadline, self._stops.deadline)

    def receive(self, message: RadioMessage) -> None:
        if report := message.find(0) or message.find(1):
            self._take_report(message, report)
        if error := message.find(_ERROR):
            self._note(f"reports M_ERROR {error['M_ERROR']}", warning=True)
        if train_data := message.find(_TRAIN_DATA):
            self._take_train_data(train_data, message["T_TRAIN"])
        match message.nid:
            case FromTrain.MA_REQUEST:
                self._take_request(message)
            case FromTrain.SH_REQUEST:  # 5.6.2.2 S050
                nid = ToTrain.SH_AUTHORISED if self._settings.allows_shunting else ToTrain.SH_REFUSED
                self.session.send(Draft(nid, {"T_TRAIN_2": message["T_TRAIN"]}), confirm=True)
            case FromTrain.STOP_ACKNOWLEDGEMENT:
                self._stops.acknowledge(message)
            case FromTrain.END_OF_MISSION:  # 5.5.3.1.3
                self._authority.take_back()
                self._dismiss("has ended its mission")

    def update(self, now: float) -> None:
        """Sends whatever the train's state and the track now call for."""
        self._authority.deadline = NEVER
        if self._mode is None:
            return
        self._stops.update(self._fix, self._mode, now)
        if self._stops.standing:
            self._authority.send_again()
        elif self._length and not self._dismissed and (self._mode in _RUNNING or self._start_requested):
            self._authorise(now)

    def _authorise(self, now: float) -> None:
        fix, by_radio = self._fix, self._level in RADIO_LEVELS
        if fix is None:
            if by_radio and self._mode not in _UNDER_AUTHORITY:
                self._authority.authorise_sr(now)
        elif by_radio and self._territory.owns(fix.direction, fix.max_front):
            self._authority.extend(fix, None, now)
        elif entry := self._territory.entry(fix):
            self._authority.extend(fix, entry, now)

    def _take_report(self, message: RadioMessage, report: Packet) -> None:
        known = self.session.lrbg
        self.session.lrbg = report["NID_LRBG"]
        self._fix = locate(report, self._territory.groups)
        if report["M_LEVEL"] < len(LEVELS):
            self._level = LEVELS[report["M_LEVEL"]]
        if message.nid == FromTrain.SOM_POSITION_REPORT and message["Q_STATUS"] != _VALID:
            self._admit(message["Q_STATUS"])
        self._change_mode(MODES[report["M_MODE"]])
        if (fix := self._fix) is None:
            return
        if fix.q_orientation is not None and known != self.session.lrbg:
            values = {"Q_ORIENTATION": fix.q_orientation}
            self.session.send(Draft(ToTrain.COORDINATES, values, lrbg=self.session.lrbg), confirm=True)
        length = self._length or _LONGEST_TRAIN
        self._territory.note_report(self._engine, fix, length)
        ends = (fix.max_front, fix.min_front - length)
        inside = self._level in RADIO_LEVELS or any(self._territory.owns(fix.direction, end) for end in ends)
        if not inside and not self._territory.entry(fix):  # 5.10.3.3.4
            self._territory.forget(self._engine)
            self._dismiss("has left the area")

    def _admit(self, q_status: int) -> None:
        """5.4.3.2 D33 and D22"""
        if q_status == _INVALID and self._fix and self._territory.confirms(self._engine, self._fix):
            self.session.send(Draft(ToTrain.POSITION_CONFIRMED), confirm=True)
            return
        self._fix, self.session.lrbg = None, UNKNOWN_GROUP  # 3.6.2.2.2.2
        if self._settings.accepts_unknown_position:
            self.session.send(Draft(ToTrain.TRAIN_ACCEPTED), confirm=True)
        else:
            self._dismissed = True
            self.session.send(Draft(ToTrain.TRAIN_REJECTED), confirm=True)
            self._note("is rejected, since its position is not known", warning=True)

    def _change_mode(self, mode: Mode) -> None:
        if mode is self._mode:
            return
        self._mode, self._start_requested = mode, False
        if mode in _AT_REST:
            self._authority.take_back()
        elif mode is Mode.TR:  # it keeps its track while it brakes
            self._authority.send_again()
        if mode is Mode.PT:  # 5.11.2.2 S120
            self.session.send(Draft(ToTrain.TRIP_RECOGNITION), confirm=True)
        elif mode is Mode.SH:
            self._authority.take_back()
            self._dismiss("is shunting")

    def _take_train_data(self, train_data: Packet, stamp: int) -> None:
        self._length = max(1, train_data["L_TRAIN"])
        self._authority.send_again()  # 4.8.3 [3]: none was accepted while they were unacknowledged
        self.session.send(Draft(ToTrain.TRAIN_DATA_ACKNOWLEDGEMENT, {"T_TRAIN_2": stamp}), confirm=True)
        reports = {"Q_DIR": BOTH_DIRECTIONS, "Q_SCALE": METRES, "T_CYCLOC": int(self._settings.report_cycle)}
        reports |= {"D_CYCLOC": _NEVER_BY_DISTANCE, "M_LOC": _AT_EVERY_GROUP}
        parameters = Draft(ToTrain.GENERAL, packets=(_REQUEST_PARAMETERS, Packet(58, reports)))
        self.session.send(parameters, confirm=True, topic="parameters")

    def _take_request(self, message: RadioMessage) -> None:
        """A train that nears its end of authority would only ask again if it got the same one."""
        self._start_requested = self._mode in _AT_REST
        reasons = message.values.get("Q_MARQSTREASON", 0)
        has_none = reasons & (_START | _TRACK_DELETED) or message.values.get("Q_TRACKDEL")
        if has_none or self._mode not in _UNDER_AUTHORITY:
            self._authority.send_again()

    def _dismiss(self, why: str) -> None:
        if not self._dismissed:
            self._dismissed = True
            self._authority.send_again()
            nid_c, nid_rbc = self._territory.line.nid_c, self._territory.nid_rbc
            order = session_order(nid_c, nid_rbc, "", BOTH_DIRECTIONS, establish=False)
            self.session.send(Draft(ToTrain.GENERAL, packets=(order,)), confirm=True, topic="termination")
            self._note(why)

    def _note(self, text: str, *, warning: bool = False) -> None:
        self._out.append(Note(f"engine {self._engine}: {text}", warning))
