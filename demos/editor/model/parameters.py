"""The kinds of parameter: how each is read, changed, shown and typed."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import pygame_retroaudio as ra

from .sounds import OPTIONAL_PARTS, Sound, default_at, is_switched_on, value_at, with_value

_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\D*?)\s*")
_MULTIPLES = {("s", "ms"): 0.001, ("Hz", "k"): 1000, ("Hz", "khz"): 1000, ("", "%"): 0.01}
_STEPS_ALONG_A_SLIDER = 50
_LOWEST_NOTE = "C-1"


@dataclass(frozen=True)
class Parameter:
    """One field of a sound. By itself, it is a line of text."""

    path: str
    label: str
    hint: str
    _: KW_ONLY
    matters: Callable[[Any], object] | None = None
    """Whether it can be heard in a sound, if that depends on the other fields."""

    def read(self, sound: Sound) -> Any:
        return value_at(sound, self.path)

    def write(self, sound: Sound, value: Any, earlier: Sequence[Sound] = ()) -> Sound:
        """`earlier` is the sound's past, latest first. A part that comes back is taken from there."""
        return with_value(sound, self.path, value)

    def default(self, sound: Sound) -> Any:
        return default_at(sound, self.path)

    def is_in_use(self, sound: Sound) -> bool:
        return is_switched_on(sound, self.path) and (self.matters is None or bool(self.matters(sound)))

    def show(self, value: Any) -> str:
        return self.spell(value)

    def spell(self, value: Any) -> str:
        """The value in full, as it would be typed."""
        return str(value)

    def parse(self, text: str) -> Any:
        """Raises ValueError, with advice, if the text is not a value."""
        return text


@dataclass(frozen=True)
class Choice(Parameter):
    options: Sequence[Any]

    def show(self, value: Any) -> str:
        return {None: "by name", True: "on", False: "off"}.get(value, str(value))

    def step(self, value: Any, steps: int) -> Any:
        return self.options[(self.options.index(value) + steps) % len(self.options)]


@dataclass(frozen=True)
class Switch(Choice):
    """Whether an optional part, such as the filter, is there."""

    options: Sequence[Any] = (False, True)

    def read(self, sound: Sound) -> bool:
        return value_at(sound, self.path) is not None

    def write(self, sound: Sound, value: Any, earlier: Sequence[Sound] = ()) -> Sound:
        parts = (value_at(each, self.path) for each in (sound, *earlier))
        part = next(filter(None, parts), OPTIONAL_PARTS[self.path.rpartition(".")[2]])
        return super().write(sound, part if value else None)

    def default(self, sound: Sound) -> bool:
        return False


@dataclass(frozen=True)
class Number(Parameter):
    """`low` and `high` are its slider's ends. A typed value may go past them, as far as the sound allows."""

    low: float = 0
    high: float = 1
    unit: str = ""
    _: KW_ONLY
    fine: float = 0.001
    """The smallest step. If it is an int, so is every value."""
    knee: float | None = None
    """The slider is even below this size, and logarithmic above it."""
    none: str | None = None
    """What None is called, if it is allowed."""

    def position(self, value: float | None) -> float:
        """From 0 to 1, along the slider."""
        low, high = self._bend(self.low), self._bend(self.high)
        return 1 if value is None else min(max((self._bend(value) - low) / (high - low), 0), 1)

    def at(self, position: float) -> float:
        low, high = self._bend(self.low), self._bend(self.high)
        bent = low + (high - low) * min(max(position, 0), 1)
        return self._rounded(float(f"{math.sinh(bent) * self.knee:.3g}") if self.knee else bent)

    def step(self, value: float | None, steps: int, fine: bool = False) -> float:
        value = self.high if value is None else value
        nearest = self._rounded(value + steps * self.fine)
        moved = self.at(self.position(value) + steps / _STEPS_ALONG_A_SLIDER)
        if fine or not self.low <= value <= self.high or (moved - value) * steps < self.fine:
            moved = nearest
        if value * moved < 0:
            return self._rounded(0)  # which is "off", and must not be stepped over
        return min(max(moved, min(self.low, value)), max(self.high, value))

    def show(self, value: Any) -> str:
        if value is None:
            return str(self.none)
        return f"{round(value, 3):.{5 if abs(value) >= 10_000 else 4}g} {self.unit}".strip()

    def spell(self, value: Any) -> str:
        return "" if value is None else str(value).removesuffix(".0")

    def parse(self, text: str) -> Any:
        if self.none and text.strip().lower() in ("", "none", self.none):
            return None
        value = _number(text, self.unit)
        return round(value) if isinstance(self.fine, int) else value

    def _bend(self, value: float) -> float:
        return math.asinh(value / self.knee) if self.knee else value

    def _rounded(self, value: float) -> float:
        return round(round(value / self.fine) * self.fine, 6)


@dataclass(frozen=True)
class NoteName(Number):
    """A note, which the slider holds as semitones above the lowest."""

    def read(self, sound: Sound) -> int:
        return self.parse(super().read(sound))

    def write(self, sound: Sound, value: Any, earlier: Sequence[Sound] = ()) -> Sound:
        return super().write(sound, self.spell(value))

    def default(self, sound: Sound) -> int:
        return self.parse(super().default(sound))

    def show(self, value: Any) -> str:
        return self.spell(value)

    def spell(self, value: Any) -> str:
        return ra.frequency_to_note(ra.note_to_frequency(_LOWEST_NOTE) * 2 ** (value / 12))

    def parse(self, text: str) -> int:
        return round(12 * math.log2(ra.note_to_frequency(text.strip()) / ra.note_to_frequency(_LOWEST_NOTE)))


@dataclass(frozen=True)
class NumberList(Parameter):
    def show(self, value: Any) -> str:
        return self.spell(value) or "none"

    def spell(self, value: Any) -> str:
        return " ".join(str(number).removesuffix(".0") for number in value)

    def parse(self, text: str) -> Any:
        """In "0,4,7" the commas part the numbers, and in "0 3,5 7" there is a decimal comma."""
        text = text.strip(" []()")
        items = re.split(r",?[\s;]+" if re.search(r"[\s;]", text) else ",", text.rstrip(","))
        return tuple(_number(item, "") for item in items if item not in ("", "none"))


@dataclass(frozen=True)
class Curve(NumberList):
    """Whole numbers from 0 to `top`, drawn with the mouse."""

    top: int
    LENGTH: ClassVar[int] = 64

    def steps(self, sound: Sound) -> int:
        """How many of its values are played."""
        return getattr(sound, "steps", self.LENGTH)

    def default(self, sound: Sound) -> Any:
        return (0,) * self.steps(sound) + self.read(sound)[self.steps(sound) :]

    def with_line(
        self, values: Sequence[int], start: tuple[int, int], end: tuple[int, int]
    ) -> tuple[int, ...]:
        """`values` with a straight line between two (step, level) points, so that a fast stroke has no gaps."""
        drawn = list(values)
        (first, first_level), (last, last_level) = start, end
        for step in range(min(first, last), max(first, last) + 1):
            share = (step - first) / (last - first) if last != first else 1
            drawn[step] = round(first_level + (last_level - first_level) * share)
        return tuple(drawn)


def _number(text: str, unit: str) -> float:
    if unit == "Hz" and re.search(r"[1-9]\d*,\d{3}\b", text):
        raise ValueError("that comma could be a decimal point or mark thousands; type it as 1500 or 1.5")
    match = _NUMBER.fullmatch(text.replace(",", ".").replace("\N{MINUS SIGN}", "-").lower())
    multiple = match and (1 if match[2] in ("", unit.lower()) else _MULTIPLES.get((unit, match[2])))
    if not match or not multiple or not math.isfinite(value := float(match[1]) * multiple):
        raise ValueError(f"{text.strip()!r} is not a number; type one such as 2, -3 or 0.25")
    return round(value, 12)


Column = Sequence[Parameter | str]
"""Parameters, and the headings between them."""
Pages = dict[str, tuple[Column, Column]]
"""Each tab's title, and its two columns."""
