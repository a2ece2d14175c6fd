"""The interface of a kind of music, on the game side."""

import itertools
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, ClassVar, Literal, NamedTuple

from ...errors import UnsupportedError
from ...kernel.mixer.core import Core
from ...kernel.music.deck import DeckBlock
from ...kernel.music.deck_setup import DeckSetup
from ...kernel.shared.protocol import Repeats
from ..assets import Assets
from ..worker import Worker
from .channels import ChannelMix

_numbers = itertools.count(1)


class Options(NamedTuple):
    """What a call to play said, already checked."""

    jumps: int | None = None
    """How many times to go back to the loop's start, or FOREVER. None leaves it to the kind of music."""
    loop_start: float | None = None
    loop_end: float | None = None
    start: float = 0.0
    step: int | None = None
    subsong: int = 0
    bpm: float | None = None
    first_beat: float = 0.0
    beats_per_bar: int = 4
    replaces_metre: bool = False
    """Whether `beats_per_bar` was given."""
    rows_per_beat: int = 4
    level: Literal["default", "pygame"] = "default"


class Speed(NamedTuple):
    """Two ratios, whose product is how fast the music goes."""

    tempo: float = 1.0
    pitch: float = 1.0


class Request(NamedTuple):
    """A call to play, and the parts of the engine that a track may need."""

    source: Any
    """What the game gave."""
    path: Path | None
    options: Options
    is_jingle: bool
    core: Core
    assets: Assets
    worker: Worker


class Place(NamedTuple):
    """Where to open a deck: at a time, or at a row of the pattern that is this entry of the sequence."""

    seconds: float = 0.0
    entry: int | None = None
    row: int = 0


class Track(ABC):
    """A piece of music that has been asked for. A subclass overrides what its kind can do; the rest refuses."""

    description: ClassVar[str]
    """What messages call it."""
    has_tempo: ClassVar[bool] = True
    """Whether it can change speed at constant pitch."""
    reopens_to_loop: ClassVar[bool] = False
    """Whether a change of `jumps` takes a new deck."""
    takes_step: ClassVar[bool] = False
    takes_subsong: ClassVar[bool] = False
    takes_loop_points: ClassVar[bool] = False
    takes_first_beat: ClassVar[bool] = False

    title = ""
    artist = ""
    duration: float
    deck: DeckBlock
    """The one that was opened last."""

    def __init__(self, request: Request, asset: object, channels: tuple[str | int, ...] = ()) -> None:
        options = request.options
        if options.step is not None and not self.takes_step:
            raise self.cannot("steps", "use start=seconds")
        if options.subsong and not self.takes_subsong:
            raise self.cannot("subsongs", "leave subsong out")
        if (options.loop_start, options.loop_end) != (None, None) and not self.takes_loop_points:
            raise self.cannot("loop points in seconds", "set its loop point in the piece itself")
        if options.first_beat and not self.takes_first_beat:
            raise self.cannot("first beat to place, since it counts its own beats", "leave first_beat out")
        self.number = next(_numbers)
        self.source = request.source
        self.path = request.path
        self.is_jingle = request.is_jingle
        self.asset = asset
        self.jumps: int = Repeats.FOREVER if options.jumps is None else options.jumps
        """What its deck was last told. The deck counts down from there."""
        self.bpm = options.bpm
        self.beats_per_bar = options.beats_per_bar
        self.mix = ChannelMix(self.description, channels)
        self._core = request.core

    @property
    def looping(self) -> bool:
        """Whether it loops for ever."""
        return self.jumps == Repeats.FOREVER

    @property
    def jumps_left(self) -> int:
        return self.jumps if self.looping else min(self.jumps, self.deck.jumps_left())

    @property
    def own_tempo(self) -> float:
        """How fast it plays while the music's tempo is 1. The kernel multiplies the two."""
        return self.speed(Speed()).tempo

    def open_ahead(self) -> None:  # noqa: B027 (most kinds have none)
        """Called by `music.load`, to do any slow work of the next play that making the track has not done."""

    def open(self, place: Place, speed: Speed, jumps: int) -> DeckBlock:
        """A new deck. It changes nothing that is playing."""
        tempo, pitch = self.speed(speed)
        setup = DeckSetup(
            self._core, self.number, jumps, self.beats_per_bar, tempo, pitch, self.has_tempo, self.own_tempo
        )
        return self._open(place, setup)

    @abstractmethod
    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock: ...

    def plays(self, asset: object, path: Path | None) -> bool:
        """Whether it was made from this asset or this path."""
        return asset is self.asset or asset is self.source or (path is not None and path == self.path)

    def speed(self, setting: Speed) -> Speed:
        """How fast it plays under the game's setting."""
        if self.is_jingle:
            return Speed()
        return setting if self.has_tempo else setting._replace(tempo=1.0)

    def set_bpm(self, bpm: float) -> None:
        raise self.cannot(
            "bpm to change", "use tempo for a module, or play(bpm=...) to give sampled music beats"
        )

    def bar_and_beat(self, count: int) -> tuple[int, int]:
        """What the count of a beat from the start stands for."""
        return divmod(count, self.beats_per_bar)

    def locate(self, progress: int) -> tuple[int, int]:
        """The index in the sequence, and the row, that a deck's `progress` stands for."""
        index, row = divmod(progress, 1 << 16)
        return index, row

    def place_of_step(self, pattern: int | None, step: int) -> Place:
        raise self.cannot("steps", "seek by seconds")

    def place_of_row(self, order: int | None, row: int) -> Place:
        raise self.cannot("orders and rows", "seek by seconds")

    @property
    def step(self) -> int | None:
        return None

    @property
    def pattern(self) -> int | None:
        return None

    @property
    def order(self) -> int | None:
        return None

    @property
    def row(self) -> int | None:
        return None

    def cannot(self, what: str, remedy: str) -> UnsupportedError:
        return UnsupportedError(f"{self.description} has no {what}; {remedy}")

    def _place_in_sequence(self, index: int | None, row: int) -> Place:
        """With no index, in the pattern that is playing."""
        return Place(0.0, self.locate(self.deck.progress)[0] if index is None else index, row)
