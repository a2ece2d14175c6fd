"""What every page is."""

from __future__ import annotations

from typing import ClassVar

import pygame

from ...common import LINE_HEIGHT, Colour, draw_text, palette, wrap_text
from ...common.widgets import Toggle, Widget
from ..art import Look
from ..sounds import Play, Sounds

PAGE = pygame.Rect(6, 43, 468, 144)


class Page:
    title: ClassVar[str]

    def __init__(self, sounds: Sounds) -> None:
        self.sounds = sounds
        self.widgets: list[Widget] = []

    def follow_theme(self, reloaded: bool) -> None:
        """The theme was swapped, or its file was saved."""

    def update(self, plays: list[Play]) -> None:
        """Moves on by one frame, in which `plays` were asked for. Hidden pages are updated too."""

    def draw(self, canvas: pygame.Surface, look: Look) -> None:
        """Paints what lies under the widgets."""


def switches(sounds: Sounds, first: pygame.Rect, second: pygame.Rect) -> list[Widget]:
    audio = sounds.audio
    return [
        Toggle(first, "All sounds", lambda: audio.enabled, sounds.set_sounds_on),
        Toggle(second, "UI sounds", lambda: audio.ui.enabled, sounds.set_ui_sounds_on),
    ]


def draw_paragraph(
    canvas: pygame.Surface, text: str, box: pygame.Rect, colour: Colour = palette.MIST
) -> None:
    """As many lines as fit in `box`."""
    for index, line in enumerate(wrap_text(text, box.width)[: box.height // LINE_HEIGHT]):
        draw_text(canvas, line, (box.x, box.y + index * LINE_HEIGHT), colour)
