"""Joins the on-board's STM functions, and is their one door to the rest of the on-board."""

from collections.abc import Callable, Mapping
from datetime import datetime

from nodes.evc.stm_side.connections import Connections
from nodes.evc.stm_side.control import Control
from nodes.evc.stm_side.dmi_function import BLANK, DmiFunction, may_use_dmi
from nodes.evc.stm_side.information import Information, active_dmi_channel, train_data
from nodes.evc.stm_side.national_data import NationalData
from nodes.evc.stm_side.odometer import Odometer, centimetres
from nodes.evc.stm_side.order_table import StmRecord
from nodes.evc.stm_side.protection import Protection
from nodes.evc.stm_side.settings import StmSideSettings
from nodes.evc.stm_side.situation import (
    Demands,
    Disconnection,
    LevelChoice,
    Occurrence,
    Odometry,
    OverrideReported,
    PacketExchanged,
    Situation,
)
from nodes.evc.stm_side.train_functions import TrainFunctions
from nodes.fffis import BUS, CONTROL_STATION, DMI_CHANNELS, Function, Nid, State
from nodes.language.packet import Packet
from nodes.node import Output
from nodes.terms import Level, Mode
from transports.service import Channel, Closed, Indication, Received, Switch, Synchronised


class StmSide:
    """Lives from a power-up until the on-board loses power, fails or is isolated. Its outputs go to `out`.

    `demands` stays the same object until it changes. `occurrences` is for the caller to empty.
    """

    def __init__(
        self,
        settings: StmSideSettings,
        epoch: datetime,
        situation: Situation,
        odometry: Callable[[float], Odometry],
        out: list[Output],
    ) -> None:
        self.demands = Demands()
        self.occurrences: list[Occurrence] = []
        self._settings = settings
        self._situation = situation
        self._out = out
        self._connections = Connections(out, self.occurrences)
        self._control = Control(settings, situation, self._connections, out)
        self._information = Information(settings, epoch, situation, self._connections, self._control)
        self._data = NationalData(self._control)
        self._train = TrainFunctions(situation, self._connections)
        self._dmi = DmiFunction()
        self._odometer = Odometer(CONTROL_STATION, odometry)
        self._protection = Protection(settings, self._control)
        self._active: StmRecord | None = None
        self._timers_due = self._control.deadline
        out.append(Switch(Channel(BUS), on=True))

    @property
    def deadline(self) -> float:
        return min(self._odometer.deadline, self._timers_due)

    def shut_down(self, powered: bool) -> None:
        """With power left, it says goodbye first (5.3.1.2)."""
        if powered:
            self._connections.close_all()
        self._out.append(Switch(Channel(BUS), on=False))

    def handle(self, event: Indication, now: float) -> None:
        if isinstance(event, Received):
            self._receive(event, now)
        elif isinstance(event, Closed):
            self._disconnect(event, now)
        elif isinstance(event, Synchronised):
            self._odometer.synchronise(event.offset, now)

    def expire(self, now: float) -> None:
        if now >= self._odometer.deadline:
            self._out.append(self._odometer.multicast(now))
        if now >= self._timers_due:
            self._control.expire(now)
            self._data.expire(now)
            self._dmi.expire(now)
            self._conclude(now)

    def update(self, situation: Situation, now: float, train_data_entered: bool = False) -> None:
        """`train_data_entered`: the driver has just validated them, which starts the STMs' data entry."""
        old, self._situation = self._situation, situation
        self._control.update(situation)
        self._information.update(situation, now, with_train_data=not train_data_entered)
        self._train.update(situation)
        self._permit_tests()
        if situation.cab is not old.cab:
            if self._dmi_channel() is not DMI_CHANNELS[active_dmi_channel(self._settings, old.cab)]:
                self._dmi.panels.clear()  # 13.3.1.4
            for nid_stm in self._data.entering:
                self._data.stop_entry(nid_stm)  # 10.7.4.3 c
        if train_data_entered:
            self._data.start_entry(train_data(situation), now)
            if situation.mode is Mode.SB:
                self._protection.check_installed()
        self._conclude(now)

    def is_available(self, nid_ntc: int, by_version_1: bool = False) -> bool:
        """10.1.1.3"""
        choice = LevelChoice(Level.LNTC, nid_ntc, by_version_1=by_version_1)
        stm = self._control.stms.get(self._control.associations.choose(nid_ntc, choice))
        return stm is not None and stm.available

    def forward_airgap(self, level: LevelChoice, packet_44: bytes, odometer_m: float, now: float) -> None:
        """10.11: a whole packet 44, and the odometer's distance at its balise group or LRBG."""
        nid_stm = self._control.associations.stm_for(level)
        if nid_stm in self._control.stms and self._control.stms[nid_stm].state is not State.FA:
            values = {"D_ESTODO_BG": centimetres(odometer_m), "M_DATA": packet_44}
            self._control.transmit(self._control.stms[nid_stm], Packet(Nid.AIRGAP, values))
            self._conclude(now)

    # The driver's actions. Those that return a truth value tell whether the action was possible.

    def enter_data(self, nid_stm: int, values: Mapping[int, str], now: float) -> bool:
        entered = self._data.enter(nid_stm, values, now)
        self._conclude(now)
        return entered

    def skip_data_entry(self, nid_stm: int, now: float) -> None:
        self._data.stop_entry(nid_stm)
        self._conclude(now)

    def view_data(self, now: float) -> None:
        self._data.start_view(now)
        self._conclude(now)

    def acknowledge_text(self, nid_xmessage: int, now: float) -> bool:
        if self._active is None or not self._dmi.acknowledge(self._active.nid_stm, nid_xmessage):
            return False
        reply = Packet(Nid.TEXT_ACKNOWLEDGED, {"NID_XMESSAGE": nid_xmessage})
        self._connections.send(self._dmi_channel(), self._active.nid_stm, reply)
        self._conclude(now)
        return True

    def press_button(self, nid_button: int, now: float) -> bool:
        if self._active is None or nid_button not in self.demands.panel.buttons:
            return False
        stamp = self._odometer.reference_time(now)
        events = [{"NID_BUTTON": nid_button, "Q_BUTTON": kind, "T_BUTTONEVENT": stamp} for kind in (0, 1)]
        report = Packet(Nid.BUTTON_EVENTS, {"events": events})
        return self._connections.send(self._dmi_channel(), self._active.nid_stm, report)

    def _dmi_channel(self) -> Function:
        return DMI_CHANNELS[active_dmi_channel(self._settings, self._situation.cab)]

    def _receive(self, event: Received, now: float) -> None:
        outputs = len(self._out)
        accepted = self._connections.receive(event, self._control.refuses)
        if accepted is None:
            return
        if isinstance(accepted, Closed):
            self._disconnect(accepted, now)
            return
        message, state = accepted
        function, nid_stm = Function(event.channel.sap), message.nid_stm
        opening = message.find(Nid.VERSION) is not None
        if opening:
            self._greet(function, nid_stm, state)
        stm = self._control.stms.get(nid_stm)
        for packet in message.packets:
            if packet.nid != Nid.STATE_REPORT:
                self.occurrences.append(PacketExchanged(nid_stm, packet))
            elif function is Function.CONTROL and stm and (opening or state is not stm.state):
                self.occurrences.append(PacketExchanged(nid_stm, packet))
                self._report(stm, state, now)
        if stm and stm.state is not State.FA:
            for packet in message.packets:
                if packet.nid not in (Nid.VERSION, Nid.STATE_REPORT):
                    self._dispatch(function, stm, state, packet, now)
        if len(self._out) > outputs:
            self._timers_due = now  # the answer leaves first
        else:
            self._conclude(now)

    def _greet(self, function: Function, nid_stm: int, state: State) -> None:
        if function is Function.CONTROL:
            if state is State.PO:
                self._data.forget(nid_stm)
                self._dmi.delete(nid_stm)
            self._control.connect(nid_stm, state)
            self._information.greet(nid_stm)
        elif function in (Function.TIU, Function.BIU):
            self._train.greet(function, nid_stm)
        elif function is self._dmi_channel():
            self._dmi.delete(nid_stm)  # 13.2.1.4

    def _report(self, stm: StmRecord, state: State, now: float) -> None:
        if self._control.report(stm, state):
            if state is State.CO:
                self._information.configure(stm, now)
            elif state is State.CS:
                self._dmi.delete(stm.nid_stm)  # 13.2.1.6

    def _dispatch(self, function: Function, stm: StmRecord, state: State, packet: Packet, now: float) -> None:
        if function is Function.CONTROL:
            self._control.receive(stm, packet, now)
            self._data.receive(stm, packet, self._situation.mode)
            self._protection.receive(stm, packet, self._situation)
            if packet.nid == Nid.OVERRIDE_ACTIVATION and stm.active:
                self.occurrences.append(OverrideReported(stm.nid_stm))
            elif packet.nid == Nid.TEST_REQUEST:
                stm.wants_test = True
                self._permit_tests()
        elif function is self._dmi_channel():
            if may_use_dmi(self._situation.mode, stm.active, state):
                self._dmi.receive(stm.nid_stm, packet)
        elif stm.active:
            self._train.command(function, packet)

    def _permit_tests(self) -> None:
        """10.9.1.2: a test is suitable at standstill."""
        for stm in self._control.stms.values():
            if stm.wants_test and self._situation.standstill and stm.state is not State.FA:
                stm.wants_test = False
                self._connections.send(Function.CONTROL, stm.nid_stm, Packet(Nid.TEST_PERMISSION))

    def _disconnect(self, event: Closed, now: float) -> None:
        for nid_stm in self._connections.forget(event.channel):
            if event.channel.sap == Function.CONTROL:
                self._control.disconnect(nid_stm, event.final)
                self.occurrences.append(Disconnection(nid_stm, event.by_peer, event.final, event.reason))
            elif event.channel.sap == self._dmi_channel():
                self._dmi.disconnect(nid_stm, now)
        self._conclude(now)

    def _conclude(self, now: float) -> None:
        """Gives the orders that are due, and works out the demands."""
        control, protection = self._control, self._protection
        control.evaluate(now)
        active = control.active
        if self._active and self._active is not active:
            self._train.release()
            self._dmi.delete(self._active.nid_stm)  # 13.2.1.2
        self._active = active
        for stm in control.stms.values():
            if stm.state is State.FA:
                self._data.forget(stm.nid_stm)
                self._dmi.delete(stm.nid_stm)
        protection.review(self._situation, now)
        self._timers_due = min(control.deadline, self._data.deadline, self._dmi.deadline, protection.deadline)
        demands = Demands(
            stm_states={nid_stm: stm.state for nid_stm, stm in control.stms.items()},
            emergency_brake=protection.emergency_brake or self._train.emergency_brake,
            service_brake=self._train.service_brake,
            train_commands=self._train.commands,
            national_trip=protection.national_trip,
            max_speed_kmh=protection.max_speed_kmh,
            system_speed=protection.system_speed,
            status_messages=protection.status_messages(self._data.needed_by),
            data_requests=dict(self._data.entry.answers),
            data_entry_running=bool(self._data.entering),
            data_view=dict(self._data.view.answers),
            panel=self._dmi.panels.get(active.nid_stm, BLANK)
            if active and active.state is State.DA
            else BLANK,
        )
        if demands != self.demands:
            self.demands = demands
