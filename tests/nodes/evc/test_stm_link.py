from nodes.fffis import BUS, CONTROL_STATION, Function, State
from nodes.language import stm
from nodes.language.packet import Packet
from tests.nodes.evc import packets
from tests.nodes.evc.routes import reach
from tests.nodes.evc.scripted_stm import ScriptedStm
from transports.service import Channel, Received, Send, Synchronised


def with_stm(mode, level):
    lab = reach(mode, level)
    return lab, ScriptedStm(lab).start()


def test_the_stm_of_the_level_becomes_active_and_the_driver_sees_it():
    lab, national = with_stm("SN", "LNTC")
    assert (national.state, lab.display.stm["states"]) == (State.DA, [[9, 7]])
    assert national.heard(175)[0]["L_TRAIN"] == 200


def test_an_order_leaves_alone_and_is_recorded_on_the_next_tick():
    lab = reach("SB")
    national = ScriptedStm(lab)
    national.connect(Function.CONTROL)
    national.say(Packet(181, {"Q_DATAENTRY": 0}))
    lab.forget()
    request = stm.Message(9, (Packet(15, {"NID_STMSTATE": 1}), Packet(13, {"NID_STMSTATEREQUEST": 2})))
    lab.feed(Received(Channel(BUS, 79, Function.CONTROL, CONTROL_STATION), stm.encode(request), lab.now))
    assert [output.channel.port for output in lab.outputs if isinstance(output, Send)] == [BUS]
    lab.wait(0)
    assert [record["NID_STMPACKET"] for record in lab.records(14)] == [14]


def test_the_active_stms_override_is_reported_but_not_shown_and_carries_into_level_1():
    lab, national = with_stm("SN", "LNTC")
    national.say(Packet(6))
    assert "MO03" not in lab.display.symbols
    lab.pass_group(packets.ma(10, signal=0), packets.level_order("L1"))
    national.obey()
    assert lab.mode == "SR"
    lab.wait(60)
    assert [packet["Q_OVR_STATUS"] for packet in national.heard(7)] == [0, 1, 0]


def test_the_active_stm_commands_the_brakes_and_the_train():
    lab, national = with_stm("SN", "LNTC")
    national.connect(Function.BIU)
    national.connect(Function.TIU)
    national.say(Packet(128, {"M_BIEB_CMD": 1, "M_BISB_CMD": 3}), function=Function.BIU)
    commands = {"M_TIPANTO_CMD": 2, "M_TIFLAP_CMD": 3, "M_TIMS_CMD": 3, "M_TITR_C_CMD": 1}
    national.say(Packet(130, commands), function=Function.TIU)
    assert lab.brakes == {"emergency"}
    names = ("M_PANTOGRAPH_CM", "M_MAINPOWERSWITCH_CM", "M_TRACTIONCUTOFF_CM")
    assert [lab.commands[name] for name in names] == [1, 2, 1]


def test_the_stms_max_speed_is_a_target_at_the_announced_border():
    lab, national = with_stm("FS", "L1")
    lab.pass_group(packets.level_order("LNTC", distance=400))
    national.obey()
    national.say(Packet(16, {"V_STMMAX": 8}))
    assert (national.state, lab.display.target_speed) == (State.HS, 40)


def test_packet_44_goes_to_its_stm_with_the_odometers_reading_at_the_group():
    lab, national = with_stm("SR", "L1")
    lab.run(10)
    lab.pass_group(packets.packet(44, NID_XUSER=102, NID_NTC=9, bits="1111"))
    (airgap,) = national.heard(45)
    assert (airgap["D_ESTODO_BG"], bytes(airgap["M_DATA"])[0]) == (1000, 44)


def test_the_stms_get_the_odometry():
    lab, national = with_stm("SR", "L1")
    lab.run(100, kmh=36)
    lab.feed(Synchronised(Channel(BUS), 0))
    lab.wait(0)
    odometry = national.heard(8)[-1]
    assert [odometry[name] for name in ("D_MIN", "D_EST", "D_MAX", "V_EST")] == [9900, 10000, 10100, 1000]
