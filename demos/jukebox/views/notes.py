"""A tune's notes, rolling past from right to left: high notes at the top, and drums in a lane at the bottom."""

from __future__ import annotations

import pygame

import pygame_retroaudio as ra

from ...common import Colour, draw_panel, draw_text, palette
from ..player import Player
from .channels import COLUMNS, GRID, OVERVIEW, ChannelView
from .layout import MAIN, channel_colour, clamp
from .names import name_image

PIXELS_A_SECOND = 48
NOW = COLUMNS.x + 60
DRUM_ROWS = 6
DRUM_ROW_HEIGHT = 3
MAX_NOTES = 1500  # some files are made to have more notes than anyone can see
NAME_WIDTH = 270


class NoteView(ChannelView):
    def __init__(self, player: Player, tune: ra.Tune) -> None:
        labels = [f"{channel + 1}" if name else "" for channel, name in enumerate(tune.channel_names)]
        super().__init__(player, labels)
        self.cursor = next((channel for channel, label in enumerate(labels) if label), 0)
        self._tune = tune
        lane = DRUM_ROWS * DRUM_ROW_HEIGHT + 3 if tune.drum_channels else 0
        self._roll = pygame.Rect(GRID.x, GRID.y + 2, GRID.width, GRID.height - lane - 3)
        used = {(key, channel in tune.drum_channels) for channel, key in player.keys}
        keys = [key for key, is_drum in used if not is_drum] or [60]
        drums = sorted(key for key, is_drum in used if is_drum)
        self._drum_rows = {key: index * DRUM_ROWS // len(drums) for index, key in enumerate(drums)}
        self._keys = range(min(keys) - 1, max(keys) + 2)
        self._key_height = min(self._roll.height / len(self._keys), 4)

    def note_box(self, time: float, duration: float, channel: int, key: int) -> pygame.Rect:
        x = self._x_of(time)
        if channel in self._tune.drum_channels:
            return pygame.Rect(x, GRID.bottom - (self._drum_rows[key] + 1) * DRUM_ROW_HEIGHT, 2, 2)
        height = clamp(round(self._key_height), 2, 3)
        return pygame.Rect(x, self._y_of(key), max(1, round(duration * PIXELS_A_SECOND) - 1), height)

    def draw(self, canvas: pygame.Surface) -> None:
        audible = self._audible()
        draw_panel(canvas, MAIN)
        canvas.fill(palette.INK, GRID)
        canvas.set_clip(GRID)
        self._draw_staff(canvas)
        self._draw_notes(canvas, audible)
        canvas.set_clip(None)
        self._draw_columns(canvas, audible)
        name = f"{self.cursor + 1}: {self._tune.channel_names[self.cursor] or 'no notes'}"
        canvas.blit(name_image(name, NAME_WIDTH, channel_colour(self.cursor)), (MAIN.x + 5, OVERVIEW.y))

    def _x_of(self, time: float) -> int:
        """Each is rounded by itself, so that all the notes move on together."""
        return NOW + round(time * PIXELS_A_SECOND) - round(self._player.music.position * PIXELS_A_SECOND)

    def _y_of(self, key: int) -> int:
        middle = (self._keys.start + self._keys.stop - 1) / 2
        return self._roll.centery - 1 - round((key - middle) * self._key_height)

    def _draw_staff(self, canvas: pygame.Surface) -> None:
        for key in self._keys:
            if key % 12 == 0:
                y = self._y_of(key)
                canvas.fill(palette.NIGHT, (GRID.x, y, GRID.width, 2))
                draw_text(canvas, f"C{key // 12 - 1}", (GRID.x + 3, max(y - 3, GRID.y + 1)), palette.SLATE)
        if self._drum_rows:
            canvas.fill(palette.DUSK, (GRID.x, self._roll.bottom + 1, GRID.width, 1))
        for time in (self._tune.loop_start, self._tune.loop_end):
            if time is not None:
                pygame.draw.rect(canvas, palette.PINE, (self._x_of(time) - 1, GRID.y, 1, GRID.height))
        canvas.fill(palette.PLUM, (NOW - 1, GRID.y, 2, GRID.height))

    def _draw_notes(self, canvas: pygame.Surface, audible: dict[int, bool]) -> None:
        now = self._player.music.position
        left = COLUMNS.x - 4
        shown = self._tune.notes(
            now - (NOW - left) / PIXELS_A_SECOND, now + (GRID.right - NOW) / PIXELS_A_SECOND
        )
        canvas.set_clip((left, GRID.y, GRID.right - left, GRID.height))
        # What is heard is drawn last, over what is muted.
        for note in sorted(shown[:MAX_NOTES], key=lambda note: audible.get(note.channel, True)):
            box = self.note_box(note.time, note.duration, note.channel, note.key)
            colour = _colour(box, note.channel) if audible.get(note.channel, True) else palette.DUSK
            pygame.draw.rect(canvas, colour, box)


def _colour(box: pygame.Rect, channel: int) -> Colour:
    """White while it sounds, and dim once it has passed."""
    if box.x > NOW:
        return channel_colour(channel)
    if max(box.right, box.x + 4) >= NOW:
        return palette.WHITE
    return palette.blend(channel_colour(channel), palette.INK, 0.5)
