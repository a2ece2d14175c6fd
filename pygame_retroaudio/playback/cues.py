"""A sound with the variety and restraint that game code would otherwise write by hand."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from ..arguments import HIGHEST_PITCH, LOWEST_PITCH, integer, number, seconds
from ..errors import ArgumentError
from .assets import check_asset
from .typos import WarnsOfTypos
from .voices import Voice

if TYPE_CHECKING:
    from .sounds import Playable


class Variation(NamedTuple):
    sound: Any
    volume: float
    pitch: float


@dataclass
class Variations:
    """A cue's settings, and what it has played."""

    sounds: "tuple[Playable, ...]"
    volume: tuple[float, float]
    pitch: tuple[float, float]
    max_copies: float
    cooldown: float
    random: Random
    choice: int | None = None
    last_time: float = -math.inf
    voices: list[Voice] = field(default_factory=list)

    def pick(self, now: float) -> Variation | None:
        """None during the cooldown."""
        if 0 <= now - self.last_time < self.cooldown - 1e-9:
            return None
        self.last_time = now
        others = [index for index in range(len(self.sounds)) if index != self.choice] or [0]
        self.choice = others[int(self.random.random() * len(others))]
        return Variation(
            self.sounds[self.choice], self.random.uniform(*self.volume), self.random.uniform(*self.pitch)
        )

    def count(self, newcomer: Voice) -> None:
        """Takes note of a voice that is about to start, and stops the oldest if there would be too many."""
        self.voices = [voice for voice in self.voices if voice.playing]
        if len(self.voices) >= self.max_copies:
            self.voices.pop(0).stop()
        if self.max_copies < math.inf:
            self.voices.append(newcomer)

    def __deepcopy__(self, memo: object) -> Self:
        """The copy shares the sounds, which need not be copyable themselves, as an open file is not."""
        return replace(self, random=copy.copy(self.random), voices=list(self.voices))


class Cue(WarnsOfTypos):
    """A sound effect that varies each time, so that it does not get tiresome. Give it to `audio.play()`.

    Args:
        *sounds: One or more sounds or paths, or a list of them. Each play picks one, never the same twice
            running.
        volume: A number from 0 to 1, or a `(low, high)` range from which each play draws one. It multiplies the
            volume that `play()` is given.
        pitch: A ratio from 0.1 to 4, or a range of them. It multiplies the pitch that `play()` is given.
        max_copies: How many plays of it can sound at once, from 1 to 256. One more stops the oldest. None is no
            limit.
        cooldown: Seconds after a play during which another is refused.
        seed: A whole number, for the same choices on every run. With None they differ.

    Example:
        footstep = ra.Cue(ra.Sfx.preset("hit"), volume=(0.4, 0.6), pitch=(0.9, 1.1), cooldown=0.1)
        audio.play(footstep)
    """

    def __init__(
        self,
        *sounds: "Playable | Sequence[Playable]",
        volume: float | tuple[float, float] = 1.0,
        pitch: float | tuple[float, float] = 1.0,
        max_copies: int | None = None,
        cooldown: float = 0.0,
        seed: int | None = None,
    ) -> None:
        given: Any = sounds[0] if len(sounds) == 1 and isinstance(sounds[0], list | tuple) else sounds
        if not given:
            raise ArgumentError("a Cue has no sounds; give it at least one")
        for sound in given:
            check_asset("a Cue's sound", sound)
        self._variations = Variations(
            tuple(given),
            volume=_range("volume", volume, 0.0, 1.0),
            pitch=_range("pitch", pitch, LOWEST_PITCH, HIGHEST_PITCH),
            max_copies=math.inf if max_copies is None else integer("max_copies", max_copies, 1, 256),
            cooldown=seconds("cooldown", cooldown),
            random=Random(None if seed is None else integer("seed", seed, -(2**256), 2**256)),
        )

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _variations=copy.deepcopy(self._variations))
        return twin

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles from the first release hold the fields of Variations as the cue's own."""
        vars(self).update(state)
        if "_variations" not in state:
            self._variations = Variations(*(vars(self).pop(f"_{each.name}") for each in fields(Variations)))


def variations_of(cue: Cue) -> Variations:
    return cue._variations


def _range(name: str, value: Any, lowest: float, highest: float) -> tuple[float, float]:
    low, high = value if isinstance(value, tuple | list) and len(value) == 2 else (value, value)
    return number(name, low, lowest, highest), number(name, high, lowest, highest)
