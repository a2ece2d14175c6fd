"""Streams that follow each other in one file, played as one."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import gcd

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .codec import PIECE_FRAMES, Codec, Frames, as_floats, round_into, scaled_loop
from .container import Container
from .mixdown import mix_down, wave_speakers
from .pcm import HIGHEST_RATE, LOWEST_RATE

_HALF_TAPS = 32
_MAX_PHASES = 4096
_KAISER_BETA = 9.0


def join(file: Container, links: Sequence[Codec]) -> Codec:
    """One codec, with the highest rate, the greatest depth and the most channels of any link.

    All links but the first may be closed, so that a long chain holds one decoder's memory.
    """
    first = links[0]
    links = [link for link in links if link.frames > 0 and link.speakers] or [first]
    if links[0] is not first:
        links[0].seek(0)
    for link in links:
        if not LOWEST_RATE <= link.sample_rate <= HIGHEST_RATE:
            return link  # for `Decoder` to refuse
    return links[0] if len(links) == 1 else _Chain(file, links)


class _Chain(Codec):
    def __init__(self, file: Container, links: Sequence[Codec]) -> None:
        self._file = file
        self.sample_rate = rate = max(link.sample_rate for link in links)
        self._links = [link if link.sample_rate == rate else _Upsampled(link, rate) for link in links]
        self._starts = [0, *accumulate(link.frames for link in self._links)]
        self._position = 0
        self._current = 0
        self.frames = self._starts[-1]
        channels = max(len(link.speakers) for link in links)
        self.speakers = wave_speakers(min(channels, 2))
        if channels > 2 or any(link.dtype is np.float32 for link in links):
            self.dtype = np.float32
        self.tags = links[0].tags
        if loop := links[0].loop:
            self.loop = scaled_loop(loop, rate / links[0].sample_rate)

    def read(self, frames: int) -> Frames:
        block = self.silence(frames)
        filled = 0
        while filled < frames:
            if self._position == self._starts[self._current + 1]:
                self.seek(self._position)
            link = self._links[self._current]
            count = min(frames - filled, self._starts[self._current + 1] - self._position, PIECE_FRAMES)
            piece = link.read(count)
            target = block[filled : filled + len(piece)]
            if self.dtype is np.float32:
                target[:] = mix_down(as_floats(piece), link.speakers).T
            else:
                target[:] = piece
            if len(piece) < count:
                self._file.warn(f"frame {self._position + len(piece)}: some of the sound is missing")
            filled += count
            self._position += count
        return block

    def seek(self, frame: int) -> None:
        self._links[self._current].close()
        self._current = bisect_right(self._starts, frame) - 1
        self._position = frame
        self._links[self._current].seek(frame - self._starts[self._current])

    def close(self) -> None:
        self._links[self._current].close()


class _Upsampled(Codec):
    """A link at a higher rate, by a windowed sinc. A frame's value does not depend on how it was reached."""

    def __init__(self, link: Codec, rate: int) -> None:
        self._link = link
        self.sample_rate, self.speakers, self.dtype = rate, link.speakers, link.dtype
        self.frames = link.frames * rate // link.sample_rate
        self._phases = min(rate // gcd(rate, link.sample_rate), _MAX_PHASES)
        self._position = 0
        # The link's frames up to `_unread`, as far back as the next output needs them.
        self._history = as_floats(link.silence(_HALF_TAPS - 1))
        self._unread = 0

    def read(self, frames: int) -> Frames:
        link, rate = self._link, self.sample_rate
        times = np.arange(self._position, self._position + frames + 1, dtype=np.int64) * link.sample_rate
        wholes, phases = times // rate, times[:-1] % rate * self._phases // rate
        fresh = link.silence(int(wholes[-1]) + _HALF_TAPS + 1 - self._unread)
        piece = link.read(max(0, min(len(fresh), link.frames - self._unread)))
        fresh[: len(piece)] = piece
        source = np.concatenate([self._history, as_floats(fresh)])
        self._position += frames
        self._unread += len(fresh)
        wholes -= wholes[0]
        self._history = source[wholes[-1] :]
        windows = sliding_window_view(source, 2 * _HALF_TAPS, axis=0)[wholes[:-1]]
        floats: Frames = (windows * _weights(self._phases)[phases, None]).sum(axis=2)
        if self.dtype is np.float32:
            return floats
        round_into(block := self.silence(frames), floats)
        return block

    def seek(self, frame: int) -> None:
        first = frame * self._link.sample_rate // self.sample_rate - (_HALF_TAPS - 1)
        self._position, self._unread = frame, max(0, first)
        self._history = as_floats(self._link.silence(max(0, -first)))
        self._link.seek(self._unread)

    def close(self) -> None:
        self._link.close()


@lru_cache(maxsize=4)
def _weights(phases: int) -> Frames:
    """A row of taps for each fraction of a frame."""
    distances = np.arange(1 - _HALF_TAPS, _HALF_TAPS + 1) - np.arange(phases)[:, None] / phases
    window = np.i0(_KAISER_BETA * np.sqrt(1 - (distances / _HALF_TAPS) ** 2)) / np.i0(_KAISER_BETA)
    return np.asarray(np.sinc(distances) * window, np.float32)
