"""How each kind of sound is played: on the sound card, and offline for its pictures and its WAV file."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

import pygame_retroaudio as ra

from .creature import Creature
from .sounds import Sound

INSTRUMENT_NOTE, INSTRUMENT_HOLD = "C4", 0.5
ENDLESS_HOLD = 2.0


def is_endless(sound: Sound) -> bool:
    return isinstance(sound, ra.Sfx) and math.isinf(sound.duration)


def playable(sound: Sound) -> ra.Sfx | ra.Sfxr | ra.Cry:
    """An instrument plays one note, and an effect that would never end is let go."""
    if isinstance(sound, ra.Instrument):
        return sound.sfx(INSTRUMENT_NOTE, INSTRUMENT_HOLD)
    if isinstance(sound, Creature):
        return sound.cry
    return sound.replace(hold=ENDLESS_HOLD) if is_endless(sound) else sound


def play(audio: ra.RetroAudio, sound: Sound, pitch: float = 1.0) -> ra.Voice:
    asset = playable(sound)
    if isinstance(asset, ra.Cry):
        return audio.play_cry(asset, pitch=pitch, exclusive=False)
    return audio.play(asset, pitch=pitch)


def render(sound: Sound, sample_rate: int, longest: float) -> NDArray[np.float32]:
    """In mono, up to `longest` seconds of it. An offline engine takes under a millisecond to make."""
    frames = math.ceil(min(playable(sound).duration, longest) * sample_rate)
    with ra.RetroAudio("offline", sample_rate) as studio:
        play(studio, sound)
        studio.tick()
        return studio.render(frames)[:, 0]
