"""What the STM Control Function tells the STMs about the on-board (SUBSET-035 chapter 10)."""

from datetime import datetime, timedelta

from nodes.evc.stm_side.connections import Connections
from nodes.evc.stm_side.control import Control
from nodes.evc.stm_side.order_table import StmRecord
from nodes.evc.stm_side.settings import StmSideSettings
from nodes.evc.stm_side.situation import Cab, Situation
from nodes.fffis import ADDRESS_VARIABLES, CONTROL_STATION, SAFETY_LEVELS, Function, Nid, State
from nodes.language.juridical import time_stamp
from nodes.language.packet import Packet
from transports.service import SafetyLevel

_BRAKE_DATA = (
    "T_BRAKE_SERVICE",
    "T_BRAKE_EMERGENCY",
    "T_TRACTION_CUT_OFF",
    "M_BRAKE_POSITION",
    "M_BRAKE_PERCENTAGE_STM",
)
_ANTENNAS = {Cab.A: 0, Cab.B: 1}
_ADDRESSES = Packet(
    Nid.ADDRESSES,
    {
        f"{prefix}_{name}": value
        for name in ADDRESS_VARIABLES.values()
        for prefix, value in (("N", CONTROL_STATION), ("Q", SAFETY_LEVELS.index(SafetyLevel.SL4)))
    },
)


def active_dmi_channel(settings: StmSideSettings, cab: Cab) -> int:
    return settings.dmi_channel % 4 + 1 if cab is Cab.B else settings.dmi_channel


def train_data(situation: Situation) -> list[Packet]:
    """Nothing unless they are valid."""
    values = situation.train_data
    if values is None:
        return []
    return [
        Packet(Nid.TRAIN_DATA, {name: value for name, value in values.items() if name not in _BRAKE_DATA}),
        Packet(Nid.BRAKE_DATA, {name: values[name] for name in _BRAKE_DATA}),
    ]


class Information:
    def __init__(
        self,
        settings: StmSideSettings,
        epoch: datetime,
        situation: Situation,
        connections: Connections,
        control: Control,
    ) -> None:
        self._settings = settings
        self._epoch = epoch
        self._situation = situation
        self._connections = connections
        self._control = control

    def greet(self, nid_stm: int) -> None:
        """What an STM gets when it connects."""
        self._connections.send(Function.CONTROL, nid_stm, _ADDRESSES, *self._status(nid_stm, self._situation))

    def configure(self, stm: StmRecord, now: float) -> None:
        """What an STM gets when it has entered CO."""
        self._control.transmit(stm, *train_data(self._situation), self._additional_data(now))
        self._control.transmit(stm, self._national_values())

    def update(self, new: Situation, now: float, with_train_data: bool) -> None:
        old, self._situation = self._situation, new
        for stm in self._control.stms.values():
            if stm.state is State.FA:
                continue
            before = self._status(stm.nid_stm, old)
            if changed := [packet for packet in self._status(stm.nid_stm, new) if packet not in before]:
                self._connections.send(Function.CONTROL, stm.nid_stm, *changed)
            if stm.state is State.PO:
                continue
            if with_train_data and new.train_data not in (None, old.train_data):
                self._control.transmit(stm, *train_data(new))  # 10.4.1.7
            if (new.running_number, new.slippery) != (old.running_number, old.slippery):
                self._control.transmit(stm, self._additional_data(now))  # 10.4.1.8
            if new.national_values != old.national_values:
                self._control.transmit(stm, self._national_values())  # 10.4.1.9

    def _status(self, nid_stm: int, etcs: Situation) -> list[Packet]:
        """What is sent on connection and again on each change."""
        status = {"M_LEVEL": etcs.level.level.code, "M_MODESTM": etcs.mode.code}
        if etcs.level.nid_ntc is not None:
            status["NID_NTC"] = etcs.level.nid_ntc
        alarm = {"Q_BMM_ANNOUNCED": int(etcs.in_big_metal_mass)} if etcs.btm_alarm else {}
        packets = [
            Packet(Nid.STATUS, status),
            Packet(Nid.OVERRIDE_STATUS, {"Q_OVR_STATUS": int(etcs.override)}),
            Packet(Nid.DMI_CHANNEL, {"NID_DMICHANNEL": active_dmi_channel(self._settings, etcs.cab)}),
            Packet(Nid.LANGUAGE, {"NID_DRV_LANG": int.from_bytes(etcs.language.encode())}),
            Packet(Nid.BTM_STATUS, {"Q_BTM_ALARM": int(etcs.btm_alarm), **alarm}),
        ]
        if nid_stm in self._settings.ker_stms and self._settings.interface_k != "none":
            packets.append(Packet(Nid.ANTENNA, self._antenna(etcs.cab)))
        return packets

    def _antenna(self, cab: Cab) -> dict[str, int]:
        if self._settings.interface_k == "guaranteed":
            return {"Q_CHECKNEEDED": 0}
        if cab not in _ANTENNAS:
            return {"Q_CHECKNEEDED": 1, "Q_ANTN_BTM_ACTIVE": 0}
        return {"Q_CHECKNEEDED": 1, "Q_ANTN_BTM_ACTIVE": 1, "NID_ANTENNA_BTM": _ANTENNAS[cab]}

    def _national_values(self) -> Packet:
        return Packet(Nid.NATIONAL_VALUES, self._situation.national_values)

    def _additional_data(self, now: float) -> Packet:
        values = {
            "NID_ENGINE": self._situation.nid_engine,
            "M_ADHESION": int(not self._situation.slippery),
            **time_stamp(self._epoch + timedelta(seconds=now)),
            "NID_OPERATIONAL_STM": self._situation.running_number,
        }
        return Packet(Nid.ADDITIONAL_DATA, values)
