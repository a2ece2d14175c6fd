"""The waveform and the spectrogram, with their axes."""

from __future__ import annotations

import math

import numpy as np
import pygame

from ...common import draw_panel, draw_text, palette
from ...common.plot import plot
from ..model.rendering import ENDLESS_HOLD, is_endless
from ..player import SHOWN_SECONDS, Take
from .layout import ACCENT, SPECTROGRAM, WAVEFORM

LOWEST_HZ, HIGHEST_HZ = 60, 16000
_WINDOW = np.hanning(1024).astype(np.float32)
_RANGE_DB = 60
_SHADES = [palette.INK, palette.NAVY, palette.PLUM, palette.RED, palette.GOLD, palette.WHITE]
_STOPS = np.linspace(0, 255, len(_SHADES))
_RAMP = np.array([np.interp(range(256), _STOPS, channel) for channel in np.transpose(_SHADES)], np.uint8).T


def _inside(panel: pygame.Rect) -> pygame.Rect:
    """What the labels leave."""
    return pygame.Rect(panel.x + 29, panel.y + 2, panel.width - 32, panel.height - 13)


class Scope:
    def __init__(self, take: Take) -> None:
        self.take = take
        peak = float(np.abs(take.samples).max())
        self._scale = next((scale for scale in (0.25, 0.5) if peak <= scale), 1)
        self._waveform = plot(take.samples, _inside(WAVEFORM).size, ACCENT, self._scale)
        self._spectrogram = spectrogram(take, _inside(SPECTROGRAM).size)

    def draw(self, canvas: pygame.Surface, time: float | None) -> None:
        take = self.take
        shown = min(take.duration, SHOWN_SECONDS)
        end = f"{shown:.2f} s" + (f" of {take.duration:.4g}" if take.duration > shown else "")
        levels = {f"{self._scale:g}": 1.0, "0": 0.5, f"-{self._scale:g}": 0.0}
        pitches = {label: _height_of(hertz) for label, hertz in (("10k", 10000), ("1k", 1000), ("100", 100))}
        title = f"Endless, let go at {ENDLESS_HOLD:g} s" if is_endless(take.sound) else "Waveform"
        for panel, picture, name, ticks in (
            (WAVEFORM, self._waveform, title, levels),
            (SPECTROGRAM, self._spectrogram, "Spectrogram, Hz", pitches),
        ):
            area = _inside(panel)
            draw_panel(canvas, panel, palette.INK)
            canvas.blit(picture, area)
            for label, height in ticks.items():
                y = area.bottom - 1 - round(height * (area.height - 1))
                canvas.fill(palette.GREY, (area.x - 2, y, 2, 1))
                top = min(max(y - 3, area.y + 1), area.bottom - 7)
                draw_text(canvas, label, (area.x - 3, top), palette.GREY, align="right")
            draw_text(canvas, "0", (area.x, area.bottom + 1), palette.GREY)
            draw_text(canvas, name, (area.centerx - 12, area.bottom + 1), palette.GREY, align="centre")
            draw_text(canvas, end, (area.right, area.bottom + 1), palette.MIST, align="right")
            if time is not None and time < shown:
                canvas.fill(palette.WHITE, (area.x + time / shown * area.width, area.y, 1, area.height))


def spectrogram(take: Take, size: tuple[int, int]) -> pygame.Surface:
    """Time runs to the right and pitch upwards, with each octave as tall as the next."""
    width, height = size
    padded = np.pad(take.samples, len(_WINDOW) // 2)
    starts = np.arange(width) * len(take.samples) // width
    slices = np.lib.stride_tricks.sliding_window_view(padded, len(_WINDOW))[starts]
    strengths = np.abs(np.fft.rfft(slices * _WINDOW))
    edges = (np.geomspace(LOWEST_HZ, HIGHEST_HZ, height + 1) * len(_WINDOW) / take.sample_rate).round()
    rows = np.maximum.reduceat(strengths, edges.astype(int).clip(0, len(_WINDOW) // 2), axis=1)[:, -2::-1]
    decibels = 20 * np.log10(rows / max(rows.max(), 1e-3) + 1e-9)
    return pygame.surfarray.make_surface(_RAMP[(255 * (1 + decibels / _RANGE_DB)).clip(0, 255).astype(int)])


def _height_of(hertz: float) -> float:
    return math.log(hertz / LOWEST_HZ, HIGHEST_HZ / LOWEST_HZ)
