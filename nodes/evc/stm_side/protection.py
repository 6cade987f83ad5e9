"""What the STM Control Function does for safety's sake: brakes, speed limits and warnings to the driver."""

from nodes.evc.stm_side.control import Control
from nodes.evc.stm_side.order_table import StmRecord
from nodes.evc.stm_side.settings import StmSideSettings
from nodes.evc.stm_side.situation import Cab, Situation
from nodes.fffis import Nid, Order, State
from nodes.language.packet import Packet
from nodes.terms import Level, Mode
from transports.service import NEVER

_NO_SPEED = 127
_NON_LEADING_GRACE = 5.0  # SUBSET-035 10.3.3.8
_STARTED = (State.CO, State.CS, State.HS, State.DA)  # 10.14.1.2
# For the STM max speed and the STM system speed: SUBSET-026 4.8.4, beside SB and PT, and 4.10.
_ACCEPTING = (Mode.FS, Mode.LS, Mode.SR, Mode.OS, Mode.UN, Mode.TR, Mode.SN)
_DELETING = (Mode.SB, Mode.PS, Mode.SH, Mode.SR, Mode.SL, Mode.NL, Mode.RV)


def _accepts_speeds(etcs: Situation) -> bool:
    if etcs.mode is Mode.SB:  # exception [2]
        return etcs.cab in (Cab.A, Cab.B)
    return etcs.trip_recognised if etcs.mode is Mode.PT else etcs.mode in _ACCEPTING  # exception [1]


class Protection:
    def __init__(self, settings: StmSideSettings, control: Control) -> None:
        self.deadline = NEVER
        self.national_trip = False
        self.system_speed: tuple[float, float] | None = None
        self._settings = settings
        self._control = control
        self._max_speed: float | None = None
        self._limiting_stm: int | None = None
        self._mode = Mode.NP
        self._braking_for_trip: StmRecord | None = None
        self._braking_for_absence: int | None = None
        self._warn_from = NEVER
        self._unavailable: int | None = None
        self._missed_at_start: set[int] = set()

    @property
    def emergency_brake(self) -> bool:
        return self._braking_for_trip is not None or self._braking_for_absence is not None

    @property
    def max_speed_kmh(self) -> float | None:
        nid_stm = self._control.announced_stm
        if nid_stm is not None and self._is_missing(nid_stm, connected_counts=True):
            return 0  # 10.12.1.3
        return self._max_speed

    def receive(self, stm: StmRecord, packet: Packet, etcs: Situation) -> None:
        """10.12.1"""
        if (
            stm.state is not State.HS
            or stm.nid_stm != self._control.announced_stm
            or not _accepts_speeds(etcs)
        ):
            return
        if packet.nid == Nid.MAX_SPEED:
            self._limiting_stm = stm.nid_stm
            self._max_speed = None if packet["V_STMMAX"] == _NO_SPEED else packet["V_STMMAX"] * 5
        elif packet.nid == Nid.SYSTEM_SPEED and etcs.level.level is not Level.LNTC:  # SUBSET-026 4.8.3
            self._limiting_stm = stm.nid_stm
            speed = packet["V_STMSYS"]
            self.system_speed = None if speed == _NO_SPEED else (speed * 5, packet["D_STMSYS"] * 10)

    def check_installed(self) -> None:
        """10.14.1.2: at start of mission, just after the train data are validated. A review follows."""
        self._missed_at_start = set(self._settings.installed_stms) - set(self._settings.isolated_stms)

    def review(self, etcs: Situation, now: float) -> None:
        stms = self._control.stms
        self._missed_at_start -= {nid for nid, stm in stms.items() if stm.state in _STARTED}
        tripping = [stm for stm in stms.values() if now < stm.trip_until]  # 10.13.1.1
        self.national_trip = bool(tripping)
        self._review_trip_brake(tripping, etcs.standstill)
        self._review_absence(etcs.mode, now)
        self._review_speeds(etcs.mode)
        due = [stm.trip_until for stm in tripping]
        self.deadline = min([*due, self._warn_from if self._warn_from > now else NEVER])

    def status_messages(self, needing_data: set[int]) -> tuple[str, ...]:
        failed = {nid for nid, stm in self._control.stms.items() if stm.state is State.FA}  # 10.14.1.1
        messages = [f"NTC {nid_stm} failed" for nid_stm in sorted(failed | self._missed_at_start)]
        if self._unavailable is not None:
            messages.append(f"NTC {self._unavailable} is not available")
        needing = needing_data - set(self._settings.isolated_stms)  # 10.7.3.5
        messages += [f"NTC {nid_stm} needs data" for nid_stm in sorted(needing)]
        return tuple(messages)

    def _review_trip_brake(self, tripping: list[StmRecord], standstill: bool) -> None:
        """10.3.3.3"""
        for stm in tripping:
            if stm.order is Order.C_CS:
                self._braking_for_trip = stm
        if braking := self._braking_for_trip:
            restarted = self._control.stms[braking.nid_stm] is not braking
            if braking.state is State.CS or (standstill and (restarted or braking.state is State.FA)):
                self._braking_for_trip = None

    def _review_absence(self, mode: Mode, now: float) -> None:
        """10.3.3.4 to 10.3.3.6, and 10.3.3.8"""
        nid_stm = self._control.level_stm
        missing = (
            nid_stm is not None and nid_stm not in self._settings.isolated_stms and self._is_missing(nid_stm)
        )
        if mode is Mode.SN and missing:
            self._braking_for_absence = nid_stm
        elif self._braking_for_absence is not None:
            stm = self._control.stms.get(self._braking_for_absence)
            if mode is not Mode.SN or nid_stm != self._braking_for_absence or (stm and stm.state is State.DA):
                self._braking_for_absence = None
        self._warn_from = min(self._warn_from, now + _NON_LEADING_GRACE) if mode is Mode.NL else NEVER
        self._unavailable = nid_stm if missing and (mode is Mode.SN or now >= self._warn_from) else None

    def _review_speeds(self, mode: Mode) -> None:
        """10.12.1.6, 10.12.2"""
        if mode is not self._mode and mode in _DELETING:
            self._max_speed = self.system_speed = self._limiting_stm = None
        self._mode = mode
        control, nid_stm = self._control, self._limiting_stm
        if nid_stm is None or nid_stm == control.announced_stm:
            return
        self.system_speed = None
        if nid_stm != control.level_stm or control.stms[nid_stm].state in (State.DA, State.FA):
            self._max_speed = self._limiting_stm = None

    def _is_missing(self, nid_stm: int, connected_counts: bool = False) -> bool:
        stm = self._control.stms.get(nid_stm)
        expected = nid_stm in self._settings.installed_stms or (
            connected_counts and bool(stm and stm.connected)
        )
        return expected and not (stm and stm.available)
