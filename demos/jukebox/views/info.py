"""The two pages of text that can cover the pattern: the tune's metadata, and all the keys."""

from __future__ import annotations

import pygame

from ...common import LINE_HEIGHT, Colour, draw_panel, draw_text, palette, text_width, wrap_text
from ..details import Details
from .layout import MAIN, clamp, draw_scroll_bar
from .names import name_image

LINES = 14
TEXT = pygame.Rect(MAIN.x + 6, MAIN.y + 5, MAIN.width - 16, LINES * LINE_HEIGHT)
INDENT = 58

KEYS = (
    ("Space", "pause"),
    ("↑ ↓", "choose a track"),
    ("Enter", "play it"),
    ("N P", "next, previous"),
    ("← →", "seek 5 seconds"),
    ("L", "loop this track"),
    ("X", "crossfade time"),
    ("- +", "tempo"),
    ("Backspace", "normal tempo"),
    ("V B", "volume down, up"),
    ("1 to 9", "mute a channel"),
    ("Shift 1 to 9", "solo a channel"),
    ("Tab", "choose a channel"),
    ("M S", "mute or solo it"),
    ("A", "hear all channels"),
    ("C", "MIDI as FM or chip"),
    ("I", "about this tune"),
    ("PgUp PgDn", "scroll"),
    ("F3 F11", "stats, full screen"),
)


class InfoView:
    def __init__(self, details: Details) -> None:
        self._first = 0
        self._lines: list[tuple[str, str, Colour]] = []
        for label, value in details.facts.items():
            self._add(label, [value], palette.WHITE)
        for label, lines in details.sections.items():
            if lines:
                self._add("", [""], palette.MIST)
                self._add(label, lines, palette.MIST)

    def scroll(self, lines: int) -> None:
        self._first = clamp(self._first + lines, 0, len(self._lines) - LINES)

    def draw(self, canvas: pygame.Surface) -> None:
        draw_panel(canvas, MAIN)
        for index, (label, text, colour) in enumerate(self._lines[self._first : self._first + LINES]):
            y = TEXT.y + index * LINE_HEIGHT
            draw_text(canvas, label, (TEXT.x, y + 1), palette.GOLD)
            canvas.blit(name_image(text, TEXT.width - INDENT, colour), (TEXT.x + INDENT, y))
        bar = pygame.Rect(MAIN.right - 6, TEXT.y, 3, TEXT.height)
        draw_scroll_bar(canvas, bar, self._first, LINES, len(self._lines))
        if len(self._lines) > LINES:
            draw_text(
                canvas, "Scroll with the wheel, or PgUp and PgDn", (TEXT.x, MAIN.bottom - 11), palette.GREY
            )

    def _add(self, label: str, lines: list[str], colour: Colour) -> None:
        wrapped = [part for line in lines for part in wrap_text(line, TEXT.width - INDENT) or [""]]
        self._lines += [("" if index else label, text, colour) for index, text in enumerate(wrapped)]


def draw_keys(canvas: pygame.Surface) -> None:
    draw_panel(canvas, MAIN)
    draw_text(canvas, "Keys", (MAIN.x + 5, MAIN.y + 5), palette.CREAM)
    for index, (key, action) in enumerate(KEYS):
        column, row = divmod(index, (len(KEYS) + 1) // 2)
        x, y = MAIN.x + 70 + column * 176, MAIN.y + 19 + row * 13
        width = text_width(key) + 6
        draw_panel(canvas, (x - width, y - 2, width, 12), palette.DUSK, palette.DUSK)
        draw_text(canvas, key, (x - 3, y), palette.CREAM, align="right")
        draw_text(canvas, action, (x + 5, y), palette.MIST)
    draw_text(
        canvas, "The mouse works too, and so does its wheel.", (MAIN.x + 5, MAIN.bottom - 11), palette.GREY
    )
