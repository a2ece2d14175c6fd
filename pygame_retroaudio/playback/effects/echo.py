"""An echo on a bus."""

from dataclasses import dataclass

from ...kernel.effects.echo import EchoBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields

_MAX_DELAY = 2.0


@dataclass(frozen=True)
class Echo:
    """A repeat after `delay` seconds (up to 2) at `volume`. Each further one is `feedback` (up to 0.95) of the last."""

    delay: float = 0.25
    feedback: float = 0.4
    volume: float = 0.4

    def __post_init__(self) -> None:
        clamp_fields(self, delay=(0.001, _MAX_DELAY), feedback=(0, 0.95), volume=(0, 1))


class EchoEffect(BusEffect[Echo]):
    """An `Echo`, or None."""

    settings_type = Echo

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = EchoBlock(bus, position, int(_MAX_DELAY * rate))

    def command(self, settings: Echo | None) -> PendingCommand:
        if settings is None:
            return self._block.set(on=False)
        return self._block.set(
            on=True, delay=settings.delay, feedback=settings.feedback, volume=settings.volume
        )
