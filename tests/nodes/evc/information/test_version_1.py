from tests.nodes.evc import packets, routes
from tests.nodes.evc.laboratory import Laboratory
from tests.nodes.evc.packets import one_or_more, scaled
from tests.nodes.evc.scripted_stm import ScriptedStm


def test_national_values_of_version_1_that_name_no_country_are_used_and_reach_the_stms():
    lab = routes.reach("SR")
    national = ScriptedStm(lab).start()
    speeds = {"V_NVSHUNT": 6, "V_NVSTFF": 5, "V_NVONSIGHT": 6, "V_NVUNFIT": 20, "V_NVREL": 8}
    override = {"V_NVALLOWOVTRP": 20, "V_NVSUPOVTRP": 20, "D_NVOVTRP": 2000, "T_NVOVTRP": 60}
    others = {"D_NVROLL": 2, "Q_NVSRBKTRG": 0, "Q_NVEMRRLS": 0, "D_NVPOTRP": 200, "M_NVCONTACT": 2}
    others |= {"T_NVCONTACT": 255, "M_NVDERUN": 1, "D_NVSTFF": 32767, "Q_NVDRIVER_ADHES": 0}
    lab.pass_group(scaled(3, D_VALIDNV=0, countries=[], **speeds, **override, **others), M_VERSION=16)
    lab.pass_group(M_VERSION=16)
    assert (lab.limits().permitted_speed, national.heard(178)[-1]["Q_NVSBTSMPERM"]) == (25, 0)


def test_speed_categories_and_mode_profiles_are_translated():
    lab = routes.reach("SR")
    step = {"D_STATIC": 0, "V_STATIC": 20, "Q_FRONT": 0, "categories": [{"NC_DIFF": 3, "V_DIFF": 24}]}
    area = {"D_MAMODE": 4000, "M_MAMODE": 0, "V_MAMODE": 127, "L_MAMODE": 100, "L_ACKMAMODE": 100}
    given = (
        packets.ma(5000),
        one_or_more(27, "speeds", step),
        packets.gradient(6000),
        one_or_more(80, "modes", area),
    )
    lab.pass_group(*given, M_VERSION=16)
    assert (lab.mode, lab.limits().permitted_speed) == ("FS", 120)


def test_an_rbc_of_version_1_gets_its_own_messages_and_sets_the_operated_version():
    lab = Laboratory()
    lab.rbc_version = 16
    routes.first_mode(lab, "L2")
    data = lab.to_rbc(129)[0].find(11)
    assert (data["NID_OPERATIONAL"], data["NC_TRAIN"], data["M_AXLELOAD"]) == (0x4711FFFF, 0x808, 32)
    assert lab.to_rbc(132)[0]["Q_TRACKDEL"] == 0
    assert (lab.mode, lab.records()[-1]["M_VERSION"]) == ("SR", 17)
