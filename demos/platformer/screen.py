"""What the game's screens have in common."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from ..common import WIDTH, Colour, KeyHelp, draw_text, palette

if TYPE_CHECKING:
    from .game import Platformer
    from .hero import Intent


class Screen:
    keys: KeyHelp = ()

    def __init__(self, game: Platformer) -> None:
        self.game = game
        self.age = 0

    def act(self, action: str) -> None:
        """Takes the start of an action from `controls.py`."""

    def handle(self, event: pygame.Event) -> None:
        """Takes any event, for the mouse and for keys that are not actions."""

    def update(self, intent: Intent) -> None:
        self.age += 1

    def draw(self, canvas: pygame.Surface) -> None:
        raise NotImplementedError


def is_click(event: pygame.Event) -> bool:
    return bool(event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT)


def dim(canvas: pygame.Surface, light: float) -> None:
    """Darkens the picture: 1 leaves it alone, and 0 is black."""
    if light < 1:
        veil = pygame.Surface(canvas.get_size())
        veil.set_alpha(round(255 * (1 - max(0.0, light))))
        canvas.blit(veil)


def draw_heading(canvas: pygame.Surface, text: str, y: float, colour: Colour, scale: int = 3) -> None:
    """Large outlined letters across the middle."""
    for x, drop in ((-1, 0), (1, 0), (0, -1), (-1, scale), (1, scale), (0, scale + 1)):
        draw_text(canvas, text, (WIDTH / 2 + x, y + drop), palette.INK, align="centre", scale=scale)
    side = palette.blend(colour, palette.WINE, 0.7)
    draw_text(canvas, text, (WIDTH / 2, y + scale - 1), side, align="centre", scale=scale)
    draw_text(canvas, text, (WIDTH / 2, y), colour, align="centre", scale=scale)


def draw_line(canvas: pygame.Surface, text: str, y: float, colour: Colour = palette.WHITE) -> None:
    draw_text(canvas, text, (WIDTH / 2, y), colour, align="centre", shadow=palette.INK)
