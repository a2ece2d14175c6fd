"""The top of the window: a turning cassette, the title and the scope."""

from __future__ import annotations

import math

import numpy as np
import pygame

from ...common import Colour, draw_panel, draw_text, palette
from ..details import Details
from ..player import Player
from .layout import HEADER, channel_colour
from .names import name_image

SCOPE = pygame.Rect(HEADER.right - 124, HEADER.y + 3, 121, HEADER.height - 6)
TEXT = pygame.Rect(HEADER.x + 68, HEADER.y, SCOPE.x - HEADER.x - 74, HEADER.height)


class Header:
    def __init__(self, player: Player) -> None:
        self._player = player
        self._turn = 0.0
        self._beat: int | None = None
        self._glow = 0.0

    def on_beat(self, beat: int) -> None:
        self._beat, self._glow = beat, 1.0

    def update(self) -> None:
        music = self._player.music
        self._turn += 0.06 * music.tempo * music.playing
        self._glow *= 0.93

    def draw(self, canvas: pygame.Surface, details: Details, number: int) -> None:
        music = self._player.music
        draw_panel(canvas, HEADER)
        played = music.position / music.duration if music.duration else 0.0
        cassette = pygame.Rect(HEADER.x + 4, HEADER.y + 4, 57, 36)
        draw_cassette(canvas, cassette, channel_colour(number), played, self._turn)
        title = name_image(details.title, TEXT.width, palette.WHITE, 2)
        if title.width > TEXT.width - 12:  # too long to be large
            canvas.blit(name_image(details.title, TEXT.width, palette.WHITE), (TEXT.x, TEXT.y + 11))
        else:
            canvas.blit(title, (TEXT.x, TEXT.y + 5))
        canvas.blit(name_image(details.summary, TEXT.width - 30, palette.GREY), (TEXT.x, TEXT.y + 28))
        for beat in range(4 if music.channels else 0):
            lit = palette.GOLD if beat == 0 else palette.TEAL
            colour = palette.blend(palette.DUSK, lit, self._glow * (beat == self._beat))
            canvas.fill(colour, (TEXT.right - 26 + beat * 7, TEXT.y + 30, 5, 5))
        self._draw_scope(canvas)

    def _draw_scope(self, canvas: pygame.Surface) -> None:
        """The trace starts where the wave climbs most, which holds a steady note still."""
        box = SCOPE.inflate(-4, -4)
        wave = self._player.audio.tap(box.width * 16).mean(axis=1).reshape(-1, 8).mean(axis=1)
        start = int(np.argmax(np.convolve(wave[: box.width], [1] * 8 + [-1] * 8, "valid")))
        heights = np.tanh(4 * wave[start : start + box.width]) * (box.height // 2)
        draw_panel(canvas, SCOPE, palette.INK, palette.DUSK)
        canvas.fill(palette.NIGHT, (SCOPE.x + 1, SCOPE.centery, SCOPE.width - 2, 1))
        points = [(box.x + x, box.centery - round(y)) for x, y in enumerate(heights.tolist())]
        pygame.draw.lines(canvas, palette.TEAL, False, points)


def draw_cassette(
    canvas: pygame.Surface, box: pygame.Rect, label: Colour, played: float, turn: float
) -> None:
    """The tape moves from the left reel to the right one as `played` goes from 0 to 1."""
    x, y = box.topleft
    draw_panel(canvas, box, palette.SLATE, palette.GREY)
    draw_panel(canvas, (x + 3, y + 3, 51, 24), palette.CREAM, palette.CREAM)
    canvas.fill(label, (x + 3, y + 13, 51, 10))
    canvas.fill(palette.blend(label, palette.INK, 0.35), (x + 3, y + 23, 51, 2))
    draw_text(canvas, "♪", (x + 5, y + 4), palette.WINE)
    canvas.fill(palette.TAN, (x + 13, y + 7, 37, 1))
    window = pygame.Rect(x + 10, y + 11, 37, 13)
    pygame.draw.rect(canvas, palette.INK, window, border_radius=5)
    canvas.set_clip(window.inflate(-16, -4))
    reels = ((x + 17, 1 - played), (x + 39, played))
    for centre, share in reels:
        pygame.draw.circle(canvas, palette.BROWN, (centre, window.centery), 7 + 7 * share)
    canvas.set_clip(None)
    for centre, _ in reels:
        pygame.draw.rect(canvas, palette.WHITE, (centre - 4, window.centery - 4, 9, 9), border_radius=3)
        for spoke in range(3):
            angle = spoke * math.tau / 3 - turn
            tip = (centre + round(3 * math.cos(angle)), window.centery + round(3 * math.sin(angle)))
            pygame.draw.line(canvas, palette.SLATE, (centre, window.centery), tip)
    pygame.draw.polygon(
        canvas, palette.DUSK, [(x + 14, y + 29), (x + 42, y + 29), (x + 45, y + 34), (x + 11, y + 34)]
    )
    for hole in (3, 18, 24, 31, 37, 52):
        canvas.fill(palette.INK, (x + hole, y + 31, 2, 2))
