"""Targets for the balise coding, the languages, the msgpack messages and the adapter's buses."""

from contextlib import suppress
from functools import partial
from random import Random

from nodes.interfaces import balise as passage
from nodes.interfaces import dmi
from nodes.interfaces.maps import FormatError
from nodes.language import balise, juridical, lab, radio, stm
from nodes.language.errors import LanguageError
from nodes.language.versions import VERSIONS
from tests.emulator.adapters.open_evc.stand_in import StandIn, frame
from tests.emulator.adapters.open_evc.test_node import SCREEN, SIMULATOR, Wired
from tests.fuzz.hostile import ACTIONS, hostile
from tests.fuzz.journeys import messages
from tests.nodes.language.conftest import Draw
from transports.balise_coding import CodingError, deshape
from transports.service import Received

CODECS = {"stm": stm, "radio": radio, "balise": balise, "juridical": juridical, "lab": lab}

_LENGTHS = {"stm": (8, 8), "radio": (8, 10), "juridical": (8, 11), "lab": (8, 12)}  # offset and bits


def telegrams():
    return [passage.decode(data).telegram for data in messages("balise")]


def seeds(kind):
    if kind == "juridical":
        draw, records = Draw(Random(0)), []
        for nid, layout in juridical.RECORDS.items():
            with suppress(LanguageError):
                record = juridical.Record(nid, draw.values(juridical.HEADER), draw.values(layout.items))
                records.append(juridical.encode(record))
        return records
    if kind == "balise":
        changed = [hostile(kind, real, bytes([2, n])) for n, real in enumerate(messages(kind) * 3)]
        found = [deshape(telegram).user_data for telegram in telegrams()]
        for data in changed:
            with suppress(FormatError, CodingError):
                if isinstance(passed := passage.decode(data), passage.Passage):
                    found.append(deshape(passed.telegram).user_data)
        return found
    spoken = "bus" if kind == "stm" else kind
    real = messages(spoken)
    return real + [hostile(spoken, real[n % len(real)], bytes([2, n])) for n in range(60)]


def message(kind, data):
    """As it is, and with the right length. What decodes can also be listed."""
    codec = CODECS[kind]
    for each in data, _with_length(kind, data):
        for version in [{"version": version} for version in VERSIONS] if codec is radio else [{}]:
            try:
                codec.decode(each, **version)
            except LanguageError:
                with suppress(LanguageError):
                    codec.fields(each, **version)
                continue
            codec.fields(each, **version)


def _with_length(kind, data):
    if kind not in _LENGTHS or len(data) < 3:
        return data
    offset, bits = _LENGTHS[kind]
    shift, mask = 24 - offset - bits, (1 << bits) - 1
    return (int.from_bytes(data[:3]) & ~(mask << shift) | (len(data) & mask) << shift).to_bytes(3) + data[3:]


def shaped(data):
    with suppress(CodingError):
        deshape(data)


def map_seeds():
    return [*messages("dmi"), *messages("balise"), *ACTIONS]


def maps(data):
    for decode in dmi.decode_action, dmi.decode_display, passage.decode:
        with suppress(FormatError):
            decode(data)


def adapter_seeds():
    said = "etcs::mode=3", "etcs::level=1", "etcs::emergency=true", "noretain(stm::command_etcs=CQcBASgQAA==)"
    return [each.encode() for each in (*said, *[StandIn().screen()] * 4, "setMessage(1,4,text,0,0,true)")]


def adapter(data):
    """A command of the open on-board, on both of its buses, while the driver has something to enter."""
    wired = Wired()
    hear = partial(wired.adapter.handle, now=1.0)
    wired.hear("dmi", ACTIONS[len(data) % len(ACTIONS)])
    for channel in SIMULATOR, SCREEN:
        hear(Received(channel, frame(data.decode(errors="replace")), 1.0))
