"""What the on-board does with what comes by radio, and as time and the train move on (SUBSET-026 3.16.3)."""

from collections.abc import Mapping
from dataclasses import replace

from nodes.evc.authority.movement import UNDER_AUTHORITY
from nodes.evc.balises.linking import Reaction
from nodes.evc.driver.messages import Message
from nodes.evc.events import Event
from nodes.evc.information import reception
from nodes.evc.information.consistency import is_consistent, is_newer
from nodes.evc.information.item import Item, Kind, Source
from nodes.evc.juridical import Nid
from nodes.evc.parts import Parts
from nodes.evc.radio import dialogue
from nodes.evc.radio.session import Error, Session, State, time_of
from nodes.language import juridical, radio
from nodes.language.errors import LanguageError
from nodes.language.radio import RadioMessage
from nodes.language.tables.etcs_messages import FIRST_FROM_TRAIN
from nodes.language.variable import METRES_BY_Q_SCALE
from nodes.language.versions import language
from nodes.terms import RADIO_LEVELS
from transports.service import Closed, Indication, Opened, Received, Rejected

BY_MESSAGE: Mapping[int, Kind] = {
    2: Kind.SR_AUTHORISATION,
    6: Kind.TRIP_RECOGNITION,
    8: Kind.TRAIN_DATA_ACKNOWLEDGED,
    15: Kind.CONDITIONAL_STOP,
    16: Kind.UNCONDITIONAL_STOP,
    18: Kind.STOP_REVOCATION,
    27: Kind.SH_REFUSED,
    28: Kind.SH_AUTHORISED,
    34: Kind.TAF_REQUEST,
    40: Kind.TRAIN_REJECTED,
    41: Kind.TRAIN_ACCEPTED,
    43: Kind.POSITION_CONFIRMED,
    45: Kind.COORDINATES,
}
_SHORTEN, _VERSION, _TERMINATED = 9, 32, 39
_EMERGENCY = (15, 16)
_LONGEST_MESSAGE = 1023

# 4.8.2.1 c, for an RBC that does not supervise the train
_ACCEPTED_AT_ONCE = (Kind.TRAIN_DATA_ACKNOWLEDGED, Kind.SESSION)
_NEVER_BUFFERED = (Kind.SHORTENED_MA, Kind.STOP_REVOCATION, *_ACCEPTED_AT_ONCE)


def handle(parts: Parts, event: Indication) -> None:
    session = parts.sessions.get(event.channel.peer)
    if session is None:
        return
    if isinstance(event, Opened):
        session.opened()
    elif isinstance(event, Closed):
        session.closed()
    elif isinstance(event, Rejected):  # 3.16.3.1.1 a
        _report(parts, session, Error.RADIO_MESSAGE, "a message has failed the checks of Euroradio")
    elif isinstance(event, Received):
        parts.record(Nid.FROM_RBC, session.identity | juridical.embed_message(event.data[:_LONGEST_MESSAGE]))
        if message := _check(parts, session, event):
            _take(parts, session, message)


def advance(parts: Parts) -> None:
    sessions, in_hole = parts.sessions, parts.conditions.in_radio_hole
    _hand_over(parts)
    supervising = sessions.open if parts.level in RADIO_LEVELS else None
    parts.kept.version.follow_rbc(supervising.m_version if supervising else None)
    watched = parts.level in RADIO_LEVELS and parts.mode in UNDER_AUTHORITY
    if parts.contact.advance(watched, supervising, in_hole):
        if parts.contact.reaction is Reaction.SERVICE_BRAKE:
            parts.contact_brake.command()
        if supervising:
            _report(parts, supervising, Error.SAFE_CONNECTION, "nothing has come within T_NVCONTACT")
    if parts.restrictions.inhibited_by not in (None, supervising.rbc if supervising else None):  # 3.11.5.14
        parts.restrictions.delete_inhibition()
    parts.reports.advance(parts.mode, parts.events, parts.data.train_length, sessions.open is not None)


def _check(parts: Parts, session: Session, event: Received) -> RadioMessage | None:
    """3.16.3.1 to 3.16.3.3"""
    version = session.m_version
    if event.data and is_newer(version) and event.data[0] not in language(version).messages:  # 3.17.3.11 b
        return None
    try:
        message = radio.decode(event.data, version)
    except LanguageError as error:
        _report(parts, session, Error.RADIO_MESSAGE, str(error))
        return None
    if message.nid >= FIRST_FROM_TRAIN or not is_consistent(message.values, message.packets, version):
        _report(parts, session, Error.RADIO_MESSAGE, f"message {message.nid} has a spare value")
    elif event.urgent and message.nid not in _EMERGENCY:
        _report(parts, session, Error.RADIO_MESSAGE, f"message {message.nid} is no high priority data")
    elif not event.urgent and not session.is_in_sequence(message["T_TRAIN"]):
        _report(
            parts, session, Error.RADIO_SEQUENCE, f"message {message.nid} is no later than the one before"
        )
    else:
        return message
    return None


def _take(parts: Parts, session: Session, message: RadioMessage) -> None:
    if message.nid == _VERSION and session.state is State.OPENING:
        if not session.agree_version(message["M_VERSION"]):
            parts.messages.show_for_a_while(Message.NOT_COMPATIBLE)
    elif message.nid == _TERMINATED:
        session.acknowledge_termination()
    if not session.established:  # 3.5.5.6
        return
    if message["M_ACK"]:  # 3.16.3.5
        session.send(146, {"T_TRAIN_2": message["T_TRAIN"]})
    items = _items(parts, session, message)
    if session is not parts.sessions.supervising:
        transition = parts.handover.transition
        later = [item for item in items if item.kind not in _NEVER_BUFFERED]
        if later and transition and transition.accepting.identity == session.rbc:
            transition.buffer.append(later)
        items = [item for item in items if item.kind in _ACCEPTED_AT_ONCE]
    reception.receive(parts, items)


def _items(parts: Parts, session: Session, message: RadioMessage) -> list[Item]:
    position, values = parts.position, message.values
    lrbg = position.find(values["NID_LRBG"])
    time = time_of(values["T_TRAIN"], parts.clock.now)
    source = Source(
        position.front,
        position.reading,
        session.rbc >> 14,
        time,
        session.m_version,
        session.rbc,
        values["T_TRAIN"],
        located=False,
    )
    direction = lrbg.nominal * position.orientation if lrbg else 0
    if lrbg:
        shift = values["D_REF"] * METRES_BY_Q_SCALE[values["Q_SCALE"]] * direction if "D_REF" in values else 0
        reference = lrbg.place * position.orientation + shift
        source = replace(
            source, reference=reference, reading=lrbg.reading, country=lrbg.identity >> 14, located=True
        )
    packets = reception.for_direction(message.packets, direction)
    if len(packets) < len(message.packets):
        parts.note(f"message {message.nid} has packets that are not for the train's direction")
    items = reception.itemise(parts, packets, source)
    if message.nid == _SHORTEN:
        items = [replace(item, kind=Kind.SHORTENED_MA) if item.kind is Kind.MA else item for item in items]
    if message.nid in BY_MESSAGE and reception.is_for_direction(values.get("Q_DIR", 2), direction):
        items.insert(0, Item(BY_MESSAGE[message.nid], values, source, tuple(packets)))
    return items


def _hand_over(parts: Parts) -> None:
    """3.15.1.3"""
    transition, position, sessions = parts.handover.transition, parts.position, parts.sessions
    if transition is None:
        return
    reception.drop_terminated(parts, transition.buffer)
    if not transition.switched and position.max_front_passed(transition.border):
        transition.switched = parts.reports.due = True
        sessions.supervising_rbc = transition.accepting.identity
        parts.events.add(Event.RBC_SWITCH)
        reception.release(parts, transition.buffer)
    if position.front_passed(transition.border):
        parts.kept.rbc.enter(transition.accepting)
    if position.min_front_passed(transition.border + parts.data.train_length):
        parts.handover.transition = None
        if old := sessions.get(transition.handing_over):
            if old.established:
                dialogue.insist(parts, old, 136, dialogue.TERMINATION_ORDER)
            else:
                old.terminate()


def _report(parts: Parts, session: Session, error: Error, why: str) -> None:
    parts.note(f"radio error: {why}", warning=True)
    parts.record(Nid.RADIO_ERROR, session.identity | {"M_ERROR": error})
    parts.reports.add_error(error)
