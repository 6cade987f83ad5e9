"""A balise group and a radio message, as a case writes them."""

from functools import cached_property, lru_cache
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from emulator.bench.kinds import RADIO_VERSION
from emulator.bench.messages import entries, raw_values
from nodes.language import balise, radio, versions
from nodes.language.layout import keys_of
from nodes.language.packet import Packet
from nodes.language.tables.etcs_messages import FIRST_FROM_TRAIN
from nodes.settings import AnyVersion, BadKey, Settings, Version, suggestion
from transports import balise_coding

_NOMINAL, _METRES = 1, 1
_FITS_ALL = 255  # M_MCOUNT

_shape = lru_cache(maxsize=256)(balise_coding.shape)


def _pairs(value: Any) -> Any:
    """A mapping, or a list of mappings where a packet comes twice."""
    groups = value if isinstance(value, list) else [value]
    if not all(isinstance(group, dict) for group in groups):
        raise ValueError("maps each packet's number to its values")
    return [pair for group in groups for pair in group.items()]


class BaliseGroup(Settings):
    """One balise has the packets, which by default are for the nominal direction and in metres."""

    nid_bg: int = Field(ge=0, le=16383)
    nid_c: int = Field(default=1, ge=0, le=1023)
    system_version: AnyVersion = Version(2, 0)
    size: int = Field(default=2, ge=1, le=8)
    linked: bool = True
    reverse: bool = False
    """Passed against its nominal direction."""
    n_pig: int = Field(default=0, ge=0)
    """The balise that has the packets."""
    packets: Annotated[tuple[tuple[int, Any], ...], BeforeValidator(_pairs)] = ()

    @cached_property
    def telegrams(self) -> list[bytes]:
        """Shaped, in the order in which they are passed."""
        m_version = self.system_version.major << 4 | self.system_version.minor
        packets = tuple(_packet(m_version, nid, values) for nid, values in self.packets)
        header = {
            "Q_UPDOWN": 1,
            "M_VERSION": m_version,
            "Q_MEDIA": 0,
            "N_TOTAL": self.size - 1,
            "M_DUP": 0,
            "M_MCOUNT": _FITS_ALL,
            "NID_C": self.nid_c,
            "NID_BG": self.nid_bg,
            "Q_LINK": int(self.linked),
        }
        telegrams = [
            balise.Telegram(header | {"N_PIG": n}, packets if n == self.n_pig else ())
            for n in range(self.size)
        ]
        return [_shape(balise.encode(telegram)) for telegram in telegrams[:: -1 if self.reverse else 1]]

    @model_validator(mode="after")
    def _can_be_coded(self) -> Self:
        if self.n_pig >= self.size:
            raise BadKey("n_pig", f"a group of {self.size} has no such balise")
        _ = self.telegrams
        return self


def radio_message(content: object) -> radio.RadioMessage:
    """Without the time stamps and the LRBG, unless the case gives them."""
    return _message(content, to_train=True)


def train_message(content: object) -> radio.RadioMessage:
    """Without the time stamp and the engine's identity, unless the case gives them."""
    return _message(content, to_train=False)


def _message(content: object, to_train: bool) -> radio.RadioMessage:
    language = versions.language(RADIO_VERSION)
    nids = {f"RTM-{nid}": nid for nid in language.messages if (nid < FIRST_FROM_TRAIN) == to_train}
    (name, written), *others = entries(content)
    nid = nids.get(str(name).upper())
    if others:
        raise BadKey(others[0][0], "a step sends one message")
    if nid is None:
        way = "to" if to_train else "from"
        raise BadKey(name, f"no message {way} the train is called so{suggestion(name, nids)}")
    if not isinstance(written, dict | None):
        raise BadKey(name, "takes its variables and `packets`")
    given = dict(written or {})
    keys = keys_of(language.messages[nid].items)
    try:
        pairs = _pairs(given.pop("packets", {}))
        packets = tuple(_packet(RADIO_VERSION, nid, values, to_train) for nid, values in pairs)
        defaults = {key: value for key, value in (("M_ACK", 0), ("Q_SCALE", _METRES)) if key in keys}
        values = defaults | raw_values(given, keys, language.variables)
        left_out = ("T_TRAIN", "T_TRAIN_2", "NID_LRBG") if to_train else ("T_TRAIN", "NID_ENGINE")
        supplied = {key: 0 for key in left_out if key in keys}
        radio.encode(radio.RadioMessage(nid, supplied | values, packets), RADIO_VERSION)
    except ValueError as error:
        raise BadKey(name, str(error)) from None
    return radio.RadioMessage(nid, values, packets)


def _packet(m_version: int, nid: int, values: object, to_train: bool = True) -> Packet:
    language = versions.language(m_version)
    layout = (language.track_to_train if to_train else language.train_to_track).layouts.get(nid)
    if layout is None:
        raise BadKey("packets", f"this system version has no packet {nid}")
    keys = keys_of(layout.items)
    defaults = {"Q_DIR": _NOMINAL} if layout.framed and to_train else {}
    if "Q_SCALE" in keys:
        defaults["Q_SCALE"] = _METRES
    try:
        return Packet(nid, defaults | raw_values(values, (*keys, "Q_DIR"), language.variables))
    except ValueError as error:
        raise BadKey("packets", f"packet {nid} {error}") from None
