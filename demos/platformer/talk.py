"""The owl's speech, in a text box that types along with her voice."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from ..common import LINE_HEIGHT, WIDTH, draw_panel, draw_text, palette, wrap_text
from .hero import Intent
from .screen import Screen, is_click
from .sprites import sprite, stand

if TYPE_CHECKING:
    from .game import Platformer
    from .playing import Playing
    from .sounds import Mood

LINES: tuple[tuple[Mood, str], ...] = (
    ("calm", "Hoo... A fox? Down here, in my cavern?"),
    (
        "scared",
        "Mind the bats, and the spikes, and the cold, cold water! Oh, I never go past this ledge. Never!",
    ),
    ("happy", "But you have come to light the lantern, haven't you? Then off you hop!"),
)
PANEL = pygame.Rect(WIDTH // 2 - 170, 26, 340, 58)
TEXT_LEFT = PANEL.x + 50
NO_SKIP_FRAMES = 20  # so that a player who was busy jumping does not skip the first line


class Talking(Screen):
    keys = (("Space", "skip, or go on"), ("Esc", "leave"))

    def __init__(self, game: Platformer, playing: Playing) -> None:
        super().__init__(game)
        self._playing = playing
        self.line = 0
        self.voice = game.sounds.say(*LINES[0])

    def act(self, action: str) -> None:
        if action == "back":
            self.voice.skip()
            self.game.screen = self._playing
        elif action in ("jump", "start") and self.age >= NO_SKIP_FRAMES:
            self._skip_or_next_line()

    def handle(self, event: pygame.Event) -> None:
        if is_click(event):
            self.act("start")

    def update(self, intent: Intent) -> None:
        super().update(intent)
        self._playing.world.update(Intent())

    def draw(self, canvas: pygame.Surface) -> None:
        voice, view = self.voice, self._playing.view
        view.draw(canvas)
        view.draw_status(canvas)
        draw_panel(canvas, PANEL, palette.INK, palette.TAN)
        beak_is_open = voice.playing and voice.text[: voice.spoken][-1:].isalpha() and self.age % 8 < 4
        portrait = pygame.transform.scale_by(sprite("owl", beak_is_open), 2)
        stand(canvas, portrait, PANEL.x + 25, PANEL.centery + 16)
        # The whole line is wrapped first, so that no word jumps to the next row while it is being typed.
        left = voice.spoken
        for index, row in enumerate(wrap_text(voice.text, PANEL.right - 12 - TEXT_LEFT)):
            if left > 0:
                draw_text(canvas, row[:left], (TEXT_LEFT, PANEL.y + 10 + index * (LINE_HEIGHT + 2)))
            left -= len(row) + 1
        draw_text(canvas, "♪ Her voice follows the letters", (TEXT_LEFT, PANEL.bottom - 14), palette.GREY)
        if not voice.playing and self.age % 40 < 28:
            draw_text(canvas, "▶", (PANEL.right - 8, PANEL.bottom - 14), palette.GOLD, align="right")

    def _skip_or_next_line(self) -> None:
        if self.voice.playing:
            self.voice.skip()
        elif self.line + 1 < len(LINES):
            self.line += 1
            self.voice = self.game.sounds.say(*LINES[self.line])
        else:
            self.game.screen = self._playing
