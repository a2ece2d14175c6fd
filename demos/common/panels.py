"""Boxes, the key help bar and the audio stats."""

from __future__ import annotations

import pygame
from pygame.typing import RectLike

import pygame_retroaudio as ra

from . import palette
from .demo import KeyHelp
from .font import LINE_HEIGHT, draw_text, text_width
from .palette import Colour
from .window import HEIGHT, WIDTH

HELP_TOP = HEIGHT - 14
SCOPE_GAIN = 3  # the bundled tunes leave headroom for effects


def draw_panel(
    surface: pygame.Surface, rect: RectLike, fill: Colour = palette.NIGHT, border: Colour = palette.SLATE
) -> None:
    """A filled box with a one-pixel border and its corners cut."""
    box = pygame.Rect(rect)
    pygame.draw.rect(surface, border, box.inflate(-2, 0))
    pygame.draw.rect(surface, border, box.inflate(0, -2))
    pygame.draw.rect(surface, fill, box.inflate(-2, -2))


def draw_key_help(canvas: pygame.Surface, keys: KeyHelp) -> None:
    """The bar along the bottom. The shell's own keys follow the demo's, as far as there is room."""
    canvas.fill(palette.INK, (0, HELP_TOP, WIDTH, HEIGHT - HELP_TOP))
    x = 4
    for key, action in [*keys, ("F3", "audio stats"), ("F11", "full screen")]:
        cap = pygame.Rect(x, HELP_TOP + 2, text_width(key) + 6, 11)
        if cap.right + 3 + text_width(action) > WIDTH:
            return
        draw_panel(canvas, cap, palette.DUSK, palette.DUSK)
        draw_text(canvas, key, (x + 3, HELP_TOP + 4), palette.CREAM)
        x = draw_text(canvas, action, (cap.right + 3, HELP_TOP + 4), palette.GREY).right + 8


def draw_scope(surface: pygame.Surface, rect: RectLike, audio: ra.RetroAudio, colour: Colour) -> None:
    """The latest output as a line across `rect`."""
    box = pygame.Rect(rect)
    wave = (audio.tap(box.width * 4)[::4].mean(axis=1) * SCOPE_GAIN).clip(-1, 1) * (box.height // 2 - 1)
    points = [(box.x + x, box.centery - round(y)) for x, y in enumerate(wave.tolist())]
    pygame.draw.lines(surface, colour, False, points)


def draw_stats(canvas: pygame.Surface, audio: ra.RetroAudio, frame_rate: float) -> None:
    """What the engine is doing, at the left, where a running game has already been."""
    stats = audio.stats
    rows = {
        "output": f"{audio.output}, {audio.sample_rate / 1000:g} kHz",
        "voices": f"{stats.voices}",
        "mixer load": f"{stats.load:.1%}",
        "latency": f"{stats.latency * 1000:.0f} ms",
        "late blocks": f"{stats.late_blocks}",
        "underruns": f"{stats.underruns}",
        "steals, drops": f"{stats.steals}, {stats.drops}",
        "frames a second": f"{frame_rate:.0f}",
    }
    box = pygame.Rect(4, 51, 120, len(rows) * LINE_HEIGHT + 38)
    draw_panel(canvas, box, palette.INK)
    for index, (name, value) in enumerate(rows.items()):
        y = box.y + 5 + index * LINE_HEIGHT
        draw_text(canvas, name, (box.x + 6, y), palette.GREY)
        draw_text(canvas, value, (box.right - 6, y), align="right")
    draw_scope(canvas, (box.x + 6, box.bottom - 32, box.width - 12, 28), audio, palette.TEAL)
