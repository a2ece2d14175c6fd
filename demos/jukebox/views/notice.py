"""A message that covers the bottom of the pattern for a few seconds."""

from __future__ import annotations

import pygame

from ...common import FRAME_RATE, LINE_HEIGHT, draw_panel, palette, wrap_text
from .layout import MAIN
from .names import name_image

WIDTH = MAIN.width - 36
MAX_LINES = 4


class Notice:
    def __init__(self) -> None:
        self.heading = self.text = ""
        self._is_error = False
        self._frames_left = 0

    @property
    def showing(self) -> bool:
        return self._frames_left > 0

    def show(self, heading: str) -> None:
        """It does not replace an error that is showing."""
        if not (self.showing and self._is_error):
            self.heading, self.text, self._is_error, self._frames_left = heading, "", False, 3 * FRAME_RATE

    def show_error(self, heading: str, text: str) -> None:
        self.heading, self.text, self._is_error, self._frames_left = heading, text, True, 8 * FRAME_RATE

    def dismiss(self) -> None:
        self._frames_left = 0

    def update(self) -> None:
        self._frames_left = max(0, self._frames_left - 1)

    def draw(self, canvas: pygame.Surface) -> None:
        if not self.showing:
            return
        lines = [self.heading, *wrap_text(self.text, WIDTH)[:MAX_LINES]]
        box = pygame.Rect(0, 0, WIDTH + 14, len(lines) * (LINE_HEIGHT + 1) + 8)
        box.midbottom = (MAIN.centerx, MAIN.bottom - 17)
        draw_panel(canvas, box.move(2, 2), palette.INK, palette.INK)
        draw_panel(
            canvas, box, *((palette.WINE, palette.RED) if self._is_error else (palette.PINE, palette.TEAL))
        )
        for index, line in enumerate(lines):
            image = name_image(line, WIDTH, palette.WHITE if index else palette.CREAM)
            canvas.blit(image, (box.x + 7, box.y + 5 + index * (LINE_HEIGHT + 1)))
