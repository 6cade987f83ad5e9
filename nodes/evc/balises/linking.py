"""Linking information and its consistency (SUBSET-026 3.4.4 and 3.16.2.3)."""

import math
from enum import IntEnum
from typing import NamedTuple

from nodes.evc.clock import Clock, Grace
from nodes.evc.information.item import Item
from nodes.evc.position import Position

UNKNOWN_NID_BG = 16383
_MOST_LINKS = 64


class Reaction(IntEnum):
    """Q_LINKREACTION and M_NVCONTACT"""

    TRIP = 0
    SERVICE_BRAKE = 1
    NONE = 2


class Link(NamedTuple):
    identity: int
    location: float
    accuracy: int
    nominal: bool
    """The train is to pass it in its nominal direction."""
    reaction: Reaction

    @property
    def repositioning(self) -> bool:
        return self.identity & UNKNOWN_NID_BG == UNKNOWN_NID_BG


def read_links(item: Item) -> list[Link]:
    placed = list(item.placed("links", "D_LINK"))
    identities = item.source.identities(element for _, element in placed)
    return [
        Link(
            identity, at, each["Q_LOCACC"], bool(each["Q_LINKORIENTATION"]), Reaction(each["Q_LINKREACTION"])
        )
        for identity, (at, each) in zip(identities, placed, strict=True)
    ]


class Linking:
    def __init__(self, position: Position, clock: Clock) -> None:
        self.missed_in_a_row = 0
        self._position = position
        self._grace = Grace(clock)
        self._expected: list[Link] = []

    @property
    def used(self) -> bool:
        """3.4.4.2.1.1"""
        return bool(self._expected)

    def receive(self, item: Item) -> None:
        """3.7.3.1 m and n. The groups up to the LRBG have been passed since the RBC's reference."""
        links = read_links(item)
        identities = [link.identity for link in links]
        lrbg = self._position.lrbg
        if lrbg and lrbg.identity in identities:
            links = links[identities.index(lrbg.identity) + 1 :]
        kept = [
            link for link in self._expected if item.source.infill and link.location <= item.source.reference
        ]
        behind = lrbg.place * self._position.orientation if lrbg else -math.inf
        ahead = [link for link in links if link.location + link.accuracy >= behind]
        self._expected = (kept + ahead)[:_MOST_LINKS]

    def find(self, identity: int) -> Link | None:
        return next((link for link in self._expected if link.identity == identity), None)

    def expected_repositioning(self) -> Link | None:
        return self._expected[0] if self._expected and self._expected[0].repositioning else None

    def is_in_window(self, link: Link, location: float) -> bool:
        """3.4.4.4.3 and 3.4.4.4.4"""
        offset = location - link.location
        return (offset if link.repositioning else abs(offset)) <= link.accuracy + self._position.doubt

    def pass_link(self, link: Link) -> list[Link]:
        """3.4.4.4.6. Gives those that were expected before it."""
        index = self._expected.index(link)
        skipped, self._expected = self._expected[:index], self._expected[index + 1 :]
        self.missed_in_a_row = 0
        return skipped

    def advance(self, reading_a_group: bool) -> Link | None:
        """The link whose expectation window has just been left (3.16.2.3.1 b)."""
        link = self._expected[0] if self._expected else None
        left = link is not None and self._position.min_antenna_passed(link.location + link.accuracy)
        if not self._grace.confirms(left) or reading_a_group:
            return None
        self.missed_in_a_row += 1
        return self._expected.pop(0)

    def delete(self, beyond: float = -math.inf) -> None:
        self._expected = [link for link in self._expected if link.location <= beyond]
        if not self._expected:
            self.missed_in_a_row = 0
