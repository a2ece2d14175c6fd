"""Distortion on a bus."""

from dataclasses import dataclass

from ...kernel.effects.distortion import DistortionBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields


@dataclass(frozen=True)
class Distortion:
    """An effect that adds grit, as an overdriven amplifier does. Assign it to a bus's `distortion`.

    Quiet sound gets louder and loud sound quieter, so that a usual mix stays about as loud as it was. See
    docs/mixing.md#distortion.

    Args:
        drive: From 0, which is clean, to 1, which is a fuzz.

    Example:
        audio.buses.effects.distortion = ra.Distortion(drive=0.6)
    """

    drive: float = 0.5

    def __post_init__(self) -> None:
        clamp_fields(self, drive=(0, 1))


class DistortionEffect(BusEffect[Distortion]):
    settings_type = Distortion

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = DistortionBlock(bus, position, rate)

    def command(self, settings: Distortion | None) -> PendingCommand:
        return self._block.set(0 if settings is None else settings.drive)
