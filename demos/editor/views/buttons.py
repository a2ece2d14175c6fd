"""The demos' buttons and lists, with a hint for the line at the bottom."""

from __future__ import annotations

from collections.abc import Callable

import pygame
from pygame.typing import RectLike

from ...common import Colour, draw_panel, draw_text, palette
from ...common.dropdown import Dropdown
from ...common.widgets import Button, Widget
from .layout import PAGE


class Command(Button):
    def __init__(self, box: RectLike, label: str, hint: str, action: Callable[[], None]) -> None:
        super().__init__(box, label, action)
        self.hint = hint
        self.is_enabled: Callable[[], bool] = lambda: True

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        if self.is_enabled():
            super().draw(canvas, accent, focused)
        else:
            box = self.box
            draw_panel(canvas, (box.x, box.y, box.width, box.height - 2), palette.NIGHT, palette.DUSK)
            draw_text(canvas, self.label, (box.centerx, box.centery - 5), palette.SLATE, align="centre")

    def activate(self) -> None:
        if self.is_enabled():
            super().activate()


class Menu(Dropdown[str]):
    """It shows its label when closed, and calls `action` with the index of the option that is picked."""

    ROW_HEIGHT = 12
    MAX_ROWS = 14

    def __init__(
        self, box: RectLike, label: str, hint: str, options: list[str], action: Callable[[int], None]
    ) -> None:
        super().__init__(box, label, options, label)
        self.hint = hint
        self._action = action

    def choose(self, option: str) -> None:
        self._action(self.options.index(option))


class Tab(Widget):
    def __init__(self, box: RectLike, label: str, is_shown: bool, show: Callable[[], None]) -> None:
        super().__init__(box, label)
        self.hint = "The Tab key turns the page too."
        self._is_shown = is_shown
        self._show = show

    def activate(self) -> None:
        self._show()

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        box = self.box
        if self._is_shown:
            draw_panel(canvas, box.inflate(0, 2).move(0, 1))
            canvas.fill(palette.NIGHT, (box.x + 1, PAGE.y + 1, box.width, 2))
        else:
            draw_panel(canvas, (box.x, box.y + 1, box.width, box.height - 2), palette.INK, palette.DUSK)
        colour = accent if self._is_shown else palette.WHITE if focused else palette.GREY
        draw_text(canvas, self.label, (box.centerx, box.y + 3), colour, align="centre")
