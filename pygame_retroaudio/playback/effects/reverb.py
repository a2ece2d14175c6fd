"""The sound of a room, on a bus."""

from dataclasses import dataclass
from typing import Any

from ...arguments import choice, wrong_type
from ...kernel.effects.reverb import ReverbBlock
from ...kernel.shared.commands import PendingCommand
from .effect import BusEffect, clamp_fields

_MAX_PREDELAY = 0.25

_PRESETS = {
    "room": {"decay": 0.5, "damping": 0.6, "volume": 0.25},
    "hall": {"decay": 2.0, "damping": 0.5, "volume": 0.35, "predelay": 0.02},
    "cave": {"decay": 3.5, "damping": 0.7, "volume": 0.5, "predelay": 0.06},
    "cathedral": {"decay": 6.0, "damping": 0.4, "volume": 0.5, "predelay": 0.04},
    "plate": {"decay": 1.8, "damping": 0.1, "volume": 0.3},
}


@dataclass(frozen=True)
class Reverb:
    """An effect that puts the sound in a room, by adding its reflections. Assign it to a bus's `reverb`.

    The sound itself stays as it is. `preset` has some ready-made rooms. See docs/mixing.md#reverb.

    Args:
        decay: Seconds that the reflections take to die away, to a thousandth of their level (60 dB). From 0.2
            to 20.
        damping: From 0, bright like tiles, to 1, dull like curtains, where the treble dies first.
        volume: How loud the reflections are, from 0 to 1. At 1 they are about as loud as the sound, whatever
            the decay.
        predelay: Seconds before they start, from 0 to 0.25. A longer wait makes the walls seem farther off.

    Example:
        audio.buses.effects.reverb = ra.Reverb(decay=0.8, volume=0.2)
    """

    decay: float = 1.5
    damping: float = 0.5
    volume: float = 0.3
    predelay: float = 0.0

    def __post_init__(self) -> None:
        clamp_fields(self, decay=(0.2, 20), damping=(0, 1), volume=(0, 1), predelay=(0, _MAX_PREDELAY))

    @classmethod
    def preset(cls, name: str) -> "Reverb":
        """Returns a ready-made reverb.

        Args:
            name: From the shortest to the longest: "room", "plate", "hall", "cave" or "cathedral".
        """
        return cls(**_PRESETS[choice("name", name, _PRESETS)])


class ReverbEffect(BusEffect[Reverb]):
    settings_type = Reverb

    def __init__(self, bus: int, position: int, rate: int) -> None:
        self._block = ReverbBlock(bus, position, rate, _MAX_PREDELAY)

    @classmethod
    def check(cls, name: str, value: Any) -> Reverb:
        if isinstance(value, str):
            raise wrong_type(name, value, 'Reverb(...), a preset such as Reverb.preset("cave"), or None')
        return super().check(name, value)

    def command(self, settings: Reverb | None) -> PendingCommand:
        settings = settings or Reverb(volume=0)
        return self._block.set(
            decay=settings.decay, damping=settings.damping, volume=settings.volume, predelay=settings.predelay
        )
