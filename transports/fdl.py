"""The PROFIBUS FDL SD2 frame: `68 LE LE 68 DA SA FC DSAP SSAP data FCS 16`."""

from typing import NamedTuple

from transports.service import EVERYONE

MAX_DATA = 244

_START, _END = 0x68, 0x16
_HAS_SAP = 0x80
_SDA, _SDN = 0x45, 0x46
_SEND_DATA_CODES = (3, 4, 5, 6)  # SDA and SDN, at low and high priority
_ADDRESSING = 5  # DA, SA, FC, DSAP and SSAP, which LE counts
_ENVELOPE = 6  # what LE does not count


class FrameError(ValueError):
    pass


class Frame(NamedTuple):
    receiver: int
    sender: int
    dsap: int
    ssap: int
    data: bytes


def encode(receiver: int, sender: int, sap: int, data: bytes) -> bytes:
    if len(data) > MAX_DATA:
        raise FrameError(f"{len(data)} bytes do not fit a frame, which holds {MAX_DATA}")
    code = _SDN if receiver == EVERYONE else _SDA
    body = bytes((receiver | _HAS_SAP, sender | _HAS_SAP, code, sap, sap)) + data
    return bytes((_START, len(body), len(body), _START)) + body + bytes((sum(body) & 0xFF, _END))


def decode(frame: bytes) -> Frame:
    if len(frame) < _ENVELOPE + _ADDRESSING or not _starts_frame(frame):
        raise FrameError("no SD2 header")
    if len(frame) != frame[1] + _ENVELOPE or frame[-1] != _END:
        raise FrameError("wrong length or end delimiter")
    if sum(frame[4:-2]) & 0xFF != frame[-2]:
        raise FrameError("wrong FCS")
    receiver, sender, code, dsap, ssap = frame[4:9]
    if not receiver & sender & _HAS_SAP:
        raise FrameError("no service access points")
    if code & 0xC0 != 0x40 or code & 0x0F not in _SEND_DATA_CODES:
        raise FrameError("neither SDA nor SDN")
    return Frame(receiver & 0x7F, sender & 0x7F, dsap, ssap, frame[9:-2])


def sender_of(frame: bytes) -> int | None:
    """The station that it claims to come from, however malformed it is."""
    return frame[5] & 0x7F if len(frame) > 5 else None


def frame_length(stream: bytes) -> int:
    """Cuts a stream into frames. Bytes that start none come out as one piece, for `decode` to refuse."""
    if len(stream) < 4:
        return 0
    if not _starts_frame(stream):
        start = stream.find(_START, 1)
        return start if start > 0 else len(stream)
    length = stream[1] + _ENVELOPE
    return length if len(stream) >= length else 0


def _starts_frame(data: bytes) -> bool:
    return data[0] == data[3] == _START and _ADDRESSING <= data[1] == data[2] <= _ADDRESSING + MAX_DATA
