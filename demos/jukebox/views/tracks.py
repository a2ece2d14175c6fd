"""The playlist, down the left side."""

from __future__ import annotations

from collections.abc import Callable

import pygame

from ...common import draw_panel, draw_text, palette
from ..details import clock
from ..playlist import Playlist, Track
from .layout import LIST, clamp, draw_scroll_bar, is_click
from .names import name_image

ROW_HEIGHT = 12
ROWS = 11
BODY = pygame.Rect(LIST.x + 2, LIST.y + 16, LIST.width - 8, ROWS * ROW_HEIGHT)
BAR = pygame.Rect(LIST.right - 5, BODY.y, 3, BODY.height)


class TrackList:
    def __init__(self, playlist: Playlist, play: Callable[[Track], None]) -> None:
        self.cursor = 0
        self._playlist = playlist
        self._play = play
        self._first = 0
        self._dragging = False

    def row_box(self, index: int) -> pygame.Rect:
        return pygame.Rect(BODY.x, BODY.y + (index - self._first) * ROW_HEIGHT, BODY.width, ROW_HEIGHT)

    def move_to(self, index: int) -> None:
        self.cursor = clamp(index, 0, len(self._playlist.tracks) - 1)
        self._first = clamp(self._first, max(0, self.cursor - ROWS + 1), self.cursor)

    def scroll(self, rows: int) -> None:
        self._first = clamp(self._first + rows, 0, len(self._playlist.tracks) - ROWS)

    def handle(self, event: pygame.Event) -> None:
        tracks = self._playlist.tracks
        if is_click(event, BODY):
            index = self._first + (event.pos[1] - BODY.y) // ROW_HEIGHT
            if index < len(tracks):
                self.cursor = index
                self._play(tracks[index])
        elif is_click(event, BAR.inflate(4, 0)) or (event.type == pygame.MOUSEMOTION and self._dragging):
            self._dragging = True
            self.scroll(len(tracks) * (event.pos[1] - BAR.y) // BAR.height - ROWS // 2 - self._first)
        elif event.type == pygame.MOUSEBUTTONUP:
            self._dragging = False

    def draw(self, canvas: pygame.Surface, playing: Track | None) -> None:
        tracks = self._playlist.tracks
        draw_panel(canvas, LIST)
        draw_text(canvas, "Playlist", (LIST.x + 5, LIST.y + 5), palette.CREAM)
        count = f"{self.cursor + 1} of {len(tracks)}" + ("…" if self._playlist.searching else "")
        draw_text(canvas, count, (LIST.right - 5, LIST.y + 5), palette.GREY, align="right")
        for index, track in enumerate(tracks[self._first : self._first + ROWS], self._first):
            self._draw_track(canvas, track, index, track is playing)
        draw_scroll_bar(canvas, BAR, self._first, ROWS, len(tracks))
        canvas.fill(palette.DUSK, (LIST.x + 1, BODY.bottom + 1, LIST.width - 2, 1))
        draw_text(
            canvas, "Drop files or folders", (LIST.centerx, BODY.bottom + 5), palette.GREY, align="centre"
        )

    def _draw_track(self, canvas: pygame.Surface, track: Track, index: int, playing: bool) -> None:
        box = self.row_box(index)
        if index == self.cursor:
            draw_panel(canvas, box, palette.DUSK, palette.SLATE)
        colour = palette.RED if track.failed else palette.GOLD if playing else palette.MIST
        mark = "!" if track.failed else "▶" if playing else "·"
        draw_text(canvas, mark, (box.x + 5, box.y + 2), colour, align="centre")
        length = "" if track.duration is None else clock(track.duration)
        right = draw_text(canvas, length, (box.right - 3, box.y + 2), palette.GREY, align="right").x
        canvas.blit(name_image(track.name, right - box.x - 13, colour), (box.x + 10, box.y + 1))
