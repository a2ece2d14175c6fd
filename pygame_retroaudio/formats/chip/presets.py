"""Seven kinds of sound effect, each a classic and endless variations on it.

Games keep a name and a seed in place of a file, so what each pair gives must never change: neither the
ranges below nor the order in which a recipe draws its numbers.
"""

import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ...arguments import choice, integer
from ..notes import frequency_to_note, note_to_frequency
from .parts import Envelope, PitchEffects, Waveform

T = TypeVar("T")

_SQUARE, _QUARTER, _THIN = Waveform(duty=0.5), Waveform(duty=0.25), Waveform(duty=0.125)
_TRIANGLE, _SAW = Waveform("triangle"), Waveform("sawtooth")
_HISS, _METAL = Waveform("noise"), Waveform("noise", mode="short")


class _Dice:
    """Draws from a hash, which no version of Python can change. With no seed it gives the classic values."""

    def __init__(self, name: str, seed: int | None) -> None:
        self._key = None if seed is None else f"{name}:{seed}"
        self._draws = 0

    def between(self, classic: float, low: float, high: float) -> float:
        """A number in steps of a thousandth, so that it reads well in a saved file."""
        if self._key is None:
            return classic
        first, last = round(low * 1000), round(high * 1000)
        return (first + self._below(last - first + 1)) / 1000

    def pick(self, options: Sequence[T]) -> T:
        """The first option is the classic one."""
        return options[0 if self._key is None else self._below(len(options))]

    def note(self, classic: str, down: int, up: int) -> str:
        """A note up to so many semitones from `classic`."""
        shift = self.pick([0, *range(-down, 0), *range(1, up + 1)])
        return frequency_to_note(note_to_frequency(classic) * math.exp2(shift / 12))

    def _below(self, count: int) -> int:
        self._draws += 1
        digest = hashlib.sha256(f"{self._key}:{self._draws}".encode()).digest()
        return int.from_bytes(digest[:8], "big") % count


@dataclass
class Recipe:
    note: str
    waveform: Waveform
    envelope: Envelope
    hold: float
    pitch: PitchEffects = field(default_factory=PitchEffects)


def _fall(hold: float, sustain: float, release: float) -> Envelope:
    """Starts at once, falls in a line to `sustain` while held, and then to silence."""
    return Envelope(0.001, hold, sustain, release, decay_curve="linear", release_curve="linear")


def _coin(dice: _Dice) -> Recipe:
    """A short note or two, then a higher one that rings."""
    leap = dice.pick([7, 5, 4, 9, 12])
    grace = dice.pick([[0], [0], [0], [0, 0], [leap - 12, 0]])
    speed = dice.between(18, 16, 28)
    hold = dice.between(0.13, 0.11, 0.17)
    return Recipe(
        dice.note("C6", 4, 5),
        dice.pick([_SQUARE, _SQUARE, _QUARTER]),
        _fall(hold, dice.between(0.55, 0.45, 0.7), dice.between(0.22, 0.14, 0.32)),
        hold,
        PitchEffects(arpeggio=grace + [leap] * 15, arpeggio_speed=speed),
    )


def _jump(dice: _Dice) -> Recipe:
    """A low note that springs upwards."""
    hold, release = dice.between(0.14, 0.1, 0.2), dice.between(0.09, 0.05, 0.14)
    return Recipe(
        dice.note("A3", 5, 7),
        dice.pick([_QUARTER, _SQUARE, _SQUARE, _THIN]),
        _fall(hold, dice.between(0.6, 0.45, 0.8), release),
        hold,
        PitchEffects(slide=dice.between(19, 11, 26), slide_time=round(hold + release, 3)),
    )


def _laser(dice: _Dice) -> Recipe:
    """A high note that dives, sometimes with a flutter."""
    hold, release = dice.between(0.12, 0.07, 0.17), dice.between(0.09, 0.05, 0.14)
    return Recipe(
        dice.note("A6", 8, 5),
        dice.pick([_QUARTER, _SAW, _THIN, _SQUARE]),
        _fall(hold, dice.between(0.55, 0.4, 0.75), release),
        hold,
        PitchEffects(
            slide=dice.between(-34, -44, -22),
            slide_time=round(hold + release, 3),
            arpeggio=dice.pick([(), (), (), (0, -5), (0, 3)]),
            arpeggio_speed=dice.between(80, 60, 110),
        ),
    )


def _hit(dice: _Dice) -> Recipe:
    """A crack of noise that dulls at once."""
    hold, release = dice.between(0.05, 0.03, 0.07), dice.between(0.08, 0.05, 0.11)
    return Recipe(
        dice.note("D2", 6, 10),
        dice.pick([_HISS, _HISS, _METAL]),
        _fall(hold, dice.between(0.45, 0.35, 0.6), release),
        hold,
        PitchEffects(slide=dice.between(-30, -40, -20), slide_time=round(hold + release, 3)),
    )


def _explosion(dice: _Dice) -> Recipe:
    """A blast of noise that sinks to a rumble, sometimes with a crackle."""
    hold, release = dice.between(0.25, 0.15, 0.35), dice.between(0.65, 0.4, 0.95)
    return Recipe(
        dice.note("A0", 7, 8),
        _HISS,
        _fall(hold, dice.between(0.45, 0.35, 0.6), release),
        hold,
        PitchEffects(
            slide=dice.between(-32, -40, -22),
            slide_time=round(hold + release, 3),
            arpeggio=dice.pick([(), (), (0, -7), (0, -12, -3, -8)]),
            arpeggio_speed=dice.between(24, 16, 40),
        ),
    )


def _powerup(dice: _Dice) -> Recipe:
    """A bright chord, broken and climbing."""
    chord = dice.pick([(0, 4, 7, 12), (0, 4, 7), (0, 7, 12), (0, 5, 9, 12), (0, 2, 7, 9), (0, 7, 4, 12)])
    rise, rounds = dice.pick([5, 2, 4, 7]), dice.pick([3, 3, 4])
    run = [offset + rise * turn for turn in range(rounds) for offset in chord]
    speed = dice.between(30, 26, 38)
    hold = round(len(run) / speed, 3)
    return Recipe(
        dice.note("D4", 4, 5),
        dice.pick([_SQUARE, _QUARTER, _QUARTER, _THIN]),
        _fall(hold, dice.between(0.75, 0.6, 0.9), dice.between(0.15, 0.1, 0.22)),
        hold,
        PitchEffects(arpeggio=run + run[-1:] * 12, arpeggio_speed=speed),
    )


def _blip(dice: _Dice) -> Recipe:
    """One short, steady note."""
    hold = dice.between(0.045, 0.03, 0.065)
    return Recipe(
        dice.note("A5", 9, 9),
        dice.pick([_SQUARE, _QUARTER, _THIN, _TRIANGLE]),
        _fall(hold, dice.between(0.8, 0.6, 0.95), dice.between(0.025, 0.015, 0.04)),
        hold,
    )


# Each recipe, and the volume at which its square or noise form is as loud as the others.
_RECIPES: dict[str, tuple[Callable[[_Dice], Recipe], float]] = {
    "coin": (_coin, 0.39),
    "jump": (_jump, 0.43),
    "laser": (_laser, 0.38),
    "hit": (_hit, 0.56),
    "explosion": (_explosion, 0.43),
    "powerup": (_powerup, 0.38),
    "blip": (_blip, 0.52),
}
# A square's RMS level over that of each other wave of the same height.
_MAKEUP = {_QUARTER: 1.155, _THIN: 1.512, _TRIANGLE: 1.732, _SAW: 1.732}


def design(name: str, seed: int | None) -> tuple[Recipe, float]:
    """The recipe and the volume of a preset."""
    make, volume = _RECIPES[choice("name", name, _RECIPES)]
    recipe = make(_Dice(name, None if seed is None else integer("seed", seed, -(2**256), 2**256)))
    return recipe, round(volume * _MAKEUP.get(recipe.waveform, 1), 3)
