"""What takes the pattern's place for sampled music, which has no notes to show."""

from __future__ import annotations

import numpy as np
import pygame

import pygame_retroaudio as ra

from ...common import draw_panel, draw_text, palette
from .layout import MAIN

FRAMES = 4096
BANDS = 34
NOTCHES = 28
RANGE_DB = 72
GRID = pygame.Rect(MAIN.x + 1, MAIN.y + 17, MAIN.width - 2, 131)
COLOURS = [palette.TEAL] * 14 + [palette.LIME] * 6 + [palette.GOLD] * 5 + [palette.RED] * 3


class Spectrum:
    def __init__(self, audio: ra.RetroAudio) -> None:
        self._audio = audio
        self._window = np.hanning(FRAMES)
        edges = np.geomspace(50, 16000, BANDS + 1)[:-1] * FRAMES / audio.sample_rate
        self._first_bins = np.minimum(edges.astype(int), FRAMES // 2)
        self._heights = np.zeros(BANDS)

    def update(self) -> None:
        amplitudes = np.abs(np.fft.rfft(self._audio.tap(FRAMES).mean(axis=1) * self._window)) * 4 / FRAMES
        decibels = 20 * np.log10(np.maximum.reduceat(amplitudes, self._first_bins) + 1e-9)
        self._heights = np.maximum(1 + decibels / RANGE_DB, self._heights - 0.015)

    def draw(self, canvas: pygame.Surface) -> None:
        draw_panel(canvas, MAIN)
        draw_text(canvas, "Spectrum", (MAIN.x + 5, MAIN.y + 5), palette.CREAM)
        note = "A sound file has no patterns, channels or tempo."
        draw_text(canvas, note, (MAIN.right - 5, MAIN.y + 5), palette.GREY, align="right")
        canvas.fill(palette.INK, GRID)
        for band, height in enumerate(self._heights.tolist()):
            for notch, colour in enumerate(COLOURS):
                box = (GRID.x + 4 + band * 10, GRID.bottom - 13 - notch * 4, 9, 3)
                canvas.fill(colour if notch < height * NOTCHES else palette.NIGHT, box)
        for hertz, label in ((100, "100 Hz"), (1000, "1 kHz"), (10000, "10 kHz")):
            x = GRID.x + 4 + BANDS * 10 * float(np.log(hertz / 50) / np.log(16000 / 50))
            draw_text(canvas, label, (x, GRID.bottom - 8), palette.GREY, align="centre")
