"""The page that a game would have: two switches, the volumes and a test button."""

from __future__ import annotations

from functools import partial

import pygame

import pygame_retroaudio as ra

from ...common import draw_panel, draw_text, fit_text, palette
from ...common.widgets import Button, Slider
from ..art import Look
from ..sounds import Play, Sounds
from .page import PAGE, Page, draw_paragraph, switches

CARD = pygame.Rect(PAGE.x + 250, PAGE.y + 7, 211, 130)


def row(index: int) -> pygame.Rect:
    return pygame.Rect(PAGE.x + 7, PAGE.y + 7 + index * 21, 236, 19)


class GeneralPage(Page):
    title = "General"

    def __init__(self, sounds: Sounds) -> None:
        super().__init__(sounds)
        buses = sounds.audio.buses
        self._hop = 0
        self.widgets = [
            *switches(sounds, row(0), row(1)),
            self._slider(2, "Master volume", buses.master),
            self._slider(3, "UI volume", buses.ui),
            self._slider(4, "Effects volume", buses.effects),
            Button((row(0).x, CARD.bottom - 19, 115, 19), "Test beep", lambda: sounds.play("test_beep")),
            Button((row(0).right - 115, CARD.bottom - 19, 115, 19), "Reset all", sounds.reset),
        ]

    def update(self, plays: list[Play]) -> None:
        self._hop = 12 if any(not play.silence for play in plays) else max(0, self._hop - 1)

    def draw(self, canvas: pygame.Surface, look: Look) -> None:
        theme = self.sounds.audio.ui.theme
        draw_panel(canvas, CARD, palette.INK, palette.DUSK)
        stand = pygame.Rect(CARD.x + 7, CARD.y + 7, 64, 68)
        tint = palette.blend(palette.NIGHT, look.accent, 0.15)
        draw_panel(canvas, stand, tint, tint)
        lift = self._hop * (12 - self._hop) // 6
        pygame.draw.ellipse(canvas, palette.INK, (stand.x + 12 + lift, stand.bottom - 9, 40 - 2 * lift, 5))
        canvas.blit(pygame.transform.scale_by(look.emblem, 3), (stand.x + 8, stand.y + 9 - lift))
        x = stand.right + 8
        width = CARD.right - 6 - x
        draw_text(canvas, fit_text(theme.name, width // 2), (x, stand.y + 1), look.accent, scale=2)
        description = theme.description or 'Give the file a "description" and it is shown here.'
        draw_paragraph(canvas, description, pygame.Rect(x, stand.y + 23, width, 50))
        canvas.fill(palette.DUSK, (stand.x, CARD.y + 83, CARD.width - 14, 1))
        advice = (
            "Every control here plays a sound by name. Press T to hear them in another theme.\n"
            "Your choices are kept for next time."
        )
        draw_paragraph(canvas, advice, pygame.Rect(stand.x, CARD.y + 92, CARD.width - 14, 40), palette.GREY)

    def _slider(self, index: int, label: str, bus: ra.Bus) -> Slider:
        return Slider(row(index), label, lambda: bus.volume, partial(self.sounds.set_volume, bus))
