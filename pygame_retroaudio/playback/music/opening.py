"""From a call's arguments to a piece with its first deck open. All that can fail does so here."""

from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from ...arguments import did_you_mean, flag, integer, number, seconds
from ...errors import ArgumentError, ArgumentTypeError
from ...formats import detect
from ...formats.sample import Sample
from ...formats.source import Readable
from ..chores import Chores
from ..library import Library, is_readable
from ..link import Link
from ..sounds import file_of, unplayable
from .piece import Options, Piece, Place
from .sampled import SampledPiece

if TYPE_CHECKING:
    import pygame

    from ...formats.chip import Pattern, Song
    from ...formats.module import Module

MusicSource: TypeAlias = "Sample | Module | Song | Pattern | pygame.mixer.Sound | Readable"

SLOWEST_BPM, FASTEST_BPM = 30.0, 300.0


class PlayOptions(TypedDict, total=False):
    """The keyword arguments that every way of starting music takes."""

    start: float
    """Seconds into the piece."""
    step: int | None
    """A song's first step, counted through its whole sequence."""
    subsong: int
    """Which of a module's songs."""
    bpm: float | None
    """A song's or a pattern's tempo; or the tempo that sampled music has, which gives it beats."""
    beats_per_bar: int
    rows_per_beat: int
    """For a module."""


class Opener:
    def __init__(self, link: Link, library: Library, chores: Chores) -> None:
        self._link = link
        self._library = library
        self._chores = chores

    def open(self, given: Any, loop: Any, options: PlayOptions, tempo: float, jingle: bool = False) -> Piece:
        self._link.check_open()
        checked = _checked(loop, options)
        piece = self._piece(given, checked)
        if checked.step is not None and piece.kind != "a song":
            raise piece.cannot("steps", "use start=seconds")
        if checked.subsong and piece.kind != "a module":
            raise piece.cannot("subsongs", "leave subsong out")
        if checked.bpm and piece.kind == "a module":
            raise piece.cannot("single bpm", "use audio.music.tempo")
        piece.is_jingle = jingle
        piece.deck = piece.open(
            Place(checked.start) if checked.step is None else Place(0, 0, checked.step), tempo
        )
        return piece

    def _piece(self, given: Any, options: Options) -> Piece:
        core = self._link.core
        asset = given
        if is_readable(given):
            asset = self._library.source(given)
            if detect.kind_of(asset) == "sampled":
                return SampledPiece(core, given, options, asset, self._chores)
        asset = self._library.resolve(asset)
        if isinstance(asset, Sample):
            return SampledPiece(core, given, options, asset, self._chores)

        from ...formats.chip import Pattern, Song
        from ...formats.module import Module
        from .module import ModulePiece
        from .song import SongPiece

        if isinstance(asset, Module):
            return ModulePiece(core, given, options, asset, self._link.rate)
        if isinstance(asset, Pattern):
            try:
                asset = asset.song(self._library.instruments, options.bpm or 120)
            except ArgumentError as error:
                raise ArgumentError(f"{file_of(given)}audio.{error}") from None
        if isinstance(asset, Song):
            return SongPiece(core, given, options, asset)
        raise unplayable(given, asset, "sampled music, a Module, a Song or a Pattern")


def _checked(loop: Any, options: PlayOptions) -> Options:
    known = PlayOptions.__annotations__
    for name in options:
        if name not in known:
            raise ArgumentTypeError(f"music takes no argument {name!r}{did_you_mean(name, known)}")
    step, bpm = options.get("step"), options.get("bpm")
    start = seconds("start", options.get("start", 0.0))
    if step is not None and start:
        raise ArgumentError("start and step both say where to begin; give one of them")
    return Options(
        loop=None if loop is None else flag("loop", loop),
        start=start,
        step=None if step is None else integer("step", step, 0, 2**31),
        subsong=integer("subsong", options.get("subsong", 0), 0, 2**31),
        bpm=None if bpm is None else number("bpm", bpm, SLOWEST_BPM, FASTEST_BPM),
        beats_per_bar=integer("beats_per_bar", options.get("beats_per_bar", 4), 1, 64),
        rows_per_beat=integer("rows_per_beat", options.get("rows_per_beat", 4), 1, 256),
    )
