"""A compressor on a bus."""

from dataclasses import dataclass

from ...kernel.effects.compressor import CompressorBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields


@dataclass(frozen=True)
class Compressor:
    """Turns loud sound down, so that loud and quiet are closer together.

    `threshold` is the peak level in dB (-60..0, where 0 is full scale) above which it acts. Each `ratio` dB (1..100)
    above that comes out as 1 dB. `attack` (0.0001..1) and `release` (0.01..5) are the seconds that it takes to go
    about two thirds of the way down, and back up. `makeup` (0..24 dB) then turns everything up.
    """

    threshold: float = -18.0
    ratio: float = 4.0
    attack: float = 0.005
    release: float = 0.1
    makeup: float = 0.0

    def __post_init__(self) -> None:
        clamp_fields(
            self, threshold=(-60, 0), ratio=(1, 100), attack=(0.0001, 1), release=(0.01, 5), makeup=(0, 24)
        )


class CompressorEffect(BusEffect[Compressor]):
    """A `Compressor`, or None."""

    settings_type = Compressor

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = CompressorBlock(bus, position)

    def command(self, settings: Compressor | None) -> PendingCommand:
        if settings is None:
            return self._block.set(on=False)
        return self._block.set(
            on=True,
            threshold=settings.threshold,
            ratio=settings.ratio,
            attack=settings.attack,
            release=settings.release,
            makeup=settings.makeup,
        )
