"""The chip voicing's wavetables. There are few, since each is band-limited when it is first played."""

import math

from ..parts import Waveform


def pulse(duty: float) -> Waveform:
    return Waveform(duty=duty)


def _from_harmonics(*levels: float) -> Waveform:
    """32 steps of four bits. The harmonics are out of phase, which keeps the peak low and so the wave loud."""
    wave = [
        sum(level * math.sin(k * (step * math.tau / 32 + 0.4 * k)) for k, level in enumerate(levels, 1))
        for step in range(32)
    ]
    lowest, highest = min(wave), max(wave)
    return Waveform("custom", wavetable=[round(15 * (value - lowest) / (highest - lowest)) for value in wave])


ROUND = _from_harmonics(1, 0.3, 0.1)
WARM = _from_harmonics(1, 0.55, 0.3, 0.17, 0.08)
KEYS = _from_harmonics(1, 0.6, 0.3, 0.3, 0.16, 0.12, 0.04, 0.07)
WIRE = _from_harmonics(1, 0.8, 0.65, 0.3, 0.12, 0.3, 0.33, 0.2, 0.05, 0.12)
HOLLOW = _from_harmonics(1, 0, 0.6, 0, 0.35, 0, 0.15)
REED = _from_harmonics(0.6, 0.8, 1, 0.6, 0.35, 0.2, 0.1)
VOWEL = _from_harmonics(1, 0.6, 0.65, 0.2, 0.04, 0, 0, 0.06, 0.08)
DRAWBARS = _from_harmonics(1, 0.8, 0.7, 0.35, 0, 0.2)
PIPES = _from_harmonics(1, 0.75, 0.25, 0.6, 0, 0.2, 0, 0.45, 0, 0, 0, 0.2)
BAR = _from_harmonics(1, 0, 0, 0.35, 0, 0, 0, 0, 0, 0.1)
BELL = _from_harmonics(1, 0, 0.45, 0, 0, 0.35, 0, 0, 0.2, 0, 0, 0, 0.12)
# These are played an octave down, so that the second harmonic is the note.
FIFTHS = _from_harmonics(0, 1, 0.7, 0.5, 0, 0.6, 0, 0.25, 0.25, 0.2, 0, 0.3)
OCTAVES = _from_harmonics(0.5, 1, 0.3, 0.8, 0, 0.5, 0, 0.6, 0, 0.3, 0, 0.4)
