"""What `Decoder` needs from each kind of sound file."""

from abc import ABC, abstractmethod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..tags import NO_TAGS, Tags
from .mixdown import Floats, Speakers

Frames: TypeAlias = NDArray[Any]
"""Shape (n, channels), C-contiguous, and int16 or float32."""
Loop: TypeAlias = tuple[int, int | None]
"""The first frame and the frame after the last, unchecked. An end of None is the end of the sound."""

PIECE_FRAMES = 1 << 15
FULL_SCALE = 32768


class Codec(ABC):
    """One open stream of sound, at its first frame."""

    sample_rate: int
    frames: int
    speakers: Speakers
    dtype: type[np.int16] | type[np.float32] = np.int16
    """Floats are for sound that is deeper than 16 bits."""
    loop: Loop | None = None
    tags: Tags = NO_TAGS

    @abstractmethod
    def read(self, frames: int) -> Frames:
        """A new array of the next `frames`, which lie within the length. It is short if sound is missing."""

    @abstractmethod
    def seek(self, frame: int) -> None:
        """Makes `frame` the next that is read."""

    def close(self) -> None:  # noqa: B027
        """Frees a library's state, until the next seek."""

    def skip(self, frames: int) -> None:
        """Decodes `frames` and drops them."""
        while frames > 0 and (count := len(self.read(min(frames, PIECE_FRAMES)))):
            frames -= count

    def silence(self, frames: int) -> Frames:
        return np.zeros((frames, len(self.speakers)), self.dtype)


def scaled_loop(loop: Loop, scale: float) -> Loop:
    """The same loop at `scale` times the sample rate."""
    start, end = loop
    return round(start * scale), end and round(end * scale)


def as_floats(frames: Frames) -> Floats:
    """`frames` with full scale at -1..1."""
    return frames * np.float32(1 / FULL_SCALE) if frames.dtype == np.int16 else frames


def round_into(target: Frames, floats: Floats) -> None:
    """Rounds and clips to 16 bits. It overwrites `floats`."""
    with np.errstate(invalid="ignore", over="ignore"):
        floats *= FULL_SCALE
        np.rint(floats, out=floats)
        target[:] = floats.clip(-FULL_SCALE, FULL_SCALE - 1, out=floats)
