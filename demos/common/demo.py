"""What every demo is."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from importlib.resources import files as package_files
from pathlib import Path
from typing import ClassVar

import pygame

import pygame_retroaudio as ra

from .script import Script

FRAME_RATE = 60
ASSETS = Path(str(package_files("pygame_retroaudio.assets")))

KeyHelp = Sequence[tuple[str, str]]


class Demo:
    """One demo. The module or package `demos/<name>` gives its subclass the name `DEMO`.

    Sixty times a second the shell calls `handle()` for each event, then `update()`, `draw()` and
    `audio.tick()`. It opens an engine for the demo and closes it afterwards. It owns F3 (audio stats)
    and F11 (full screen), and sends a gamepad's B as Esc.

    Take all input from `handle()`, never from `pygame.key` or `pygame.mouse`, and count frames in place of
    reading a clock: then scripts can play the demo, and a recording is the same every time.
    """

    title: ClassVar[str] = "Demo"
    game: ClassVar[str | None] = None  # `RetroAudio(game=...)`; unattended runs leave settings alone
    repeating_keys: ClassVar[Collection[int]] = ()  # pressed again and again while they are held

    def __init__(self, audio: ra.RetroAudio, files: Sequence[Path] = ()) -> None:
        self.audio = audio
        self.files = files  # named on the command line
        self.finished = False  # set it to leave

    def caption(self) -> str:
        """The window's title. Asked for every frame."""
        return self.title

    def keys(self) -> KeyHelp:
        """Pairs such as ("Esc", "leave") for the bar along the bottom. Asked for every frame."""
        return [("Esc", "leave")]

    def handle(self, event: pygame.Event) -> None:
        """Takes one event, real or scripted. Mouse positions are in canvas pixels. By default Esc leaves."""
        if event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            self.finished = True

    def update(self) -> None:
        """Moves on by one frame."""

    def draw(self, canvas: pygame.Surface) -> None:
        """Paints the whole canvas; key help then covers all below `HELP_TOP`. Offline runs skip frames."""

    def autoplay(self) -> Script:
        """The input that shows the demo off. When it runs out the demo goes on without it."""
        return iter(())

    def may_close(self) -> bool:
        """The window's close button was pressed. To ask first, return False, and post `pygame.QUIT` later."""
        return True

    def rescue(self) -> None:
        """Ctrl+C or an exception is ending the program. Saves what would be lost."""

    def close(self) -> None:
        """Tidies up, while the engine is still open."""
