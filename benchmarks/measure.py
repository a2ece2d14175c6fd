"""What every benchmark shares: a fair way to time rivals, and a row of the table."""

import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

RATE = 48000
BLOCK = 512
MUSIC = Path(str(files("pygame_retroaudio.assets"))) / "music"


class MissingPeerError(Exception):
    """A benchmark cannot run on this machine. The message says what to install."""


@dataclass(frozen=True)
class Row:
    work: str
    ours: float
    peer: float
    unit: str
    peer_name: str
    most: float | None = None
    """The target for ours over the peer's."""
    least: float | None = None

    def __str__(self) -> str:
        ratio = self.ours / self.peer if self.peer else math.nan
        target = ""
        if self.most is not None:
            target = f"at most {self.most:g}: {'met' if ratio <= self.most else 'MISSED'}"
        elif self.least is not None:
            target = f"at least {self.least:g}: {'met' if ratio >= self.least else 'MISSED'}"
        ours, peer = (f"{value:.{0 if value >= 100 else 1}f} {self.unit}" for value in (self.ours, self.peer))
        return f"| {self.work} | {ours} | {self.peer_name}: {peer} | {ratio:.2f} | {target} |"


def race(*rivals: Callable[[], object], calls: int = 1000, rounds: int = 25) -> list[float]:
    """Median microseconds a call. The rivals take turns, so that a busy machine slows them alike."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds):
        for rival, taken in zip(rivals, times, strict=True):
            start = time.thread_time()
            for _ in range(calls):
                rival()
            taken.append((time.thread_time() - start) / calls * 1e6)
    return [statistics.median(taken) for taken in times]


@dataclass(frozen=True)
class Scene:
    """Looping voices that every mixer plays alike."""

    rate: int = RATE
    dtype: str = "float32"
    channels: int = 1
    pitched: bool = False
    count: int = 32

    def voices(self) -> list[tuple[NDArray[Any], float, float]]:
        """A second of quiet noise, a pan and a pitch for each voice. There are 32 different sounds."""
        random = np.random.default_rng(1)
        level = 100 if self.dtype == "int16" else 0.003
        sounds = [
            random.uniform(-level, level, (self.rate, self.channels)).astype(self.dtype) for _ in range(32)
        ]
        pans = np.linspace(-0.9, 0.9, self.count)
        pitches = (
            random.permutation(np.geomspace(0.5, 2, self.count)) if self.pitched else np.ones(self.count)
        )
        return [
            (sounds[index % 32], float(pans[index]), float(pitches[index])) for index in range(self.count)
        ]


def in_own_process(module: str, *arguments: object, **environment: str) -> list[float]:
    """Runs one of these modules as a program, and returns the numbers that it prints."""
    command = [sys.executable, "-m", module, *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{module} failed:\n{done.stderr}")
    return [float(word) for word in done.stdout.split()]
