"""The smallest demo: streamed music, and effects played straight from the event handlers."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import pygame

import pygame_retroaudio as ra

from .common import ASSETS, HELP_TOP, WIDTH, Demo, KeyHelp, Script, draw_scope, draw_text, palette, script

RIPPLE_FRAMES = 40


class Hello(Demo):
    title = "Hello"

    def __init__(self, audio: ra.RetroAudio, files: Sequence[Path] = ()) -> None:
        super().__init__(audio, files)
        self.coin = ra.Sfx.preset("coin", seed=1)
        # Its first play builds the sound, so get that done before the game starts. Stopped at once, it is not heard.
        audio.play(self.coin).stop()
        self.splash = ra.Sample.load(ASSETS / "sounds" / "splash.wav")
        audio.music.play(ASSETS / "sounds" / "waves.ogg", fade=1.0)
        self.ripples: list[tuple[tuple[int, int], int]] = []

    def handle(self, event: pygame.Event) -> None:
        super().handle(event)
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            x, y = event.pos
            self.audio.play(self.splash, pan=2 * x / WIDTH - 1, pitch=1.5 - y / HELP_TOP)
            self.ripples.append((event.pos, 0))
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_SPACE:
            self.audio.play(self.coin, volume=0.6)
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_m:
            if self.audio.music.paused:
                self.audio.music.resume()
            else:
                self.audio.music.pause()

    def update(self) -> None:
        self.ripples = [(centre, age + 1) for centre, age in self.ripples if age < RIPPLE_FRAMES]

    def draw(self, canvas: pygame.Surface) -> None:
        canvas.fill(palette.NIGHT)
        for centre, age in self.ripples:
            colour = palette.blend(palette.SKY, palette.NIGHT, age / RIPPLE_FRAMES)
            pygame.draw.circle(canvas, colour, centre, 2 + age, 1)
        draw_text(canvas, "Hello, sound", (WIDTH / 2, 44), palette.GOLD, align="centre", scale=3)
        hint = "Click anywhere. The splash comes from that side, and a higher click has a higher pitch."
        draw_text(canvas, hint, (WIDTH / 2, 82), palette.MIST, align="centre")
        draw_scope(canvas, (0, 104, WIDTH, 136), self.audio, palette.TEAL)

    def keys(self) -> KeyHelp:
        music = "resume music" if self.audio.music.paused else "pause music"
        return [("Click", "splash"), ("Space", "coin"), ("M", music), ("Esc", "leave")]

    def autoplay(self) -> Script:
        while True:
            for position in ((60, 200), (240, 130), (420, 60)):
                yield from script.wait(40)
                yield from script.click(position)
            yield from script.wait(40)
            yield from script.press(pygame.K_SPACE)


DEMO = Hello
