import base64
import json

import msgpack
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.adapters.open_evc import buses
from emulator.adapters.open_evc.desk import MAX_WAITING_ACTIONS, PATIENCE
from emulator.adapters.open_evc.node import SUPPLY, Adapter
from nodes.interfaces import balise, dmi
from nodes.language import lab
from nodes.language.odometry import Odometry
from nodes.language.packet import Packet
from nodes.node import Note
from tests.emulator.adapters.open_evc.stand_in import JOIN, LEAVE, StandIn, commands_in, frame
from transports.balise_coding import shape
from transports.service import Channel, Close, Closed, FramingError, Opened, Received, Send, Switch, Tick

SIMULATOR, SCREEN = Channel("simulator", 0), Channel("screen", 0)
LZB, ASFA = Channel("bus", 79, 33, 2), Channel("bus", 70, 33, 2)
USER_DATA = bytes([0xA0, *[0xFF] * 25, 0xC0])
TELEGRAM = shape(USER_DATA)
START_OF_MISSION = [
    {"action": "driver_id", "value": "1234"},
    {"action": "level", "level": "L1"},
    {"action": "train_data", "length": 400, "brake_position": "freight G", "cant_deficiency": 100},
    {"action": "running_number", "value": "4711"},
    {"action": "start"},
    {"action": "acknowledge"},
]


class Wired:
    """The adapter, joined to the stand-in."""

    def __init__(self):
        self.adapter, self.peer = Adapter(powered=True), StandIn()
        self.now = 0.0
        self.outputs, self.simulated, self.pressed = [], [], []
        self.handle(Tick())
        self.join()

    def join(self):
        self.hear(SIMULATOR, JOIN)
        self.hear(SCREEN, JOIN)
        self.cycle()

    def handle(self, event):
        outputs = self.adapter.handle(event, self.now)
        self.outputs += outputs
        for output in outputs:
            if isinstance(output, Send) and output.channel == SIMULATOR:
                self.simulated += commands_in(output.data)[0]
            elif isinstance(output, Send) and output.channel == SCREEN:
                for command in commands_in(output.data)[0]:
                    self.pressed.append(command)
                    self.peer.press(command)
        return outputs

    def hear(self, channel, data):
        channel = Channel(channel, -1) if isinstance(channel, str) else channel
        return self.handle(Received(channel, data, self.now))

    def cycle(self, seconds=0.5):
        for _ in range(round(seconds * 10)):
            self.now += 0.1
            self.hear(SCREEN, frame(self.peer.screen()))

    def drive(self, *actions):
        for action in actions:
            self.hear("dmi", msgpack.packb(action))
            self.cycle()

    def power(self, on):
        return self.hear("power", lab.encode(Packet(2, {"T_TEST": 0, "M_POWERUPEVC": 1 if on else 2})))

    def move(self, position, velocity):
        self.hear("odometry", Odometry(0, position, velocity, 0).encode())

    def sent(self, port):
        return [each.data for each in self.outputs if isinstance(each, Send) and each.channel.port == port]

    @property
    def display(self):
        return msgpack.unpackb(self.sent("dmi")[-1])

    @property
    def warnings(self):
        return " ".join(each.text for each in self.outputs if isinstance(each, Note))


@pytest.fixture
def wired():
    return Wired()


def from_peer(message):
    return frame(f"noretain(stm::command_etcs={base64.b64encode(message).decode()})")


def test_the_hello_is_the_one_that_the_peer_was_seen_to_take(wired):
    assert wired.handle(Opened(SIMULATOR)) == [Send(SIMULATOR, bytes.fromhex("0b000000 5f565253"))]


def test_a_frame_is_cut_when_it_is_whole():
    whole = frame("etcs::mode=8")
    assert [buses.frame_length(whole[:size]) for size in range(len(whole))] == [0] * len(whole)
    assert buses.frame_length(whole + JOIN) == len(whole)
    assert buses.frame_length(JOIN + whole) == len(JOIN)


@pytest.mark.parametrize("stream", [b"HTTP/1.1", frame("")[:12] + b"\xff" * 4])
def test_a_stream_of_something_else_is_hung_up_on(stream):
    with pytest.raises(FramingError):
        buses.frame_length(stream)


def test_a_start_of_mission_goes_through_the_windows(wired):
    wired.drive(*START_OF_MISSION)
    shown = dmi.decode_display(wired.sent("dmi")[-1])
    assert (shown.mode, shown.level, shown.symbols) == ("SR", "L1", ("LE03", "MO09"))
    assert (shown.train_data, shown.permitted_speed) == ("valid", 40)
    entered = wired.peer.entries["Validate train data"]
    assert (entered["Length (m)"], entered["Train category"], entered["Validated"]) == ("400", "FG 2", True)
    assert not wired.warnings


def test_a_status_that_the_peer_has_not_shown_is_left_out(wired):
    assert not wired.display.keys() & {"driver_id", "train_data", "level_status", "running_number"}
    wired.drive(*START_OF_MISSION)
    wired.peer.status["CurrentMode"] = 4  # SH
    wired.cycle()
    assert "train_data" not in wired.display


def test_an_entry_that_the_peer_does_not_take_is_not_shown_as_valid(wired):
    wired.peer.press = lambda command: None
    wired.drive(START_OF_MISSION[0])
    wired.cycle(PATIENCE)
    assert "driver_id" not in wired.display
    assert "has stayed in driver_window" in wired.warnings


def test_a_disabled_button_is_neither_offered_nor_pressed(wired):
    wired.drive(*START_OF_MISSION[:2])
    assert "train_data" in wired.display["enabled"]
    assert "start" not in wired.display["enabled"]
    wired.drive({"action": "start"}, {"action": "acknowledge"})
    wired.cycle(PATIENCE)
    assert not [command for command in wired.pressed if "Start" in command or "Acknowledge" in command]


@pytest.mark.parametrize(
    ("action", "why"),
    [
        ({"action": "level", "level": "L3"}, "does not offer Level 3"),
        ({"action": "level", "level": "LNTC", "nid_ntc": 200}, "no name for NID_NTC 200"),
        ({"action": "train_data", "cant_deficiency": 100}, "no train category"),
        ({"action": "exit_shunting"}, "the mode is SB"),
        ({"action": "override"}, "does not offer it"),
        ({"action": "maintain_shunting"}, "does not translate it"),
    ],
)
def test_what_the_peer_cannot_take_is_refused_and_the_desk_stays_usable(wired, action, why):
    wired.drive(*START_OF_MISSION[:2], action)
    wired.cycle()
    assert why in wired.warnings
    assert "train_data" in wired.display["enabled"]


def test_override_is_pressed_in_its_own_window(wired):
    wired.drive(*START_OF_MISSION)
    wired.peer.enabled["EoA"] = True
    wired.drive({"action": "override"})
    assert wired.pressed[-2:] == ["navButton(override)", "Override()"]


def test_an_rbc_is_called_at_the_short_number_whatever_the_driver_enters(wired):
    wired.peer.enabled["Use short number"] = True
    wired.drive(*START_OF_MISSION[:2], {"action": "rbc", "nid_rbc": 1, "phone": "0049123456"})
    assert wired.pressed[-1] == "UseShortNumber()"


def test_a_text_is_shown_until_it_is_revoked_and_acknowledged_once(wired):
    wired.peer.status["AllowedAck"] = True
    wired.cycle()
    wired.hear(SCREEN, frame("setMessage(7,11,LZB, failed,12,30,true,true,2)"))
    assert (wired.display["messages"], wired.display["acknowledge"]) == (["LZB, failed"], "text")
    wired.drive({"action": "acknowledge"}, {"action": "acknowledge"})
    assert wired.pressed == ['json({"DriverSelection": "MessageAcknowledge", "MessageId": 7})']
    wired.hear(SCREEN, frame("setRevokeMessage(7)"))
    assert wired.display["messages"] == []


def test_waiting_actions_are_bounded(wired):
    for _ in range(MAX_WAITING_ACTIONS + 1):
        wired.hear("dmi", msgpack.packb({"action": "start"}))
    assert "too many actions" in wired.warnings


def test_with_the_desks_closed_the_mode_comes_from_the_simulator_bus(wired):
    wired.hear(SCREEN, LEAVE)
    wired.hear(SIMULATOR, frame("etcs::mode=7"))
    wired.hear(SIMULATOR, frame("etcs::level=2"))
    assert [wired.display[key] for key in ("mode", "level", "symbols")] == ["SL", "L2", []]


def test_stm_messages_pass_unchanged_and_none_is_added(wired):
    for channel, message in (LZB, b"\x09any"), (ASFA, b"\x00thing"):
        wired.handle(Opened(channel))
        wired.hear(channel, message)
        assert wired.simulated[-1] == f"stm::command={base64.b64encode(message).decode()}"
    wired.cycle(10)
    assert wired.sent("bus") == wired.sent("juridical") == []
    assert wired.hear(SIMULATOR, from_peer(b"\x09one")) == [Send(LZB, b"\x09one")]
    assert wired.hear(SIMULATOR, from_peer(b"\xffall")) == [Send(LZB, b"\xffall"), Send(ASFA, b"\xffall")]
    wired.handle(Closed(LZB, 0))
    assert wired.hear(SIMULATOR, from_peer(b"\x09one")) == []


@pytest.mark.parametrize("sign", [1, -1])
def test_a_telegram_is_placed_at_its_balise(wired, sign):
    wired.move(sign * 10, sign * 20)
    wired.simulated.clear()
    wired.hear("balise", balise.encode(balise.Passage(TELEGRAM, sign * 11.5, 0)))
    assert wired.simulated == []
    wired.move(sign * 12, sign * 20)
    bits = f"{int.from_bytes(USER_DATA):0216b}"
    assert wired.simulated == [
        f"distance={sign * 11.5:.2f}",
        f"etcs::telegram={bits}",
        f"distance={sign * 12:.2f}",
    ]


def test_brake_commands_are_told_only_once_the_peer_has_given_them(wired):
    wired.hear(SIMULATOR, frame("etcs::emergency=true"))
    assert wired.sent("tiu2") == []
    wired.hear(SIMULATOR, frame("etcs::fullbrake=false"))
    (told,) = wired.handle(Opened(Channel("tiu2", -1)))
    assert dict(lab.decode(told.data).values) == {"M_SERVICEBRAKE_CM": 2, "M_EMERGENCYBRAKE_CM": 1}


def test_the_power_switch_restarts_the_peer_which_finds_the_signals_as_they_are(wired):
    assert Switch(SUPPLY, False) in wired.power(False)
    assert (wired.display["mode"], wired.display["enabled"]) == ("NP", [])
    names = ("SLEEPING", "PASSIVESHUNTING", "NONLEADING", "TRAININTEGRITY", "TRACTION")
    status = {f"M_{name}_ST": 1 for name in names} | {"M_CAB_ST": 3, "M_DIRECTIONCONTROLLER_ST": 3}
    wired.simulated.clear()
    wired.hear("tiu1", lab.encode(Packet(10, status)))
    assert Switch(SUPPLY, True) in wired.power(True)
    assert wired.simulated == []
    wired.join()
    held = dict(command.split("=") for command in wired.simulated if "=" in command)
    wires = json.loads(held["etcs::tr_obu"])
    assert held["controller::direction"] == "-1"
    assert [name for name, high in wires.items() if not high] == [
        "TR_OBU_TrainSleep_Not",
        "TR_OBU_CabStatusA",
    ]


def test_a_peer_that_dies_does_not_pass_for_a_quiet_one(wired):
    client = Channel("tiu2", -1)
    wired.handle(Opened(client))
    outputs = wired.handle(Closed(SIMULATOR, 0))
    assert Close(client) in outputs
    assert Switch(Channel("bus"), False) in outputs
    assert "ended by itself" in wired.warnings


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.sampled_from(["power", "tiu1", "tiu2", "odometry", "dmi", "balise", "bus"]), st.binary(max_size=60))
def test_no_bytes_from_a_client_crash_it(port, data):
    assert Wired().hear(port, data) is not None


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.sampled_from([SIMULATOR, SCREEN]),
    st.sampled_from(
        ["", "etcs::mode=", "noretain(stm::command_etcs=", 'json({"ActiveWindow"', "setMessage("]
    ),
    st.text(max_size=20),
)
def test_no_command_from_the_peer_crashes_it(channel, start, rest):
    assert Wired().hear(channel, frame(start + rest)) is not None
