"""The notes scrolling past, under each channel's meter and its mute and solo buttons."""

from __future__ import annotations

from collections.abc import Sequence

import pygame

from ...common import CELL_WIDTH, Colour, draw_panel, draw_text, palette
from ..player import Player
from ..sheet import Cell, Sheet
from .layout import MAIN, channel_colour, clamp, is_click

MAX_COLUMNS = 16
ROW_HEIGHT = 9
ROWS_AROUND = 6
COLUMNS = pygame.Rect(MAIN.x + 23, MAIN.y + 2, MAIN.width - 25, 28)
GRID = pygame.Rect(MAIN.x + 1, COLUMNS.bottom + 1, MAIN.width - 2, (2 * ROWS_AROUND + 1) * ROW_HEIGHT)
OVERVIEW = pygame.Rect(MAIN.x + 110, GRID.bottom + 4, 168, 9)

FIELD_OFFSETS = (0, 21, 36, 57)
FIELD_ENDS = (18, 33, 54, 75)


class PatternView:
    """Narrow columns leave out a cell's later fields. Past sixteen channels, the columns scroll."""

    def __init__(self, player: Player, sheet: Sheet) -> None:
        self.sheet = sheet
        self.cursor = 0
        self._player = player
        self._count = min(len(sheet.channels), len(player.music.channels))
        self._shown = min(self._count, MAX_COLUMNS)
        self._width = COLUMNS.width // max(1, self._shown)
        self._fields = sum(end + 2 <= self._width for end in FIELD_ENDS)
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

    def draw(self, canvas: pygame.Surface) -> None:
        music = self._player.music
        order, row = self._player.place()
        audible = {channel: music.audible(channel) for channel in self._visible() if music.channels}
        draw_panel(canvas, MAIN)
        canvas.fill(palette.INK, GRID)
        for offset in range(-ROWS_AROUND, ROWS_AROUND + 1):
            if place := self.sheet.locate(order, row + offset):
                self._draw_row(canvas, place, offset, place[0] != order, audible)
        for channel in self._visible():
            self._draw_column(canvas, channel, audible.get(channel, True))
        where = f"Order {order + 1} of {len(self.sheet.lengths)}"
        draw_text(canvas, where, (MAIN.x + 5, OVERVIEW.y + 1), palette.GREY)
        if self._count > self._shown:
            self._draw_overview(canvas)

    def _visible(self) -> range:
        return range(self._first, self._first + self._shown)

    def _draw_row(
        self,
        canvas: pygame.Surface,
        place: tuple[int, int],
        offset: int,
        faint: bool,
        audible: dict[int, bool],
    ) -> None:
        order, row = place
        y = GRID.y + (ROWS_AROUND + offset) * ROW_HEIGHT
        on_beat = row % self.sheet.rows_per_beat(order) == 0
        if offset == 0 or on_beat:
            canvas.fill(palette.NIGHT if offset else palette.PLUM, (GRID.x, y, GRID.width, ROW_HEIGHT))
        colour = palette.WHITE if offset == 0 else palette.GREY if on_beat and not faint else palette.SLATE
        draw_text(canvas, f"{row % 1000:02}", (COLUMNS.x - 3, y + 1), colour, align="right", mono=True)
        if not (self.sheet.is_ready(order) or self._player.audio.output == "offline"):  # a screenshot waits
            return
        cells = self.sheet.cells(order, row)
        for channel in self._visible():
            colours: Sequence[Colour] = (channel_colour(channel), palette.MIST, palette.GREEN, palette.VIOLET)
            if not audible.get(channel, True):
                colours = [palette.SLATE if offset else palette.GREY] * 4
            elif offset == 0:
                colours = [palette.WHITE] * 4
            elif faint:
                colours = [palette.blend(colour, palette.INK, 0.45) for colour in colours]
            x = self.column_box(channel).centerx - FIELD_ENDS[self._fields - 1] // 2 + 1
            self._draw_cell(canvas, cells[channel], (x, y + 1), colours)

    def _draw_cell(
        self, canvas: pygame.Surface, cell: Cell, at: tuple[int, int], colours: Sequence[Colour]
    ) -> None:
        for text, offset, colour in zip(cell[: self._fields], FIELD_OFFSETS, colours, strict=False):
            if self._width < 24 and text[1:2] == "-":  # C-4 becomes C4, which leaves a gap between columns
                draw_text(canvas, text[::2], (at[0] + CELL_WIDTH // 2, at[1]), colour, mono=True)
            elif text.strip(". "):
                draw_text(canvas, text, (at[0] + offset, at[1]), colour, mono=True)
            else:
                canvas.fill(palette.DUSK, (at[0] + offset + len(text) * CELL_WIDTH // 2 - 2, at[1] + 3, 3, 1))

    def _draw_column(self, canvas: pygame.Surface, channel: int, audible: bool) -> None:
        column = self.column_box(channel)
        colour = channel_colour(channel) if audible else palette.SLATE
        canvas.fill(palette.DUSK, (column.x, GRID.y, 1, GRID.height))
        if channel == self.cursor:
            draw_panel(
                canvas, (column.x, column.y, column.width, column.height + 1), palette.DUSK, palette.DUSK
            )
        draw_text(
            canvas, self.sheet.channels[channel], (column.centerx, column.y + 2), colour, align="centre"
        )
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
