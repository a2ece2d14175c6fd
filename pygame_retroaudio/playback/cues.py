"""A sound with the variety and restraint that game code would otherwise write by hand."""

import copy
import math
import random
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from ..arguments import HIGHEST_PITCH, LOWEST_PITCH, integer, number, seconds
from ..errors import ArgumentError
from .assets import check_asset
from .typos import WarnsOfTypos
from .voices import Voice

if TYPE_CHECKING:
    from .sounds import Playable


class Cue(WarnsOfTypos):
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

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        """The copy shares the sounds, which need not be copyable themselves, as an open file is not."""
        twin = memo[id(self)] = copy.copy(self)
        memo[id(self._sounds)] = self._sounds
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin


class Variation(NamedTuple):
    sound: Any
    volume: float
    pitch: float


def pick_variation(cue: Cue, now: float) -> Variation | None:
    """None during the cue's cooldown."""
    if 0 <= now - cue._last_time < cue._cooldown - 1e-9:
        return None
    cue._last_time = now
    others = [index for index in range(len(cue._sounds)) if index != cue._choice] or [0]
    cue._choice = others[int(cue._random.random() * len(others))]
    return Variation(
        cue._sounds[cue._choice], cue._random.uniform(*cue._volume), cue._random.uniform(*cue._pitch)
    )


def count_copy(cue: Cue, newcomer: Voice) -> None:
    """Takes note of a voice that is about to start, and stops the oldest if there would be too many."""
    cue._voices = [voice for voice in cue._voices if voice.playing]
    if len(cue._voices) >= cue._max_copies:
        cue._voices.pop(0).stop()
    if cue._max_copies < math.inf:
        cue._voices.append(newcomer)


def sounds_in(cue: Cue) -> "tuple[Playable, ...]":
    return cue._sounds


def _range(name: str, value: Any, lowest: float, highest: float) -> tuple[float, float]:
    low, high = value if isinstance(value, tuple | list) and len(value) == 2 else (value, value)
    return number(name, low, lowest, highest), number(name, high, lowest, highest)
