"""What a block of voices costs, through the public `render()`."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import pygame_retroaudio as ra

from .measure import BLOCK, RATE, Row, race, voices
from .openal import openal_mixer
from .sdl_mixer import sdl_mixer_cost


def our_mixer(count: int, pitched: bool, stereo: bool = False) -> Callable[[], object]:
    audio = ra.RetroAudio("offline", voices=count)
    samples: dict[int, ra.Sample] = {}
    for index, (sound, pan, pitch) in enumerate(voices(count)):
        if id(sound) not in samples:
            samples[id(sound)] = ra.Sample.from_array(np.stack([sound, -sound], 1) if stereo else sound, RATE)
        # Copies of a sound start apart, so that they do not share their cache lines.
        audio.play(
            samples[id(sound)], pan=pan, pitch=pitch if pitched else 1, loop=True, delay=index // 32 / 8
        )
    audio.tick()
    if not audio.render(RATE).any() or audio.stats.voices != count:
        raise RuntimeError("the voices are not playing")
    return partial(audio.render, BLOCK)


def rows() -> Iterator[Row]:
    sdl = sdl_mixer_cost()
    plain, openal = race(our_mixer(32, False), openal_mixer(False))
    (stereo,) = race(our_mixer(32, False, stereo=True))
    peer, name = min((sdl, "SDL_mixer"), (openal, "OpenAL Soft"))
    yield Row("32 panned voices at their own pitch", plain, peer, "us", f"the faster peer, {name}", 0.25)
    yield Row("The same with stereo samples", stereo, sdl, "us", "SDL_mixer")
    pitched, openal = race(our_mixer(32, True), openal_mixer(True))
    yield Row("32 panned, pitched voices, linear", pitched, openal, "us", "OpenAL Soft", 0.35)
    for work, pitch in (("256 voices", False), ("256 pitched voices", True)):
        many, few = race(our_mixer(256, pitch), our_mixer(32, pitch))
        yield Row(work, many, few, "us", "32 of ours", 9)
