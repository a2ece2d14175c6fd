"""The creatures. Each keeps to a path that depends only on the frame, so a player can learn it."""

import math
from dataclasses import dataclass
from typing import Literal

import pygame

from .hero import Hero
from .level import TILE, WET, Level, foot_of

REACH = 3  # tiles that a creature strays to each side


@dataclass(frozen=True)
class Species:
    name: str
    advice: str
    home: Literal["ground", "air", "water"]
    speed: float
    sway: int = 0  # the height of a hop, or of a flight's rise and fall
    spiky: bool = False


SPECIES = {
    "s": Species("slime", "Jump on it.", "ground", 0.45, sway=9),
    "b": Species("bee", "Bounce off its back.", "air", 0.6, sway=8),
    "h": Species("hedgehog", "Too prickly to jump on!", "ground", 0.35, spiky=True),
    "v": Species("bat", "Mind its swoop.", "air", 0.8, sway=16),
    "f": Species("fish", "Swim round it.", "water", 0.5, sway=4, spiky=True),
}


class Creature:
    def __init__(self, level: Level, mark: str, column: int, row: int) -> None:
        self.species = SPECIES[mark]
        left, right = (self._limit(level, column, row, step) for step in (-1, 1))
        self._left, self._ground = foot_of(left, row)
        self._span = max(1, (right - left) * TILE)
        self._head_start = column * 37

    def position(self, frame: int) -> tuple[float, float]:
        """Where its feet are."""
        x = self._left + abs(self._along(frame))
        wave = self.species.sway * math.sin((frame + self._head_start) / 14)
        return x, self._ground - (max(0.0, wave) if self.species.home == "ground" else wave)

    def facing(self, frame: int) -> int:
        return 1 if self._along(frame) >= 0 else -1

    def meet(self, hero: Hero, frame: int) -> Literal["beaten", "hurts"] | None:
        """What comes of it, if the two touch."""
        x, y = self.position(frame)
        if abs(x - hero.x) > TILE or not hero.box.colliderect(pygame.FRect(x - 6, y - 10, 12, 9)):
            return None
        from_above = hero.speed_y > 0 and hero.y - hero.speed_y < y - 4
        return "beaten" if hero.star_frames or (from_above and not self.species.spiky) else "hurts"

    def _along(self, frame: int) -> float:
        """From -span to span, over and over: there and back again."""
        return (frame + self._head_start) * self.species.speed % (2 * self._span) - self._span

    def _limit(self, level: Level, column: int, row: int, step: int) -> int:
        for _ in range(REACH):
            ahead, below = level.tile(column + step, row), level.tile(column + step, row + 1)
            passable = {"ground": below == "#", "air": True, "water": ahead in WET}[self.species.home]
            if ahead in "#^M" or not passable:
                break
            column += step
        return column
