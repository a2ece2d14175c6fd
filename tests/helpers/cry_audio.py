"""Rendering and measuring cries."""

import numpy as np
from scenes import RATE

import pygame_retroaudio as ra


def run(audio, seconds):
    """The output of `seconds` of a game at 60 frames a second."""
    blocks = []
    for _ in range(round(60 * seconds)):
        audio.tick()
        blocks.append(audio.render(RATE // 60))
    audio.tick()
    return np.concatenate(blocks)


def heard(cry, seconds=None, **options):
    """One cry, played by a new engine."""
    with ra.RetroAudio(output="offline") as audio:
        audio.play_cry(cry, **options)
        audio.tick()
        return audio.render(round(RATE * (seconds or cry.duration + 0.1)))


def length(signal):
    """Seconds until the last sound."""
    return np.flatnonzero(np.abs(signal) > 1e-5)[-1] / RATE


def levels(signal, seconds):
    """The RMS level of each stretch of `seconds`."""
    size = round(seconds * RATE)
    return np.sqrt(np.mean(signal[: len(signal) // size * size].reshape(-1, size) ** 2, axis=1))
