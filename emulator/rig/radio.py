"""What the kinds of node that have a radio share: an ETCS identity, and keys."""

import os
from abc import abstractmethod
from random import Random
from typing import ClassVar

from emulator.errors import InputError
from emulator.files.keys import VARIABLE, Keys, load_keys, seeded_keys
from emulator.hosts.plan import Carrier, Endpoint, Port
from emulator.rig.entry import NodeEntry, Rig
from nodes.rbc import RADIO
from nodes.settings import suggestion
from transports.euroradio import EtcsType, EuroradioStack, RadioStation, frame_length
from transports.links.sockets import Address


class RadioEntry(NodeEntry):
    etcs_type: ClassVar[EtcsType]

    keys: str | None = None
    """A key file. Left out, the environment's key, or between virtual nodes one made from the seed."""
    unchecked_macs: tuple[str, ...] = ()
    """The nodes whose MACs it takes on trust."""

    @property
    @abstractmethod
    def identity(self) -> int:
        """Its ETCS identity."""

    @property
    def phone(self) -> str:
        """The number that a driver enters to call it, if any."""
        return ""

    def warnings(self, name: str, rig: Rig) -> list[str]:
        return [
            f"{name} does not check the MACs of {peer}: anyone can send in its name"
            for peer in self.unchecked_macs
        ]

    def check(self, name: str, rig: Rig) -> None:
        peers = self._peers(rig)
        for peer in self.unchecked_macs:
            if peer not in peers:
                raise rig.error(name, "unchecked_macs", f"{peer} is no radio peer{suggestion(peer, peers)}")
        if not peers:
            return
        for other, entry in rig.of_kind(RadioEntry).items():
            if other == name:
                break
            if (entry.etcs_type, entry.identity) == (self.etcs_type, self.identity):
                key = "nid_engine" if self.etcs_type is EtcsType.ENGINE else "nid_rbc"
                raise rig.error(name, key, f"{name} and {other} have the same ETCS identity")
        if not self.external:
            self._station(name, rig)

    def radio_port(self, name: str, rig: Rig, random: Random, address: Address | None = None) -> Port:
        """An RBC listens. An engine gets the directory of the rig's RBCs."""
        station = RadioStation(self.identity, self.etcs_type) if self.external else self._station(name, rig)
        stack = EuroradioStack(RADIO, station, random)
        if self.etcs_type is EtcsType.RBC:
            return Port(Carrier.STREAM, "radio", stack, frame_length, listens=True, address=address)
        rbcs = {entry.identity: Endpoint(peer, RADIO) for peer, entry in self._peers(rig).items()}
        return Port(Carrier.STREAM, "radio", stack, frame_length, peers=rbcs)

    def _peers(self, rig: Rig) -> dict[str, "RadioEntry"]:
        return {
            name: each for name, each in rig.of_kind(RadioEntry).items() if each.etcs_type != self.etcs_type
        }

    def _station(self, name: str, rig: Rig) -> RadioStation:
        peers = self._peers(rig)
        if not peers and self.etcs_type is EtcsType.ENGINE:
            return RadioStation(self.identity, self.etcs_type)
        unchecked = frozenset(peers[peer].identity for peer in self.unchecked_macs)
        station = (self._given_keys(name, rig) or self._seeded_keys(rig)).station(
            self.identity, self.etcs_type, unchecked
        )
        for peer, entry in peers.items():
            if station.key_for(entry.identity) is None and entry.identity not in unchecked:
                ways = f"give it in a file under `keys` or in {VARIABLE}, or say `unchecked_macs: [{peer}]`"
                raise rig.error(name, "keys" if self.keys else None, f"has no key for {peer}: {ways}")
        return station

    def _given_keys(self, name: str, rig: Rig) -> Keys | None:
        try:
            return load_keys(rig.document.path.parent / self.keys if self.keys else None, os.environ)
        except InputError as error:
            raise rig.error(name, "keys" if self.keys else None, str(error)) from None

    def _seeded_keys(self, rig: Rig) -> Keys:
        key = seeded_keys(rig.seed).default
        assert key
        virtual = [entry.identity for entry in self._peers(rig).values() if not entry.external]
        own, engine = self.identity, self.etcs_type is EtcsType.ENGINE
        return Keys({(own, peer) if engine else (peer, own): key for peer in virtual})
