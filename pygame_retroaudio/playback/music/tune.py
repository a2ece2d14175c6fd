"""A tune, from a MIDI file or MML, as music."""

from bisect import bisect_right
from dataclasses import replace

import numpy as np

from ...errors import ArgumentError
from ...formats.tune import Tune
from ...formats.tune.tune import timeline_of
from ...kernel.music.deck import DeckBlock
from ...kernel.music.deck_setup import DeckSetup
from ...kernel.music.tune import TuneDeckBlock
from ...kernel.shared.protocol import Repeats
from ..assets import file_of
from ..tunes import score_of_tune
from .track import Place, Request, Speed, Track

_SHORTEST_LOOP = 0.01
"""Seconds. Each pass starts its notes anew, so a shorter loop is lengthened to this."""


def make_track(request: Request, asset: object) -> Track | None:
    return _TuneTrack(request, asset) if isinstance(asset, Tune) else None


class _TuneTrack(Track):
    description = "a tune"
    takes_loop_points = True
    asset: Tune
    deck: TuneDeckBlock

    def __init__(self, request: Request, tune: Tune) -> None:
        super().__init__(request, tune, tuple(range(tune.channels)))
        options = request.options
        if not tune.loop and (options.jumps, options.loop_start, options.loop_end) == (None, None, None):
            self.jumps = 0
        self.title, self.artist, self.duration = tune.title, tune.artist, tune.duration
        self._tempo_ratio = _tempo_ratio(options.bpm, tune.bpm) if options.bpm else 1.0
        self._loop_start, self._loop_end = self._loop(options.loop_start, options.loop_end)
        self._score = score_of_tune(tune)
        if options.level == "pygame":
            self._score = replace(self._score, gain=self._score.pygame_gain)
        if options.replaces_metre:
            beats = np.arange(len(self._score.beats))
            self._score = replace(self._score, downbeats=beats % options.beats_per_bar == 0)
        self._first_beats = [0, *(np.flatnonzero(self._score.downbeats[1:]) + 1).tolist()]

    @property
    def bpm(self) -> float:
        return self._written_bpm() * self._tempo_ratio

    @bpm.setter
    def bpm(self, value: float | None) -> None:
        """It follows the tempo map, so there is nothing to keep."""

    def set_bpm(self, bpm: float) -> None:
        self._tempo_ratio = _tempo_ratio(bpm, self._written_bpm())

    def speed(self, setting: Speed) -> Speed:
        tempo, pitch = super().speed(setting)
        return Speed(tempo * self._tempo_ratio, pitch)

    def bar_and_beat(self, count: int) -> tuple[int, int]:
        bar = bisect_right(self._first_beats, count) - 1
        return bar, count - self._first_beats[bar]

    def _written_bpm(self) -> float:
        return timeline_of(self.asset).bpm_at(self.deck.rendered())

    def _loop(self, start: float | None, end: float | None) -> tuple[float, float]:
        """The tune's own loop, with each end that the game gave in its place."""
        tune = self.asset
        first = (tune.loop_start or 0.0) if start is None else start
        last = min((tune.loop_end or tune.duration) if end is None else end, tune.duration)
        if first < last:
            return first, max(last, first + _SHORTEST_LOOP)
        if tune.duration and (start, end) != (None, None):
            raise ArgumentError(
                f"{file_of(self.source)}the loop from {first:g} s to {last:g} s is empty; "
                "put loop_start before loop_end and before the tune's end"
            )
        return 0.0, tune.duration and max(tune.duration, _SHORTEST_LOOP)

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        """A start past the loop's end counts as a pass, as in sampled music."""
        start, jumps = min(place.seconds, self.duration), setup.jumps
        if jumps and place.seconds >= self._loop_end:
            start = self._loop_start
            jumps -= jumps < Repeats.FOREVER
        return TuneDeckBlock(
            setup._replace(jumps=jumps), self._score, start, self._loop_start, self._loop_end
        )


def _tempo_ratio(bpm: float, written: float) -> float:
    return min(max(bpm / written, 0.1), 10.0)
