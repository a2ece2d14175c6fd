"""What stems cost beside the same files as separate streams, and what a line of dialogue costs to start."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import soundfile

import pygame_retroaudio as ra

from .measure import Row, race
from .music import ours

STEMS = 4
LINE = "Hello there! Have you seen my little blue boat? It sank by the old mill, I think..."


def starting(start: Callable[[ra.RetroAudio], ra.Voice]) -> Callable[[], object]:
    audio = ra.RetroAudio("offline")

    def start_and_stop() -> None:
        start(audio).stop()
        audio.tick()
        audio.render(1)

    return start_and_stop


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "stem.wav"
        soundfile.write(path, np.random.default_rng(0).uniform(-0.1, 0.1, (441_000, 2)), 44100)
        together, alone = race(ours(ra.Stems({str(index): path for index in range(STEMS)})), ours(path))
    yield Row(f"{STEMS} stereo WAV stems at 44.1 kHz", together, STEMS * alone, "us", f"{STEMS} streams")
    line = starting(lambda audio: audio.babble(LINE, "slime"))
    cry = starting(lambda audio: audio.play_cry(ra.Cry.generate("slime")))
    line_time, cry_time = race(line, cry, calls=20)
    yield Row(f"Starting a line of {len(LINE)} characters", line_time, cry_time, "us", "a new cry")
