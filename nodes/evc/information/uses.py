"""Which part of the on-board each kind of accepted information goes to."""

from collections.abc import Callable, Mapping

from nodes.evc.authority import orders
from nodes.evc.driver.messages import Message
from nodes.evc.driver.train_data import TrainData
from nodes.evc.events import Event
from nodes.evc.information.item import Item, Kind
from nodes.evc.parts import Parts
from nodes.evc.radio import answers
from nodes.evc.stm_side.situation import LevelChoice
from nodes.terms import RADIO_LEVELS

Use = Callable[[Parts, Item], None]


def _with_train_data(use: Callable[[Parts, Item, TrainData], None]) -> Use:
    return lambda p, item: use(p, item, p.data.train.valid) if p.data.train.valid else None


def _order_level(parts: Parts, item: Item) -> None:
    def is_available(choice: LevelChoice) -> bool:
        """5.10.2.4.1"""
        if choice.nid_ntc is not None:
            return parts.stm.is_available(choice.nid_ntc, choice.by_version_1)
        return parts.settings.mobile_terminal or choice.level not in RADIO_LEVELS

    parts.levels.receive(item, is_available)


def _stop_if(variable: str, event: Event) -> Use:
    return lambda p, item: None if item.values[variable] else p.events.add(event)


def _stop_shunting_on_desk_opening(parts: Parts, _: Item) -> None:
    parts.shunting.stop_on_desk_opening = True


def _order_cover(parts: Parts, item: Item) -> None:
    values = item.values
    if values["Q_VBCO"]:
        parts.kept.covers.set(values["NID_C"], values["NID_VBCMK"], values["T_VBC"], parts.clock.now)
    else:
        parts.kept.covers.remove(values["NID_C"], values["NID_VBCMK"])


USES: Mapping[Kind, Use] = {
    Kind.NATIONAL_VALUES: lambda p, item: p.kept.national.receive(item, p.kept.version.operated),
    Kind.LINKING: lambda p, item: p.linking.receive(item),
    Kind.SIGNAL_SPEED: orders.signal_speed,
    Kind.MA: orders.movement_authority,
    Kind.REPOSITIONING: lambda p, item: p.authority.reposition(item),
    Kind.GRADIENT: lambda p, item: p.description.receive_gradient(item),
    Kind.SSP: _with_train_data(lambda p, item, train: p.description.receive_ssp(item, train)),
    Kind.ASP: _with_train_data(lambda p, item, train: p.description.receive_asp(item, train)),
    Kind.LEVEL_ORDER: _order_level,
    Kind.CONDITIONAL_LEVEL_ORDER: _order_level,
    Kind.SESSION: answers.session_order,
    Kind.MA_REQUEST_PARAMETERS: lambda p, item: p.requests.receive_parameters(item),
    Kind.REPORT_PARAMETERS: lambda p, item: p.reports.receive_parameters(item),
    Kind.SR_AUTHORISATION: orders.sr_authorisation,
    Kind.STOP_IF_IN_SR: _stop_if("Q_SRSTOP", Event.STOP_IF_IN_SR),
    Kind.TSR: lambda p, item: p.restrictions.receive(item),
    Kind.TSR_REVOCATION: lambda p, item: p.restrictions.revoke(item),
    Kind.TSR_INHIBITION: lambda p, item: p.restrictions.inhibit(item),
    Kind.TSR_GRADIENT: lambda p, item: p.restrictions.receive_default_gradient(item),
    Kind.ROUTE_SUITABILITY: _with_train_data(lambda p, item, train: p.suitability.receive(item, train)),
    Kind.ADHESION: lambda p, item: p.description.receive_adhesion(item),
    Kind.PLAIN_TEXT: lambda p, item: p.texts.receive(item),
    Kind.FIXED_TEXT: lambda p, item: p.texts.receive(item),
    Kind.RBC_ORDER: answers.transition_order,
    Kind.DANGER_FOR_SH: _stop_if("Q_ASPECT", Event.STOP_IF_IN_SH),
    Kind.STOP_SH_ON_DESK_OPENING: _stop_shunting_on_desk_opening,
    Kind.COORDINATES: lambda p, item: p.position.assign_coordinates(
        item.values["NID_LRBG"], item.values["Q_ORIENTATION"] == 1
    ),
    Kind.TRACK_CONDITIONS: lambda p, item: p.conditions.receive(item),
    Kind.BIG_METAL_MASSES: lambda p, item: p.conditions.receive_metal_masses(item),
    Kind.TRIP_RECOGNITION: answers.trip_recognised,
    Kind.TRAIN_DATA_ACKNOWLEDGED: answers.train_data_acknowledged,
    Kind.SHORTENED_MA: orders.shortened_authority,
    Kind.UNCONDITIONAL_STOP: orders.unconditional_stop,
    Kind.CONDITIONAL_STOP: orders.conditional_stop,
    Kind.STOP_REVOCATION: lambda p, item: p.emergency.revoke(item.values["NID_EM"]),
    Kind.SH_REFUSED: answers.shunting_answered,
    Kind.SH_AUTHORISED: answers.shunting_answered,
    Kind.VERSION_ORDER: lambda p, item: p.kept.version.order(item.values["M_VERSION"]),
    Kind.TAF_REQUEST: lambda p, item: p.track_ahead.receive(item),
    Kind.RUNNING_NUMBER: answers.running_number,
    Kind.TRAIN_REJECTED: answers.train_judged,
    Kind.TRAIN_ACCEPTED: answers.train_judged,
    Kind.POSITION_CONFIRMED: answers.train_judged,
    Kind.REVERSING_AREA: lambda p, item: p.reversing.receive_area(item),
    Kind.REVERSING_SUPERVISION: lambda p, item: p.reversing.receive_supervision(item),
    Kind.DEFAULT_BALISE: lambda p, _: p.messages.show_for_a_while(Message.TRACKSIDE_MALFUNCTION),
    Kind.TAF_TO_LEVEL_2_3: answers.track_free_to_border,
    Kind.LEVEL_CROSSING: lambda p, item: p.crossings.receive(item),
    Kind.VBC_ORDER: _order_cover,
    Kind.OUTSIDE_DATA: lambda p, item: p.stm.forward(item),
}
