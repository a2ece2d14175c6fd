"""What a block of voices costs, through the public `render()`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

import pygame_retroaudio as ra

from .measure import BLOCK, RATE, Row, Scene, race
from .openal import openal_mixer
from .sdl_mixer import sdl_mixer_cost

_CLEANEST = "23rd order Sinc"


def our_mixer(scene: Scene, interpolation: Literal["sinc", "linear"] = "sinc") -> Callable[[], object]:
    audio = ra.RetroAudio("offline", voices=scene.count, interpolation=interpolation)
    samples: dict[int, ra.Sample] = {}
    for index, (sound, pan, pitch) in enumerate(scene.voices()):
        if id(sound) not in samples:
            samples[id(sound)] = ra.Sample.from_array(sound, scene.rate)
        # Copies of a sound start apart, so that they do not share their cache lines.
        audio.play(samples[id(sound)], pan=pan, pitch=pitch, loop=True, delay=index // 32 / 8)
    audio.tick()
    if not audio.render(RATE).any() or audio.stats.voices != scene.count:
        raise RuntimeError("the voices are not playing")
    return partial(audio.render, BLOCK)


def rows() -> Iterator[Row]:
    yield from _resampled_rows()
    yield from _engine_rate_rows()


def _resampled_rows() -> Iterator[Row]:
    for channels, name in ((1, "mono"), (2, "stereo")):
        for pitched, how in ((False, "at their own pitch"), (True, "pitched")):
            scene = Scene(44100, "int16", channels, pitched)
            ours, openal = race(our_mixer(scene), openal_mixer(scene, _CLEANEST), calls=100)
            work = f"32 voices of 44.1 kHz 16-bit {name}, {how}"
            yield Row(work, ours, openal, "us", f"OpenAL Soft, {_CLEANEST}", 0.35)
    many, few = race(*(our_mixer(Scene(44100, "int16", 1, True, count)) for count in (256, 32)), calls=100)
    yield Row("256 of those mono voices, pitched", many, few, "us", "32 of ours", 9)


def _engine_rate_rows() -> Iterator[Row]:
    sdl = sdl_mixer_cost()
    plain, openal = race(our_mixer(Scene()), openal_mixer(Scene(), "Linear"))
    peer, name = min((sdl, "SDL_mixer"), (openal, "OpenAL Soft"))
    yield Row("32 voices of 48 kHz float mono", plain, peer, "us", f"the faster peer, {name}", 0.25)
    for dtype, name in (("float32", "float"), ("int16", "16-bit")):
        (stereo,) = race(our_mixer(Scene(dtype=dtype, channels=2)))
        yield Row(f"32 voices of 48 kHz {name} stereo", stereo, sdl, "us", "SDL_mixer")
    scene = Scene(pitched=True)
    pitched, openal = race(our_mixer(scene, "linear"), openal_mixer(scene, "Linear"))
    yield Row(
        "32 voices of 48 kHz float mono, pitched, linear", pitched, openal, "us", "OpenAL Soft, Linear", 0.35
    )
    many, few = race(our_mixer(Scene(count=256)), our_mixer(Scene()))
    yield Row("256 voices of 48 kHz float mono", many, few, "us", "32 of ours", 9)
