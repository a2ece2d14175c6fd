"""What an unchanged game gains from `ra.install()`. Each scene runs on both mixers, on SDL's disk driver."""

import ctypes
import os
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pygame
import soundfile
from numpy.typing import NDArray

import pygame_retroaudio as ra

from .measure import Row, in_own_process

_RATE = 44100


def rows() -> Iterator[Row]:
    for index, (work, unit, _) in enumerate(_SCENES):
        (ours,), (theirs,) = (in_own_process(__name__, index, whose) for whose in ("ours", "theirs"))
        yield Row(f"ra.install(): {work}", ours, theirs, unit, "plain pygame")


def _sound(wave: NDArray[Any]) -> pygame.mixer.Sound:
    return pygame.sndarray.make_sound(np.repeat((wave * 32767).astype(np.int16)[:, None], 2, axis=1))


def _piece(name: str, seconds: float) -> str:
    soundfile.write(name, np.full((round(seconds * _RATE), 2), 0.5), _RATE)
    return name


def _heard(after: float) -> NDArray[Any]:
    """The left side, from its first sound to its last."""
    time.sleep(after)
    pygame.mixer.quit()
    return np.trim_zeros(np.fromfile("out.raw", np.int16)[::2] / 32768)


def _no_sound_card() -> float:
    pygame.mixer.quit()
    os.environ["SDL_AUDIODRIVER"] = "none"
    warnings.simplefilter("ignore")
    try:
        pygame.mixer.init()
        _sound(np.zeros(100)).play()
    except pygame.error:
        return 100
    return 0


def _overload() -> float:
    """Four copies of a tone at half of full scale. Whatever comes out that is not the tone is distortion."""
    tone = _sound(0.5 * np.sin(2 * np.pi * 441 * np.arange(2 * _RATE) / _RATE))
    for _ in range(4):
        tone.play()
    power = abs(np.fft.rfft(_heard(2.3)[_RATE // 2 :][:_RATE])) ** 2
    return float(100 * np.sqrt(np.delete(power, 441).sum() / power[441]))


def _fade() -> float:
    _sound(np.full(2 * _RATE, 0.5)).play()
    time.sleep(0.2)
    pygame.mixer.fadeout(200)
    return float(100 * abs(np.diff(_heard(0.5), append=0)).max() / 0.5)


def _queue() -> float:
    pygame.mixer.music.load(_piece("first.wav", 0.3))
    pygame.mixer.music.play()
    pygame.mixer.music.queue(_piece("second.wav", 0.3))
    return 1000 * int(np.count_nonzero(_heard(1) == 0)) / _RATE


def _load_after_fade() -> float:
    piece = _piece("first.wav", 5)
    pygame.mixer.music.load(piece)
    pygame.mixer.music.play()
    time.sleep(0.1)
    pygame.mixer.music.fadeout(1000)
    start = time.perf_counter()
    pygame.mixer.music.load(piece)
    pygame.mixer.music.play()
    return 1000 * (time.perf_counter() - start)


def _held_gil() -> float:
    """The disk driver has no clock of its own, so a stall shows as sound that is not written in time."""

    def written_in_a_hold() -> float:
        before = Path("out.raw").stat().st_size
        ctypes.PyDLL(None).usleep(500_000)
        return (Path("out.raw").stat().st_size - before) / 4 / _RATE * 1000

    undisturbed = written_in_a_hold()
    _sound(np.zeros(_RATE // 20)).play()
    return max(undisturbed - written_in_a_hold(), 0)


_SCENES: list[tuple[str, str, Callable[[], float]]] = [
    ("runs that fail with no sound card", "%", _no_sound_card),
    ("distortion of a mix at twice full scale", "%", _overload),
    ("largest step in a fade of 200 ms, of the level", "%", _fade),
    ("silence before queued music", "ms", _queue),
    ("load() and play() during a fade of 1 s", "ms", _load_after_fade),
    ("sound lost if a Sound ends while the GIL is held for 500 ms", "ms", _held_gil),
]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ.update(SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE="out.raw")
        if sys.argv[2] == "ours":
            ra.install()
        pygame.mixer.init(_RATE, -16, 2, allowedchanges=0)
        print(_SCENES[int(sys.argv[1])][2]())
