"""Fewer bits, and a lower sample rate, on a bus."""

from dataclasses import dataclass

from ...arguments import integer
from ...kernel.effects.bitcrush import BitcrushBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields


@dataclass(frozen=True)
class Bitcrush:
    """An effect that makes a bus sound coarse, like an old console. Assign it to a bus's `bitcrush`.

    Args:
        bits: How finely the wave is measured, from 1 to 16. Fewer bits are noisier.
        rate: The sample rate to imitate, from 100 to 384000 Hz. A lower one is more metallic. None leaves the
            rate alone.

    Example:
        audio.buses.effects.bitcrush = ra.Bitcrush(bits=4, rate=8000)
    """

    bits: int = 8
    rate: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "bits", integer("bits", self.bits, 1, 16))
        if self.rate is not None:
            clamp_fields(self, rate=(100, 384000))


class BitcrushEffect(BusEffect[Bitcrush]):
    settings_type = Bitcrush

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = BitcrushBlock(bus, position)
        self._rate = rate

    def command(self, settings: Bitcrush | None) -> PendingCommand:
        if settings is None:
            return self._block.set(on=False)
        return self._block.set(on=True, quantum=2.0 ** (1 - settings.bits), rate=settings.rate or self._rate)
