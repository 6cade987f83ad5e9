"""The DMI function (SUBSET-035 chapter 13): the objects that each STM has asked to be shown."""

from dataclasses import replace

from nodes.evc.stm_side.situation import StmPanel, StmText
from nodes.fffis import Nid, State, text_of
from nodes.language.packet import Packet
from nodes.terms import Mode
from transports.service import NEVER

_KEPT_AFTER_DISCONNECTION = 2.0  # 13.2.1.3
_DISPLAYED = 0x200  # in M_BUT_ATTRIB and M_IND_ATTRIB

BLANK = StmPanel()


def may_use_dmi(mode: Mode, active: bool, reported: State) -> bool:
    """5.3.1.1: "s" for the active STM, "h" for preliminary requests."""
    if active and mode in (Mode.NL, Mode.SN):
        return True
    return reported is State.HS and mode not in (Mode.PS, Mode.SH, Mode.SL, Mode.RV)


class DmiFunction:
    def __init__(self) -> None:
        self.panels: dict[int, StmPanel] = {}
        self._delete_at: dict[int, float] = {}

    @property
    def deadline(self) -> float:
        return min(self._delete_at.values(), default=NEVER)

    def receive(self, nid_stm: int, packet: Packet) -> None:
        panel = self.panels.get(nid_stm, BLANK)
        if packet.nid in (Nid.TEXT, Nid.DELETE_TEXT):  # 13.4.2.3, 13.4.2.4
            texts = [text for text in panel.texts if text.nid_xmessage != packet["NID_XMESSAGE"]]
            if packet.nid == Nid.TEXT:
                texts.append(
                    StmText(packet["NID_XMESSAGE"], text_of(packet["X_TEXT"]), bool(packet["Q_ACK"]))
                )
            panel = replace(panel, texts=tuple(texts))
        elif packet.nid == Nid.BUTTONS:
            panel = replace(panel, buttons=_updated(dict(panel.buttons), packet, "buttons", "BUTTON", "BUT"))
        elif packet.nid == Nid.INDICATORS:
            shown = _updated(dict(panel.indicators), packet, "indicators", "INDICATOR", "IND")
            panel = replace(panel, indicators=shown)
        elif packet.nid == Nid.SUPERVISION:
            panel = replace(panel, supervision=packet.values)
        self.panels[nid_stm] = panel

    def acknowledge(self, nid_stm: int, nid_xmessage: int) -> bool:
        """Whether that text awaited it. The text stays (13.4.2.3.1)."""
        panel = self.panels.get(nid_stm, BLANK)
        texts = tuple(
            text._replace(needs_acknowledgement=False) if text.nid_xmessage == nid_xmessage else text
            for text in panel.texts
        )
        self.panels[nid_stm] = replace(panel, texts=texts)
        return texts != panel.texts

    def disconnect(self, nid_stm: int, now: float) -> None:
        self._delete_at[nid_stm] = now + _KEPT_AFTER_DISCONNECTION

    def delete(self, nid_stm: int) -> None:
        self.panels.pop(nid_stm, None)
        self._delete_at.pop(nid_stm, None)

    def expire(self, now: float) -> None:
        for nid_stm in [nid_stm for nid_stm, due in self._delete_at.items() if now >= due]:
            self.delete(nid_stm)


def _updated(shown: dict[int, str], packet: Packet, group: str, identity: str, kind: str) -> dict[int, str]:
    for item in packet[group]:
        if item[f"M_{kind}_ATTRIB"] & _DISPLAYED:
            shown[item[f"NID_{identity}"]] = text_of(item["X_CAPTION"])
        else:
            shown.pop(item[f"NID_{identity}"], None)
    return shown
