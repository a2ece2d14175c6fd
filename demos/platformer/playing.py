"""The screens of a level: playing it, and losing it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from ..common import palette
from .hero import Intent
from .level import LEVELS
from .pause import Paused
from .screen import Screen, dim, draw_heading, draw_line, is_click
from .talk import Talking
from .view import View
from .world import Progress, World

if TYPE_CHECKING:
    from .game import Platformer

FADE_FRAMES = 20
CELEBRATION_FRAMES = 140
GAME_OVER_FRAMES = 40


class Playing(Screen):
    keys = (("←→", "run"), ("Space", "jump (hold to go higher)"), ("Esc", "pause and sound"))

    def __init__(self, game: Platformer, index: int, progress: Progress) -> None:
        super().__init__(game)
        self.index = index
        self.coins_at_start = progress.coins
        self.world = World(LEVELS[index], progress, game.sounds)
        self.view = View(self.world, game.beat)
        game.sounds.enter(self.world.level.place)

    def act(self, action: str) -> None:
        if action in ("back", "pause", "start"):
            self.game.screen = Paused(self.game, self)

    def update(self, intent: Intent) -> None:
        super().update(intent)
        world = self.world
        world.update(intent)
        if world.won and world.since("goal") >= CELEBRATION_FRAMES:
            self.game.start_level(self.index + 1, world.progress)
        elif world.progress.hearts == 0 and world.since("hurt") >= GAME_OVER_FRAMES:
            self.game.screen = GameOver(self.game, self)
        elif world.meets_owl():
            self.game.screen = Talking(self.game, self)

    def draw(self, canvas: pygame.Surface) -> None:
        self.view.draw(canvas)
        self.view.draw_status(canvas)
        if self.world.won:
            draw_heading(canvas, "Lantern lit!", 70, palette.GOLD)
            dim(canvas, (CELEBRATION_FRAMES - self.world.since("goal")) / FADE_FRAMES)
        else:
            self.view.draw_caption(canvas)
            dim(canvas, self.age / FADE_FRAMES)


class GameOver(Screen):
    keys = (("Enter", "try again"), ("Esc", "title"))

    def __init__(self, game: Platformer, lost: Playing) -> None:
        super().__init__(game)
        self._lost = lost
        game.sounds.game_over()

    def act(self, action: str) -> None:
        # A player who is still pressing jump should get to see this screen.
        if action == "start" or (action == "jump" and self.age > GAME_OVER_FRAMES):
            before = self._lost.world.progress
            self.game.sounds.ui("confirm")
            progress = Progress(coins=self._lost.coins_at_start, frames=before.frames, met=before.met)
            self.game.start_level(self._lost.index, progress)
        elif action == "back":
            self.game.show_title()

    def handle(self, event: pygame.Event) -> None:
        if is_click(event):
            self.act("start")

    def draw(self, canvas: pygame.Surface) -> None:
        self._lost.view.draw(canvas)
        dim(canvas, max(0.35, 1 - self.age / FADE_FRAMES))
        draw_heading(canvas, "Game over", 88, palette.RED, scale=4)
        draw_line(canvas, f"Press Enter to try {self._lost.world.level.title} again", 140)
