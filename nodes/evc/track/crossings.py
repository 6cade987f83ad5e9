"""Level crossings that are not protected (SUBSET-026 3.12.5 and 5.16)."""

from dataclasses import dataclass

from nodes.evc.information.item import Item
from nodes.evc.odometer import Odometer
from nodes.evc.position import Position
from nodes.evc.track.profile import Area


@dataclass(slots=True)
class _Crossing:
    area: Area
    stop_from: float | None
    """Where its stopping area begins, until the train has stopped there."""


class LevelCrossings:
    def __init__(self, position: Position, odometer: Odometer) -> None:
        self._position = position
        self._odometer = odometer
        self._unprotected: dict[int, _Crossing] = {}

    @property
    def restrictions(self) -> list[Area]:
        return [crossing.area for crossing in self._unprotected.values()]

    @property
    def stops(self) -> list[float]:
        return [each.area.start for each in self._unprotected.values() if each.stop_from is not None]

    def receive(self, item: Item) -> None:
        values = item.values
        self._unprotected.pop(values["NID_LX"], None)
        if values["Q_LXSTATUS"]:
            start = item.location(values["D_LX"])
            area = Area(start, start + item.metres(values["L_LX"]), 5 * values["V_LX"])
            stop_from = start - item.metres(values["L_STOPLX"]) if values["Q_STOPLX"] else None
            self._unprotected[values["NID_LX"]] = _Crossing(area, stop_from)

    def advance(self) -> None:
        for nid_lx, crossing in list(self._unprotected.items()):
            if self._position.min_front_passed(crossing.area.end):
                del self._unprotected[nid_lx]
            elif (
                crossing.stop_from is not None
                and self._odometer.standstill
                and self._position.front_passed(crossing.stop_from)
            ):
                crossing.stop_from = None  # 5.16.2.1
                crossing.area = crossing.area._replace(start=min(crossing.area.start, self._position.front))

    def delete(self) -> None:
        self._unprotected.clear()
