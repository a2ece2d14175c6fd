"""An echo on a bus."""

from dataclasses import dataclass

from ...kernel.effects.echo import EchoBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields

_MAX_DELAY = 2.0


@dataclass(frozen=True)
class Echo:
    """An effect that repeats the sound, more faintly each time. Assign it to a bus's `echo`.

    Args:
        delay: Seconds from one repeat to the next, from 0.001 to 2.
        feedback: How loud each later repeat is, as a share of the one before, from 0 to 0.95. With 0 there is
            only one.
        volume: How loud the first repeat is, from 0 to 1.

    Example:
        audio.buses.effects.echo = ra.Echo(delay=0.3, feedback=0.5)
    """

    delay: float = 0.25
    feedback: float = 0.4
    volume: float = 0.4

    def __post_init__(self) -> None:
        clamp_fields(self, delay=(0.001, _MAX_DELAY), feedback=(0, 0.95), volume=(0, 1))


class EchoEffect(BusEffect[Echo]):
    settings_type = Echo

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = EchoBlock(bus, position, int(_MAX_DELAY * rate))

    def command(self, settings: Echo | None) -> PendingCommand:
        if settings is None:
            return self._block.set(on=False)
        return self._block.set(
            on=True, delay=settings.delay, feedback=settings.feedback, volume=settings.volume
        )
