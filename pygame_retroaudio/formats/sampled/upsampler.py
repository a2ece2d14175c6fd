"""Reads a sound at a higher sample rate than its own."""

import math
from functools import lru_cache
from typing import Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..tags import Tags
from .mixdown import Floats

_REACH = 16  # the filter sees this many frames on either side
_KAISER_BETA = 8.9  # for a stop band at -89 dB
_MOST_PHASES = 4096  # the usual rates need fewer, and so are exact


class SoundReader(Protocol):
    """What a Decoder offers."""

    sample_rate: int
    channels: int
    frames: int
    loop: tuple[int, int] | None
    tags: Tags

    def read(self, frames: int) -> Floats: ...
    def seek(self, frame: int) -> None: ...
    def close(self) -> None: ...


class Upsampler:
    """A SoundReader. Each frame depends on its number alone, so no seek or loop can put it out of step."""

    def __init__(self, source: SoundReader, sample_rate: int) -> None:
        ratio = sample_rate / source.sample_rate
        self.sample_rate, self.channels, self.tags = sample_rate, source.channels, source.tags
        self.frames = round(source.frames * ratio)
        self.loop = source.loop and (round(source.loop[0] * ratio), round(source.loop[1] * ratio))
        self._source = source
        self.seek(0)

    def read(self, frames: int) -> Floats:
        numbers = np.arange(self._position, min(self._position + frames, self.frames), dtype=np.int64)
        if len(numbers) == 0:
            return np.zeros((self.channels, 0), np.float32)
        places, parts = np.divmod(numbers * self._source.sample_rate, self.sample_rate)
        around = self._source_frames(int(places[0]) - _REACH, int(places[-1]) + _REACH + 1)
        windows = sliding_window_view(around, 2 * _REACH + 1, axis=1)[:, places - places[0]]
        phases = min(self.sample_rate // math.gcd(self.sample_rate, self._source.sample_rate), _MOST_PHASES)
        weights = _filters(phases)[parts * phases // self.sample_rate]
        self._position += len(numbers)
        planes: Floats = np.einsum("cft,ft->cf", windows, weights)
        return planes

    def seek(self, frame: int) -> None:
        self._position = frame
        self._first_held = max(frame * self._source.sample_rate // self.sample_rate - _REACH, 0)
        self._held: Floats = np.zeros((self.channels, 0), np.float32)
        self._source.seek(self._first_held)

    def close(self) -> None:
        self._source.close()

    def _source_frames(self, start: int, end: int) -> Floats:
        """Beyond its ends the sound is carried on as it was going, since silence there would click in a loop."""
        fresh = self._source.read(end - self._first_held - self._held.shape[1])
        first = max(start, 0)
        self._held = np.concatenate([self._held, fresh], axis=1)[:, first - self._first_held :]
        self._first_held = first
        missing = first - start, end - first - self._held.shape[1]
        return np.pad(self._held, ((0, 0), missing), "reflect", reflect_type="odd")


@lru_cache(maxsize=8)
def _filters(phases: int) -> Floats:
    """A windowed sinc for each of this many places between two frames."""
    times = np.arange(-_REACH, _REACH + 1) - np.arange(phases)[:, None] / phases
    weights = np.sinc(times) * np.i0(_KAISER_BETA * np.sqrt(1 - (times / (_REACH + 1)) ** 2))
    filters: Floats = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)
    return filters
