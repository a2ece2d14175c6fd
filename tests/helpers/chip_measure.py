"""Renders chip sounds offline, and measures what came out."""

import numpy as np
from scenes import RATE, listen, mean_hertz, rising_times

import pygame_retroaudio as ra

FLAT = ra.Envelope(0, 0, 1, 0)
TRIANGLE = ra.Instrument("tone", waveform=ra.Waveform("triangle"), envelope=FLAT, volume=1)
SQUARE = TRIANGLE.replace(waveform=ra.Waveform("pulse"))
A4 = 440


def render(asset, seconds):
    with ra.RetroAudio(output="offline") as audio:
        (audio.music.play if isinstance(asset, ra.Song) else audio.play)(asset)
        return listen(audio, seconds)


def between(wave, start, end):
    return wave[round(start * RATE) : round(end * RATE)]


def semitones(wave):
    """The mean pitch, in semitones from A4."""
    return 12 * np.log2(mean_hertz(wave) / A4)


def pitch_curve(wave):
    """The middle of each cycle, and its pitch in semitones from A4."""
    times = rising_times(wave)[1:-1]
    return (times[1:] + times[:-1]) / 2, -12 * np.log2(np.diff(times) * A4)


def onsets(wave):
    """The first frame of each sound that follows 10 ms of silence."""
    sounding = np.flatnonzero(wave)
    return sounding[np.diff(sounding, prepend=-RATE) > RATE // 100]


def aliasing_db(wave, hz):
    """The power of all that is not a harmonic of `hz`, against the power of the harmonics."""
    power = np.abs(np.fft.rfft(wave * np.kaiser(len(wave), 20))) ** 2
    bins = np.fft.rfftfreq(len(wave), 1 / RATE)
    harmonic = np.abs(bins - np.round(bins / hz) * hz) < 10 * bins[1]
    return 10 * np.log10(power[~harmonic].sum() / power[harmonic].sum())


def loudness_db(wave):
    """The level of the loudest tenth of a second."""
    energy = np.cumsum(np.pad(wave, RATE // 10) ** 2)
    return 10 * np.log10((energy[RATE // 10 :] - energy[: -RATE // 10]).max() / (RATE // 10))


def largest_jump(wave):
    return np.abs(np.diff(wave, prepend=0)).max()
