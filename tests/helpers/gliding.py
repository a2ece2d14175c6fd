"""What a glide should give, worked out from arithmetic."""

import numpy as np
from scenes import RATE, decibels, mean_hertz


def line(start, end, frames, total=None):
    """A value on each of `total` frames, which goes straight from `start` to `end` in `frames`."""
    return np.interp(np.arange(total or frames), [0, frames], [start, end])


def octaves(start, end, frames, total=None):
    return 2 ** line(np.log2(start), np.log2(end), frames, total)


def swept_sine(frequency, pitches, level=0.5):
    """A sine that is played at these pitches, one a frame."""
    travelled = np.concatenate([[0], np.cumsum((pitches[1:] + pitches[:-1]) / 2)])
    return level * np.sin(2 * np.pi * frequency * travelled / RATE)


def frequency_at(signal, frame, reach=1200):
    """In Hz, from the rising zero crossings around a frame."""
    return mean_hertz(signal[frame - reach : frame + reach].astype(float))


def loudest_above(signal, frequency):
    """In dB of full scale: the highest peak of what lies above a frequency, which is where a click shows."""
    taps = np.arange(-256, 257)
    kernel = -np.sinc(2 * frequency / RATE * taps) * 2 * frequency / RATE * np.kaiser(len(taps), 12)
    kernel[256] += 1
    return decibels(np.abs(np.convolve(signal, kernel, "valid")).max())
