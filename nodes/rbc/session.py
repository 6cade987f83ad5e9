"""One communication session: its life (SUBSET-026 3.5), time stamps and acknowledgements (3.16.3)."""

from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum, auto

from nodes.language import radio
from nodes.language.errors import LanguageError
from nodes.language.radio import RadioMessage
from nodes.node import Note, Output
from nodes.rbc.messages import Draft, FromTrain, ToTrain
from nodes.rbc.settings import RbcSettings
from nodes.terms import UNKNOWN_GROUP
from transports.service import NEVER, Channel, Send

RADIO = "radio"

_KEPT_WITHOUT_CONNECTION = 300.0  # A.3.1
_TICKS = 100
"""Of T_TRAIN in a second."""
_WRAP = 2**32
_UNKNOWN_TIME = _WRAP - 1
_STAMPS_KEPT = 8
_STOPS = (ToTrain.CONDITIONAL_STOP, ToTrain.UNCONDITIONAL_STOP)


class State(Enum):
    INITIATED = auto()
    ESTABLISHED = auto()
    INCOMPATIBLE = auto()
    """Established (3.5.3.9), but good only for its termination."""
    TERMINATED = auto()


@dataclass(slots=True)
class _Pending:
    draft: Draft
    due: float
    confirm: bool
    stamps: deque[int] = field(default_factory=lambda: deque(maxlen=_STAMPS_KEPT))


class Session:
    """Holds one message for each topic: a newer one takes the place of one that is unsent or unanswered."""

    def __init__(
        self, engine: int, version: int, settings: RbcSettings, initiation: RadioMessage, now: float
    ) -> None:
        self.state = State.INITIATED
        self.lrbg: int | None = None
        """3.6.2.2.2 b; none before the first position report."""
        self._channel = Channel(RADIO, engine)
        self._version = version
        self._settings = settings
        self._pending: dict[Hashable, _Pending] = {}
        self._heard: int = initiation["T_TRAIN"]  # this and `_stamp` count on past the wrap
        self._stamp: int = self._heard - 1
        self._heard_at = self._sent_at = now
        self._lost_at = NEVER
        self.send(Draft(ToTrain.SYSTEM_VERSION, {"M_VERSION": version}))  # 3.5.3.7 c

    @property
    def deadline(self) -> float:
        if self._lost_at != NEVER:
            return self._lost_at + _KEPT_WITHOUT_CONNECTION
        due = min([self._silent_until, *(each.due for each in self._pending.values())])
        return max(due, self._next_stamp_at)

    @property
    def is_over(self) -> bool:
        return self.state is State.TERMINATED and not self._pending

    def send(self, draft: Draft, *, confirm: bool = False, topic: Hashable = None) -> None:
        """With `confirm`, it is repeated until it is acknowledged or withdrawn."""
        self.withdraw(topic or draft.nid)
        self._pending[topic or draft.nid] = _Pending(draft, 0.0, confirm)

    def withdraw(self, topic: Hashable) -> None:
        self._pending.pop(topic, None)

    def awaits(self, topic: Hashable) -> bool:
        return topic in self._pending

    def lose_connection(self, now: float) -> None:
        """3.5.4.1"""
        self._lost_at = min(self._lost_at, now)
        if self.state is not State.ESTABLISHED:
            self._terminate()

    def regain_connection(self) -> None:
        self._lost_at = NEVER
        for pending in self._pending.values():
            pending.due = 0.0

    def is_in_sequence(self, message: RadioMessage) -> bool:
        return bool((message["T_TRAIN"] - self._heard) % _WRAP < _WRAP // 2)

    def receive(self, message: RadioMessage, now: float) -> None:
        self._heard += (message["T_TRAIN"] - self._heard) % _WRAP
        self._heard_at = now
        match message.nid:
            case FromTrain.SESSION_ESTABLISHED if self.state is State.INITIATED:
                self.state = State.ESTABLISHED
            case FromTrain.NO_COMPATIBLE_VERSION if self.state is State.INITIATED:
                self.state = State.INCOMPATIBLE
            case FromTrain.TERMINATION if self.state is not State.TERMINATED:  # 3.5.5.2 b, 3.5.5.4
                self._terminate()
                self.send(Draft(ToTrain.TERMINATION_ACKNOWLEDGEMENT))
            case FromTrain.ACKNOWLEDGEMENT:
                stamp = message["T_TRAIN_2"]
                self._pending = {key: each for key, each in self._pending.items() if stamp not in each.stamps}

    def transmit(self, now: float) -> list[Output]:
        """One message at most, since no two may have the same time stamp (3.16.3.3.2)."""
        if now < self.deadline:
            return []
        if self._lost_at != NEVER:  # 3.5.4.2.1
            self._terminate()
            return []
        topic = next((topic for topic, each in self._pending.items() if each.due <= now), ToTrain.GENERAL)
        pending = self._pending.setdefault(topic, _Pending(Draft(ToTrain.GENERAL), now, confirm=False))
        draft = pending.draft
        # 3.16.3.2.2: the train's clock has run for at least as long as ours since it was last heard
        self._stamp = max(self._stamp + 1, self._heard + int((now - self._heard_at) * _TICKS))
        self._sent_at = now
        stamp = self._stamp % _WRAP
        if stamp == _UNKNOWN_TIME:
            return []
        urgent = draft.nid is ToTrain.UNCONDITIONAL_STOP and not pending.stamps  # 3.10.1.1
        pending.due = now + self._settings.repeat_after
        pending.stamps.append(stamp)
        if not pending.confirm:
            del self._pending[topic]
        lrbg = self.lrbg if draft.lrbg is None else draft.lrbg
        header = {
            "T_TRAIN": stamp,
            "M_ACK": int(pending.confirm and draft.nid not in _STOPS),  # 3.10.1.4: they have their own
            "NID_LRBG": UNKNOWN_GROUP if lrbg is None else lrbg,
        }
        try:
            data = radio.encode(
                RadioMessage(draft.nid, header | dict(draft.values), draft.packets), self._version
            )
        except LanguageError as error:
            self.withdraw(topic)
            return [
                Note(f"engine {self._channel.peer}: message {draft.nid} is not sent: {error}", warning=True)
            ]
        return [Send(self._channel, data, urgent)]

    @property
    def _silent_until(self) -> float:
        in_use = self.state is State.ESTABLISHED and self.lrbg is not None
        return self._sent_at + self._settings.keep_alive if in_use else NEVER

    @property
    def _next_stamp_at(self) -> float:
        return self._heard_at + (self._stamp + 1 - self._heard) / _TICKS

    def _terminate(self) -> None:
        self.state = State.TERMINATED
        self._pending.clear()
