"""The game as the shell sees it: it passes input to the current screen, and leads from one to the next."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import pygame

import pygame_retroaudio as ra

from ..common import Demo, KeyHelp, Script
from .autoplay import play_through
from .backdrop import backdrop_of
from .controls import Controls
from .hilltop import CAST, Title, Victory
from .level import HILLTOP, LEVELS
from .playing import Playing
from .screen import Screen
from .sounds import Sounds
from .terrain import terrain_of
from .view import Beat
from .world import Progress


class Platformer(Demo):
    title = "Lantern Hop"
    game = "retroaudio-platformer"

    def __init__(self, audio: ra.RetroAudio, files: Sequence[Path] = ()) -> None:
        super().__init__(audio, files)
        # All that is slow is done here, before the first frame, and kept. So no level starts with a stutter.
        self.sounds = Sounds(audio, CAST)
        for level in (HILLTOP, *LEVELS):
            backdrop_of(level.place)
            terrain_of(level)
        self.beat = Beat()
        self._controls = Controls()
        self.screen: Screen = Title(self)

    def show_title(self) -> None:
        self.screen = Title(self)

    def start_level(self, index: int, progress: Progress) -> None:
        """After the last level comes the victory."""
        self.screen = Playing(self, index, progress) if index < len(LEVELS) else Victory(self, progress)

    def keys(self) -> KeyHelp:
        return self.screen.keys

    def handle(self, event: pygame.Event) -> None:
        if self.sounds.is_beat(event):
            self.beat.strike()
        screen = self.screen
        screen.handle(event)
        for action in self._controls.handle(event):
            self.screen.act(action)
        if self.screen is not screen:
            self._controls.take_intent()  # the press that closes a menu is not a jump as well

    def update(self) -> None:
        self.beat.update()
        self.screen.update(self._controls.take_intent())

    def draw(self, canvas: pygame.Surface) -> None:
        self.screen.draw(canvas)

    def autoplay(self) -> Script:
        return play_through(self)
