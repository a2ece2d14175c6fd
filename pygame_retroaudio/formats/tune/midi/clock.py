"""From a file's ticks to seconds, beats and bars."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....errors import LimitError
from ..timeline import Times

MAX_BEATS = 200_000

_DEFAULT_QUARTER = 0.5
_SHORTEST_BEAT_NOTE = 64
_DROP_FRAME_RATE = 30_000 / 1001
_ROUNDING = 1e-6


class _Metre(NamedTuple):
    beats: int
    """In a bar."""
    quarters: float
    """In a beat."""


class Clock:
    """The tempo map. Where ticks are SMPTE's parts of a second, the tempo only places the beats."""

    def __init__(self, division: int, meta: Sequence[tuple[int, Any]]) -> None:
        # No player can follow a tempo of 0, so the one before it goes on.
        changes = {0: _DEFAULT_QUARTER}
        changes |= {tick: each.tempo / 1e6 for tick, each in meta if each.type == "set_tempo" and each.tempo}
        self._ticks = np.array(list(changes), float)
        self._quarter_seconds = np.array(list(changes.values()))
        if division > 0:
            self._tick_seconds = self._quarter_seconds / division
        else:
            frames, ticks = -(division >> 8), division & 0xFF
            rate = (_DROP_FRAME_RATE if frames == 29 else frames) * ticks
            self._tick_seconds = np.full(len(changes), 1 / rate)
        self._times = _running_total(np.diff(self._ticks) * self._tick_seconds[:-1])
        self._quarters = _running_total(np.diff(self._times) / self._quarter_seconds[:-1])

    @property
    def tempos(self) -> list[tuple[float, float]]:
        """The time and the bpm of each."""
        return list(zip(self._times.tolist(), (60 / self._quarter_seconds).tolist(), strict=True))

    def seconds(self, ticks: ArrayLike) -> Times:
        return _follow(ticks, self._ticks, self._times, self._tick_seconds)

    def beats_and_bars(
        self, name: str, meta: Sequence[tuple[int, Any]], duration: float
    ) -> tuple[Times, Times]:
        """A beat is the note that the time signature counts. Each signature starts a bar, however short."""
        metres = {0: _Metre(4, 1.0)}
        for tick, each in meta:
            if each.type == "time_signature" and each.numerator and each.denominator <= _SHORTEST_BEAT_NOTE:
                metres[tick] = _Metre(each.numerator, 4 / each.denominator)
        times = np.minimum([*self.seconds(list(metres)), duration], duration)
        edges = _follow(times, self._times, self._quarters, 1 / self._quarter_seconds).tolist()
        beats: list[float] = []
        bars: list[float] = []
        for metre, start, end in zip(metres.values(), edges, edges[1:], strict=False):
            count = math.ceil((end - start) / metre.quarters - _ROUNDING)
            if len(beats) + count > MAX_BEATS:
                raise LimitError(f"{name}: it is over the limit of {MAX_BEATS:,} beats; check its tempo")
            stretch = [start + index * metre.quarters for index in range(count)]
            beats += stretch
            bars += stretch[:: metre.beats]
        return self._seconds_of_quarters(beats or [0.0]), self._seconds_of_quarters(bars or [0.0])

    def _seconds_of_quarters(self, quarters: ArrayLike) -> Times:
        return _follow(quarters, self._quarters, self._times, self._quarter_seconds)


def _running_total(steps: Times) -> Times:
    return np.concatenate([[0.0], np.cumsum(steps)])


def _follow(places: ArrayLike, starts: Times, values: Times, slopes: Times) -> Times:
    """Reads off a line that has a value and a slope from each of its `starts` on."""
    wanted = np.asarray(places, float)
    index = np.searchsorted(starts, wanted, "right") - 1
    return np.asarray(values[index] + (wanted - starts[index]) * slopes[index])
