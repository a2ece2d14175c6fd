"""Ways to send a signal through bus effects, and to measure what comes out."""

import numpy as np
from scenes import RATE, hear, sample

import pygame_retroaudio as ra


def through(signal, frames=None, rate=RATE, **effects):
    """The signal after these effects, in stereo."""
    with ra.RetroAudio("offline", sample_rate=rate) as audio:
        for name, settings in effects.items():
            setattr(audio.buses.effects, name, settings)
        audio.play(sample(signal, rate))
        return hear(audio, frames or len(signal)).astype(float)


def band(signal, low, high, rate=RATE):
    """What lies between two frequencies. The edges are soft, so that the filter itself hardly rings."""
    size = 1 << len(signal).bit_length()
    frequencies = np.fft.rfftfreq(size, 1 / rate) + 1e-9
    gains = (1 + (low / frequencies) ** 12) ** -0.5 * (1 + (frequencies / high) ** 12) ** -0.5
    return np.fft.irfft(np.fft.rfft(signal, size) * gains)[: len(signal)]
