"""Fewer bits, and a lower sample rate, on a bus."""

from dataclasses import dataclass

from ...arguments import integer
from ...kernel.effects.bitcrush import BitcrushBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields


@dataclass(frozen=True)
class Bitcrush:
    """Rounds to `bits` (1..16), and holds each value as if sampled at `rate` Hz, if that is given."""

    bits: int = 8
    rate: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "bits", integer("bits", self.bits, 1, 16))
        if self.rate is not None:
            clamp_fields(self, rate=(100, 384000))


class BitcrushEffect(BusEffect[Bitcrush]):
    """A `Bitcrush`, or None."""

    settings_type = Bitcrush

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = BitcrushBlock(bus, position)
        self._rate = rate

    def command(self, settings: Bitcrush | None) -> PendingCommand:
        if settings is None:
            return self._block.set(on=False)
        return self._block.set(on=True, quantum=2.0 ** (1 - settings.bits), rate=settings.rate or self._rate)
