"""A low-pass, a high-pass and an equaliser on a bus."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, TypedDict

from ...arguments import number
from ...kernel.effects.filters import FiltersBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, EffectSettings, clamp_fields

_BUTTERWORTH = math.sqrt(2)
_EQ_LOW_HZ, _EQ_MID_HZ, _EQ_HIGH_HZ = 250.0, 1000.0, 4000.0


@dataclass(frozen=True)
class EQ:
    """Gains in dB, -24..24: a shelf below 250 Hz, a broad bell at 1 kHz and a shelf above 4 kHz."""

    low: float = 0.0
    mid: float = 0.0
    high: float = 0.0

    def __post_init__(self) -> None:
        clamp_fields(self, low=(-24, 24), mid=(-24, 24), high=(-24, 24))


class _Section(TypedDict):
    """The kernel's Filter."""

    tuning: float
    damping: float
    dry: float
    band: float
    low: float


class _FilterEffect(BusEffect[EffectSettings]):
    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = FiltersBlock(bus, position)
        self._rate = rate

    def command(self, settings: EffectSettings | None) -> PendingCommand:
        return self._block.set([] if settings is None else [*self._sections(settings)])

    @abstractmethod
    def _sections(self, settings: EffectSettings) -> list[_Section]: ...

    def _tuning(self, frequency: float) -> float:
        return math.tan(math.pi * min(frequency / self._rate, 0.49))


class _CutoffEffect(_FilterEffect[float]):
    @classmethod
    def check(cls, name: str, value: Any) -> float:
        return number(name, value, 20.0, 20000.0)


class LowpassEffect(_CutoffEffect):
    """The cutoff in Hz of a 12 dB an octave Butterworth filter that removes treble, or None."""

    def _sections(self, settings: float) -> list[_Section]:
        return [_Section(tuning=self._tuning(settings), damping=_BUTTERWORTH, dry=0, band=0, low=1)]


class HighpassEffect(_CutoffEffect):
    """The cutoff in Hz of a 12 dB an octave Butterworth filter that removes bass, or None."""

    def _sections(self, settings: float) -> list[_Section]:
        return [
            _Section(tuning=self._tuning(settings), damping=_BUTTERWORTH, dry=1, band=-_BUTTERWORTH, low=-1)
        ]


class EqEffect(_FilterEffect[EQ]):
    """An `EQ`, or None."""

    settings_type = EQ

    def _sections(self, settings: EQ) -> list[_Section]:
        """A band at 0 dB comes out as dry only, which the kernel skips."""
        low, mid, high = (10 ** (decibels / 40) for decibels in (settings.low, settings.mid, settings.high))
        return [
            _Section(
                tuning=self._tuning(_EQ_LOW_HZ) / low**0.5,
                damping=_BUTTERWORTH,
                dry=1,
                band=_BUTTERWORTH * (low - 1),
                low=low**2 - 1,
            ),
            _Section(
                tuning=self._tuning(_EQ_MID_HZ),
                damping=_BUTTERWORTH / mid,
                dry=1,
                band=_BUTTERWORTH / mid * (mid**2 - 1),
                low=0,
            ),
            _Section(
                tuning=self._tuning(_EQ_HIGH_HZ) * high**0.5,
                damping=_BUTTERWORTH,
                dry=high**2,
                band=_BUTTERWORTH * (1 - high) * high,
                low=1 - high**2,
            ),
        ]
