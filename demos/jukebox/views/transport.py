"""The seek bar, and the buttons and sliders under it."""

from __future__ import annotations

import math
from collections.abc import Callable

import pygame

from ...common import Colour, draw_panel, draw_text, palette
from ..details import clock
from ..player import Player
from .layout import TRANSPORT, is_click

_ROW = TRANSPORT.y + 17
SEEK = pygame.Rect(TRANSPORT.x + 42, TRANSPORT.y + 7, TRANSPORT.width - 84, 3)
PREVIOUS = pygame.Rect(8, _ROW, 20, 15)
PAUSE = pygame.Rect(30, _ROW, 28, 15)
NEXT = pygame.Rect(60, _ROW, 20, 15)
LOOP = pygame.Rect(87, _ROW, 46, 15)
CROSSFADE = pygame.Rect(135, _ROW, 74, 15)
TEMPO = pygame.Rect(248, _ROW + 6, 72, 3)
VOLUME = pygame.Rect(394, _ROW + 6, 46, 3)

CROSSFADES = (0.0, 1.0, 2.0, 4.0, 8.0)


class Transport:
    def __init__(self, player: Player, skip: Callable[[int], None]) -> None:
        self._player = player
        self._buttons: list[tuple[pygame.Rect, Callable[[], None]]] = [
            (PREVIOUS, lambda: skip(-1)),
            (PAUSE, player.toggle_pause),
            (NEXT, lambda: skip(1)),
            (LOOP, player.toggle_loop),
            (CROSSFADE, self.next_crossfade),
        ]
        self._held: pygame.Rect | None = None
        self._mouse = (0, 0)

    def next_crossfade(self) -> None:
        player = self._player
        player.crossfade = CROSSFADES[(CROSSFADES.index(player.crossfade) + 1) % len(CROSSFADES)]

    def handle(self, event: pygame.Event) -> None:
        if event.type not in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            return
        self._mouse = event.pos
        for box, action in self._buttons:
            if is_click(event, box):
                action()
        for slider in (SEEK, TEMPO, VOLUME):
            if is_click(event, slider.inflate(8, 12)):
                self._held = slider
        if self._held is TEMPO:
            self._player.set_tempo(round(2 ** (2 * self._share(TEMPO) - 1) * 20) / 20)
        elif self._held is VOLUME:
            self._player.set_volume(self._share(VOLUME))
        if event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            held, self._held = self._held, None
            if held is SEEK:  # only on letting go: a seek for each frame of the drag would sound bad
                self._player.seek(self._share(SEEK) * self._player.music.duration)

    def draw(self, canvas: pygame.Surface) -> None:
        player, music = self._player, self._player.music
        draw_panel(canvas, TRANSPORT)
        position = self._share(SEEK) * music.duration if self._held is SEEK else music.position
        draw_text(canvas, clock(position), (SEEK.x - 7, SEEK.y - 2), palette.WHITE, align="right")
        draw_text(canvas, clock(music.duration), (SEEK.right + 7, SEEK.y - 2), palette.GREY)
        draw_slider(canvas, SEEK, position / music.duration if music.duration else 0.0, palette.GOLD)

        self._draw_button(canvas, PREVIOUS, "◀◀")
        self._draw_button(canvas, NEXT, "▶▶")
        self._draw_button(canvas, PAUSE, "" if music.playing else "▶", lit=not music.playing)
        for x in (-4, 1) if music.playing else ():
            canvas.fill(palette.WHITE, (PAUSE.centerx + x, PAUSE.y + 4, 3, 7))
        self._draw_button(canvas, LOOP, "Loop on" if player.loop else "Loop off", lit=player.loop)
        self._draw_button(
            canvas, CROSSFADE, f"Crossfade {player.crossfade:g} s" if player.crossfade else "No crossfade"
        )

        canvas.fill(palette.SLATE, (TEMPO.centerx, TEMPO.y - 3, 1, 9))
        tempo_colour = palette.PINK if music.channels else None
        draw_setting(canvas, TEMPO, "Tempo", music.tempo, (math.log2(music.tempo) + 1) / 2, tempo_colour)
        draw_setting(canvas, VOLUME, "Volume", music.volume, music.volume, palette.TEAL)

    def _share(self, slider: pygame.Rect) -> float:
        return max(0.0, min(1.0, (self._mouse[0] - slider.x) / slider.width))

    def _draw_button(self, canvas: pygame.Surface, box: pygame.Rect, label: str, lit: bool = False) -> None:
        border = palette.WHITE if box.collidepoint(self._mouse) else palette.GOLD if lit else palette.SLATE
        draw_panel(canvas, box, palette.GOLD if lit else palette.DUSK, border)
        draw_text(
            canvas, label, (box.centerx, box.y + 4), palette.INK if lit else palette.WHITE, align="centre"
        )


def draw_slider(canvas: pygame.Surface, track: pygame.Rect, share: float, colour: Colour | None) -> None:
    """With no colour it is greyed out."""
    filled = round(share * track.width)
    canvas.fill(palette.INK, track)
    canvas.fill(colour or palette.DUSK, (track.topleft, (filled, track.height)))
    knob = palette.WHITE if colour else palette.SLATE
    draw_panel(canvas, (track.x + filled - 2, track.y - 3, 5, 9), knob, knob)


def draw_setting(
    canvas: pygame.Surface, track: pygame.Rect, label: str, value: float, share: float, colour: Colour | None
) -> None:
    text_colour = palette.MIST if colour else palette.SLATE
    draw_text(canvas, label, (track.x - 6, track.y - 2), text_colour, align="right")
    draw_text(canvas, f"{value:.0%}", (track.right + 7, track.y - 2), text_colour)
    draw_slider(canvas, track, share, colour)
