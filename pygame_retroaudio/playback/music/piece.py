"""A piece of music that has been asked for, whatever its kind."""

import itertools
from abc import ABC, abstractmethod
from numbers import Integral
from typing import Any, NamedTuple

from ...arguments import wrong_type
from ...errors import ArgumentError, RetroAudioError, UnsupportedError
from ...kernel.mixer.core import Core
from ...kernel.shared.blocks import DeckBlock

_numbers = itertools.count(1)


class Options(NamedTuple):
    """What a call to play said, already checked."""

    loop: bool | None = None
    start: float = 0.0
    step: int | None = None
    subsong: int = 0
    bpm: float | None = None
    beats_per_bar: int = 4
    rows_per_beat: int = 4


class Place(NamedTuple):
    """Where to open a deck: at a time, or at a step or row of the pattern at a place in the sequence."""

    seconds: float = 0.0
    order: int | None = None
    row: int = 0


class Deck:
    """A piece opened at one place. Each seek opens another, so nothing the kernel is playing is ever touched."""

    def __init__(self, block: DeckBlock) -> None:
        self.block = block
        self.error: RetroAudioError | None = None

    def close(self) -> None:
        """The kernel has let go of it."""


class Piece(ABC):
    kind = "music"
    """What messages call it."""
    channels: tuple[str | int, ...] = ()
    duration: float
    deck: Deck
    """The one that was opened last."""

    def __init__(self, core: Core, source: Any, asset: object, options: Options) -> None:
        self.number = next(_numbers)
        self.core = core
        self.source = source
        self.asset = asset
        self.options = options
        self.loop = True if options.loop is None else options.loop
        self.bpm = options.bpm
        self.is_jingle = False
        self.stopping = False
        self.open_decks = 0
        self.order: int | None = None
        self.row: int | None = None
        self.muted: set[int] = set()
        self.soloed: set[int] = set()
        self.layers: dict[int, float] = {}

    @abstractmethod
    def open(self, place: Place, tempo: float) -> Deck: ...

    @property
    def pattern(self) -> int | None:
        return self.order

    def speed(self, tempo: float) -> float:
        """How fast it plays when the transport's tempo is `tempo`."""
        return 1.0 if self.is_jingle else tempo

    def reach(self, step: int) -> None:
        """Takes note of a step that the kernel reported."""
        self.order, self.row = divmod(step, 1 << 16)

    def cannot(self, what: str, remedy: str) -> UnsupportedError:
        return UnsupportedError(f"{self.kind} has no {what}; {remedy}")

    def channel_index(self, channel: Any) -> int:
        if not self.channels:
            raise self.cannot("channels", "use a song or a module, or set audio.music.volume")
        if isinstance(channel, bool) or not isinstance(channel, str | Integral):
            raise wrong_type("channel", channel, "a channel's name or number")
        if isinstance(channel, str) and channel in self.channels:
            return self.channels.index(channel)
        if isinstance(channel, Integral) and 0 <= int(channel) < len(self.channels):
            return int(channel)
        known = self.channels if isinstance(self.channels[0], str) else f"0 to {len(self.channels) - 1}"
        named = repr(channel) if isinstance(channel, str) or abs(int(channel)) < 2**63 else "of that number"
        raise ArgumentError(f"{self.kind} has no channel {named}; use {known}")

    def channel_gain(self, index: int) -> float:
        silenced = index in self.muted or (self.soloed and index not in self.soloed)
        return 0.0 if silenced else self.layers.get(index, 1.0)
