"""From any number of interleaved channels to the one or two planes that the kernel plays."""

from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float32]
Speakers: TypeAlias = str
"""A letter a channel: front `L`eft and `R`ight, `C`entre, `S`ubwoofer, other `l`eft and `r`ight, `b`ehind."""

MAX_CHANNELS = 64
LOUDEST = 16.0

_HALF_POWER = 0.5**0.5
_GAINS = {
    "L": (1.0, 0.0),
    "R": (0.0, 1.0),
    "C": (_HALF_POWER, _HALF_POWER),
    "S": (0.5, 0.5),
    "l": (_HALF_POWER, 0.0),
    "r": (0.0, _HALF_POWER),
    "b": (0.5, 0.5),
}
_WAVE_MASK_BITS = "LRCSlrLRblrblCrlbr"
_WAVE_ORDERS = {3: "LRC", 4: "LRlr", 5: "LRClr", 6: "LRCSlr", 7: "LRCSblr", 8: "LRCSlrlr"}
_VORBIS_ORDERS = {3: "LCR", 4: "LRlr", 5: "LCRlr", 6: "LCRlrS", 7: "LCRlrbS", 8: "LCRlrlrS"}


@lru_cache(maxsize=64)
def wave_speakers(channels: int, mask: int = 0) -> Speakers:
    """The channel order of WAV, FLAC and SDL, or the one that a WAV channel `mask` states."""
    named = "".join(speaker for bit, speaker in enumerate(_WAVE_MASK_BITS) if mask >> bit & 1)
    if len(named) >= channels:
        return named[:channels]
    return _WAVE_ORDERS.get(channels) or ("LR" + "lr" * channels)[:channels]


def vorbis_speakers(channels: int) -> Speakers:
    """The channel order of Vorbis and Opus."""
    return _VORBIS_ORDERS.get(channels) or wave_speakers(channels)


def speaker_gains(speakers: Speakers) -> list[tuple[float, float]]:
    """How much of each channel goes to the left and to the right."""
    return [_GAINS[speaker] for speaker in speakers]


def mix_down(frames: Floats, speakers: Speakers) -> Floats:
    """A new (1 or 2, n) array from (n, channels), finite and within +-LOUDEST whatever came in."""
    planes = np.clip(frames.T, -LOUDEST, LOUDEST, order="C")
    np.copyto(planes, 0, where=np.isnan(planes))
    if len(planes) <= 2:
        return planes
    # A matrix product would round differently for different n, and a stream must equal a whole read.
    stereo = np.zeros((2, len(frames)), np.float32)
    for plane, speaker in zip(planes, speakers, strict=True):
        stereo += np.array(_GAINS[speaker], np.float32)[:, None] * plane
    return stereo.clip(-LOUDEST, LOUDEST, out=stereo)
