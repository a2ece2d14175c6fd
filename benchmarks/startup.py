"""Import and start; and how soon, and in how little memory, a long stream starts. Linux only."""

import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .measure import Row


def rows() -> "Iterator[Row]":
    from .measure import Row, in_own_process

    def median_of_runs(*arguments: object) -> list[float]:
        """The first run is left out: it compiles the bytecode, as installing would have."""
        with tempfile.TemporaryDirectory() as cache:
            settings = {
                "SDL_AUDIODRIVER": "dummy",
                "PYTHONPYCACHEPREFIX": cache,
                "PYTHONDONTWRITEBYTECODE": "",
            }
            runs = [in_own_process(__name__, *arguments, **settings) for _ in range(10)]
        return [statistics.median(column) for column in zip(*runs[1:], strict=True)]

    base, ours, memory = median_of_runs()
    yield Row("Import and start", ours, base, "ms", "importing pygame and numpy", 0.5)
    yield Row("Memory for that", memory, 15, "MB", "the budget", 1)
    with tempfile.TemporaryDirectory() as folder:
        short, long = _write_ogg(Path(folder, "short.ogg"), 10), _write_ogg(Path(folder, "long.ogg"), 3600)
        short_start, long_start, memory = median_of_runs(short, long)
    yield Row("Starting an hour-long OGG", long_start, short_start, "ms", "a 10 s one", 1.25)
    yield Row("Memory while it streams", memory, 10, "MB", "the budget", 1)


def _write_ogg(path: Path, seconds: int) -> Path:
    import numpy as np
    import soundfile

    turns = np.arange(44100)[:, None] / 44100 * [220, 330]
    second = 0.3 * np.sin(2 * np.pi * turns)
    with soundfile.SoundFile(path, "w", 44100, 2) as file:
        for _ in range(seconds):
            file.write(second)
    return path


def megabytes() -> float:
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def _start() -> tuple[float, ...]:
    first = time.perf_counter()
    import numpy  # noqa: F401
    import pygame  # noqa: F401

    second, before = time.perf_counter(), megabytes()
    import pygame_retroaudio as ra

    ra.RetroAudio("mixer").tick()
    return (second - first) * 1000, (time.perf_counter() - second) * 1000, megabytes() - before


def _stream(short: str, long: str) -> tuple[float, ...]:
    """The memory counts from a silent engine, so it includes loading the decoder's library."""
    import pygame_retroaudio as ra

    audio = ra.RetroAudio("offline")
    audio.render(10 * 48000)
    before = most = megabytes()
    audio.music.play(long)
    for _ in range(600):
        audio.tick()
        audio.render(4800)
        most = max(most, megabytes())
    times: dict[str, list[float]] = {short: [], long: []}
    for path in [short, long] * 5:
        start = time.perf_counter()
        audio.music.play(path)
        times[path].append((time.perf_counter() - start) * 1000)
    return statistics.median(times[short]), statistics.median(times[long]), most - before


if __name__ == "__main__":
    print(*(_stream(*sys.argv[1:]) if sys.argv[1:] else _start()))
