"""The list of themes, which opens over the page."""

from __future__ import annotations

from pathlib import Path

import pygame
from pygame.typing import RectLike

from ..common import ASSETS, Colour, draw_panel, draw_text, fit_text, palette
from .art import look
from .sounds import Sounds
from .widgets import Point, Widget

ROW_HEIGHT = 19
MAX_ROWS = 10


def title(theme: str | Path) -> str:
    """A file keeps its extension, which tells it from a bundled theme of the same name."""
    return theme.name if isinstance(theme, Path) else theme


class ThemeDropdown(Widget):
    def __init__(self, box: RectLike, sounds: Sounds) -> None:
        super().__init__(box, "Theme")
        self.is_open = False
        self.current: str | Path = ""
        self._sounds = sounds
        self._files: list[Path] = []
        self._options: list[str | Path] = []
        self._tried: str | Path | None = None
        self._cursor = self._first = 0

    def follow_theme(self) -> None:
        """Notes which theme is in use. A file stays on the list once it has been used."""
        theme = self._sounds.audio.ui.theme
        path, self._tried = theme.path, None
        bundled = path is not None and path.parent.resolve() == (ASSETS / "themes").resolve()
        self.current = theme.name if path is None else path.stem if bundled else path
        if isinstance(self.current, Path) and self.current not in self._files:
            self._files.append(self.current)

    def activate(self) -> None:
        self._list()
        self.is_open = True
        self._sounds.play("dropdown_open")

    def adjust(self, step: int) -> bool:
        """Goes straight to the next theme, counting from the last one tried in case that was broken."""
        self._list(self._tried)
        self._cursor = (self._cursor + step) % len(self._options)
        self._tried = self._options[self._cursor]
        self._sounds.choose_theme(self._tried)
        return True

    def row_box(self, theme: str | Path) -> pygame.Rect:
        """Where an option is while the list is open."""
        top = self.box.bottom + 3 + (self._options.index(theme) - self._first) * ROW_HEIGHT
        return pygame.Rect(self.box.x + 2, top, self.box.width - 4, ROW_HEIGHT)

    def handle(self, event: pygame.Event) -> None:
        """While open, it takes all input."""
        if event.type == pygame.MOUSEMOTION and (index := self._index_at(event.pos)) is not None:
            self._move_to(index)
        elif event.type == pygame.MOUSEWHEEL:
            self._move_to(self._cursor - event.y)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self._close(self._index_at(event.pos))
        elif event.type == pygame.KEYDOWN:
            if event.key in (pygame.K_UP, pygame.K_DOWN):
                self._move_to(self._cursor + (1 if event.key == pygame.K_DOWN else -1))
            elif event.key in (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_SPACE):
                self._close(self._cursor)
            elif event.key in (pygame.K_ESCAPE, pygame.K_TAB):
                self._close(None)

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        box = self.box
        draw_text(canvas, self.label, (box.x - 6, box.centery - 4), palette.MIST, align="right")
        draw_panel(canvas, box, palette.DUSK, accent if focused else palette.SLATE)
        self._draw_option(canvas, self.current, box.inflate(-4, 0), accent)
        x, y = box.right - 10, box.centery - 2
        pygame.draw.polygon(canvas, palette.WHITE, [(x - 3, y), (x + 3, y), (x, y + 3)])
        if not self.is_open:
            return
        shown = self._shown()
        panel = pygame.Rect(box.x, box.bottom + 1, box.width, len(shown) * ROW_HEIGHT + 4)
        draw_panel(canvas, panel.move(2, 2), palette.INK, palette.INK)
        draw_panel(canvas, panel, palette.NIGHT, accent)
        for theme in shown:
            if theme == self._options[self._cursor]:
                canvas.fill(palette.SLATE, self.row_box(theme))
            colour = accent if theme == self.current else palette.WHITE
            self._draw_option(canvas, theme, self.row_box(theme), colour)
        if len(shown) < len(self._options):
            share = (panel.height - 4) / len(self._options)
            canvas.fill(accent, (panel.right - 4, panel.y + 2 + self._first * share, 2, len(shown) * share))

    def _draw_option(
        self, canvas: pygame.Surface, theme: str | Path, box: pygame.Rect, colour: Colour
    ) -> None:
        canvas.blit(look(title(theme)).emblem, (box.x + 2, box.centery - 8))
        draw_text(canvas, fit_text(title(theme), box.width - 38), (box.x + 23, box.centery - 4), colour)

    def _list(self, at: str | Path | None = None) -> None:
        self._options = [*self._sounds.audio.ui.themes]
        # The player's own themes are listed by name already.
        self._options += [
            file for file in self._files if file.stem not in self._options or self._is_copy(file)
        ]
        at = at or self.current
        at = at.stem if isinstance(at, Path) and at not in self._options else at
        self._cursor = self._options.index(at) if at in self._options else 0
        self._first = max(0, self._cursor - MAX_ROWS + 1)

    def _is_copy(self, file: Path) -> bool:
        return (ASSETS / "themes" / file.name).exists()

    def _shown(self) -> list[str | Path]:
        return self._options[self._first : self._first + MAX_ROWS]

    def _index_at(self, position: Point) -> int | None:
        under = [theme for theme in self._shown() if self.row_box(theme).collidepoint(position)]
        return self._options.index(under[0]) if under else None

    def _move_to(self, index: int) -> None:
        index = max(0, min(len(self._options) - 1, index))
        if index != self._cursor:
            self._cursor = index
            self._first = max(index - MAX_ROWS + 1, min(self._first, index))
            self._sounds.hover()

    def _close(self, index: int | None) -> None:
        self.is_open = False
        if index is None:
            self._sounds.play("cancel")
        else:
            self._sounds.choose_theme(self._options[index])
