"""The pause menu. The music plays on, so that its volume can be set by ear."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from ..common import WIDTH, draw_panel, draw_text, fit_text, palette
from .screen import Screen, dim, draw_heading, is_click
from .sounds import BUSES

if TYPE_CHECKING:
    from .game import Platformer
    from .playing import Playing

ROWS = ("resume", "theme", *BUSES, "quit")
LABELS = {"theme": "Menu sound theme", "master": "All sound", "ui": "Menus", "quit": "Quit to title"}
PANEL = pygame.Rect(WIDTH // 2 - 124, 66, 248, 150)
ROW_HEIGHT = 17
NOTCHES, NOTCH_WIDTH = 10, 8
CONTROL_LEFT = PANEL.right - 126


def row_box(row: str) -> pygame.Rect:
    return pygame.Rect(PANEL.x + 6, PANEL.y + 7 + ROWS.index(row) * ROW_HEIGHT, PANEL.width - 12, ROW_HEIGHT)


class Paused(Screen):
    keys = (("↑↓", "choose"), ("←→", "change"), ("Enter", "select"), ("Esc", "resume"))

    def __init__(self, game: Platformer, playing: Playing) -> None:
        super().__init__(game)
        self._playing = playing
        self._dragging = False
        self.row = ROWS[0]
        game.sounds.under_water(False)
        game.sounds.ui("pause")

    def act(self, action: str) -> None:
        sounds, step = self.game.sounds, -1 if action in ("up", "left") else 1
        chosen = action in ("start", "jump")
        if action in ("up", "down"):
            self._select(ROWS[(ROWS.index(self.row) + step) % len(ROWS)])
        elif action in ("back", "pause") or (chosen and self.row == "resume"):
            sounds.ui("nav_back")
            sounds.under_water(self._playing.world.hero.submerged)
            self.game.screen = self._playing
        elif self.row == "theme":
            sounds.change_theme(step)
        elif self.row in BUSES and not chosen:
            self._set_notch(self._notch(self.row) + step)
        elif self.row == "quit" and chosen:
            sounds.ui("cancel")
            self.game.show_title()

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.MOUSEBUTTONUP:
            self._dragging = False
        if event.type != pygame.MOUSEMOTION and not is_click(event):
            return
        along = event.pos[0] - CONTROL_LEFT
        row = next((row for row in ROWS if row_box(row).collidepoint(event.pos)), None)
        if row and not self._dragging:
            self._select(row)
            if is_click(event) and row in BUSES:
                self._dragging = along >= -NOTCH_WIDTH
            elif is_click(event):
                self.act("left" if row == "theme" and -4 <= along < 20 else "start")
        if self._dragging and self.row in BUSES:
            self._set_notch(along // NOTCH_WIDTH + 1)

    def draw(self, canvas: pygame.Surface) -> None:
        self._playing.view.draw(canvas)
        dim(canvas, 0.45)
        self._playing.view.draw_status(canvas)
        draw_heading(canvas, "Paused", 32, palette.GOLD)
        draw_panel(canvas, PANEL)
        for row in ROWS:
            box, selected = row_box(row), row == self.row
            y, colour = box.y + 5, palette.GOLD if selected else palette.MIST
            if selected:
                draw_panel(canvas, box, palette.DUSK, palette.DUSK)
                draw_text(canvas, "▶", (box.x + 5, y), colour)
            draw_text(canvas, LABELS.get(row, row.capitalize()), (box.x + 14, y), colour)
            if row == "theme":
                name, right = fit_text(self.game.sounds.theme, 94), box.right - 6
                draw_text(canvas, "◀", (CONTROL_LEFT, y), colour)
                draw_text(canvas, name, ((CONTROL_LEFT + right) / 2, y), align="centre")
                draw_text(canvas, "▶", (right, y), colour, align="right")
            elif row in BUSES:
                for notch in range(NOTCHES):
                    lit = (
                        (palette.GOLD if selected else palette.TEAL)
                        if notch < self._notch(row)
                        else palette.SLATE
                    )
                    canvas.fill(lit, (CONTROL_LEFT + notch * NOTCH_WIDTH, y, NOTCH_WIDTH - 2, 7))
                draw_text(canvas, f"{self.game.sounds.volume(row):.0%}", (box.right - 6, y), align="right")

    def _select(self, row: str) -> None:
        if row != self.row:
            self.row = row
            self.game.sounds.ui("hover")

    def _notch(self, bus: str) -> int:
        return round(self.game.sounds.volume(bus) * NOTCHES)

    def _set_notch(self, notch: int) -> None:
        notch = max(0, min(NOTCHES, notch))
        if notch != self._notch(self.row):
            self.game.sounds.set_volume(self.row, notch / NOTCHES)
