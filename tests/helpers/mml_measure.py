"""Renders MML, and reads pitch, level and edges from a rendering of one channel."""

import numpy as np
from scenes import RATE

import pygame_retroaudio as ra


def render(*channels, seconds=None, **options):
    """The left side. With `seconds` it loops."""
    tune = ra.Tune.from_mml(*channels)
    with ra.RetroAudio(output="offline") as audio:
        audio.music.play(tune, loop=seconds is not None, **options)
        audio.tick()
        return audio.render(round((seconds or tune.duration) * RATE))[:, 0]


def around(sound, time, width, rate):
    return sound[round((time - width / 2) * rate) : round((time + width / 2) * rate)]


def key_at(sound, time, width=0.04, rate=RATE):
    """The strongest pitch, in semitones with C4 at 60."""
    part = around(sound, time, width, rate)
    spectrum = np.abs(np.fft.rfft((part - part.mean()) * np.hanning(len(part)), 8192))
    peak = spectrum[8:-1].argmax() + 8
    below, top, above = np.log(spectrum[peak - 1 : peak + 2])
    hertz = (peak + (above - below) / (4 * top - 2 * above - 2 * below)) * rate / 8192
    return 69 + 12 * np.log2(hertz / 440)


def level_at(sound, time, width=0.04, rate=RATE):
    part = around(sound, time, width, rate)
    weights = np.hanning(len(part))
    return np.sqrt(np.average((part - np.average(part, weights=weights)) ** 2, weights=weights))


def edges(sound, rate=RATE, shortest_gap=0.012):
    """The times at which sound starts and stops, in turn. Slopes are judged, since an offset may linger."""
    moving = np.flatnonzero(np.abs(np.diff(sound)) > 15 / rate)
    gaps = np.flatnonzero(np.diff(moving) > shortest_gap * rate)
    return np.sort([moving[0], *moving[gaps], *moving[gaps + 1], moving[-1]]) / rate
