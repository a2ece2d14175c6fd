"""The demo games and the sound editor. Installed as `pygame_retroaudio.demos`."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pygame_retroaudio as ra

if TYPE_CHECKING:
    from .common import Demo

NAMES = ("platformer", "themes", "jukebox", "hello", "editor")


def find(name: str) -> type[Demo]:
    """The demo called `name`, imported only now."""
    if name not in NAMES:
        raise ra.ArgumentError(f"there is no demo called {name!r}; use one of {', '.join(NAMES)}")
    kind: type[Demo] = import_module(f".{name}", __name__).DEMO
    return kind


def run(
    name: str | None,
    *,
    files: Iterable[str | PathLike[str]] = (),
    frames: int | None = None,
    autoplay: bool = False,
    record: str | PathLike[str] | None = None,
    screenshot: str | PathLike[str] | None = None,
) -> int:
    """Runs one demo, or the launcher if `name` is None, and returns the exit status.

    `frames` stops the run after that many, and needs no screen or sound card. `record` writes those frames'
    sound to a WAV file, as fast as it can and with no window. `screenshot` saves the last frame at twice
    its size. With `frames` or `autoplay`, saved settings are neither read nor written.
    """
    import pygame

    from .common.files import file_errors
    from .common.shell import open_shell

    if frames is not None and frames < 1:
        raise ra.ArgumentError(f"--frames cannot be {frames}; give 1 or more")
    if record is not None and frames is None:
        raise ra.ArgumentError("--record needs a length; add --frames N (60 frames make a second)")
    kind = None if name is None else find(name)
    paths = [Path(file) for file in files]

    with open_shell(frames, autoplay, None if record is None else Path(record)) as shell:
        if kind is not None:
            shell.play(kind, paths)
        else:
            from .launcher import Launcher

            launcher = shell.play(Launcher)
            while launcher.choice and shell.running:
                shell.play(find(launcher.choice), launcher.dropped or paths)
                if shell.running:
                    launcher = shell.play(Launcher, selected=launcher.choice)
        if screenshot is not None and shell.picture is not None:
            with file_errors(screenshot):
                pygame.image.save(pygame.transform.scale_by(shell.picture, 2), screenshot)
    return 0
