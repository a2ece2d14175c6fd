"""A list of options, which opens over the page."""

from __future__ import annotations

from typing import Generic, TypeVar

import pygame
from pygame.typing import RectLike

from . import palette
from .font import draw_text, fit_text
from .palette import Colour
from .panels import draw_panel
from .widgets import ENTER_KEYS, Point, Widget

Option = TypeVar("Option")


class Dropdown(Widget, Generic[Option]):
    """A subclass says in `choose()` what picking an option does. While it is open, give it every event."""

    ROW_HEIGHT = 19
    MAX_ROWS = 10

    def __init__(self, box: RectLike, label: str, options: list[Option], current: Option) -> None:
        super().__init__(box, label)
        self.options = options
        self.current = current
        self.is_open = False
        self._cursor = self._first = 0

    def choose(self, option: Option) -> None:
        """An option was picked."""

    def cancel(self) -> None:
        """The list was closed with nothing picked."""

    def hover(self) -> None:
        """The cursor moved to another option."""

    def activate(self) -> None:
        self._point_at(self.current)
        self.is_open = True

    def row_box(self, option: Option) -> pygame.Rect:
        """Where an option is while the list is open."""
        top = self.box.bottom + 3 + (self.options.index(option) - self._first) * self.ROW_HEIGHT
        return pygame.Rect(self.box.x + 2, top, self.box.width - 4, self.ROW_HEIGHT)

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.MOUSEMOTION and (index := self._index_at(event.pos)) is not None:
            self._move_to(index)
        elif event.type == pygame.MOUSEWHEEL:
            self._move_to(self._cursor - event.y)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self._close(self._index_at(event.pos))
        elif event.type == pygame.KEYDOWN:
            if event.key in (pygame.K_UP, pygame.K_DOWN):
                self._move_to(self._cursor + (1 if event.key == pygame.K_DOWN else -1))
            elif event.key in (*ENTER_KEYS, pygame.K_SPACE):
                self._close(self._cursor)
            elif event.key in (pygame.K_ESCAPE, pygame.K_TAB):
                self._close(None)

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        box = self.box
        draw_panel(canvas, box, palette.DUSK, accent if focused else palette.SLATE)
        self.draw_option(canvas, self.current, box.inflate(-4, 0), accent)
        x, y = box.right - 10, box.centery - 2
        pygame.draw.polygon(canvas, palette.WHITE, [(x - 3, y), (x + 3, y), (x, y + 3)])
        if not self.is_open:
            return
        shown = self._shown()
        panel = pygame.Rect(box.x, box.bottom + 1, box.width, len(shown) * self.ROW_HEIGHT + 4)
        draw_panel(canvas, panel.move(2, 2), palette.INK, palette.INK)
        draw_panel(canvas, panel, palette.NIGHT, accent)
        for option in shown:
            if option == self.options[self._cursor]:
                canvas.fill(palette.SLATE, self.row_box(option))
            colour = accent if option == self.current else palette.WHITE
            self.draw_option(canvas, option, self.row_box(option), colour)
        if len(shown) < len(self.options):
            share = (panel.height - 4) / len(self.options)
            bar = (panel.right - 4, panel.y + 2 + self._first * share, 2, max(2, len(shown) * share))
            canvas.fill(accent, bar)

    def draw_option(self, canvas: pygame.Surface, option: Option, box: pygame.Rect, colour: Colour) -> None:
        draw_text(canvas, fit_text(str(option), box.width - 16), (box.x + 3, box.centery - 4), colour)

    def _point_at(self, option: Option) -> None:
        self._cursor = self.options.index(option) if option in self.options else 0
        self._first = max(0, self._cursor - self.MAX_ROWS + 1)

    def _shown(self) -> list[Option]:
        return self.options[self._first : self._first + self.MAX_ROWS]

    def _index_at(self, position: Point) -> int | None:
        under = [option for option in self._shown() if self.row_box(option).collidepoint(position)]
        return self.options.index(under[0]) if under else None

    def _move_to(self, index: int) -> None:
        index = max(0, min(len(self.options) - 1, index))
        if index != self._cursor:
            self._cursor = index
            self._first = max(index - self.MAX_ROWS + 1, min(self._first, index))
            self.hover()

    def _close(self, index: int | None) -> None:
        self.is_open = False
        if index is None:
            self.cancel()
        else:
            self.choose(self.options[index])
