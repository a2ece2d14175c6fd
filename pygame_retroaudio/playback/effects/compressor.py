"""A compressor on a bus."""

from dataclasses import dataclass

from ...kernel.effects.compressor import CompressorBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields


@dataclass(frozen=True)
class Compressor:
    """An effect that turns loud sound down, so that loud and quiet are closer. Assign it to a bus's `compressor`.

    Levels are in decibels (dB): 0 is the loudest that the output can hold, and each -6 halves it. See
    docs/mixing.md#compressor.

    Args:
        threshold: The level above which peaks are turned down, from -60 to 0 dB.
        ratio: How firmly, from 1, not at all, to 100. This many dB above the threshold come out as 1 dB.
        attack: Seconds that it takes to go about two thirds of the way down, from 0.0001 to 1.
        release: Seconds that it takes to come about two thirds of the way back, from 0.01 to 5.
        makeup: How much everything is turned up afterwards, from 0 to 24 dB.

    Example:
        audio.buses.effects.compressor = ra.Compressor(threshold=-18, ratio=4, makeup=6)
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
