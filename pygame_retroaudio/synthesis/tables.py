"""The tables that the kernel reads: band-limited waves, and noise."""

from functools import cache, lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..kernel.synth.tone import wave_table_bits

Table: TypeAlias = NDArray[np.float32]

NO_TABLE: Table = np.zeros(0, np.float32)

# The kernel picks the table with the most harmonics that fit under half the sample rate. These are by octave.
_HARMONIC_COUNTS = [range(8), *([count << octave for count in (4, 5, 6, 7)] for octave in range(1, 7)), [512]]
_HARMONICS = np.arange(1, 513)


@cache
def wave_tables(wave: str) -> Table:
    """A "sine", "triangle" or "saw" that swings from -1 to 1 and starts at 0, rising."""
    alternating = (-1.0) ** (_HARMONICS + 1)
    sines = {
        "sine": _HARMONICS == 1,
        "triangle": 8 / (np.pi * _HARMONICS) ** 2 * np.sin(np.pi / 2 * _HARMONICS),
        "saw": 2 / (np.pi * _HARMONICS) * alternating,
        # This one falls, with its jump at the start: a pulse is it less a delayed copy of it.
        "pulse": 2 / (np.pi * _HARMONICS),
    }[wave]
    return band_limited(-1j * sines)


@lru_cache(maxsize=64)
def stepped_tables(steps: tuple[int, ...]) -> Table:
    """A staircase of values 0..15, without its mean."""
    count = len(steps)
    spectrum = np.fft.fft(np.array(steps) / 7.5 - 1) * 2 / count
    held = np.sinc(_HARMONICS / count) * np.exp(-1j * np.pi * _HARMONICS / count)
    return band_limited(spectrum[_HARMONICS % count] * held)


@cache
def noise_sums(bits: int) -> Table:
    """The running sum, over one period, of a shift register that feeds back its two lowest bits."""
    sequence = np.ones(bits, np.uint8)
    while len(sequence) < 2**bits - 1:
        # The rule also holds between bits that are any power of two apart, which gives many new ones at once.
        apart = 1 << (len(sequence) // bits).bit_length() - 1
        last = sequence[-bits * apart :]
        sequence = np.concatenate([sequence, last[:-apart] ^ last[apart:]])[: 2**bits - 1]
    # From all ones the long register takes thousands of steps to sound like noise, so start past that.
    levels = np.roll(sequence * 2.0 - 1, -len(sequence) // 3)
    return np.concatenate([[0], np.cumsum(levels - levels.mean())]).astype(np.float32)


def band_limited(harmonics: NDArray[Any]) -> Table:
    """Every table, end to end, as the control points of a cubic B-spline over 6."""
    tables = []
    for octave, counts in enumerate(_HARMONIC_COUNTS):
        points = 1 << wave_table_bits(octave)
        kept = _HARMONICS[: counts[-1]]
        # The spline dulls each harmonic by this much, so it is raised beforehand.
        raised = harmonics[: len(kept)] / np.sinc(kept / points) ** 4 * (points / 2 / 6)
        spectra = np.zeros((len(counts), points // 2 + 1), complex)
        spectra[:, kept] = raised * (np.array(counts)[:, None] >= kept)
        cycles = np.fft.irfft(spectra).astype(np.float32)
        tables.append(np.concatenate([cycles[:, -1:], cycles, cycles[:, :2]], axis=1).ravel())
    return np.concatenate(tables)
