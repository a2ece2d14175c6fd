"""One level being played: the rules."""

from dataclasses import dataclass, field
from typing import NamedTuple

import pygame

from ..common import HELP_TOP, WIDTH, palette
from .creatures import SPECIES, Creature
from .hero import Hero, Intent
from .level import ROWS, TILE, Level
from .particles import Particles
from .sounds import Sounds

MAX_HEARTS = 3
STAR_FRAMES = 600
SAFE_FRAMES = 100
RECOVERY_FRAMES = 30  # after a fall, so that a key still held does not run the fox straight back in
COIN_RUN_FRAMES = 60  # the longest gap between two coins of one run
CRY_DISTANCE = 170
TALK_DISTANCE = 56
PIT = ROWS * TILE + 24
ITEMS = {"o": "coin", "O": "coin", "*": "star", "+": "heart"}
SPARKS = (palette.GOLD, palette.CREAM, palette.WHITE)


@dataclass
class Progress:
    """What is carried from level to level."""

    hearts: int = MAX_HEARTS
    coins: int = 0
    frames: int = 0
    met: set[str] = field(default_factory=set)


class Item(NamedTuple):
    kind: str
    box: pygame.Rect


class World:
    def __init__(self, level: Level, progress: Progress, sounds: Sounds) -> None:
        self.level, self.progress, self._sounds = level, progress, sounds
        (start,), (self.goal,) = level.feet_of("@"), level.feet_of("G")
        self.hero = Hero(*start)
        self.creatures = [Creature(level, *tile) for tile in level.find("".join(SPECIES))]
        self.owl = next(iter(level.feet_of("W")), None)
        self.items = [
            Item(ITEMS[mark], pygame.Rect(column * TILE, row * TILE, TILE, TILE))
            for mark, column, row in level.find("".join(ITEMS))
        ]
        self.particles = Particles()
        self.frame = 0
        self.camera = 0.0
        self.won = False
        self.crying: Creature | None = None
        self.last: dict[str, int] = {}  # the frame on which each kind of thing last happened
        self._firm_ground: tuple[float, float] = start
        self._coin_run = 0

    def since(self, name: str) -> int:
        """How many frames ago something, such as "jump", last happened."""
        return self.frame - self.last.get(name, -10_000)

    def meets_owl(self) -> bool:
        """True once in a game, when the fox first comes near her."""
        if self.owl is None or "owl" in self.progress.met or abs(self.owl[0] - self.hero.x) > TALK_DISTANCE:
            return False
        self.progress.met.add("owl")
        return True

    def update(self, intent: Intent) -> None:
        self.frame += 1
        self.particles.update()
        if self.progress.hearts == 0:
            return
        self._move_hero(Intent() if self.won or self.since("fall") < RECOVERY_FRAMES else intent)
        self._follow_hero()
        if not self.won:
            self.progress.frames += 1
            self._collect()
            self._meet_creatures()
            self._check_ground()

    def _play_effect(self, name: str, position: tuple[float, float]) -> None:
        self.last[name] = self.frame
        self._sounds.effect(name, position)

    def _move_hero(self, intent: Intent) -> None:
        hero = self.hero
        was_submerged, had_star = hero.submerged, hero.star_frames > 0
        for name in hero.step(self.level, intent):
            feet = (hero.x, hero.y - 2)
            self._play_effect(name, feet)
            if name == "splash":
                self.particles.burst(feet, (palette.WHITE, palette.SKY), 18, lift=2.2, gravity=0.16, life=28)
            else:
                self.particles.burst(feet, (palette.WHITE, palette.MIST), 6, speed=0.9, lift=0.3, life=16)
        if hero.submerged != was_submerged:
            self._sounds.under_water(hero.submerged)
        if had_star and not hero.star_frames:
            self._sounds.star_power(False)
        if hero.star_frames:
            self.particles.burst(hero.box.center, (*SPARKS, palette.PINK, palette.TEAL), 1, speed=0.7)
        elif hero.submerged and self.frame % 20 == 0:
            self.particles.burst(hero.box.midtop, (palette.WHITE,), 1, speed=0.2, gravity=-0.03)

    def _follow_hero(self) -> None:
        wanted = self.hero.x + self.hero.speed_x * 20 - WIDTH * 0.42
        self.camera = max(0.0, min(self.level.width - WIDTH, self.camera + (wanted - self.camera) * 0.07))
        self._sounds.listen_from((self.camera + WIDTH / 2, HELP_TOP / 2))

    def _collect(self) -> None:
        for index in reversed(self.hero.box.collidelistall([item.box for item in self.items])):
            kind, box = self.items.pop(index)
            self.particles.burst(box.center, SPARKS, 7 if kind == "coin" else 30)
            if kind == "coin":
                self._coin_run = self._coin_run + 1 if self.since("coin") <= COIN_RUN_FRAMES else 0
                self.last["coin"] = self.frame
                self.progress.coins += 1
                self._sounds.coin(self._coin_run, box.center)
                continue
            self._play_effect(kind, box.center)
            if kind == "star":
                self.hero.star_frames = STAR_FRAMES
                self._sounds.star_power(True)
            else:
                self.progress.hearts = min(MAX_HEARTS, self.progress.hearts + 1)

    def _meet_creatures(self) -> None:
        for creature in list(self.creatures):
            x, y = creature.position(self.frame)
            name = creature.species.name
            # Only the first of each kind cries, or the music would be paused all the time.
            is_new = name not in self.progress.met and abs(x - self.hero.x) < CRY_DISTANCE
            if is_new and self._sounds.cry(name, (x, y)).playing:
                self.progress.met.add(name)
                self.crying, self.last["cry"] = creature, self.frame
            outcome = creature.meet(self.hero, self.frame)
            if outcome == "beaten":
                self.creatures.remove(creature)
                self._play_effect("stomp", (x, y))
                self.particles.burst((x, y - 6), (palette.WHITE, palette.PINK), 20, speed=2.2, gravity=0.05)
                if self.hero.speed_y > 0:
                    self.hero.bounce()
            elif outcome == "hurts" and not self.hero.safe_frames:
                self._hurt(away=1 if self.hero.x > x else -1)

    def _check_ground(self) -> None:
        hero = self.hero
        if hero.y > PIT:
            self._hurt(away=0)
            if self.progress.hearts:
                hero.x, hero.y = self._firm_ground
                self.last["fall"] = self.frame
        elif on_spikes(self.level, hero) and not hero.safe_frames:
            self._hurt(away=-hero.facing)
        elif hero.grounded and all(self.level.at(hero.x + side, hero.y) == "#" for side in (-40, 0, 40)):
            self._firm_ground = (hero.x, hero.y)
        if hero.x >= self.goal[0] - TILE and self.progress.hearts:
            self.won, self.last["goal"] = True, self.frame
            self.particles.burst((self.goal[0], self.goal[1] - 38), SPARKS, 70, speed=3.5, life=60)
            self._sounds.ui("level_complete")

    def _hurt(self, away: int) -> None:
        hero = self.hero
        self.progress.hearts -= 1
        self._play_effect("hurt", hero.box.center)
        self.particles.burst(hero.box.center, (palette.RED, palette.ORANGE, palette.WHITE), 18, speed=2.2)
        hero.speed_x, hero.speed_y, hero.safe_frames = 2.4 * away, -3.5, SAFE_FRAMES


def on_spikes(level: Level, hero: Hero) -> bool:
    """Spikes fill the lower half of their tile, and a star makes them harmless."""
    return not hero.star_frames and level.at(hero.x, hero.y - 1) == "^" and (hero.y - 1) % TILE > TILE / 2
