"""Train detection: where each train really is, from the ODO-1 on its `position` port."""

from collections.abc import Mapping
from typing import NamedTuple

from nodes.language import lab
from nodes.language.errors import LanguageError
from nodes.language.odometry import Odometry
from nodes.line.description import Direction
from nodes.line.occupancy import Occupancy
from transports.service import Channel, Open, Received

POSITION = "position"


class Placement(NamedTuple):
    """How a train stands on the line when its odometry reads 0."""

    front: float
    direction: Direction
    """The way that cab A faces."""
    length: float
    antenna: float = 0.0
    """How far behind the front end."""

    def front_at(self, distance: float) -> float:
        return self.front + self.direction.sign * distance

    def distance_to(self, position: float) -> float:
        return self.direction.sign * (position - self.front)


class Detection:
    def __init__(self, trains: Mapping[int, Placement], occupancy: Occupancy) -> None:
        """The trains go by their peer numbers."""
        self.trains = trains
        self.fronts: dict[int, float] = {}
        self._occupancy = occupancy
        for train in trains:
            self._move(train, 0.0)

    def start(self) -> list[Open]:
        return [Open(Channel(POSITION, train)) for train in self.trains]

    def receive(self, event: Received) -> Odometry | None:
        if event.channel.port != POSITION:
            return None
        try:
            odometry = Odometry.of(lab.decode(event.data))
        except LanguageError:
            return None
        if odometry:
            self._move(event.channel.peer, odometry.position)
        return odometry

    def _move(self, train: int, distance: float) -> None:
        placement = self.trains[train]
        front = self.fronts[train] = placement.front_at(distance)
        self._occupancy.occupy(train, front, placement.front_at(distance - placement.length))
