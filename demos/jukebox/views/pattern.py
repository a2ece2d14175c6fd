"""A module's or a song's rows scrolling past, in a column for each channel."""

from __future__ import annotations

from collections.abc import Sequence

import pygame

from ...common import CELL_WIDTH, Colour, draw_panel, draw_text, palette
from ..player import Player
from ..sheet import Cell, Sheet
from .channels import COLUMNS, GRID, OVERVIEW, ChannelView
from .layout import MAIN, channel_colour

ROW_HEIGHT = 9
ROWS_AROUND = GRID.height // ROW_HEIGHT // 2
FIELD_OFFSETS = (0, 21, 36, 57)
FIELD_ENDS = (18, 33, 54, 75)


class PatternView(ChannelView):
    """Narrow columns leave out a cell's later fields."""

    def __init__(self, player: Player, sheet: Sheet) -> None:
        super().__init__(player, sheet.channels)
        self.sheet = sheet
        self._fields = sum(end + 2 <= self._width for end in FIELD_ENDS)

    def update(self) -> None:
        """Asking starts the reading, so a screenshot has its rows though no frame was drawn before it."""
        super().update()
        order, row = self._player.place()
        for offset in (-ROWS_AROUND, 0):
            if place := self.sheet.locate(order, row + offset):
                self.sheet.is_ready(place[0])

    def draw(self, canvas: pygame.Surface) -> None:
        order, row = self._player.place()
        audible = self._audible()
        draw_panel(canvas, MAIN)
        canvas.fill(palette.INK, GRID)
        for offset in range(-ROWS_AROUND, ROWS_AROUND + 1):
            if place := self.sheet.locate(order, row + offset):
                self._draw_row(canvas, place, offset, place[0] != order, audible)
        for channel in self._visible():
            canvas.fill(palette.DUSK, (self.column_box(channel).x, GRID.y, 1, GRID.height))
        self._draw_columns(canvas, audible)
        where = f"Order {order + 1} of {len(self.sheet.lengths)}"
        draw_text(canvas, where, (MAIN.x + 5, OVERVIEW.y + 1), palette.GREY)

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
