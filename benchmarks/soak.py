"""A million plays over two rendered hours, with music, cries and themes changing: do memory and costs stay flat?"""

import random
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import pygame_retroaudio as ra

from .measure import MUSIC, RATE, Row, in_own_process, race
from .startup import megabytes

_FRAMES = 2 * 3600 * 60
_PLAYS = 1_000_000


# What a game may call on every frame, given its engine, a looping voice and a short sample.
_CALLS: dict[str, Callable[[ra.RetroAudio, ra.Voice, ra.Sample], object]] = {
    "tick()": lambda audio, voice, blip: audio.tick(),
    "play(), tick() and render()": lambda audio, voice, blip: (
        audio.play(blip),
        audio.tick(),
        audio.render(800),
    ),
    "ui.play() and tick()": lambda audio, voice, blip: (audio.ui.play("confirm"), audio.tick()),
    "tap()": lambda audio, voice, blip: audio.tap(),
    "time and stats": lambda audio, voice, blip: (audio.time, audio.stats),
    "music.position and levels": lambda audio, voice, blip: (audio.music.position, audio.music.levels),
    "a voice's pitch": lambda audio, voice, blip: setattr(voice, "pitch", 1.5),
    "the listener's position": lambda audio, voice, blip: setattr(audio.listener, "position", (1, 2)),
    "a bus's volume": lambda audio, voice, blip: setattr(audio, "volume", 0.5),
}
_RECORDED = "render() while recording"


def rows() -> Iterator[Row]:
    early, late, *costs = in_own_process(__name__)
    yield Row("Most memory in the last tenth of a soak", late, early, "MB", "in its second tenth", 1.02)
    for name, aged, fresh in zip([*_CALLS, _RECORDED], costs[::2], costs[1::2], strict=True):
        yield Row(f"{name}, at the soak's end", aged, fresh, "us", "at an engine's start", 1.2)


def _costs(aged: ra.RetroAudio) -> Iterator[float]:
    """The start is that of a new engine, so that the two can take turns and a busy machine slows them alike."""
    engines, blip = (aged, ra.RetroAudio("offline")), ra.Sample.from_array(np.full(100, 0.1), RATE)
    voices = []
    for audio in engines:
        audio.stop_all()
        audio.ui.theme = "default"
        audio.music.play(MUSIC / "meadow.p8song.json")
        voices.append(audio.play(blip, loop=True, position=(0, 0), priority=1))
        audio.tick()
        audio.render(RATE)
    for call in _CALLS.values():
        yield from race(
            *(partial(call, *pair, blip) for pair in zip(engines, voices, strict=True)), calls=200
        )
    with tempfile.TemporaryDirectory() as folder, engines[0], engines[1]:
        for index, audio in enumerate(engines):
            audio.record(Path(folder, f"{index}.wav"))
        yield from race(*(partial(audio.render, 800) for audio in engines), calls=200)


def _soak() -> tuple[float, ...]:
    audio, dice = ra.RetroAudio("offline"), random.Random(1)
    sample = ra.Sample.from_array(np.full(2000, 0.1), 22050)
    cue = ra.Cue(sample, ra.Sfx.preset("coin"), ra.Sfx.preset("hit"), pitch=(0.5, 2), seed=1)
    tunes = [*sorted(MUSIC.iterdir()), MUSIC.parent / "sounds" / "waves.ogg"]
    peaks = [0.0] * 10
    plays = 0
    for frame in range(_FRAMES):
        while plays < _PLAYS * (frame + 1) // _FRAMES:
            audio.play(cue, pan=dice.uniform(-1, 1), on_end=lambda: None)
            plays += 1
        if frame % 600 == 0:
            audio.music.transition(tunes[frame // 600 % len(tunes)], at="bar")
            audio.ui.theme = dice.choice(audio.ui.themes)
            audio.ui.play("confirm")
            audio.play_cry(ra.Cry.generate(frame))
            audio.play(ra.Sfx.preset("laser", seed=frame))
            tenth = 10 * frame // _FRAMES
            peaks[tenth] = max(peaks[tenth], megabytes())
        audio.tick()
        audio.render(RATE // 60)
    return peaks[1], peaks[-1], *_costs(audio)


if __name__ == "__main__":
    print(*_soak())
