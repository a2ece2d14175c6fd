"""A million plays over two rendered hours, with music, cries and themes changing: does memory stay flat?"""

import random
from collections.abc import Iterator

import numpy as np

import pygame_retroaudio as ra

from .measure import MUSIC, RATE, Row, in_own_process
from .startup import megabytes

_FRAMES = 2 * 3600 * 60
_PLAYS = 1_000_000


def rows() -> Iterator[Row]:
    early, late = in_own_process(__name__)
    yield Row("Most memory in the last tenth of a soak", late, early, "MB", "in its second tenth", 1.02)


def _soak() -> tuple[float, float]:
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
    return peaks[1], peaks[-1]


if __name__ == "__main__":
    print(*_soak())
