"""A sound with the variety and restraint that game code would otherwise write by hand."""

import math
import random
from typing import TYPE_CHECKING, Any

from ..arguments import integer, number, seconds
from ..errors import ArgumentError
from .library import check_asset
from .voices import HIGHEST_PITCH, LOWEST_PITCH, Voice

if TYPE_CHECKING:
    from .sounds import Playable


class Cue:
    """Variations on one effect. Give it to `RetroAudio.play` in a sound's place.

    Each play picks one of `sounds`, never the same twice running, and multiplies its volume and pitch by a
    number, or by a random one from a (low, high) range. With `max_copies` playing, the oldest is stopped.
    A play within `cooldown` seconds of the last is refused. The same `seed` gives the same choices.
    """

    def __init__(
        self,
        *sounds: "Playable",
        volume: float | tuple[float, float] = 1.0,
        pitch: float | tuple[float, float] = 1.0,
        max_copies: int | None = None,
        cooldown: float = 0.0,
        seed: int | None = None,
    ) -> None:
        if len(sounds) == 1 and isinstance(sounds[0], list | tuple):
            sounds = tuple(sounds[0])
        if not sounds:
            raise ArgumentError("a Cue has no sounds; give it at least one")
        for sound in sounds:
            check_asset("a Cue's sound", sound)
        self._sounds = sounds
        self._volume = _range("volume", volume, 0.0, 1.0)
        self._pitch = _range("pitch", pitch, LOWEST_PITCH, HIGHEST_PITCH)
        self._max_copies = math.inf if max_copies is None else integer("max_copies", max_copies, 1, 256)
        self._cooldown = seconds("cooldown", cooldown)
        self._random = random.Random(None if seed is None else integer("seed", seed, -(2**256), 2**256))
        self._choice: int | None = None
        self._last_time = -math.inf
        self._voices: list[Voice] = []

    def _pick(self, now: float) -> tuple[Any, float, float] | None:
        """A sound with its volume and pitch, or None during the cooldown."""
        if 0 <= now - self._last_time < self._cooldown - 1e-9:
            return None
        self._last_time = now
        others = [index for index in range(len(self._sounds)) if index != self._choice] or [0]
        self._choice = others[int(self._random.random() * len(others))]
        return (
            self._sounds[self._choice],
            self._random.uniform(*self._volume),
            self._random.uniform(*self._pitch),
        )

    def _make_room_for(self, newcomer: Voice) -> None:
        self._voices = [voice for voice in self._voices if voice.playing]
        if len(self._voices) >= self._max_copies:
            self._voices.pop(0).stop()
        if self._max_copies < math.inf:
            self._voices.append(newcomer)


def _range(name: str, value: Any, lowest: float, highest: float) -> tuple[float, float]:
    low, high = value if isinstance(value, tuple | list) and len(value) == 2 else (value, value)
    return number(name, low, lowest, highest), number(name, high, lowest, highest)
