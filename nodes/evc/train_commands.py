"""The on-board's outputs to the train, as test messages (SUBSET-094 8.3.2)."""

from nodes.evc.parts import Parts
from nodes.evc.supervision.brakes import Brakes
from nodes.evc.track.conditions import Condition
from nodes.language import lab
from nodes.language.packet import Packet
from nodes.node import Output
from nodes.terms import Mode
from transports.service import Channel, Send

# The variable of STM-129 or STM-130, and its value, with which an STM commands the same as a track condition.
_BY_STM = {
    Condition.LOWER_PANTOGRAPH: ("M_TIPANTO_CMD", 2),
    Condition.AIR_TIGHTNESS: ("M_TIFLAP_CMD", 2),
    Condition.MAIN_SWITCH_OFF: ("M_TIMS_CMD", 2),
    Condition.NO_REGENERATIVE_BRAKE: ("M_TIRB_CMD", 2),
    Condition.NO_MAGNETIC_SHOE_BRAKE: ("M_TIMSH_CMD", 2),
    Condition.NO_EDDY_CURRENT_SERVICE_BRAKE: ("M_TIEDCBSB_CMD", 2),
    Condition.NO_EDDY_CURRENT_EMERGENCY_BRAKE: ("M_TIEDCBEB_CMD", 2),
}
_CUT_OFF = 1  # M_TITR_C_CMD
_EDDY_CURRENT_ALLOWED = 6


def _signal(active: bool) -> int:
    return 1 if active else 2


def cuts_off_traction(parts: Parts, brakes: Brakes) -> bool:
    return brakes.traction_cut_off or parts.stm.demands.train_commands.get("M_TITR_C_CMD") == _CUT_OFF


def _messages(parts: Parts, brakes: Brakes) -> list[Packet]:
    by_stm = parts.stm.demands.train_commands
    active = [condition for condition, (name, value) in _BY_STM.items() if by_stm.get(name) == value]
    if parts.working:
        active += parts.conditions.active
    eddy_current = (Condition.NO_EDDY_CURRENT_SERVICE_BRAKE in active) + 2 * (
        Condition.NO_EDDY_CURRENT_EMERGENCY_BRAKE in active
    )
    inhibitions = {
        "M_REGENERATIVEBRAKE_CM": _signal(Condition.NO_REGENERATIVE_BRAKE in active),
        "M_EDDYCURRENTBRAKE_CM": eddy_current or _EDDY_CURRENT_ALLOWED,
        "M_MAGNETICSHOEBRAKE_CM": _signal(Condition.NO_MAGNETIC_SHOE_BRAKE in active),
    }
    functions = {
        "M_PANTOGRAPH_CM": _signal(Condition.LOWER_PANTOGRAPH in active),
        "M_AIRTIGHTNESS_CM": _signal(Condition.AIR_TIGHTNESS in active),
        "M_MAINPOWERSWITCH_CM": _signal(Condition.MAIN_SWITCH_OFF in active),
        "M_TRACTIONCUTOFF_CM": _signal(cuts_off_traction(parts, brakes)),
    }
    return [
        Packet(
            lab.TIU_2_O_1,
            {"M_SERVICEBRAKE_CM": _signal(brakes.service), "M_EMERGENCYBRAKE_CM": _signal(brakes.emergency)},
        ),
        Packet(lab.TIU_1_O_1, {"M_ISOLATION_ST": _signal(parts.mode is Mode.IS)}),
        Packet(lab.TIU_2_O_2, inhibitions),
        Packet(lab.TIU_4_O_1, functions),
    ]


class TrainCommands:
    def __init__(self, out: list[Output]) -> None:
        self._out = out
        self._causes: object = None
        self._sent: dict[int, Packet] = {}

    def update(self, parts: Parts, brakes: Brakes) -> None:
        causes = brakes, parts.mode, parts.conditions.active, parts.stm.demands.train_commands
        if causes == self._causes:
            return
        self._causes = causes
        for message in _messages(parts, brakes):
            if message != self._sent.get(message.nid):
                self._sent[message.nid] = message
                self._out.append(Send(Channel(lab.TRAIN_OUTPUTS[message.nid]), lab.encode(message)))

    def repeat(self, channel: Channel) -> None:
        for nid, message in self._sent.items():
            if lab.TRAIN_OUTPUTS[nid] == channel.port:
                self._out.append(Send(channel, lab.encode(message)))
