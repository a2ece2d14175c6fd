"""Every sound in the theme, each on a button with its waveform."""

from __future__ import annotations

import math

import pygame

from ...common import Colour, draw_panel, draw_text, fit_text, palette
from ...common.widgets import Button, Widget
from ..sounds import Sounds
from ..waveforms import Waveforms
from .page import PAGE, Page

USUAL_NAMES = (
    *("button_tap", "toggle_on", "toggle_off", "nav_forward", "nav_back"),
    *("dropdown_open", "hover", "confirm", "cancel", "pause"),
    *("text_blip", "test_beep", "error_alert", "error_tone", "alarm_urgent"),
    *("print_complete", "print_cancelled", "level_complete", "game_over"),
)
COLUMNS = 5
TILES = 19  # the last place is for the button that shows more


def place(index: int) -> pygame.Rect:
    return pygame.Rect(PAGE.x + 5 + index % COLUMNS * 92, PAGE.y + 5 + index // COLUMNS * 34, 90, 32)


class Tile(Widget):
    def __init__(self, box: pygame.Rect, name: str, sounds: Sounds, waveforms: Waveforms) -> None:
        super().__init__(box, name)
        self._sounds = sounds
        self._waveforms = waveforms

    def activate(self) -> None:
        self._sounds.play(self.label)

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        box, present = self.box, self.label in self._sounds.audio.ui.theme.names
        draw_panel(canvas, box, palette.DUSK if focused else palette.INK, accent if focused else palette.DUSK)
        colour = palette.WHITE if focused else palette.MIST if present else palette.GREY
        draw_text(canvas, fit_text(self.label, box.width - 8), (box.x + 4, box.y + 3), colour)
        if not present:
            draw_text(canvas, "not in this theme", (box.x + 4, box.y + 18), palette.SLATE)
        elif picture := self._waveforms.picture(self.label, (box.width - 8, 15), accent):
            canvas.blit(picture, (box.x + 4, box.y + 14))


class GalleryPage(Page):
    title = "Sounds"

    def __init__(self, sounds: Sounds, waveforms: Waveforms) -> None:
        super().__init__(sounds)
        self._waveforms = waveforms
        self._sheet = 0

    def follow_theme(self, reloaded: bool) -> None:
        self._lay_out(self._sheet if reloaded else 0)

    def _lay_out(self, sheet: int) -> None:
        """A theme's own names come first, since those are what its author wants to see."""
        own = [name for name in self.sounds.audio.ui.theme.names if name not in USUAL_NAMES]
        names = [*own, *USUAL_NAMES]
        sheets = math.ceil(len(names) / TILES)
        self._sheet = sheet % sheets
        shown = names[self._sheet * TILES :][:TILES]
        self.widgets = [Tile(place(at), name, self.sounds, self._waveforms) for at, name in enumerate(shown)]
        if sheets > 1:
            label = f"More ({self._sheet + 1} of {sheets}) ▶"
            self.widgets.append(Button(place(TILES).inflate(0, -12), label, self._show_more))

    def _show_more(self) -> None:
        self._lay_out(self._sheet + 1)
        self.sounds.play("nav_forward")
