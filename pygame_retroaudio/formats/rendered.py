"""Keeps the sound of a module or a tune as frames, so that it can play as an effect."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..errors import LimitError
from .sampled.codec import PIECE_FRAMES, Frames, as_floats, round_into
from .sampled.mixdown import LOUDEST

ReadInto: TypeAlias = Callable[[NDArray[np.float32]], int]
"""Fills stereo frames, and returns how many it had: 0 at the end."""

_FRAME_BYTES = 4


def record(name: str, read_into: ReadInto, seconds: float, spare: float, rate: int, max_bytes: int) -> Frames:
    """A sound that lasts `seconds`, and perhaps up to `spare` more. If that is over `max_bytes`, none is read."""
    if (size := math.ceil(seconds * rate) * _FRAME_BYTES) > max_bytes:
        raise LimitError(
            f"{name}: rendered, it takes {size:,} bytes and the limit leaves {max_bytes:,}; "
            "play it with music.play(), or raise Limits.sound_bytes"
        )
    # Pages that are never written cost nothing.
    room = min(math.ceil((seconds + spare) * rate) + PIECE_FRAMES, max_bytes // _FRAME_BYTES)
    try:
        return _fill(read_into, room, max_bytes)
    except MemoryError:
        raise LimitError(f"{name}: there is no memory for it; play it as music") from None


def _fill(read_into: ReadInto, room: int, max_bytes: int) -> Frames:
    """A sound that passes full scale is kept as floats, or clipped if there is no room for them."""
    frames: Frames = np.empty((room, 2), np.int16)
    piece = np.empty((PIECE_FRAMES, 2), np.float32)
    filled = 0
    while count := read_into(piece[: room - filled]):
        sound = piece[:count]
        if frames.dtype == np.int16 and np.abs(sound).max() > 1 and 2 * frames.nbytes <= max_bytes:
            earlier, frames = frames[:filled], np.empty((room, 2), np.float32)
            frames[:filled] = as_floats(earlier)
        if frames.dtype == np.int16:
            round_into(frames[filled : filled + count], sound)
        else:
            frames[filled : filled + count] = sound.clip(-LOUDEST, LOUDEST)
        filled += count
    frames.resize((filled, 2), refcheck=False)
    return frames
