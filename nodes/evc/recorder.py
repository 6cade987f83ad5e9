"""Juridical recording: the header, and the records that follow from a change of state (SUBSET-027 4.3)."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from nodes.evc.braking import Monitoring
from nodes.evc.driver.display import kmh
from nodes.evc.driver.messages import Message
from nodes.evc.inputs import Inputs
from nodes.evc.juridical import Nid
from nodes.evc.parts import Adaptor, Parts
from nodes.evc.stm_side.situation import Cab, Controller, Disconnection, Occurrence, PacketExchanged, Traction
from nodes.evc.supervision.brakes import Brakes
from nodes.evc.track.texts import Text
from nodes.evc.train_commands import cuts_off_traction
from nodes.interfaces.dmi import Display
from nodes.language import juridical, lab
from nodes.language.packet import Packet
from nodes.terms import Mode
from transports.service import NEVER, Channel, Send

JURIDICAL = Channel("juridical")
_PERIOD = 5.0
_NO_SPEED, _NO_DISTANCE = 1023, 32767
_NO_COLD_MOVEMENT_INFORMATION = 2
_FLEXIBLE_ENTRY = 1
_DISTANCE_STEP = 10
"""Metres: the resolution of the target distance on the display."""

_SYMBOL_BITS = {name: 1 << bit for bit, name in enumerate(juridical.SYMBOLS)}
_MESSAGE_BITS = {name: 1 << bit for bit, name in enumerate(juridical.SYSTEM_STATUS_MESSAGES)}
_CONTROLLERS = {Controller.BACKWARD: 1, Controller.FORWARD: 2}
_STM_PACKETS = {6, *range(14, 19), *range(20, 24), 31, 32, 34, 35, 38, 39, 40, 43, 46, 47, 128, 129, 130, 161}
_STM_SUPERVISION = 43
_STM_MESSAGE = re.compile(r"NTC (\d+) (needs data|failed|is not available)")
_STM_MESSAGE_BITS = {"needs data": 0b0010, "failed": 0b0100, "is not available": 0b1000}
_MONITORING_TYPES = {kind: juridical.VARIABLES["M_SDMTYPE"].parse(kind) for kind in Monitoring}
_MONITORING_VARIABLES = ("M_SDMTYPE", "M_SDMSUPSTAT", "V_PERM", "V_SBI", "V_TARGET", "V_RELEASE", "D_TARGET")
_SLAVE_MODES = (Mode.SL, Mode.NL, Mode.PS)

Values = Mapping[str, Any]


class Recorder:
    """Like its parts, it lasts from one entry into No Power to the next."""

    def __init__(self, adaptor: Adaptor, parts: Parts) -> None:
        self._parts = parts
        self.deadline = NEVER
        self._adaptor = adaptor
        self._states: dict[Nid, Values] = {
            nid: {"M_BRAKE_COMMAND_STATE": 0} for nid in (Nid.EMERGENCY_BRAKE, Nid.SERVICE_BRAKE)
        }
        self._states[Nid.TRACTION_CUT_OFF] = {"M_TCO_COMMAND_STATE": 0}
        self._version = parts.kept.version.operated
        self._inputs: Inputs | None = None
        self._outputs: object = None
        self._texts: list[Text] = []
        self._stm_messages: dict[int, int] = {}
        self._stm_supervision: Values = {}
        self._monitoring: tuple[int, ...] | None = None

    def record(self, nid: Nid, values: Values, channel: Channel = JURIDICAL) -> None:
        parts = self._parts
        if parts.mode is Mode.NP or not parts.inputs.powered:
            return
        header = juridical.time_stamp(self._adaptor.epoch + timedelta(seconds=parts.clock.now))
        header |= parts.position.report()
        del header["Q_DIRTRAIN"]
        header.pop("NID_PRVLRBG", None)
        header["V_TRAIN"] = (
            _NO_SPEED if parts.odometer.standstill else min(round(parts.odometer.speed_kmh), 600)
        )
        header["DRIVER_ID"] = juridical.driver_id(parts.data.driver_id.valid)
        header["NID_ENGINE"] = parts.settings.nid_engine
        header["M_VERSION"] = parts.kept.version.m_version
        header["M_LEVEL"] = parts.level.code
        header["M_MODE"] = parts.mode.code
        data = juridical.encode(juridical.Record(nid, header, values))
        self._adaptor.out.append(Send(channel, lab.encode(Packet(lab.JRI_1, {"JRU_MESSAGE": data}))))

    def tick(self) -> None:
        """4.3.1.1: every 5 seconds."""
        self.deadline = self._parts.clock.now + _PERIOD
        self.record(Nid.GENERAL, {})

    def greet(self, channel: Channel) -> None:
        """A recording device that connects gets what is recorded at start up."""
        self.record(Nid.GENERAL, {}, channel)
        self._start_up(channel)
        for nid, values in self._states.items():
            self.record(nid, values, channel)

    def note_inputs(self) -> None:
        """Before their consequences."""
        parts, inputs = self._parts, self._parts.inputs
        if parts.mode is Mode.NP or inputs == self._inputs:
            return
        if inputs.fault and not (self._inputs and self._inputs.fault) and parts.mode in _SLAVE_MODES:
            self.record(Nid.FAULT_IN_SLAVE_MODE, {})
        self._inputs = replace(inputs)
        self._note(Nid.SLEEPING, {"M_SLEEPING": int(inputs.sleeping)})
        self._note(Nid.PASSIVE_SHUNTING, {"M_PASSIVE_SHUNTING": int(inputs.passive_shunting)})
        self._note(Nid.NON_LEADING, {"M_NON_LEADING": int(inputs.non_leading)})
        cabs = {
            "M_CAB_A_STATUS": int(inputs.cab is Cab.A),
            "Q_CAB_B": 1,
            "M_CAB_B_STATUS": int(inputs.cab is Cab.B),
        }
        self._note(Nid.CAB, cabs)
        self._note(Nid.TRACTION, {"M_TRACTION_STATUS": int(inputs.traction is Traction.ON)})
        if inputs.desk_open:
            self._note(Nid.CONTROLLER, {"M_DIRECTION_CONTROLLER": _CONTROLLERS.get(inputs.controller, 0)})
            self._note(Nid.TRAIN_DATA_ENTRY, {"M_TRAIN_DATA_ENTRY": _FLEXIBLE_ENTRY})
        else:
            self._states.pop(Nid.CONTROLLER, None)
            self._states.pop(Nid.TRAIN_DATA_ENTRY, None)

    def note_outputs(self, display: Display, brakes: Brakes) -> None:
        parts = self._parts
        if parts.mode is Mode.NP or not parts.inputs.powered:
            self.deadline = NEVER
            return
        if self.deadline == NEVER:
            self.deadline = parts.clock.now + _PERIOD
            self._start_up(JURIDICAL)
            self.note_inputs()
        if self._version != parts.kept.version.operated:
            self._version = parts.kept.version.operated
            self.record(Nid.GENERAL, {})
        outputs = brakes, cuts_off_traction(parts, brakes), display.symbols, display.messages
        if outputs != self._outputs:
            self._outputs = outputs
            self._note_outputs(*outputs)
        texts = parts.texts.shown if parts.working and parts.inputs.desk_open else []
        if texts or self._texts:
            self._note_texts(texts)
        if parts.stm.demands.status_messages or self._stm_messages:
            self._note_stm_messages(parts.stm.demands.status_messages)

    def note_monitoring(self, display: Display) -> None:
        """4.2.4.20: a value that the driver is not shown is recorded as none."""
        parts, shown = self._parts, self._parts.speed.supervision
        if shown is None:
            self._monitoring = None
            return
        speeds = (
            display.permitted_speed,
            kmh(shown.intervention_mps) if parts.mode is Mode.FS else None,  # SUBSET-026 4.7.2
            display.target_speed,
            display.release_speed,
        )
        distance = display.target_distance
        monitoring = (
            _MONITORING_TYPES[shown.monitoring],
            shown.status,
            *[_NO_SPEED if speed is None else min(speed, 600) for speed in speeds],
            _NO_DISTANCE
            if distance is None
            else min(distance, _NO_DISTANCE - 1) // _DISTANCE_STEP * _DISTANCE_STEP,
        )
        if monitoring != self._monitoring:
            self._monitoring = monitoring
            self.record(Nid.MONITORING, dict(zip(_MONITORING_VARIABLES, monitoring, strict=True)))

    def note_occurrence(self, occurrence: Occurrence) -> None:
        if isinstance(occurrence, Disconnection):
            nid_stm, by_stm, final, reason = occurrence
            how = {
                "M_DISCSENDER": int(not by_stm),
                "M_DISCTYPE": int(not final),
                "M_DISCREASON": reason & 0xFF,
            }
            self.record(Nid.STM, {"NID_STMX": nid_stm, "NID_STMEVENT": 0, **how})
        elif isinstance(occurrence, PacketExchanged) and occurrence.packet.nid in _STM_PACKETS:
            if occurrence.packet.nid == _STM_SUPERVISION:
                before, self._stm_supervision = (
                    self._stm_supervision,
                    {**occurrence.packet.values, "D_TARGET": 0},
                )
                if before == self._stm_supervision:
                    return
            self.record(Nid.STM, juridical.embed_stm_packet(*occurrence))

    def _note(self, nid: Nid, values: Values) -> None:
        if self._states.get(nid) != values:
            self._states[nid] = values
            self.record(nid, values)

    def _note_outputs(
        self, brakes: Brakes, cut_off: bool, symbols: Sequence[str], messages: Sequence[str]
    ) -> None:
        self._note(Nid.EMERGENCY_BRAKE, {"M_BRAKE_COMMAND_STATE": int(brakes.emergency)})
        self._note(Nid.SERVICE_BRAKE, {"M_BRAKE_COMMAND_STATE": int(brakes.service)})
        self._note(Nid.TRACTION_CUT_OFF, {"M_TCO_COMMAND_STATE": int(cut_off)})
        self._note(Nid.SYMBOLS, {"DMI_SYMB_STATUS": sum(map(_SYMBOL_BITS.__getitem__, symbols))})
        statuses = sum(_MESSAGE_BITS.get(text, 0) for text in messages if isinstance(text, Message))
        self._note(Nid.STATUS_MESSAGES, {"SYSTEM_STATUS_MESSAGE": statuses})

    def _start_up(self, channel: Channel) -> None:
        settings = self._parts.settings
        self.record(Nid.COLD_MOVEMENT, {"M_COLD_MVT": _NO_COLD_MOVEMENT_INFORMATION}, channel)
        for nid_ntc in settings.installed_stms:
            isolation = {
                "NID_NTC": nid_ntc,
                "M_NATIONAL_SYSTEM_ISOLATION": int(nid_ntc not in settings.isolated_stms),
            }
            self.record(Nid.NTC_ISOLATION, isolation, channel)

    def _note_texts(self, shown: list[Text]) -> None:
        before, self._texts = self._texts, shown
        for text in (text for text in before if text not in shown):
            self._record_text(text, Nid.FIXED_TEXT_REMOVED, Nid.PLAIN_TEXT_REMOVED)
        for text in (text for text in shown if text not in before):
            self._record_text(text, Nid.FIXED_TEXT_SHOWN, Nid.PLAIN_TEXT_SHOWN)

    def _record_text(self, text: Text, fixed: Nid, plain: Nid) -> None:
        name = "Q_TEXT" if "Q_TEXT" in text.item.values else "X_TEXT"
        self.record(fixed if name == "Q_TEXT" else plain, {name: text.item.values[name]})

    def _note_stm_messages(self, messages: Sequence[str]) -> None:
        before, self._stm_messages = self._stm_messages, {}
        for match in filter(None, map(_STM_MESSAGE.fullmatch, messages)):
            nid_stm = int(match[1])
            self._stm_messages[nid_stm] = self._stm_messages.get(nid_stm, 0) | _STM_MESSAGE_BITS[match[2]]
        for nid_stm in {**before, **self._stm_messages}:
            if (bits := self._stm_messages.get(nid_stm, 0)) != before.get(nid_stm, 0):
                self.record(
                    Nid.STM, {"NID_STMX": nid_stm, "NID_STMEVENT": 1, "STM_SYSTEM_STATUS_MESSAGE": bits}
                )
