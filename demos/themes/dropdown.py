"""The list of themes."""

from __future__ import annotations

from pathlib import Path

import pygame
from pygame.typing import RectLike

from ..common import ASSETS, Colour, draw_text, fit_text, palette
from ..common.dropdown import Dropdown
from .art import look
from .sounds import Sounds


def title(theme: str | Path) -> str:
    """A file keeps its extension, which tells it from a bundled theme of the same name."""
    return theme.name if isinstance(theme, Path) else theme


class ThemeDropdown(Dropdown[str | Path]):
    def __init__(self, box: RectLike, sounds: Sounds) -> None:
        super().__init__(box, "Theme", [], "")
        self._sounds = sounds
        self._files: list[Path] = []
        self._tried: str | Path | None = None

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
        self._tried = self.options[(self._cursor + step) % len(self.options)]
        self.choose(self._tried)
        return True

    def choose(self, option: str | Path) -> None:
        self._sounds.choose_theme(option)

    def cancel(self) -> None:
        self._sounds.play("cancel")

    def hover(self) -> None:
        self._sounds.hover()

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        draw_text(canvas, self.label, (self.box.x - 6, self.box.centery - 4), palette.MIST, align="right")
        super().draw(canvas, accent, focused)

    def draw_option(
        self, canvas: pygame.Surface, option: str | Path, box: pygame.Rect, colour: Colour
    ) -> None:
        canvas.blit(look(title(option)).emblem, (box.x + 2, box.centery - 8))
        draw_text(canvas, fit_text(title(option), box.width - 38), (box.x + 23, box.centery - 4), colour)

    def _list(self, at: str | Path | None = None) -> None:
        self.options = [*self._sounds.audio.ui.themes]
        # The player's own themes are listed by name already.
        self.options += [file for file in self._files if file.stem not in self.options or self._is_copy(file)]
        at = at or self.current
        self._point_at(at.stem if isinstance(at, Path) and at not in self.options else at)

    def _is_copy(self, file: Path) -> bool:
        return (ASSETS / "themes" / file.name).exists()
