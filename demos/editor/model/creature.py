"""A cry taken apart, so that its curves are fields like any other sound's."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any, Self

import pygame_retroaudio as ra

CHANNELS = ("tone", "square", "noise", "bass")
CURVES = ("pitch", "speed", "bass", "volume")
MOODS = ("calm", "happy", "angry", "sad", "scared")
TRAITS = ("name", "size", "mood")
MAX_STEPS = 64
LARGEST_DIVISOR = 8
TOP = 255


@dataclass(frozen=True)
class Channel:
    """Each curve has 64 values from 0 to 255, however many of them are played."""

    pitch: tuple[int, ...]
    speed: tuple[int, ...]
    bass: tuple[int, ...]
    volume: tuple[int, ...]

    def replace(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class Creature:
    """All that a cry's file holds, and the name and traits that it was generated from, which the file does not."""

    tone: Channel
    square: Channel
    noise: Channel
    bass: Channel
    steps: int = 16
    divisor: int = 2
    name: str = ""
    size: float | None = None
    mood: str | None = None

    def __post_init__(self) -> None:
        """Numbers clamp, as the library's do."""
        for name, low, high in (("steps", 1, MAX_STEPS), ("divisor", 1, LARGEST_DIVISOR), ("size", 0, 1)):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, min(max(value, low), high))

    @classmethod
    def of(cls, cry: ra.Cry, **traits: Any) -> Self:
        data = cry.to_bytes()
        curves = [tuple(data[start : start + MAX_STEPS]) for start in range(2, len(data), MAX_STEPS)]
        tone, square, noise, bass = (Channel(*curves[first : first + 4]) for first in range(0, 16, 4))
        return cls(tone, square, noise, bass, cry.steps, cry.divisor, **traits)

    @classmethod
    def generate(cls, name: str, size: float | None = None, mood: str | None = None) -> Self:
        return cls.of(ra.Cry.generate(name, size=size, mood=mood), name=name, size=size, mood=mood)

    @property
    def cry(self) -> ra.Cry:
        curves = (getattr(getattr(self, channel), curve) for channel in CHANNELS for curve in CURVES)
        return ra.Cry.from_bytes(bytes([self.steps, self.divisor]) + b"".join(map(bytes, curves)))

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. A new name or trait generates a new cry."""
        changed = dataclasses.replace(self, **changes)
        traits = changed.name, changed.size, changed.mood
        return changed if traits == (self.name, self.size, self.mood) else self.generate(*traits)
