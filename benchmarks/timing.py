"""Under a real PulseAudio server: how late are clicks, and do they keep their frames' spacing?"""

import ctypes
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pygame
from numpy.typing import NDArray

import pygame_retroaudio as ra
from pygame_retroaudio.native import sdl_mixer

from .measure import BLOCK, RATE, MissingPeerError, Row
from .pulse import record

_SECONDS = 10
_TRIES = 6
_DELAYS = ("delay", "layer")


def rows() -> Iterator[Row]:
    for fps, buffer in ((60, BLOCK), (10, BLOCK), (60, 256), (60, 128)):
        ours, theirs = _record("delay", fps, buffer, 2)[0]
        work = f"Median delay from play() to the device, at {fps} FPS and a buffer of {buffer}"
        yield Row(work, ours, theirs, "ms", "plain pygame", 1 + 1500 * buffer / RATE / theirs)
    ours, theirs = _record("layer", 60, BLOCK, 2)[0]
    yield Row("The same through ra.mixer, at 60 FPS with no tick", ours, theirs, "ms", "plain pygame")
    for longest in (2, 12):
        ours, theirs = (_wander(player, longest) for player in ("ours", "pygame"))
        work = f"Error in the spacing of clicks, peak to peak, with frames of up to {longest} ms"
        yield Row(work, ours, theirs, "ms", "plain pygame", 1 / theirs)


def _record(*arguments: object) -> tuple[list[float], NDArray[np.float32]]:
    """A run in which the server itself dropped out, as holes in pygame's own hum show, is taken again."""
    for _ in range(_TRIES):
        printed, capture = record(__name__, *arguments)
        humming = np.flatnonzero(capture)
        if arguments[0] in _DELAYS or capture[humming[0] + RATE : humming[-1]].all():
            return printed, capture
    raise MissingPeerError(f"a quieter machine: PulseAudio dropped out in all of {_TRIES} tries")


def _wander(player: str, longest: int) -> float:
    plays, capture = _record(player, 60, BLOCK, longest)
    clicks = np.flatnonzero(capture > 0.25) / RATE
    if len(clicks) != len(plays):
        raise RuntimeError(f"{len(clicks)} of {len(plays)} clicks were recorded")
    # A frame that the host held up starts the grid afresh, so the gap around it is left out.
    on_grid = np.abs(np.diff(plays) - 0.1) < 0.0005
    return float(np.ptp(np.diff(clicks)[on_grid])) * 1000


def _play(player: str, fps: int, buffer: int, longest: int) -> list[float]:
    """Ten times a second a frame begins with a click. Every frame then works for 2 to `longest` ms.

    Returns the time of each click. For "delay" and "layer", we click on the left and pygame on the right,
    and it returns how much later SDL handed each one's clicks to the device.
    """
    pygame.mixer.pre_init(size=32)
    click: Callable[[], object]
    tick: Callable[[int], object]
    if player == "layer":
        ra.mixer.init(RATE, buffer=buffer)
        click, tick = (
            ra.mixer.Sound(buffer=np.array([0.5, 0], np.float32).tobytes()).play,
            pygame.Clock().tick,
        )
    else:
        audio = ra.RetroAudio("mixer", buffer=buffer)
        click, tick = partial(audio.play, ra.Sample.from_array([[0.5, 0]], RATE)), audio.tick
    dice = random.Random(1)
    sides = [0, 0.5] if player in _DELAYS else [0.5, 0]
    sound = pygame.mixer.Sound(buffer=np.array(sides, np.float32).tobytes())
    pygame.mixer.Sound(buffer=np.full(1 << 16, 0.01, np.float32).tobytes()).play(-1)
    plays: list[float] = []
    handed: tuple[list[float], list[float]] = ([], [])

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)  # type: ignore[untyped-decorator]
    def watch(_: int, stream: int, size: int) -> None:
        now = time.perf_counter()
        for index in np.flatnonzero(np.frombuffer(ctypes.string_at(stream, size), np.float32) > 0.25):
            handed[index % 2].append(now + index // 2 / RATE)

    library = sdl_mixer.library()
    if player in _DELAYS and library:
        library.Mix_SetPostMix(watch, None)
    for frame in range(-3 * fps, _SECONDS * fps):
        if frame >= 0 and frame % (fps // 10) == 0:
            plays.append(time.perf_counter())
            if player != "pygame":
                click()
            if player != "ours":
                sound.play()
        time.sleep(dice.uniform(2, longest) / 1000)  # not a busy loop, which would keep `watch` from the GIL
        tick(fps)
    time.sleep(0.3)
    pygame.mixer.quit()
    return [1000 * np.median(np.subtract(side, plays)) for side in handed] if player in _DELAYS else plays


if __name__ == "__main__":
    print(*_play(sys.argv[1], *map(int, sys.argv[2:])))
