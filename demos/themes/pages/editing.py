"""How to make a theme: drop a file or start from an example, then edit it while the demo runs."""

from __future__ import annotations

import itertools
import re
from pathlib import Path

import pygame

from ...common import LINE_HEIGHT, draw_panel, draw_text, palette, text_width
from ...common.widgets import Button
from ..art import Look
from ..sounds import Play, Sounds
from .page import PAGE, Page, draw_paragraph

EXAMPLE = """\
{
  "defaults": {"wave": "saw", "vel": 0.3},
  "sounds": {
    "button_tap": {"steps": [{"note": "A4"}]},
    "test_beep": {"steps": [
      {"note": "E5", "dur": 150},
      {"note": "A5", "dur": 300}
    ]}
  }
}
"""
LISTING = pygame.Rect(PAGE.x + 237, PAGE.y + 7, 224, 130)
STATUS = pygame.Rect(PAGE.x + 7, PAGE.y + 67, 224, 44)


class EditingPage(Page):
    title = "Your own"

    def __init__(self, sounds: Sounds) -> None:
        super().__init__(sounds)
        self.reloads = 0
        self._glow = 0
        self.widgets = [
            Button(
                (STATUS.x, LISTING.bottom - 19, 148, 19), "Save the example and use it", self._save_example
            ),
            Button(
                (STATUS.right - 70, LISTING.bottom - 19, 70, 19),
                "Test beep",
                lambda: sounds.play("test_beep"),
            ),
        ]

    def follow_theme(self, reloaded: bool) -> None:
        self.reloads = self.reloads + 1 if reloaded else 0
        self._glow = 40

    def update(self, plays: list[Play]) -> None:
        self._glow = max(0, self._glow - 1)

    def draw(self, canvas: pygame.Surface, look: Look) -> None:
        steps = (
            "Drop a theme file on this window, or start from the example.",
            "Change it in any editor and save. You hear the change at once, and a mistake is shown below.",
        )
        for index, step in enumerate(steps):
            y = PAGE.y + 9 + index * 25
            draw_text(canvas, f"{index + 1}", (STATUS.x + 2, y + 1), look.accent, scale=2)
            draw_paragraph(canvas, step, pygame.Rect(STATUS.x + 19, y, STATUS.width - 19, 30))
        draw_panel(canvas, STATUS, palette.INK, palette.blend(palette.DUSK, look.accent, self._glow / 30))
        draw_text(canvas, "Watching", (STATUS.x + 6, STATUS.y + 6), palette.GREY)
        saves = {0: "no saves yet", 1: "reloaded once"}.get(self.reloads, f"reloaded {self.reloads} times")
        colour = palette.LIME if self.reloads else palette.GREY
        draw_text(canvas, saves, (STATUS.right - 6, STATUS.y + 6), colour, align="right")
        path = pygame.Rect(STATUS.x + 6, STATUS.y + 19, STATUS.width - 12, 20)
        draw_paragraph(
            canvas, tail(str(self.sounds.audio.ui.theme.path), path.width * 3 // 2), path, look.accent
        )
        self._draw_listing(canvas)

    def _draw_listing(self, canvas: pygame.Surface) -> None:
        draw_panel(canvas, LISTING, palette.INK, palette.DUSK)
        draw_text(canvas, "A whole theme can be this short:", (LISTING.x + 6, LISTING.y + 6), palette.GREY)
        for index, line in enumerate(EXAMPLE.splitlines()):
            x = LISTING.x + 6
            for token in re.findall(r'"\w+":|"\w+"|[\d.]+|[^"\d]+', line):
                is_value = token[0] == '"' or token[0].isdigit()
                colour = palette.SKY if token.endswith(":") else palette.CREAM if is_value else palette.GREY
                x = draw_text(canvas, token, (x, LISTING.y + 23 + index * LINE_HEIGHT), colour).right + 1

    def _save_example(self) -> None:
        """Writes it to the current folder, under a name that is free."""
        names = itertools.chain(
            ["my-theme.json"], (f"my-theme-{number}.json" for number in itertools.count(2))
        )
        try:
            path = next(Path(name).absolute() for name in names if not Path(name).exists())
            with path.open("x", encoding="utf-8") as file:
                file.write(EXAMPLE)
        except OSError as error:
            self.sounds.complain(
                OSError(f"The example cannot be saved in the current folder: {error.strerror}")
            )
        else:
            self.sounds.choose_theme(path)


def tail(text: str, width: int) -> str:
    """The end of `text`, as much as fits in `width`."""
    if text_width(text) <= width:
        return text
    text = text[-width // 2 :]
    while text_width(text) > width:
        text = text[1:]
    return "…" + text
