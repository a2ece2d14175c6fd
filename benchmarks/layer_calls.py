"""What each call to `ra.mixer` costs the game's thread, beside the same call to pygame's own mixer."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import pygame
import soundfile

import pygame_retroaudio as ra

from .measure import Row, in_own_process

_RATE = 44100
_MOST = 2.0


def rows() -> Iterator[Row]:
    figures = iter(in_own_process(__name__, SDL_AUDIODRIVER="dummy"))
    for name in _CALLS:
        yield Row(f"ra.mixer: {name}", next(figures), next(figures), "us", "pygame.mixer", _MOST)


class _Game:
    """One sound and the music play throughout. `blip` is over by the next frame but two."""

    def __init__(self, mixer: Any, path: Path) -> None:
        mixer.set_num_channels(65)  # on pygame's, the engine has the ninth
        self.mixer, self.music, self.path = mixer, mixer.music, path
        self.blip = mixer.Sound(buffer=bytes(4 * 100))
        self.hum = mixer.Sound(buffer=bytes(4 * _RATE))
        self.channel = self.hum.play(-1)
        self.volumes = cycle([0.3, 0.5, 0.7])
        self.music.load(path)
        self.music.play(-1)

    def frame(self) -> None:
        for _ in range(2):
            self.blip.play().set_volume(0.49, 0.7)
        self.channel.set_volume(next(self.volumes))
        self.channel.get_busy()
        self.music.get_busy()


# What is timed, and how many times it is done in a frame.
_CALLS: dict[str, tuple[Callable[[_Game], object], int]] = {
    "a frame: two plays, three volumes and two get_busy()": (_Game.frame, 1),
    "Sound.play()": (lambda game: game.blip.play(), 10),
    "Sound.play() and Channel.set_volume(left, right)": (
        lambda game: game.blip.play().set_volume(0.5, 0.7),
        10,
    ),
    "Sound.play() and Channel.stop()": (lambda game: game.blip.play().stop(), 10),
    "Sound.set_volume()": (lambda game: game.hum.set_volume(next(game.volumes)), 10),
    "Channel.set_volume()": (lambda game: game.channel.set_volume(next(game.volumes)), 10),
    "Channel.get_busy()": (lambda game: game.channel.get_busy(), 10),
    "find_channel()": (lambda game: game.mixer.find_channel(), 10),
    "music.get_busy()": (lambda game: game.music.get_busy(), 10),
    "music.get_pos()": (lambda game: game.music.get_pos(), 10),
    "music.set_volume()": (lambda game: game.music.set_volume(next(game.volumes)), 10),
    "music.load() and play() of an OGG": (lambda game: (game.music.load(game.path), game.music.play(-1)), 1),
}


def _measure(path: Path) -> Iterator[float]:
    """The two take turns, and each frame comes after a sleep, when the processor's caches are cold."""
    soundfile.write(path, np.random.default_rng(1).uniform(-0.1, 0.1, (10 * _RATE, 2)), _RATE)
    ra.mixer.init()
    games = _Game(ra.mixer, path), _Game(pygame.mixer, path)
    for call, count in _CALLS.values():
        times: tuple[list[float], list[float]] = ([], [])
        for _ in range(100):
            for game, taken in zip(games, times, strict=True):
                # After a slow call the rest is longer, so that a new stream has filled its buffer by the next.
                time.sleep(max(0.01, 10e-6 * times[0][-1]) if times[0] else 0.01)
                start = time.perf_counter()
                for _ in range(count):
                    call(game)
                taken.append((time.perf_counter() - start) * 1e6 / count)
        yield from map(statistics.median, times)
    ra.mixer.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(*_measure(Path(folder, "noise.ogg")))
