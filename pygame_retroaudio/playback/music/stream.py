"""Decodes a file into a ring, some seconds ahead of the kernel, with its loop already unrolled."""

import threading
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ...arguments import HIGHEST_PITCH
from ...errors import RetroAudioError
from ...kernel.dsp.clip import make_ring_clip
from ...kernel.music.deck_setup import DeckSetup, Region
from ...kernel.music.stream import StreamDeckBlock
from ...kernel.shared.protocol import Repeats
from ..worker import Worker

_AHEAD_SECONDS = 4.0
_FIRST_SECONDS = 1.0  # decoded before it starts, so that it starts on its exact frame
_FIRST_SECONDS_OF_STEMS = 0.5  # less, since each has to be decoded within the call
_LEAST_AHEAD_SECONDS = 1.5  # more than the highest pitch uses between two refills
_USUAL_MOST_FRAMES = 1 << 19
_CHUNK = 1 << 15
_FADE = 256
_LEAST_MARGIN = 4096
_FILTER_REACH = 32  # in frames of output


class FrameSource(Protocol):
    """What a feeder needs of a Decoder."""

    sample_rate: int
    channels: int
    frames: int
    loop: tuple[int, int] | None

    def read(self, frames: int) -> NDArray[np.float32]: ...
    def seek(self, frame: int) -> None: ...
    def close(self) -> None: ...


class StreamFeeder(StreamDeckBlock):
    """For stems, the decoder's channels are those of each in turn, and `stem_channels` says how many each has."""

    def __init__(
        self,
        setup: DeckSetup,
        region: Region,
        decoder: FrameSource,
        reopen: Callable[[], FrameSource],
        worker: Worker,
        stem_channels: Sequence[int] = (),
    ) -> None:
        rate = decoder.sample_rate
        frames_a_second = rate * max(setup.pitch, 1)
        least_ahead = int(_LEAST_AHEAD_SECONDS * rate)
        most_ahead = max(min(int(_AHEAD_SECONDS * frames_a_second), _USUAL_MOST_FRAMES), least_ahead)
        # The frames that the interpolation may read on either side of the kernel's place.
        margin = max(int(_FILTER_REACH * HIGHEST_PITCH * rate / setup.core.rate), _LEAST_MARGIN)
        ring = np.zeros((decoder.channels, most_ahead + _CHUNK + 2 * margin), np.float32)
        played = np.zeros((max(stem_channels), ring.shape[1]), np.float32) if stem_channels else ring
        stems = [make_ring_clip(ring[a:b], rate) for a, b in pairwise(accumulate(stem_channels, initial=0))]
        super().__init__(setup, make_ring_clip(played, rate), region, stems)
        self._ring = ring
        self._decoder = decoder
        self._reopen = reopen
        self._worker = worker
        self._place = region.start
        self._margin = margin
        self._loop = region.loop_start, region.loop_end
        self._jumps = setup.jumps
        self._short_loop: NDArray[np.float32] | None = None
        self._written = 0
        self._done = self._reading = self._interrupted = False
        self._lock = threading.RLock()
        self._ahead = most_ahead if worker.threaded else least_ahead
        decoder.seek(region.start)
        self._fill(
            min(int((_FIRST_SECONDS_OF_STEMS if stems else _FIRST_SECONDS) * frames_a_second), most_ahead)
        )
        worker.add(self._work)

    def _work(self) -> bool:
        with self._lock:
            try:
                self._reading = True
                self._fill(self._ahead)
            except RetroAudioError as error:
                self.error = error
                self._fade_out()
                self._finish()
            finally:
                self._reading = False
            if self._done:
                self._decoder.close()
        return not self._done

    def close(self) -> None:
        """Never waits for the disk: if the worker is reading, it closes the file itself."""
        self._done = True
        if not self._reading:
            with self._lock:
                self._decoder.close()
            self._worker.remove(self._work)

    def _fill(self, ahead: int) -> None:
        while not self._done and self._written - self.consumed() < ahead:
            if self._interrupted:  # the decoder's place is unknown
                earlier, self._decoder = self._decoder, self._reopen()
                earlier.close()
                self._decoder.seek(self._place)
            self._interrupted = True
            chunk, place, jumps = self._next_chunk()
            self._put(self._written, chunk)
            written = self._written + chunk.shape[1]
            left = self._jumps if self._jumps == Repeats.FOREVER else self._jumps - jumps
            self._written, self._place, self._jumps, self._interrupted = written, place, left, False
            if not left and place >= self._decoder.frames:
                self._finish()
            else:
                self.supply(self._written, last=False)

    def _next_chunk(self) -> tuple[NDArray[np.float32], int, int]:
        """The next frames, the place in the file after them, and how many jumps to the loop's start they take."""
        place, jumps = self._place, 0
        start, end = self._loop
        if self._jumps and place >= end:
            if self._short_loop is None:
                self._decoder.seek(place := start)
                if end - start <= _CHUNK:  # seeking for each pass could not keep up
                    self._short_loop = np.tile(self._decoder.read(end - start), _CHUNK // (end - start))
            if self._short_loop is not None:
                jumps = min(_CHUNK // (end - start), self._jumps)
                return self._short_loop[:, : jumps * (end - start)], end, jumps
            jumps = 1
        frames = min(_CHUNK, (end if self._jumps else self._decoder.frames) - place)
        return self._decoder.read(frames), place + frames, jumps

    def _put(self, at: int, chunk: NDArray[np.float32]) -> None:
        start = at % self._ring.shape[1]
        fits = min(chunk.shape[1], self._ring.shape[1] - start)
        self._ring[:, start : start + fits] = chunk[:, :fits]
        self._ring[:, : chunk.shape[1] - fits] = chunk[:, fits:]

    def _fade_out(self) -> None:
        """Adds a ramp from the last frame down to silence, since the sound stopped early."""
        last = self._ring[:, (self._written - 1) % self._ring.shape[1], None]
        self._put(self._written, last * np.linspace(1, 0, _FADE, dtype=np.float32))
        self._written += _FADE

    def _finish(self) -> None:
        self._put(self._written, np.zeros((len(self._ring), self._margin), np.float32))
        self.supply(self._written, last=True)
        self._done = True
