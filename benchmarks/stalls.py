"""How much sound reaches a PulseAudio server from a struggling game, beside `pygame.mixer.music`."""

import ctypes
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pygame
import soundfile

import pygame_retroaudio as ra

from .measure import BLOCK, RATE, Row
from .pulse import record


def rows() -> Iterator[Row]:
    """Both play at once, so that the server's own dropouts hit them alike: we at 0.5, and pygame at 0.25."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "steady.wav")
        soundfile.write(path, np.full((20 * RATE, 2), 0.5), RATE)
        for player in ("effect", "stream"):
            (seconds,), capture = record(__name__, player, path)
            quarters = np.rint(capture * 4).astype(int)
            ours, theirs = (100 * np.count_nonzero(quarters & bit) / RATE / seconds for bit in (2, 1))
            yield Row(f"Sound out of a stalling game: {player}", ours, theirs, "%", "mixer.music", least=0.99)


def _struggle(player: str, path: str) -> float:
    """14 ms of work in each frame, the GIL held for 500 ms each second, and then no tick for 3 s."""
    pygame.mixer.init(RATE, 32, 2, BLOCK, allowedchanges=0)
    audio = ra.RetroAudio("mixer")
    time.sleep(1)
    pygame.mixer.music.load(path)
    pygame.mixer.music.set_volume(0.5)
    if player == "effect":
        audio.play(path, loop=True)
    else:
        audio.music.play(path)
    pygame.mixer.music.play()
    audio.tick()
    start = time.perf_counter()
    for frame in range(1, 151):
        busy_until = time.perf_counter() + 0.014
        while time.perf_counter() < busy_until:
            pass
        if frame % 30 == 0:
            ctypes.PyDLL(None).usleep(500_000)
        audio.tick(60)
    time.sleep(3)
    pygame.mixer.music.stop()
    audio.stop_all()
    audio.tick()
    seconds = time.perf_counter() - start
    time.sleep(0.3)
    return seconds


if __name__ == "__main__":
    print(_struggle(*sys.argv[1:]))
