"""What a bus effect adds to the cost of a block, while it works and while it rests."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import pygame_retroaudio as ra

from .measure import BLOCK, RATE, Row, Scene, race
from .openal import openal_mixer

_EFFECTS = {"reverb": ra.Reverb(), "compressor": ra.Compressor(), "distortion": ra.Distortion()}


def _mixer(*names: str, loop: bool = True) -> Callable[[], object]:
    """One voice through these effects. It swells, so that a compressor's gain never stands still."""
    audio = ra.RetroAudio("offline")
    for name in names:
        setattr(audio.buses.effects, name, _EFFECTS[name])
    noise = np.random.default_rng(1).uniform(-1, 1, RATE) * np.linspace(0.2, 0.8, RATE)
    audio.play(ra.Sample.from_array(noise.astype(np.float32), RATE), loop=loop)
    audio.tick()
    audio.render(6 * RATE)
    if audio.render(BLOCK).any() != loop:
        raise RuntimeError("the voice is not playing" if loop else "the tail has not ended")
    return partial(audio.render, BLOCK)


def rows() -> Iterator[Row]:
    scene = Scene(count=1)
    peers = openal_mixer(scene, "Linear"), openal_mixer(scene, "Linear", reverb=True)
    peer_dry, peer_wet, dry, *costs = race(*peers, _mixer(), *map(_mixer, _EFFECTS), calls=200)
    for name, cost in zip(_EFFECTS, costs, strict=True):
        most = 0.5 if name == "reverb" else None
        yield Row(name.title(), cost - dry, peer_wet - peer_dry, "us", "OpenAL Soft, standard reverb", most)
    resting, bare = race(_mixer(*_EFFECTS, loop=False), _mixer(loop=False), calls=5000)
    yield Row("A silent block with all three on, after the tail", resting, bare, "us", "ours with none", 1.1)
