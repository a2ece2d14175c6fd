"""Under a real PulseAudio server: do clicks keep their ticks' spacing, and how late are they?"""

import ctypes
import sys
import time
from collections.abc import Iterator

import numpy as np
import pygame
from numpy.typing import NDArray

import pygame_retroaudio as ra
from pygame_retroaudio.native import sdl_mixer

from .measure import BLOCK, RATE, MissingPeerError, Row
from .pulse import record

_CLICKS = 100
_TRIES = 6


def rows() -> Iterator[Row]:
    ours, theirs = _wander("ours"), _wander("pygame")
    yield Row("Error in the spacing of clicks, peak to peak", ours, theirs, "ms", "plain pygame")
    yield Row("The same against its budget", ours, 2, "ms", "the budget", 1)
    delay = max(_record("delay")[0]) * 1000
    yield Row("Longest delay from tick to device", delay, 2000 * BLOCK / RATE, "ms", "two buffers", 1)


def _record(player: str) -> tuple[list[float], NDArray[np.float32]]:
    """A run in which the server itself dropped out, as holes in pygame's own hum show, is taken again."""
    for _ in range(_TRIES):
        printed, capture = record(__name__, player)
        humming = np.flatnonzero(capture)
        if capture[humming[0] + RATE : humming[-1]].all():
            return printed, capture
    raise MissingPeerError(f"a quieter machine: PulseAudio dropped out in all of {_TRIES} tries")


def _wander(player: str) -> float:
    ticks, capture = _record(player)
    clicks = np.flatnonzero(capture > 0.25) / RATE
    if len(clicks) != len(ticks):
        raise RuntimeError(f"{len(clicks)} of {len(ticks)} clicks were recorded")
    return float(np.ptp(np.diff(clicks) - np.diff(ticks))) * 1000


def _play(player: str) -> list[float]:
    """The time of each tick that carried a click; or, for "delay", how much later SDL handed it to the device."""
    audio = ra.RetroAudio("silent" if player == "pygame" else "mixer")
    pygame.mixer.init(RATE, 32, 2, BLOCK, allowedchanges=0)
    click = ra.Sample.from_array([0.5], RATE)
    sound = pygame.mixer.Sound(buffer=np.full(2, 0.5, np.float32).tobytes())
    pygame.mixer.Sound(buffer=np.full(1 << 16, 0.01, np.float32).tobytes()).play(-1)
    ticks: list[float] = []
    handed: list[float] = []

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)  # type: ignore[untyped-decorator]
    def watch(_: int, stream: int, size: int) -> None:
        now = time.perf_counter()
        block = np.frombuffer(ctypes.string_at(stream, size), np.float32)[::2]
        handed.extend(now + np.flatnonzero(block > 0.25) / RATE)

    library = sdl_mixer.library()
    if player == "delay" and library:
        library.Mix_SetPostMix(watch, None)
    for frame in range(-120, 6 * _CLICKS):
        due = frame >= 0 and frame % 6 == 0
        if due and player != "pygame":
            audio.play(click)
        audio.tick(60)
        if due:
            ticks.append(time.perf_counter())
            if player == "pygame":
                sound.play()
    time.sleep(0.3)
    pygame.mixer.quit()
    return list(np.subtract(handed, ticks)) if player == "delay" else ticks


if __name__ == "__main__":
    print(*_play(sys.argv[1]))
