"""Plays a demo with scripted input on an offline engine, and keeps what it sounded like.

with Driver("hello") as driver:
    before = driver.wait(30)                            # float32, (30 * 800, 2)
    after = driver.play(script.press(pygame.K_SPACE), script.wait(10))
    driver.demo, driver.audio, driver.sound, driver.picture()
"""

import itertools
from pathlib import Path

import numpy as np
import pygame
from pygame_retroaudio.demos.common import script
from pygame_retroaudio.demos.common.stage import Stage

import pygame_retroaudio as ra
from pygame_retroaudio import demos

RATE = 48000
FRAME = 800


class Driver:
    """`demo` is a name or a `Demo` class. Other options, such as `game=`, go to the engine."""

    def __init__(self, demo, files=(), **options):
        pygame.display.init()
        pygame.event.clear()
        kind = demos.find(demo) if isinstance(demo, str) else demo
        self.audio = ra.RetroAudio(output="offline", sample_rate=RATE, **options)
        self.demo = kind(self.audio, [Path(file) for file in files])
        self.stage = Stage(self.demo)
        self._blocks = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.demo.close()
        self.audio.close()
        pygame.event.clear()

    @property
    def frame(self):
        """How many frames have been played."""
        return len(self._blocks)

    @property
    def sound(self):
        """Everything heard so far."""
        return self.since(0)

    def since(self, frame):
        """What has been heard from the start of `frame`."""
        return np.concatenate([np.zeros((0, 2), np.float32), *self._blocks[frame:]])

    def play(self, *scripts):
        """Plays the scripts to their ends, one after another, and returns their sound."""
        start = self.frame
        for events in itertools.chain(*scripts):
            self.stage.step(pygame.event.get() + events)
            self.stage.tick()
            self._blocks.append(self.audio.render(FRAME))
        return self.since(start)

    def wait(self, frames):
        """Plays `frames` with no input, and returns their sound."""
        return self.play(script.wait(frames))

    def until(self, condition, inputs=(), limit=600):
        """Plays `inputs`, then nothing, until `condition()` holds. Fails after `limit` frames."""
        inputs = iter(inputs)

        def frames():
            for _ in range(limit):
                if condition():
                    return
                yield next(inputs, [])
            assert condition(), f"still waiting after {limit} frames"

        return self.play(frames())

    def picture(self):
        """A copy of the canvas, with the key help on it."""
        return self.stage.picture().copy()


def loudness(sound):
    """The root mean square of all the samples."""
    return float(np.sqrt(np.mean(np.square(sound, dtype=np.float64))))


def spectrum(sound):
    """Frequencies in Hz, and the power at each, of both channels together."""
    mono = sound.mean(axis=1)
    return np.fft.rfftfreq(len(mono), 1 / RATE), np.abs(np.fft.rfft(mono * np.hanning(len(mono)))) ** 2
