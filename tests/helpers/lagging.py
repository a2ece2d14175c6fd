"""An engine whose reports come late, as they do live, and whose time passes only when a test says."""

from unittest.mock import patch

import numpy as np

import pygame_retroaudio as ra
from pygame_retroaudio.kernel.mixer.device import Encoding
from pygame_retroaudio.outputs.output import Output


class LaggingOutput(Output):
    name = "lagging"

    def __init__(self, rate, lag):
        super().__init__(rate)
        self.lag = lag

    def after_submit(self):
        """Commands wait for the next `device_takes`."""

    def heard(self):
        return self._core.rendered() - self.lag


def lagging_engine(rate, lag):
    """`lag` is in frames. It has no background thread."""
    with (
        patch("pygame_retroaudio.outputs.choose.open_output", return_value=LaggingOutput(rate, lag)),
        patch("pygame_retroaudio.engine.ServiceThread"),
    ):
        audio = ra.RetroAudio("silent", rate)
    audio._bridge.core.open_device(rate, Encoding.FLOAT_32, 1, 4)
    audio.tick()
    return audio


def device_takes(audio, frames):
    """That many frames in mono. The game side learns nothing of them."""
    audio._worker.run_tasks()
    stream = bytearray(4 * frames)
    audio._bridge.core.fill(stream)
    return np.frombuffer(stream, np.float32)
