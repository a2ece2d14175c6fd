"""What idle buses, filtered voices and glides cost in a block, through the public `render()`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import pygame_retroaudio as ra

from .measure import BLOCK, MUSIC, RATE, Row, Scene, race

_GLIDE_SECONDS = 600.0  # longer than a race lasts
_PITCHED = Scene(44100, "int16", 1, pitched=True)
_ADDED_BUSES = 59


def _block(audio: ra.RetroAudio) -> Callable[[], object]:
    audio.tick()
    audio.render(RATE)
    return partial(audio.render, BLOCK)


def _play(audio: ra.RetroAudio, scene: Scene) -> list[ra.Voice]:
    return [
        audio.play(ra.Sample.from_array(sound, scene.rate), pan=pan, pitch=pitch, loop=True)
        for sound, pan, pitch in scene.voices()
    ]


def _voices(seconds: float = 0.0, **targets: Any) -> Callable[[], object]:
    audio = ra.RetroAudio("offline")
    for voice in _play(audio, _PITCHED):
        voice.glide(seconds, **targets)
    return _block(audio)


def _music(**targets: Any) -> Callable[[], object]:
    audio = ra.RetroAudio("offline")
    _play(audio, _PITCHED)
    audio.music.play(MUSIC / "meadow.p8song.json", loop=True)
    audio.music.pitch = 0.99
    audio.music.glide(_GLIDE_SECONDS, **targets)
    return _block(audio)


def _buses(count: int, *, effects: bool = False) -> Callable[[], object]:
    """One voice plays. The added buses are nested four deep, and each has had a sound that has died away."""
    audio = ra.RetroAudio("offline")
    bus = audio.buses.effects
    click = ra.Sample.from_array(Scene(count=1).voices()[0][0][:100], RATE)
    for index in range(count):
        bus = audio.buses.add(f"bus {index}", parent=bus if index % 4 else "effects")
        if effects:
            bus.lowpass, bus.highpass, bus.eq = 2000, 100, ra.EQ(low=3)
            bus.echo, bus.bitcrush, bus.distortion = ra.Echo(0.05), ra.Bitcrush(), ra.Distortion()
            bus.compressor, bus.reverb = ra.Compressor(), ra.Reverb(decay=0.3)
        audio.play(click, bus=bus, delay=index / 100)
    audio.tick()
    audio.render(10 * RATE)
    _play(audio, Scene(count=1))
    return _block(audio)


def rows() -> Iterator[Row]:
    bare, idle, equipped = race(_buses(0), _buses(_ADDED_BUSES), _buses(_ADDED_BUSES, effects=True))
    yield Row(f"One voice, and {_ADDED_BUSES} idle buses", idle, bare, "us", "no added bus", 1.1)
    yield Row("The same, with every effect on each", equipped, bare, "us", "no added bus", 1.1)
    scenes = {
        "32 pitched voices, each with a low-pass": _voices(lowpass=800),
        "32 pitched voices, gliding in volume and pan": _voices(_GLIDE_SECONDS, volume=0.5, pan=0),
        "32 pitched voices, gliding in pitch": _voices(_GLIDE_SECONDS, pitch=1),
        "32 pitched voices, gliding in cutoff": _voices(_GLIDE_SECONDS, lowpass=800),
    }
    plain, *costs = race(_voices(), *scenes.values(), calls=40)
    for work, cost in zip(scenes, costs, strict=True):
        yield Row(work, cost, plain, "us", "plain voices")
    steady, gliding = race(_music(), _music(pitch=1.01), calls=40)
    yield Row("32 pitched voices, and a song that glides in pitch", gliding, steady, "us", "a steady song")
