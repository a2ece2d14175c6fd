"""The menu of demos: a card for each, with a picture that moves to the music."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

import pygame

import pygame_retroaudio as ra

from .common import (
    ASSETS,
    LINE_HEIGHT,
    WIDTH,
    Demo,
    KeyHelp,
    Script,
    draw_panel,
    draw_scope,
    draw_text,
    palette,
    script,
    wrap_text,
)
from .platformer.backdrop import backdrop_of, draw_backdrop
from .platformer.controls import Controls
from .platformer.screen import dim, draw_heading, draw_line, is_click
from .platformer.sprites import sprite, stand
from .platformer.view import Beat

CARDS = {
    "platformer": "A little game whose music and sounds follow the action.",
    "themes": "A settings screen whose sounds you can swap and edit live.",
    "jukebox": "Plays modules, MIDI and chip songs. Drop your own files on it.",
    "hello": "One short file to copy from: music and two sound effects.",
    "editor": "Make sound effects, instruments and creature cries for your own game.",
}
NAMES = list(CARDS)
PICTURE_SIZE = (100, 58)
LEAVING_FRAMES = 18  # long enough for the last sound to finish


def card_box(name: str) -> pygame.Rect:
    if name == "editor":
        return pygame.Rect(12, 200, 456, 36)
    return pygame.Rect(12 + NAMES.index(name) * 116, 68, 108, 124)


class Launcher(Demo):
    """When it finishes, `choice` is the demo to start, or None to quit, and `dropped` is its files."""

    title = "Demos"

    def __init__(self, audio: ra.RetroAudio, files: Sequence[Path] = (), selected: str = NAMES[0]) -> None:
        super().__init__(audio, files)
        self.selected = selected
        self.choice: str | None = None
        self.dropped: list[Path] = []
        self._controls = Controls()
        self._beat = Beat()
        self._frame = self._leaving = 0
        self._scenery = pygame.Surface((WIDTH, 256))
        # Pictures and sounds are made now, and not in the frame that first needs them.
        backdrop_of("hilltop")
        backdrop_of("meadow")
        audio.ui.theme = "default"
        audio.ui.play("hover").stop()
        audio.music.play(ASSETS / "music" / "harbour.mod", fade=0.5)

    def keys(self) -> KeyHelp:
        return [("←→", "choose"), ("Enter", "start"), ("Esc", "quit")]

    def handle(self, event: pygame.Event) -> None:
        if event.type == ra.BEAT:
            self._beat.strike()
        if event.type == pygame.DROPFILE and self.choice in (None, "jukebox", "editor"):
            self.dropped.append(Path(event.file))
            self.selected = "editor" if self.selected == "editor" else "jukebox"
            self._start()
        if self.choice:
            return
        if event.type == pygame.MOUSEMOTION or is_click(event):
            for name in NAMES:
                if card_box(name).collidepoint(event.pos):
                    self._select(name)
                    if is_click(event):
                        self._start()
        for action in self._controls.handle(event):
            if action in ("start", "jump"):
                self._start()
            elif action == "back":
                self.finished = True
            elif action != "pause":
                step = -1 if action in ("left", "up") else 1
                self._select(NAMES[(NAMES.index(self.selected) + step) % len(NAMES)])

    def update(self) -> None:
        self._frame += 1
        self._beat.update()
        self._leaving += self.choice is not None
        self.finished |= self._leaving >= LEAVING_FRAMES

    def draw(self, canvas: pygame.Surface) -> None:
        draw_backdrop(canvas, "hilltop", self._frame * 0.4, self._frame, self._beat.pulse)
        draw_heading(canvas, "pygame_retroaudio", 12, palette.GOLD)
        draw_line(canvas, "A retro audio engine for pygame-ce. Pick a demo.", 47, palette.MIST)
        for name in NAMES:
            self._draw_card(canvas, name)
        command = "edit" if self.selected == "editor" else f"demo {self.selected}"
        draw_line(canvas, f"Or from a terminal:  retroaudio {command}", 243, palette.MIST)
        dim(canvas, min(self._frame / 12, 1 - self._leaving / LEAVING_FRAMES))

    def autoplay(self) -> Script:
        for _ in NAMES:
            yield from script.wait(40)
            yield from script.press(pygame.K_RIGHT)
        yield from script.wait(40)
        yield from script.press(pygame.K_RETURN)

    def _select(self, name: str) -> None:
        if name != self.selected:
            self.selected = name
            self.audio.ui.play("hover")

    def _start(self) -> None:
        self.choice = self.selected
        self.audio.ui.play("confirm")
        self.audio.music.stop(fade=0.25)

    def _draw_card(self, canvas: pygame.Surface, name: str) -> None:
        selected = name == self.selected
        box = card_box(name).move(0, -4 * selected)
        draw_panel(
            canvas,
            box,
            palette.NIGHT if selected else palette.INK,
            palette.GOLD if selected else palette.SLATE,
        )
        picture = canvas.subsurface(
            (box.x + 4, box.y + 4), (PICTURE_SIZE[0], min(PICTURE_SIZE[1], box.height - 8))
        )
        picture.fill(palette.DUSK)
        painters = {
            "platformer": self._draw_fox,
            "themes": self._draw_switches,
            "jukebox": self._draw_meters,
            "hello": self._draw_wave,
            "editor": self._draw_curve,
        }
        painters[name](picture)
        colour = palette.GOLD if selected else palette.WHITE
        if name == "editor":
            draw_text(canvas, "Sound editor", (box.x + 116, box.y + 5), colour, scale=2)
            draw_text(
                canvas, CARDS[name], (box.x + 116, box.y + 23), palette.MIST if selected else palette.GREY
            )
            return
        draw_text(canvas, name.capitalize(), (box.centerx, box.y + 67), colour, align="centre", scale=2)
        for index, line in enumerate(wrap_text(CARDS[name], box.width - 10)):
            position = (box.centerx, box.y + 89 + index * LINE_HEIGHT)
            draw_text(canvas, line, position, palette.MIST if selected else palette.GREY, align="centre")

    def _draw_fox(self, picture: pygame.Surface) -> None:
        frame = self._frame
        self._scenery.set_clip((0, 0, PICTURE_SIZE[0], 256))
        draw_backdrop(self._scenery, "meadow", frame * 1.5, frame, 0)
        picture.blit(self._scenery, (0, -118))
        for colour, top in ((palette.LIME, 48), (palette.GREEN, 50), (palette.BROWN, 53)):
            picture.fill(colour, (0, top, 100, 10))
        slime_x = 115 - frame * 1.25 % 130
        leap = max(0.0, 20 - (slime_x - 34) ** 2 / 40)
        stand(picture, sprite("slime", frame // 11, -1), slime_x, 48)
        stand(picture, sprite("fox_air" if leap else "fox_run", 0 if leap else frame // 5), 34, 48 - leap)

    def _draw_switches(self, picture: pygame.Surface) -> None:
        for row, label in enumerate(("Sounds", "Clicks")):
            on, y = row == 0 or self._beat.count // 2 % 2 == 0, 7 + row * 16
            draw_text(picture, label, (9, y + 2), palette.MIST)
            pygame.draw.rect(
                picture, palette.GREEN if on else palette.SLATE, (69, y, 22, 11), border_radius=5
            )
            pygame.draw.circle(picture, palette.WHITE, (85 if on else 75, y + 6), 4)
        level = round(48 + 24 * math.sin(self._frame / 40))
        picture.fill(palette.SLATE, (9, 45, 82, 3))
        picture.fill(palette.PINK, (9, 45, level, 3))
        draw_panel(picture, (7 + level, 41, 5, 11), palette.WHITE, palette.WHITE)

    def _draw_meters(self, picture: pygame.Surface) -> None:
        colours = [palette.TEAL] * 6 + [palette.GOLD] * 3 + [palette.RED] * 2
        for channel, level in enumerate(self.audio.music.levels[:4]):
            for notch, colour in enumerate(colours):
                lit = notch < math.sqrt(level) * len(colours)
                picture.fill(colour if lit else palette.NIGHT, (9 + channel * 21, 48 - notch * 4, 19, 3))

    def _draw_curve(self, picture: pygame.Surface) -> None:
        for step in range(24):
            top = round(13 + 9 * math.sin(step / 3 - self._frame / 20) * (1 - step / 30))
            picture.fill(palette.PINE, (2 + 4 * step, top, 3, 26 - top))
            picture.fill(palette.TEAL, (2 + 4 * step, top, 4, 1))

    def _draw_wave(self, picture: pygame.Surface) -> None:
        draw_scope(picture, picture.get_rect(), self.audio, palette.SKY)
