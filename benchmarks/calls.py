"""What a busy frame's calls cost the game's thread, with the mixer running."""

import statistics
import time
from collections.abc import Iterator

import numpy as np
import pygame

import pygame_retroaudio as ra

from .measure import RATE, Row, in_own_process


def rows() -> Iterator[Row]:
    ours, theirs = in_own_process(__name__, SDL_AUDIODRIVER="dummy")
    yield Row("Ten play() calls and a tick()", ours, theirs, "us", "ten Sound.play() with set_volume()", 1.5)


def _measure() -> tuple[float, float]:
    """Frames come 10 ms apart and sounds last 10 ms, so each tick also takes back about ten voices."""
    audio = ra.RetroAudio("mixer", voices=64)
    pygame.mixer.set_num_channels(65)
    sample = ra.Sample.from_array(np.zeros(480), RATE)
    sound = pygame.mixer.Sound(buffer=bytes(480 * 4))

    def ours() -> None:
        for _ in range(10):
            audio.play(sample, 0.7, 0.3)
        audio.tick()

    def theirs() -> None:
        for _ in range(10):
            sound.play().set_volume(0.49, 0.7)

    times: tuple[list[float], list[float]] = ([], [])
    for _ in range(10):
        for frame, taken in zip((ours, theirs), times, strict=True):
            for _ in range(30):
                time.sleep(0.01)
                start = time.perf_counter()
                frame()
                taken.append((time.perf_counter() - start) * 1e6)
    return statistics.median(times[0]), statistics.median(times[1])


if __name__ == "__main__":
    print(*_measure())
