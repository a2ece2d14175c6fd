"""Runs a small game in its own process on SDL's disk driver, and returns what the mixer really emitted."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

PRELUDE = '''
import ctypes, sys, time, warnings
import numpy as np, pygame, soundfile
import pygame_retroaudio as ra
from scenes import *

pygame.mixer.pre_init(size=32)  # floats, so that what is emitted can be compared exactly

def run(seconds):
    """Ticks until the engine's clock has moved on that far. The queue's runs up to three chunks ahead."""
    audio.tick()
    end, deadline = audio.time + seconds, time.monotonic() + 60
    while audio.time < end + (1.5 * audio.stats.latency if audio.output == "queue" else 0):
        assert time.monotonic() < deadline, "the engine's clock stands still"
        audio.tick(60)

def burn(seconds):
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        pass

def hold_the_gil(seconds):
    if sys.platform == "win32":
        ctypes.PyDLL("kernel32").Sleep(int(seconds * 1000))
    else:
        ctypes.PyDLL(None).usleep(int(seconds * 1e6))

def struggle(tick):
    """Heavy frames, then a C call that keeps the GIL, then a long stall."""
    for _ in range(45):
        burn(0.014)
        tick()
    hold_the_gil(0.5)
    tick()
    time.sleep(3)
    tick()
'''


def start_game(folder, code, **environment):
    folder.mkdir(exist_ok=True)
    (folder / "game.py").write_text(PRELUDE + textwrap.dedent(code))
    settings = {
        "SDL_AUDIODRIVER": "disk",
        "SDL_DISKAUDIOFILE": "out.raw",
        "PYTHONPATH": str(Path(__file__).parent),
    }
    if sys.platform == "win32" and "SDL_DISKAUDIODELAY" in environment:
        # There SDL reads both variables into one buffer, and so names its file after the delay.
        (folder / "out.raw").touch()
        (folder / environment["SDL_DISKAUDIODELAY"]).hardlink_to(folder / "out.raw")
    return subprocess.Popen(
        [sys.executable, "-W", "error::UserWarning", "game.py"],
        cwd=folder,
        env=os.environ | settings | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def finish_game(game):
    """What it printed. It must exit cleanly."""
    try:
        printed, complaints = game.communicate(timeout=180)
    finally:
        game.kill()
    assert game.returncode == 0, complaints
    assert "Traceback" not in complaints, complaints
    return printed


def play_game(folder, code, **environment):
    return finish_game(start_game(folder, code, **environment))


def emitted(folder, dtype=np.float32, channels=2, name="out.raw"):
    data = np.fromfile(folder / name, dtype)
    return data[: len(data) // channels * channels].reshape(-1, channels)


def sounding(signal, floor=0):
    """From the first sound to the last."""
    heard = np.flatnonzero(np.abs(signal) > floor)
    assert len(heard), "nothing was emitted"
    return signal[heard[0] : heard[-1] + 1]
