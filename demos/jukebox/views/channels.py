"""Each channel's meter and its mute and solo buttons, which stand over the pattern or the notes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import pygame

from ...common import draw_panel, draw_text, palette
from ..player import Player
from .layout import MAIN, channel_colour, clamp, is_click

MAX_COLUMNS = 16
COLUMNS = pygame.Rect(MAIN.x + 23, MAIN.y + 2, MAIN.width - 25, 28)
GRID = pygame.Rect(MAIN.x + 1, COLUMNS.bottom + 1, MAIN.width - 2, 117)
OVERVIEW = pygame.Rect(MAIN.x + 110, GRID.bottom + 4, 168, 9)


class ChannelView(ABC):
    """Past sixteen channels, the columns scroll. A channel with no label has no notes."""

    def __init__(self, player: Player, labels: Sequence[str]) -> None:
        self._labels = labels
        self.cursor = 0
        self._player = player
        self._count = min(len(labels), len(player.music.channels))
        self._shown = min(self._count, MAX_COLUMNS)
        self._width = COLUMNS.width // max(1, self._shown)
        self._first = 0
        self._peak = 0.3
        self._levels = [0.0] * self._count

    def column_box(self, channel: int) -> pygame.Rect:
        return pygame.Rect(
            COLUMNS.x + (channel - self._first) * self._width, COLUMNS.y, self._width, COLUMNS.height
        )

    def button_boxes(self, channel: int) -> tuple[pygame.Rect, pygame.Rect]:
        """Mute, then solo."""
        column = self.column_box(channel)
        width = min(13, (column.width - 2) // 2)
        solo = pygame.Rect(column.centerx, column.y + 17, width, 11)
        return solo.move(-width, 0), solo

    def move_cursor(self, step: int) -> None:
        self.cursor = (self.cursor + step) % self._count
        self._first = clamp(self._first, max(0, self.cursor - self._shown + 1), self.cursor)

    def scroll(self, channels: int) -> None:
        self._first = clamp(self._first + channels, 0, self._count - self._shown)
        self.cursor = clamp(self.cursor, self._first, self._first + self._shown - 1)

    def handle(self, event: pygame.Event) -> None:
        if is_click(event, OVERVIEW.inflate(0, 4)):
            channel = (event.pos[0] - OVERVIEW.x) * self._count // OVERVIEW.width
            self.scroll(channel - self._shown // 2 - self._first)
        for channel in self._visible():
            mute, solo = self.button_boxes(channel)
            if is_click(event, self.column_box(channel)):
                self.cursor = channel
            if not self._labels[channel]:
                continue
            if is_click(event, mute):
                self._player.toggle_mute(channel)
            elif is_click(event, solo):
                self._player.toggle_solo(channel)

    def update(self) -> None:
        """Meters jump up and sink slowly, and the tune's highest level so far fills them."""
        levels = self._player.music.levels or [0.0] * self._count
        self._peak = max(self._peak, *levels)
        for channel, level in enumerate(levels[: self._count]):
            self._levels[channel] = max(level / self._peak, self._levels[channel] - 0.05)

    @abstractmethod
    def draw(self, canvas: pygame.Surface) -> None: ...

    def _visible(self) -> range:
        return range(self._first, self._first + self._shown)

    def _audible(self) -> dict[int, bool]:
        music = self._player.music
        return {channel: music.audible(channel) for channel in self._visible() if music.channels}

    def _draw_columns(self, canvas: pygame.Surface, audible: dict[int, bool]) -> None:
        for channel in self._visible():
            self._draw_column(canvas, channel, audible.get(channel, True))
        if self._count > self._shown:
            self._draw_overview(canvas)

    def _draw_column(self, canvas: pygame.Surface, channel: int, audible: bool) -> None:
        column = self.column_box(channel)
        colour = channel_colour(channel) if audible else palette.SLATE
        if channel == self.cursor:
            draw_panel(
                canvas, (column.x, column.y, column.width, column.height + 1), palette.DUSK, palette.DUSK
            )
        if not self._labels[channel]:
            draw_text(canvas, "·", (column.centerx, column.y + 2), palette.SLATE, align="centre")
            return
        draw_text(canvas, self._labels[channel], (column.centerx, column.y + 2), colour, align="centre")
        notches = (column.width - 3) // 3
        for notch in range(notches):
            lit = audible and notch + 0.5 < self._levels[channel] * notches
            x = column.centerx - notches * 3 // 2 + notch * 3
            canvas.fill(colour if lit else palette.INK, (x, column.y + 12, 2, 4))
        states = (channel in self._player.muted, channel in self._player.soloed)
        for box, letter, on, lit_colour in zip(
            self.button_boxes(channel), "MS", states, (palette.RED, palette.GOLD), strict=True
        ):
            draw_panel(canvas, box, lit_colour if on else palette.INK, lit_colour if on else palette.DUSK)
            draw_text(
                canvas, letter, (box.centerx, box.y + 2), palette.INK if on else palette.GREY, align="centre"
            )

    def _draw_overview(self, canvas: pygame.Surface) -> None:
        """A small meter for every channel, with those on show picked out."""
        share = OVERVIEW.width / self._count
        canvas.fill(palette.INK, OVERVIEW)
        canvas.fill(palette.SLATE, (OVERVIEW.x + self._first * share, OVERVIEW.y, self._shown * share, 9))
        for channel, level in enumerate(self._levels):
            height = max(1, round(level * OVERVIEW.height))
            bar = (OVERVIEW.x + channel * share, OVERVIEW.bottom - height, max(1, share - 1), height)
            canvas.fill(channel_colour(channel), bar)
