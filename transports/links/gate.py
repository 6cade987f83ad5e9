"""Keeps frames off the bus that do not come from where the rig says their station is."""

from collections.abc import Collection, Mapping
from typing import Any

from transports import fdl
from transports.links.sockets import MAPPED, WILDCARDS, Resolved
from transports.service import Dropped


def undeclared(source: Any) -> Dropped:
    return Dropped("undeclared address", f"{source[0]} port {source[1]}")


class Gate:
    def __init__(self, stations: Mapping[int, Resolved], any_port: Collection[int]) -> None:
        """The stations in `any_port` may send from any port of their host."""
        self._any_port = any_port
        self.readdress(stations)

    def readdress(self, stations: Mapping[int, Resolved]) -> None:
        self._stations = {station: resolved.address[:2] for station, resolved in stations.items()}

    def admits_host(self, host: str) -> bool:
        return any(known in (host.removeprefix(MAPPED), *WILDCARDS) for known, _ in self._stations.values())

    def admits(self, source: Any, frame: bytes) -> bool:
        """What names no known station is let through from any station's address, for the stack to refuse."""
        sender = fdl.sender_of(frame)
        hosts = source[0].removeprefix(MAPPED), *WILDCARDS
        for station in (sender,) if sender in self._stations else self._stations:
            host, port = self._stations[station]
            if host in hosts and (port == source[1] or station in self._any_port):
                return True
        return False
