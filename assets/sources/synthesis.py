"""Builds sounds out of sine waves and filtered noise."""

import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .harmony import QUALITIES, frequency_of, pitch_of

Signal = NDArray[np.float64]

# Players interpolate cheaply, so partials stay well under half the sample rate.
BANDWIDTH = 0.36


@dataclass(frozen=True)
class Wave:
    """A sample that peaks at 1 and sounds the pitch `root` when played at `rate`."""

    data: Signal
    rate: float
    root: int = 60
    loop_start: int | None = None  # the loop runs to the end


class Partial(NamedTuple):
    ratio: float  # to the root's frequency
    level: float
    decay: float = math.inf  # seconds to fall by a factor of e
    sustain: float = 0.0  # the share of `level` that is left in the loop
    phase: float = 0.0  # in turns


def clock(seconds: float, rate: float) -> Signal:
    """The time of each frame. The count is even, as MOD files need."""
    return np.arange(2 * round(seconds * rate / 2), dtype=np.float64) / rate


def decay(time: Signal, seconds: float) -> Signal:
    return np.exp(-time / seconds)


def sweep(frequency: Signal, rate: float) -> Signal:
    """A sine wave that follows a frequency curve."""
    return np.sin(2 * np.pi * np.cumsum(frequency) / rate)


def noise(frames: int, rate: float, low: float, high: float, seed: int) -> Signal:
    """Noise of unit power, falling 12 dB an octave outside `low`..`high`. Its end joins its start."""
    # The standard library promises the same numbers from a seed in every release; numpy does not.
    generator = random.Random(seed)
    white = np.array([generator.random() - 0.5 for _ in range(frames)])
    hertz = np.fft.rfftfreq(frames, 1 / rate)
    response = hertz**2 / np.sqrt(hertz**4 + low**4) / np.sqrt(1 + (hertz / high) ** 4)
    shaped: Signal = np.fft.irfft(np.fft.rfft(white) * response, frames)
    return shaped / float(shaped.std())


def normalised(signal: Signal, peak: float = 1.0) -> Signal:
    return signal * (peak / float(np.abs(signal).max()))


def one_shot(signal: Signal, rate: float, attack: float = 0.0007) -> Wave:
    """The signal with both ends brought to silence."""
    time = np.arange(len(signal)) / rate
    ends = np.minimum(time / attack, 1) * np.minimum((time[-1] - time) / (0.2 * time[-1]), 1)
    return Wave(normalised(signal * ends), rate)


def tone(
    root: str,
    rate: float,
    partials: Iterable[Partial],
    settle: float,
    loop: float = 0.0,
    attack: float = 0.002,
) -> Wave:
    """A pitched sample whose partials die down to their sustain in `settle` seconds.

    A loop of about `loop` seconds follows. Each partial is moved to a whole number of cycles in it,
    so that it has no seam.
    """
    fundamental = frequency_of(pitch_of(root)) / rate
    kept = [partial for partial in partials if partial.ratio * fundamental < BANDWIDTH]
    cycles_a_frame = np.array([partial.ratio * fundamental for partial in kept])
    start, length = len(clock(settle, rate)), 0
    if loop:
        length = _truest_loop(cycles_a_frame, kept, len(clock(loop, rate)))
        cycles_a_frame = np.round(cycles_a_frame * length) / length

    frames = np.arange(start + length, dtype=np.float64)
    time = frames / rate
    unsettled = 0.5 - 0.5 * np.cos(np.pi * np.clip(2.5 * (1 - frames / (start - 1)), 0, 1))
    signal = np.zeros(len(frames))
    for partial, speed in zip(kept, cycles_a_frame, strict=True):
        envelope = partial.sustain + (1 - partial.sustain) * decay(time, partial.decay) * unsettled
        signal += partial.level * envelope * np.sin(2 * np.pi * (speed * frames + partial.phase))
    signal *= np.minimum(time / attack, 1)
    return Wave(normalised(signal), rate, pitch_of(root), start if loop else None)


def _truest_loop(cycles_a_frame: Signal, partials: Sequence[Partial], shortest: int) -> int:
    """The loop length that puts the sustained partials least out of tune."""
    lengths = np.arange(shortest, shortest * 1.15, 2)
    cycles = np.outer(lengths, cycles_a_frame)
    weights = np.array([partial.level * partial.sustain for partial in partials])
    errors = (((np.round(cycles) / cycles - 1) * weights) ** 2).sum(axis=1)
    return int(lengths[errors.argmin()])


def stacked(partials: Sequence[Partial], voices: Iterable[tuple[float, float]]) -> list[Partial]:
    """A copy of the partials for each (semitones, level), with phases scattered to keep the peak low."""
    generator = random.Random(1)
    return [
        partial._replace(
            ratio=partial.ratio * 2 ** (semitones / 12), level=partial.level * level, phase=generator.random()
        )
        for semitones, level in voices
        for partial in partials
    ]


def chord(partials: Sequence[Partial], quality: str) -> list[Partial]:
    return stacked(partials, [(interval, 1.0) for interval in QUALITIES[quality]])


def chorus(partials: Sequence[Partial], cents: float, depth: float) -> list[Partial]:
    return stacked(partials, [(0, 1.0), (cents / 100, depth), (-cents / 100, depth)])
