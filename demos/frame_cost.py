"""Times each demo's frames as it plays itself: `python -m pygame_retroaudio.demos.frame_cost [DEMO [FILE ...]]`.

Each demo runs as it does for a player, in a window and on a live engine. It has a new process, so that first imports
count, and no frame is left out.
"""

import multiprocessing
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np
import pygame

from . import NAMES, find
from .common import FRAME_RATE, Demo
from .common.shell import Shell
from .common.window import Window

FRAMES = 4500  # enough for the platformer to be won
HEADINGS = (
    *("Demo", "Frames", "Loading ms", "Mean CPU ms", "Worst CPU ms"),
    *("Worst real ms", f"Frames over {1000 / FRAME_RATE:.1f} real ms"),
)


class TimedWindow(Window):
    """A frame starts when the shell asks for events, and has been drawn when `show` returns."""

    def __init__(self) -> None:
        super().__init__()
        self.cpu_at_starts: list[float] = []
        """The thread's CPU time as each frame starts. From one to the next includes `tick()`, less its waiting."""
        self.real_seconds: list[float] = []
        """How long each frame took to appear. This includes waiting for other threads and other programs."""
        self._start = 0.0

    def events(self) -> list[pygame.Event]:
        self.cpu_at_starts.append(time.thread_time())
        self._start = time.perf_counter()
        return super().events()

    def show(self, canvas: pygame.Surface) -> None:
        super().show(canvas)
        self.real_seconds.append(time.perf_counter() - self._start)


def _demo(name: str) -> type[Demo]:
    """Imported only now, so that no demo gains from what another has imported."""
    if name != "launcher":
        return find(name)
    from .launcher import Launcher

    return Launcher


def measure(name: str, files: Sequence[Path]) -> list[str]:
    """A row of the table."""
    pygame.display.init()
    with closing(TimedWindow()) as window:
        start = time.thread_time()
        Shell(window, None, FRAMES, autoplay=True).play(_demo(name), files)
    loading, *cpu = 1000 * np.diff([start, *window.cpu_at_starts])
    real = 1000 * np.array(window.real_seconds)
    figures = (f"{milliseconds:.1f}" for milliseconds in (np.mean(cpu), max(cpu), real.max()))
    return [name, str(len(real)), f"{loading:.0f}", *figures, str(np.count_nonzero(real > 1000 / FRAME_RATE))]


def main(arguments: Sequence[str]) -> None:
    files = [Path(file) for file in arguments[1:]]
    print(f"| {' | '.join(HEADINGS)} |\n|{'---|' * len(HEADINGS)}")
    for name in arguments[:1] or ("launcher", *NAMES):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            print(f"| {' | '.join(process.submit(measure, name, files).result())} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
