"""Times each demo's frames as it plays itself: `python -m pygame_retroaudio.demos.frame_cost`.

The engine is offline, so nothing waits. Mixing is left out, because a live engine does it on another thread.
"""

import time
from contextlib import closing

import numpy as np
import pygame

import pygame_retroaudio as ra

from . import NAMES, find
from .common import Demo
from .common.shell import SAMPLE_RATE, SAMPLES_PER_FRAME
from .common.stage import Stage
from .common.window import Window
from .launcher import Launcher

FRAMES = 4500  # enough for the platformer to be won


def frame_times(kind: type[Demo], window: Window) -> list[float]:
    """Milliseconds for each frame after the first, which paints what later ones reuse."""
    times: list[float] = []
    with ra.RetroAudio(output="offline", sample_rate=SAMPLE_RATE) as audio, closing(kind(audio)) as demo:
        stage, script = Stage(demo), demo.autoplay()
        while len(times) < FRAMES and not demo.finished:
            scripted = next(script, [])
            start = time.perf_counter()
            stage.step(window.events() + scripted)
            window.show(stage.picture())
            stage.tick()
            times.append((time.perf_counter() - start) * 1000)
            audio.render(SAMPLES_PER_FRAME)
    return times[1:]


def main() -> None:
    kinds: dict[str, type[Demo]] = {"launcher": Launcher, **{name: find(name) for name in NAMES}}
    pygame.display.init()
    print("| Demo | Frames | Mean ms | 99th percentile ms | Worst ms | Over 16.7 ms |")
    print("|---|---|---|---|---|---|")
    with closing(Window()) as window:
        for name, kind in kinds.items():
            times = np.array(frame_times(kind, window))
            figures = " | ".join(f"{ms:.1f}" for ms in (times.mean(), np.percentile(times, 99), times.max()))
            print(f"| {name} | {len(times)} | {figures} | {np.count_nonzero(times > 1000 / 60)} |")


if __name__ == "__main__":
    main()
