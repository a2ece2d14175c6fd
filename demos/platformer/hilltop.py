"""The screens set on the hilltop at dusk: the title and the victory."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import pygame

from ..common import FRAME_RATE, WIDTH, draw_text, palette
from .creatures import SPECIES
from .hero import Intent
from .level import HILLTOP, LEVELS, TILE
from .screen import Screen, dim, draw_heading, draw_line, is_click
from .sprites import sprite, stand
from .view import CRY_FRAMES, View, draw_cry
from .world import Progress, World

if TYPE_CHECKING:
    from .game import Platformer

CAST = [species.name for species in SPECIES.values()]
FIREWORKS = (palette.GOLD, palette.PINK, palette.TEAL, palette.LIME, palette.ORANGE)


def cast_position(index: int) -> tuple[int, int]:
    return WIDTH // 2 + (index - len(CAST) // 2) * 56, 13 * TILE


class Hilltop(Screen):
    """The lit lantern, the fox, and every creature waiting to be asked for its cry."""

    def __init__(self, game: Platformer) -> None:
        super().__init__(game)
        self.world = World(HILLTOP, Progress(), game.sounds)
        self.world.won = True
        self._view = View(self.world, game.beat)
        self._crier, self._cried_at = 0, -CRY_FRAMES
        game.sounds.enter(HILLTOP.place)

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.KEYDOWN and 0 <= event.key - pygame.K_1 < len(CAST):
            self._cry(event.key - pygame.K_1)
        elif is_click(event):
            near = [index for index in range(len(CAST)) if math.dist(event.pos, cast_position(index)) < 26]
            if near:
                self._cry(near[0])
            else:
                self.act("start")

    def update(self, intent: Intent) -> None:
        super().update(intent)
        self.world.update(Intent())

    def draw(self, canvas: pygame.Surface) -> None:
        self._view.draw(canvas)
        beat = self.game.beat
        for index, species in enumerate(SPECIES.values()):
            x, y = cast_position(index)
            hop = 4 * beat.pulse if (beat.count + index) % 2 else 0
            height = hop + (0 if species.home == "ground" else 10)
            if species.home == "water":
                pygame.draw.circle(canvas, palette.NAVY, (x, y - height - 6), 12)
                pygame.draw.circle(canvas, palette.SKY, (x, y - height - 6), 12, 1)
            stand(canvas, sprite(species.name, self.age // 9, -1), x, y - height)
            crying = index == self._crier and self.age - self._cried_at < CRY_FRAMES
            if crying:
                draw_cry(canvas, x, y - height - 6, self.age - self._cried_at)
            colour = palette.GOLD if crying else palette.MIST
            draw_text(
                canvas, f"{index + 1} {species.name}", (x, y + 22), colour, align="centre", shadow=palette.INK
            )
        self.draw_words(canvas)
        dim(canvas, self.age / 15)

    def draw_words(self, canvas: pygame.Surface) -> None:
        raise NotImplementedError

    def _cry(self, index: int) -> None:
        if self.game.sounds.cry(CAST[index], cast_position(index)).playing:
            self._crier, self._cried_at = index, self.age


class Title(Hilltop):
    keys = (("Enter", "play"), (f"1-{len(CAST)}", "hear a creature"), ("Esc", "leave"))

    def act(self, action: str) -> None:
        if action in ("start", "jump"):
            self.game.sounds.ui("confirm")
            self.game.start_level(0, Progress())
        elif action == "back":
            self.game.finished = True

    def draw_words(self, canvas: pygame.Surface) -> None:
        draw_heading(canvas, "Lantern Hop", 44 - round(2 * self.game.beat.pulse), palette.GOLD, scale=5)
        draw_line(canvas, "A little platformer, with all its sound by pygame_retroaudio", 100, palette.MIST)
        prompt = palette.blend(palette.GOLD, palette.WHITE, self.game.beat.pulse)
        draw_line(canvas, "Press Enter, or Start on a gamepad", 124, prompt)


class Victory(Hilltop):
    keys = (("Enter", "title"), (f"1-{len(CAST)}", "hear a creature"))

    def __init__(self, game: Platformer, progress: Progress) -> None:
        super().__init__(game)
        self.progress = progress
        self._all_coins = sum(1 for level in LEVELS for _ in level.find("oO"))
        self._last_beat = game.beat.count

    def act(self, action: str) -> None:
        if action in ("start", "back") or (action == "jump" and self.age > FRAME_RATE):
            self.game.sounds.ui("confirm")
            self.game.show_title()

    def update(self, intent: Intent) -> None:
        super().update(intent)
        if (count := self.game.beat.count) != self._last_beat:
            self._last_beat = count
            side = 1 if count % 2 else -1  # clear of the words
            where = (WIDTH / 2 + side * (160 + count * 17 % 40), 45 + count * 59 % 80)
            colours = (FIREWORKS[count % len(FIREWORKS)], palette.CREAM)
            self.world.particles.burst(where, colours, 70, speed=2.4, gravity=0.015, life=70)

    def draw_words(self, canvas: pygame.Surface) -> None:
        minutes, seconds = divmod(self.progress.frames // FRAME_RATE, 60)
        draw_heading(canvas, "You did it!", 44, palette.GOLD, scale=5)
        draw_line(canvas, "The lanterns are lit, and everyone has come to see.", 100, palette.MIST)
        score = f"{self.progress.coins} of {self._all_coins} coins in {minutes}:{seconds:02}"
        draw_line(canvas, score, 124, palette.GOLD)
