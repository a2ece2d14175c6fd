"""A low-pass, a high-pass and an equaliser on a bus."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, TypedDict

from ...arguments import HIGHEST_CUTOFF, LOWEST_CUTOFF, number
from ...kernel.effects.filters import CutoffBlock, FiltersBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields

_BUTTERWORTH = math.sqrt(2)
_EQ_LOW_HZ, _EQ_MID_HZ, _EQ_HIGH_HZ = 250.0, 1000.0, 4000.0


@dataclass(frozen=True)
class EQ:
    """An equaliser: an effect that turns bass, middle and treble up or down. Assign it to a bus's `eq`.

    Each is in decibels (dB), from -24 to 24. 0 changes nothing, 6 doubles the level and -6 halves it.

    Args:
        low: The bass: all that is below 250 Hz.
        mid: The middle: a broad band around 1000 Hz.
        high: The treble: all that is above 4000 Hz.

    Example:
        audio.buses.music.eq = ra.EQ(low=4, high=-6)
    """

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


class CutoffEffect(BusEffect[float]):
    """A Butterworth filter of 12 dB an octave. Its settings are the cutoff in Hz."""

    high: ClassVar[bool]

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = CutoffBlock(bus, position, high=self.high)

    @classmethod
    def check(cls, name: str, value: Any) -> float:
        return number(name, value, LOWEST_CUTOFF, HIGHEST_CUTOFF)

    def command(self, settings: float | None) -> PendingCommand:
        return self.glide(settings, 0.0)

    def glide(self, settings: float | None, seconds: float) -> PendingCommand:
        return self._block.set(settings or 0.0, seconds)


class LowpassEffect(CutoffEffect):
    high = False


class HighpassEffect(CutoffEffect):
    high = True


class EqEffect(BusEffect[EQ]):
    settings_type = EQ

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = FiltersBlock(bus, position)
        self._rate = rate

    def command(self, settings: EQ | None) -> PendingCommand:
        return self._block.set([] if settings is None else [*self._sections(settings)])

    def _tuning(self, frequency: float) -> float:
        return math.tan(math.pi * min(frequency / self._rate, 0.49))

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
