"""A chip song as a piece of music."""

from bisect import bisect_right
from typing import Any

from ...formats.chip import CHANNELS, Song
from ...kernel.mixer.core import Core
from ...kernel.music.decks import song_deck
from ...synthesis.chip import song_score
from ..compiled import Compiled
from .piece import Deck, Options, Piece, Place

_score_of = Compiled(song_score)


class SongPiece(Piece):
    kind = "a song"
    channels = CHANNELS

    def __init__(self, core: Core, source: Any, options: Options, song: Song) -> None:
        super().__init__(core, source, song, options)
        self.song = song
        self.loop = song.loop if options.loop is None else options.loop
        self.bpm: float = options.bpm or song.bpm
        self._score = _score_of(song)
        self.duration = self._score.step_times[-1]

    def speed(self, tempo: float) -> float:
        return super().speed(tempo) * self.bpm / self.song.bpm

    def open(self, place: Place, tempo: float) -> Deck:
        times, first_steps = self._score.step_times, self._score.first_steps
        last_step = len(times) - 2
        start = min(place.seconds, self.duration)
        if place.order is not None:
            start = times[min(first_steps[min(place.order, len(first_steps) - 2)] + place.row, last_step)]
        self.reach(min(bisect_right(times, start + 1e-9) - 1, last_step))
        block = song_deck(
            self.core,
            self.number,
            self.loop,
            self.options.beats_per_bar,
            score=self._score.block,
            start=start,
            tempo=self.speed(tempo),
        )
        return Deck(block)

    def reach(self, step: int) -> None:
        self.order = bisect_right(self._score.first_steps, step) - 1
        self.row = step - self._score.first_steps[self.order]
