"""Reads the Euroradio authentication keys (KMAC) from a key file and the environment.

Any part of a faulty line may be a piece of a key, so no error quotes any of it.
"""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from emulator.errors import InputError
from emulator.files.text import read_text, uncommented
from transports.euroradio import EtcsType, Key, RadioStation, rbc_identity
from transports.euroradio.mac import KEY_BYTES
from transports.euroradio.station import IDENTITIES

VARIABLE = "ETCS_KMAC"

_DIGITS = 2 * KEY_BYTES
_FORMS = "write `ENGINE RBC KEY` or `default KEY`"
_SEPARATORS = re.compile(r"[\s,;|=:\"'\u2018\u2019\u201c\u201d\u200b\ufeff]+")
_WHOLE_KEY = re.compile(rf"(?:0x)?[0-9a-f]{{{_DIGITS}}}", re.IGNORECASE)
_NUMBER = re.compile(r"0x[0-9a-f]{1,6}|[0-9]{1,8}")
_HEX_OR_DECIMAL = re.compile(r"0+[1-9][0-9]+")
_COUNTRY_AND_RBC = re.compile(r"([0-9]{1,4})/([0-9]{1,5})")
_HEADER = re.compile(r"(?:nid_)?engine rbc (?:key|kmac)")

Pair = tuple[int, int]
"""The ETCS identities of an engine and an RBC."""


@dataclass(frozen=True)
class Keys:
    pairs: Mapping[Pair, Key] = field(default_factory=dict)
    default: Key | None = None

    def station(
        self, identity: int, etcs_type: EtcsType, unchecked: frozenset[int] = frozenset()
    ) -> RadioStation:
        """A station with its own share of the keys."""
        own, other = (0, 1) if etcs_type is EtcsType.ENGINE else (1, 0)
        keys = {pair[other]: key for pair, key in self.pairs.items() if pair[own] == identity}
        return RadioStation(identity, etcs_type, keys, self.default, unchecked)


def load_keys(path: Path | None, environment: Mapping[str, str]) -> Keys | None:
    """None if there is neither a file nor the variable. The file's default comes before the variable."""
    keys = _read_file(path) if path else {}
    default = keys.get(None) or _read_variable(environment)
    if not keys and default is None:
        return None
    return Keys({pair: key for pair, key in keys.items() if pair}, default)


def seeded_keys(seed: int) -> Keys:
    """One key for a rig whose radio ends are all virtual. It is no secret from whoever knows the seed."""
    return Keys(default=Key(hashlib.sha256(f"KMAC {seed}".encode()).digest()[:KEY_BYTES]))


def _read_variable(environment: Mapping[str, str]) -> Key | None:
    words = _words(environment.get(VARIABLE, ""))
    try:
        return _key(words) if words else None
    except ValueError as error:
        raise InputError(f"{VARIABLE}: {error}") from None


def _read_file(path: Path) -> dict[Pair | None, Key]:
    if re.fullmatch(f"[0-9a-f]{{{_DIGITS - 8},}}", _join(_words(path.name))):
        raise InputError(f"a key stands where a key file's name belongs: put it in a file or in {VARIABLE}")
    keys: dict[Pair | None, Key] = {}
    first_lines: dict[Pair | None, int] = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        words = _words(uncommented(line))
        if not words or _HEADER.fullmatch(" ".join(words)):
            continue
        try:
            pair, key = _entry(words)
        except ValueError as error:
            raise InputError(f"{path}:{number}: {error}") from None
        first = first_lines.setdefault(pair, number)
        if keys.setdefault(pair, key) != key:
            what = "this engine and RBC" if pair else "the default"
            raise InputError(f"{path}:{number}: line {first} gives another key for {what}")
    if not keys:
        raise InputError(f"{path}: no keys in it: {_FORMS}")
    return keys


def _words(text: str) -> list[str]:
    return re.sub(" ?/ ?", "/", _SEPARATORS.sub(" ", text)).lower().split()


def _entry(words: list[str]) -> tuple[Pair | None, Key]:
    if words[0] == "default":
        return None, _key(words[1:])
    # Only in one piece: two identities and a key that is too short could add up to 48 digits as well.
    if len(words) == 1 and _WHOLE_KEY.fullmatch(words[0]):
        return None, _key(words)
    if len(words) < 3:
        raise ValueError(_FORMS)
    engine, rbc = _identity(words[0]), _rbc(words[1])
    if engine is None:
        raise ValueError(f"the engine is not a NID_ENGINE from 0 to {IDENTITIES[-1]}: {_FORMS}")
    if rbc is None:
        raise ValueError("the RBC is neither NID_C/NID_RBC (up to 1023/16383) nor an identity of 24 bits")
    return (engine, rbc), _key(words[2:])


def _identity(word: str) -> int | None:
    if _HEX_OR_DECIMAL.fullmatch(word):
        raise ValueError("an identity with leading zeros may be hex: put 0x before it, or leave them out")
    if not _NUMBER.fullmatch(word):
        return None
    identity = int(word, 16 if word.startswith("0x") else 10)
    return identity if identity in IDENTITIES else None


def _rbc(word: str) -> int | None:
    if not (match := _COUNTRY_AND_RBC.fullmatch(word)):
        return _identity(word)
    nid_c, nid_rbc = map(int, match.groups())
    return rbc_identity(nid_c, nid_rbc) if nid_c <= 1023 and nid_rbc <= 16383 else None


def _join(words: list[str]) -> str:
    return "".join(word.removeprefix("0x") for word in words).replace("-", "")


def _key(words: list[str]) -> Key:
    digits = _join(words)
    if stray := re.search("[^0-9a-f]", digits):
        raise ValueError(f"character {stray.start() + 1} of the key is not a hex digit")
    if len(digits) != _DIGITS:
        raise ValueError(f"the key has {len(digits)} hex digits, not {_DIGITS}")
    return Key(bytes.fromhex(digits))
