"""Plays a pygame Sound from its own memory.

pygame frees that memory with the Sound and at no other time: closing the mixer leaves it, and so does a second
`__init__`. So whatever plays a Sound holds it, and what is remembered here does not.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..formats.sample import Sample, frames_of_sound, make_sample, pcm_of
from ..formats.sampled.mixdown import speaker_gains, wave_speakers
from ..kernel.dsp.clip import make_packed_clip, make_pcm_clip
from ..kernel.shared.blocks import Block, extent_of
from ..native.pygame_mixer import mixer
from .compiled import Compiled, clip_of


class KnownSound(NamedTuple):
    """A Sound as it was at its first play. It keeps that rate and format if the mixer is opened anew."""

    extent: tuple[int, int] | None
    clip: Block
    """This does not keep the Sound alive."""
    sample_rate: int
    array_interface: dict[str, Any]


class _Memory:
    """An array that is made from this keeps it, and so its owner, alive."""

    def __init__(self, interface: dict[str, Any], owner: object) -> None:
        self.__array_interface__ = interface
        self._owner = owner


def sample_of_sound(sound: mixer.Sound) -> Sample:
    """A sample for the engine's own use. It shares the Sound's memory and format, and keeps the Sound alive."""
    known = known_sounds(sound)
    if mixer.get_init() and extent_of(sound) != known.extent:
        known_sounds.put(sound, known := _describe(sound))
    sample = make_sample(np.asarray(_Memory(known.array_interface, sound)), known.sample_rate)
    clip_of.put(sample, _clip(pcm_of(sample), known.sample_rate))
    return sample


def _describe(sound: mixer.Sound) -> KnownSound:
    frames, rate = frames_of_sound(sound)
    interface = frames.__array_interface__
    return KnownSound(extent_of(sound), _clip(np.asarray(_Memory(interface, None)), rate), rate, interface)


def _clip(frames: NDArray[Any], rate: int) -> Block:
    if frames.dtype in (np.int16, np.float32) and frames.shape[1] <= 2:
        return make_pcm_clip(frames, rate, checked=False)
    return make_packed_clip(frames, rate, speaker_gains(wave_speakers(frames.shape[1])))


known_sounds = Compiled(_describe)
