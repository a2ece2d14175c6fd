"""Settings for a bus's effects, and the filter shapes that the kernel takes."""

import math
from dataclasses import dataclass
from typing import TypeAlias

from ..arguments import integer, number

FilterShape: TypeAlias = tuple[float, float, float, float, float]
"""The five numbers of the kernel's Filter."""

NO_FILTER: FilterShape = (0.0, 0.0, 1.0, 0.0, 0.0)
LONGEST_ECHO = 2.0

_BUTTERWORTH = math.sqrt(2)
_EQ_LOW_HZ, _EQ_MID_HZ, _EQ_HIGH_HZ = 250.0, 1000.0, 4000.0


@dataclass(frozen=True)
class EQ:
    """Gains in dB, -24..24: a shelf below 250 Hz, a broad bell at 1 kHz and a shelf above 4 kHz."""

    low: float = 0.0
    mid: float = 0.0
    high: float = 0.0

    def __post_init__(self) -> None:
        _clamp(self, low=(-24, 24), mid=(-24, 24), high=(-24, 24))


@dataclass(frozen=True)
class Echo:
    """A repeat after `delay` seconds (up to 2) at `volume`. Each further one is `feedback` (up to 0.95) of the last."""

    delay: float = 0.25
    feedback: float = 0.4
    volume: float = 0.4

    def __post_init__(self) -> None:
        _clamp(self, delay=(0.001, LONGEST_ECHO), feedback=(0, 0.95), volume=(0, 1))


@dataclass(frozen=True)
class Bitcrush:
    """Rounds to `bits` (1..16), and holds each value as if sampled at `rate` Hz, if that is given."""

    bits: int = 8
    rate: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "bits", integer("bits", self.bits, 1, 16))
        if self.rate is not None:
            _clamp(self, rate=(100, 384000))


def lowpass_shape(cutoff: float | None, rate: int) -> FilterShape:
    return NO_FILTER if cutoff is None else (_tuning(cutoff, rate), _BUTTERWORTH, 0.0, 0.0, 1.0)


def highpass_shape(cutoff: float | None, rate: int) -> FilterShape:
    return NO_FILTER if cutoff is None else (_tuning(cutoff, rate), _BUTTERWORTH, 1.0, -_BUTTERWORTH, -1.0)


def eq_shapes(eq: EQ, rate: int) -> tuple[FilterShape, FilterShape, FilterShape]:
    """A band at 0 dB comes out as dry only, which the kernel skips."""
    low, mid, high = (10 ** (decibels / 40) for decibels in (eq.low, eq.mid, eq.high))
    damping = _BUTTERWORTH
    return (
        (_tuning(_EQ_LOW_HZ, rate) / low**0.5, damping, 1.0, damping * (low - 1), low**2 - 1),
        (_tuning(_EQ_MID_HZ, rate), damping / mid, 1.0, damping / mid * (mid**2 - 1), 0.0),
        (_tuning(_EQ_HIGH_HZ, rate) * high**0.5, damping, high**2, damping * (1 - high) * high, 1 - high**2),
    )


def _tuning(frequency: float, rate: int) -> float:
    return math.tan(math.pi * min(frequency / rate, 0.49))


def _clamp(settings: object, **ranges: tuple[float, float]) -> None:
    for name, (low, high) in ranges.items():
        object.__setattr__(settings, name, number(name, getattr(settings, name), low, high))
