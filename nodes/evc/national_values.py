"""National and default values (SUBSET-026 3.18.2 and A.3.2)."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from nodes.evc.information.item import NO_LIMIT, Item
from nodes.evc.position import Position
from nodes.language.variable import METRES_BY_Q_SCALE

DEFAULTS: Mapping[str, Any] = {
    "Q_SCALE": 1,
    "V_NVSHUNT": 6,
    "V_NVSTFF": 8,
    "V_NVONSIGHT": 6,
    "V_NVLIMSUPERV": 20,
    "V_NVUNFIT": 20,
    "V_NVREL": 8,
    "D_NVROLL": 2,
    "Q_NVSBTSMPERM": 1,
    "Q_NVEMRRLS": 0,
    "Q_NVGUIPERM": 0,
    "Q_NVSBFBPERM": 0,
    "Q_NVINHSMICPERM": 0,
    "V_NVALLOWOVTRP": 0,
    "V_NVSUPOVTRP": 6,
    "D_NVOVTRP": 200,
    "T_NVOVTRP": 60,
    "D_NVPOTRP": 200,
    "M_NVCONTACT": 2,
    "T_NVCONTACT": 255,
    "M_NVDERUN": 1,
    "D_NVSTFF": NO_LIMIT,
    "Q_NVDRIVER_ADHES": 0,
    "A_NVMAXREDADH1": 20,
    "A_NVMAXREDADH2": 14,
    "A_NVMAXREDADH3": 14,
    "Q_NVLOCACC": 12,
    "M_NVAVADH": 0,
    "M_NVEBCL": 9,
    "Q_NVKINT": 0,
}
_NOT_VALUES = ("Q_DIR", "L_PACKET", "D_VALIDNV", "NID_C", "countries")
_MAY_BE_INFINITE = ("D_NVROLL", "D_NVSTFF")


class _Announced(NamedTuple):
    location: float
    countries: tuple[int, ...]
    raw: Mapping[str, Any]


class NationalValues:
    def __init__(self) -> None:
        self.raw = DEFAULTS
        """Replaced as a whole, never changed."""
        self._countries: tuple[int, ...] = ()
        self._announced: _Announced | None = None

    def kmh(self, name: str) -> int:
        return 5 * int(self.raw[name])

    def metres(self, name: str) -> float:
        if self.raw[name] == NO_LIMIT and name in _MAY_BE_INFINITE:
            return math.inf
        return float(self.raw[name] * METRES_BY_Q_SCALE[self.raw["Q_SCALE"]])

    def receive(self, item: Item, operated_version: int) -> None:
        values = item.values
        raw = {name: value for name, value in values.items() if name not in _NOT_VALUES}
        if item.source.version_1:  # 6.6.3.2.3 [1a], [1b], [2]
            defaults = {name: DEFAULTS[name] for name in ("Q_NVLOCACC", "V_NVLIMSUPERV")}
            kept = {name: self.raw[name] for name in DEFAULTS} if "Q_NVKINT" in raw else self.raw
            raw = {**kept, **(defaults if operated_version == 1 else {}), **raw}
        countries = (*([values["NID_C"]] if "NID_C" in values else []), *values["countries"])
        now = values["D_VALIDNV"] in (0, NO_LIMIT)
        location = -math.inf if now else item.location(values["D_VALIDNV"])
        self._announced = _Announced(location, countries or (item.source.country,), raw)

    def advance(self, position: Position) -> None:
        if self._announced and position.front_passed(self._announced.location):
            _, self._countries, self.raw = self._announced
            self._announced = None

    def check_country(self, nid_c: int) -> bool:
        """3.18.2.10. False on a mismatch."""
        if not self._countries or nid_c in self._countries:
            return True
        self.raw, self._countries = DEFAULTS, ()
        return False

    def delete_announced(self, beyond: float = -math.inf) -> None:
        if self._announced and self._announced.location >= beyond:
            self._announced = None
