"""What the on-board does with a telegram and with a balise group message (SUBSET-026 3.16.2 and 3.17.3)."""

from dataclasses import replace

from nodes.evc.authority.movement import UNDER_AUTHORITY
from nodes.evc.balises.groups import Balise, Group
from nodes.evc.balises.linking import UNKNOWN_NID_BG, Link, Reaction
from nodes.evc.events import Event
from nodes.evc.information import reception
from nodes.evc.information.consistency import is_consistent
from nodes.evc.information.item import Item, Source
from nodes.evc.juridical import Nid
from nodes.evc.parts import Parts
from nodes.evc.radio.session import Error
from nodes.evc.supervision.movement import permitted_direction
from nodes.evc.system_version import SUPPORTED, major
from nodes.interfaces.balise import Passage
from nodes.language import balise, juridical
from nodes.language.errors import LanguageError
from nodes.language.packet import Packet
from nodes.terms import Mode
from transports.balise_coding import CodingError, deshape

_BY_CROSSING_DIRECTION = (Mode.SL, Mode.PS, Mode.SH)  # 3.6.3.1.3
_NOT_BRAKING = (Mode.SL, Mode.PT, Mode.NL, Mode.RV, Mode.PS)  # 4.4
_REPOSITIONING = 16
_INFILL_REFERENCE = 136


def receive_telegram(parts: Parts, passage: Passage) -> None:
    reading = parts.odometer.own_scale(passage.position)
    parts.position.see_balise(reading)
    try:
        user_data = deshape(passage.telegram).user_data
        parts.record(Nid.TELEGRAM, juridical.embed_telegram(user_data))
        version = major(user_data[0] & 0x7F)
        if version not in SUPPORTED:  # 3.17.3.5
            if version:
                parts.events.add(Event.VERSION_TOO_HIGH)
            parts.note(f"a telegram of system version {version} is ignored")
            return
        telegram = balise.decode(user_data)
    except (CodingError, LanguageError) as error:
        parts.note(f"a telegram cannot be decoded: {error}", warning=True)
        found = None
    else:
        header = telegram.header
        if header["Q_MEDIA"] or not header["Q_UPDOWN"]:
            parts.note("a telegram that is no balise's up-link is ignored", warning=True)
            return
        if parts.kept.covers.hide(telegram, parts.clock.now):
            return
        valid = header["N_PIG"] <= header["N_TOTAL"] and is_consistent(
            header, telegram.packets, header["M_VERSION"]
        )
        found = Balise(telegram, reading, valid)
    for group in parts.groups.read(found, reading):
        _evaluate(parts, group)


def advance(parts: Parts) -> None:
    if group := parts.groups.advance():
        _evaluate(parts, group)
    while link := parts.linking.advance(parts.groups.busy):
        if parts.mode in UNDER_AUTHORITY:
            _react(parts, link, Error.LINKING)
            if parts.linking.missed_in_a_row == 2:  # 3.16.2.7.1.1
                _report(parts, link.identity, Error.DOUBLE_LINKING)
                parts.balise_brake.command()


def _evaluate(parts: Parts, group: Group) -> None:
    position = parts.position
    moving = group.crossing * position.orientation
    if moving == -permitted_direction(parts.mode):  # 3.14.3.6
        return
    link = _find_link(parts, group) if group.linked else None
    checked = group.linked and parts.linking.used and parts.mode in UNDER_AUTHORITY
    if checked and not (link and _is_as_linked(parts, group, link)):
        return
    if not checked and not group.is_consistent(orientation_known=bool(group.order or link)):
        identity = group.identity if group.balises else UNKNOWN_NID_BG
        _report(parts, identity, Error.LINKED_GROUP if group.linked else Error.UNLINKED_GROUP)
        if parts.mode not in _NOT_BRAKING and not group.inhibits_reaction:
            parts.balise_brake.command()
        return
    nominal = group.order * group.crossing
    if link and not nominal:  # 3.4.2.3.2.2
        nominal = position.orientation if link.nominal else -position.orientation
    if link and not checked:
        parts.linking.pass_link(link)
    _take_header(parts, group)
    if parts.mode is not Mode.SB or parts.inputs.desk_open:  # 4.8.4
        _take_identity(parts, group, nominal, link)
    facing = group.crossing if parts.mode in _BY_CROSSING_DIRECTION else position.orientation
    reception.receive(parts, _items(parts, group, nominal * facing, link))


def _find_link(parts: Parts, group: Group) -> Link | None:
    if link := parts.linking.find(group.identity):
        return link
    link = parts.linking.expected_repositioning()
    if link is None or group.order != (1 if link.nominal else -1):  # 3.4.4.4.2.1
        return None
    packets = reception.for_direction((p for each in group.telegrams() for p in each.packets), group.order)
    return link if any(packet.nid == _REPOSITIONING for packet in packets) else None


def _is_as_linked(parts: Parts, group: Group, link: Link) -> bool:
    """Reacts if it is not."""
    for skipped in parts.linking.pass_link(link):  # 3.16.2.3.1 c
        _react(parts, skipped, Error.LINKING)
    if not parts.linking.is_in_window(link, parts.position.location_of(group.reading)):
        _react(parts, link, Error.LINKING)
    elif group.order == (-1 if link.nominal else 1):  # 3.16.2.3.2
        _report(parts, link.identity, Error.LINKING)
        parts.events.add(Event.UNEXPECTED_DIRECTION)
    elif not group.is_consistent(orientation_known=True):  # 3.16.2.4.1
        _react(parts, link, Error.LINKED_GROUP)
    else:
        return True
    return False


def _take_header(parts: Parts, group: Group) -> None:
    kept, header = parts.kept, group.header
    same_country = kept.national.check_country(header["NID_C"])
    kept.version.read_from_balise(header["M_VERSION"], other_country=not same_country)
    kept.covers.keep_country(header["NID_C"])


def _take_identity(parts: Parts, group: Group, nominal: int, link: Link | None) -> None:
    position = parts.position
    if group.linked or position.lrbg is None:
        position.refer_to(group.reading, link.accuracy if link else parts.kept.national.raw["Q_NVLOCACC"])
    if group.linked:  # 3.6.1.4
        linked_at = link.location if link and not link.repositioning else None
        position.pass_group(group.identity, group.reading, nominal, group.crossing, linked_at)
        parts.events.add(Event.NEW_LRBG)
    if parts.mode is Mode.SR and parts.staff_responsible.groups is not None:
        listed = group.identity in parts.staff_responsible.groups
        parts.events.add(Event.IN_SR_LIST if listed else Event.NOT_IN_SR_LIST)
    if (
        parts.mode is Mode.SH
        and parts.shunting.groups is not None
        and group.identity not in parts.shunting.groups
    ):
        parts.events.add(Event.NOT_IN_SH_LIST)


def _items(parts: Parts, group: Group, direction: int, link: Link | None) -> list[Item]:
    """What follows packet 136 in a telegram is infill information (3.6.2.3.1)."""
    header, reading = group.header, group.reading
    source = Source(
        parts.position.location_of(reading), reading, header["NID_C"], group.time, header["M_VERSION"]
    )
    direct: list[Packet] = []
    infill: list[Packet] = []
    for telegram in group.telegrams():
        packets = reception.for_direction(telegram.packets, direction)
        cut = next((n for n, packet in enumerate(packets) if packet.nid == _INFILL_REFERENCE), len(packets))
        direct += packets[:cut]
        infill += packets[cut:]
    if not (link and link.repositioning):  # 3.8.5.2.2
        direct = [packet for packet in direct if packet.nid != _REPOSITIONING]
    items = reception.itemise(parts, direct, source)
    if infill:
        (signal,) = source.identities([infill[0].values])
        if ahead := parts.linking.find(signal):  # 3.8.4.6.4
            items += reception.itemise(parts, infill, replace(source, reference=ahead.location, infill=True))
    return items


def _react(parts: Parts, link: Link, error: Error) -> None:
    _report(parts, link.identity, error)
    if link.reaction is Reaction.TRIP:
        parts.events.add(Event.LINKING_TRIP)
    elif link.reaction is Reaction.SERVICE_BRAKE:
        parts.balise_brake.command()


def _report(parts: Parts, identity: int, error: Error) -> None:
    nid_c, nid_bg = divmod(identity, 1 << 14)
    parts.note(f"balise group {nid_c}/{nid_bg}: {error.name.lower().replace('_', ' ')} error", warning=True)
    parts.record(Nid.GROUP_ERROR, {"NID_C": nid_c, "NID_ERRORBG": nid_bg, "M_ERROR": error})
    parts.reports.add_error(error)
