"""The strip along the bottom: the last sound's waveform, the live output, or what is wrong with a theme."""

from __future__ import annotations

import os
import re

import pygame

from ..common import (
    FRAME_RATE,
    LINE_HEIGHT,
    Colour,
    draw_panel,
    draw_scope,
    draw_text,
    fit_text,
    palette,
    wrap_text,
)
from .sounds import LONGEST_RENDER, Play, Sounds
from .waveforms import Waveforms

BOX = pygame.Rect(6, 191, 356, 61)
PLOT = pygame.Rect(BOX.x + 6, BOX.y + 17, BOX.width - 12, 39)
SCOPE = pygame.Rect(366, 191, 108, 61)

FOLDERS = re.compile(rf"\A.*?([^{re.escape(os.sep)}]*: )")
"""An error starts with its file's path, of which only the name is worth the room."""


class Monitor:
    def __init__(self, sounds: Sounds, waveforms: Waveforms) -> None:
        self.play: Play | None = None
        self.tried = ""  # the last sound on show while there was no error to announce
        self._sounds = sounds
        self._waveforms = waveforms
        self._age = 0

    def update(self, plays: list[Play]) -> None:
        self._age += 1
        if plays:
            self.play, self._age = plays[-1], 0
            self.tried = self.tried if self._sounds.problem else self.play.name

    def draw(self, canvas: pygame.Surface, accent: Colour) -> None:
        if self._sounds.problem:
            self._draw_problem(canvas)
            return
        draw_panel(canvas, SCOPE, palette.INK)
        draw_text(canvas, "Output", (SCOPE.x + 6, SCOPE.y + 5), palette.GREY)
        draw_scope(
            canvas, (SCOPE.x + 6, PLOT.y - 2, SCOPE.width - 12, PLOT.height + 4), self._sounds.audio, accent
        )
        draw_panel(canvas, BOX, palette.INK)
        canvas.fill(palette.DUSK, (PLOT.x, PLOT.centery, PLOT.width, 1))
        if self.play is None:
            draw_text(canvas, "Press anything. Its sound is drawn here.", (PLOT.x, BOX.y + 5), palette.GREY)
            self._draw_wave(canvas, "level_complete", palette.SLATE)
        else:
            self._draw_play(canvas, self.play, accent)

    def _draw_play(self, canvas: pygame.Surface, play: Play, accent: Colour) -> None:
        theme = self._sounds.audio.ui.theme
        seconds = theme.duration(play.name) if play.name in theme.names else 0.0
        remark = f"Silent: {play.silence}" if play.silence else f"{seconds * 1000:.0f} ms"
        colour = palette.ORANGE if play.silence else palette.GREY
        left = draw_text(canvas, fit_text(remark, 200), (PLOT.right, BOX.y + 5), colour, align="right").x
        call = fit_text(f'audio.ui.play("{play.name}")', left - PLOT.x - 6)
        draw_text(canvas, call, (PLOT.x, BOX.y + 5), palette.WHITE)
        self._draw_wave(canvas, play.name, palette.SLATE if play.silence else accent)
        if play.voice.playing and seconds and not play.silence:
            share = min(1.0, self._age / FRAME_RATE / min(seconds, LONGEST_RENDER))
            canvas.fill(palette.WHITE, (PLOT.x + share * (PLOT.width - 1), PLOT.y, 1, PLOT.height))

    def _draw_wave(self, canvas: pygame.Surface, name: str, colour: Colour) -> None:
        if picture := self._waveforms.picture(name, PLOT.size, colour):
            canvas.blit(picture, PLOT)

    def _draw_problem(self, canvas: pygame.Surface) -> None:
        box = BOX.union(SCOPE)
        draw_panel(canvas, box, palette.blend(palette.INK, palette.WINE, 0.5), palette.RED)
        draw_text(canvas, "That did not work. The old theme plays on.", (box.x + 6, box.y + 5), palette.GOLD)
        draw_text(canvas, "Click or Esc to dismiss", (box.right - 6, box.y + 5), palette.PINK, align="right")
        for index, line in enumerate(wrap_text(FOLDERS.sub(r"\1", self._sounds.problem), box.width - 12)[:4]):
            draw_text(canvas, line, (box.x + 6, box.y + 18 + index * LINE_HEIGHT))
