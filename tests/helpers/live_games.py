"""Runs a small game in its own process on SDL's disk driver, and returns what the mixer really emitted.

Any thread may be held up for seconds. So a game waits for a condition or for the output, never for the wall clock, and
a test finds its place in the output by the sound or by a frame number that the game prints, never from the end.
"""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

ON_THE_DISK_DRIVER = {
    "SDL_AUDIODRIVER": "disk",
    "SDL_DISKAUDIOFILE": "out.raw",
    "PYTHONPATH": str(Path(__file__).parent),
}
PRELUDE = '''
import ctypes, os, sys, time, warnings
import numpy as np, pygame, soundfile
import pygame_retroaudio as ra
from scenes import *
from steady_device import LONGEST_CHUNK, longest_chunks, waiting_for_the_device

pygame.mixer.pre_init(size=32)  # floats, so that what is emitted can be compared exactly
waiting_for_the_device.start()
longest_chunks.start()
c_library = ctypes.PyDLL("kernel32" if sys.platform == "win32" else None)

def wait_until(condition, wait=lambda: time.sleep(0.01)):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it has not come about"
        wait()

def emitted_frames():
    """By the file's size, since Windows lets nobody read it while the mixer has it."""
    _, bits, channels = pygame.mixer.get_init()
    return os.path.getsize("out.raw") // (abs(bits) // 8 * channels)

def wait_for_output(seconds):
    """Makes no call to the engine."""
    end = emitted_frames() + seconds * pygame.mixer.get_init()[0]
    wait_until(lambda: emitted_frames() >= end)

def run(seconds):
    """Ticks until that much has been rendered and played. The queue renders up to three chunks ahead."""
    audio.tick()
    end = audio.time + seconds

    def played():
        ahead = 3 * LONGEST_CHUNK if audio.output == "queue" else 0
        return audio._bridge.core.rendered() / audio.sample_rate - ahead

    wait_until(lambda: played() >= end, lambda: audio.tick(60))
    audio.tick()

def burn(seconds):
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        pass

def hold_the_gil(seconds):
    if sys.platform == "win32":
        c_library.Sleep(int(seconds * 1000))
    else:
        c_library.usleep(int(seconds * 1e6))

def struggle(tick):
    """Heavy frames, then a C call that keeps the GIL, then a long stall."""
    for _ in range(45):
        burn(0.014)
        tick()
    hold_the_gil(0.5)
    tick()
    wait_for_output(3.2)
    tick()
'''


def start_game(folder, code, **environment):
    folder.mkdir(exist_ok=True)
    (folder / "game.py").write_text(PRELUDE + textwrap.dedent(code))
    if sys.platform == "win32" and "SDL_DISKAUDIODELAY" in environment:
        # There SDL reads both variables into one buffer, and so names its file after the delay.
        (folder / "out.raw").touch()
        (folder / environment["SDL_DISKAUDIODELAY"]).hardlink_to(folder / "out.raw")
    return subprocess.Popen(
        [sys.executable, "-W", "error::UserWarning", "game.py"],
        cwd=folder,
        env=os.environ | ON_THE_DISK_DRIVER | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def finish_game(game):
    """What it printed. It must exit cleanly."""
    try:
        printed, complaints = game.communicate(timeout=600)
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
