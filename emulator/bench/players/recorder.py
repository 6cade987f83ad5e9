"""The bench as the juridical recorder."""

from collections.abc import Iterator, Mapping
from typing import Any

from emulator.bench.kinds import (
    ANY_RECORD,
    BIT_SETS,
    GENERAL_RECORD,
    JURIDICAL,
    RADIO_RECORDS,
    RADIO_VERSION,
    TELEGRAM_RECORD,
)
from emulator.bench.players.rbc import by_number
from emulator.bench.stage import Failure, Observation, Stage
from nodes.language import balise, juridical, lab, radio
from nodes.language.errors import LanguageError
from nodes.language.remembered import remembered
from transports.service import Received

_SAME_MOMENT = 0.25
"""How long after other records with a new mode or level the general message of that change may come."""


class PlayedRecorder:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._bits: dict[int, int] = {}
        self._records = 0
        self._status: tuple[int, int] | None = None
        self._changed_at = 0.0

    def forget(self) -> None:
        """An on-board that is switched on has shown nothing yet."""
        self._bits.clear()
        self._status = None

    def receive(self, event: Received) -> None:
        try:
            record, values = _read(event.data)
        except LanguageError as error:
            raise Failure(f"a record at {event.at:.3f} s cannot be decoded: {error}") from None
        if record is None:
            return
        self._records += 1
        self._observe(event.at, ANY_RECORD, record.header)
        if (status := (record.header["M_MODE"], record.header["M_LEVEL"])) != self._status:
            self._status, self._changed_at = status, event.at
        if record.nid == GENERAL_RECORD:
            values = values | {"on_change": event.at - self._changed_at <= _SAME_MOMENT}
        changes = list(self._changes(record)) if record.nid in BIT_SETS else ()
        for each in [values | change for change in changes] or [values]:
            self._observe(event.at, f"JRU-{record.nid}", each)

    def _observe(self, at: float, name: str, values: Mapping[str, Any]) -> None:
        self._stage.observe(Observation(at, JURIDICAL, name, values, self._records))

    def _changes(self, record: juridical.Record) -> Iterator[dict[str, int]]:
        """Each bit that differs from the record before is an event of its own."""
        bits = record[BIT_SETS[record.nid][0]]
        changed, self._bits[record.nid] = bits ^ self._bits.get(record.nid, 0), bits
        while changed:
            lowest = changed & -changed
            changed ^= lowest
            yield {"set" if bits & lowest else "cleared": lowest.bit_length()}


@remembered
def _read(data: bytes) -> tuple[juridical.Record | None, dict[str, Any]]:
    """The record in a test message, if it has one, and all the values that a pattern may ask for."""
    message = lab.decode(data)
    if message.nid != lab.JRI_1:
        return None, {}
    record = juridical.decode(bytes(message["JRU_MESSAGE"]))
    return record, {**record.header, **record.values, **_carried(record)}


def _carried(record: juridical.Record) -> dict[str, Any]:
    """Nothing for a telegram or a message that cannot be decoded, which is recorded all the same."""
    try:
        if record.nid == TELEGRAM_RECORD:
            telegram = balise.decode(juridical.embedded_telegram(record))
            return {"telegram": {**telegram.header, "packets": by_number(telegram.packets)}}
        if record.nid in RADIO_RECORDS:
            message = radio.decode(juridical.embedded_message(record), RADIO_VERSION)
            values = {"NID_MESSAGE": message.nid, **message.values, "packets": by_number(message.packets)}
            return {"message": values}
    except LanguageError:
        pass
    return {}
