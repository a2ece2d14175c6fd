"""Does ten times the input cost about ten times as much?"""

import io
import json
from collections.abc import Callable, Iterator

import numpy as np
import soundfile

import pygame_retroaudio as ra

from .measure import RATE, Row, race

Work = Callable[[ra.RetroAudio], object]


def _encode(frames: int, format: str) -> bytes:
    file = io.BytesIO()
    soundfile.write(file, np.sin(np.arange(frames) / 20) / 2, RATE, format=format)
    return file.getvalue()


def _flac(seconds: int) -> Work:
    data = _encode(seconds * RATE, "FLAC")
    return lambda audio: audio.load(data)


def _samples(count: int) -> Work:
    data = _encode(100, "WAV")
    return lambda audio: [audio.load(data) for _ in range(count)]


def _song(count: int) -> Work:
    notes = [ra.Note(step, "CDEFG"[step % 5] + "4", "a") for step in range(count)]
    song = ra.Pattern("a", steps=count, pulse1=notes).song([ra.Instrument("a")])
    data = json.dumps(song.to_dict()).encode()
    return lambda audio: audio.music.play(data)


def _theme(count: int) -> Work:
    steps = [{"note": "C4", "dur": 10}] * 10
    data = json.dumps(
        {"sounds": {f"sound{index}": {"steps": steps} for index in range(count // 10)}}
    ).encode()
    return lambda audio: audio.load(data)


def _plays(count: int) -> Work:
    sound = ra.Sample.from_array(np.zeros(100), RATE)

    def frame(audio: ra.RetroAudio) -> None:
        for _ in range(count):
            audio.play(sound).stop()
        audio.tick()

    return frame


def _in_an_engine(work: Work) -> Callable[[], object]:
    audio = ra.RetroAudio("offline")
    return lambda: work(audio)


def rows() -> Iterator[Row]:
    for name, make, size in (
        ("Loading {:,} s of FLAC", _flac, 300),
        ("Loading {:,} samples", _samples, 4000),
        ("Loading and starting a song of {:,} notes", _song, 50_000),
        ("Loading a theme of {:,} steps", _theme, 30_000),
        ("{:,} plays and stops in a frame", _plays, 1500),
    ):
        large, small = race(_in_an_engine(make(size)), _in_an_engine(make(size // 10)), calls=1, rounds=5)
        yield Row(name.format(size), large / 1000, small / 1000, "ms", "a tenth of that", 15)
