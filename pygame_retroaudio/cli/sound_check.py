"""Plays a tone, and judges by what the device takes.

The engine's clock proves nothing, since it follows the wall clock while a device is stalled.
"""

import time
from typing import NamedTuple

import numpy as np

from ..engine import RetroAudio
from ..formats.sample import Sample

_TONE_SECONDS = 0.5
_HERTZ = 440
_LEVEL = 0.2
_SILENT_LEVEL = 1e-6  # below the last bit of 16
_PATIENCE = 5.0
_REMEDY = "see that it is connected and that no other program has it to itself, or try another with --device"


class Flow(NamedTuple):
    summary: str
    problem: str | None
    latency: float


def check_sound(audio: RetroAudio, silent: bool) -> Flow:
    core, rate = audio._bridge.core, audio.sample_rate
    level = _SILENT_LEVEL if silent else _LEVEL
    deadline = time.monotonic() + _PATIENCE

    def taken() -> int:
        return core.counters()["device_frames"]

    def wait_until_taken(frames: float) -> bool:
        while taken() < frames and time.monotonic() < deadline:
            audio.tick(60)
        return taken() >= frames

    # A device may be slow to wake, and the queue hands over its first chunks unasked.
    if not wait_until_taken(0.3 * rate):
        problem = f"the device is open, but takes {'too little' if taken() else 'no'} sound; {_REMEDY}"
        return Flow(f"does not flow: {taken()} frames were taken in {_PATIENCE:.0f} s", problem, 0.0)

    deadline = time.monotonic() + _PATIENCE
    before, rendered_before = taken(), core.rendered()
    wave = np.sin(2 * np.pi * _HERTZ / rate * np.arange(rate // 20))  # a whole number of cycles
    voice = audio.play(Sample.from_array(level * wave, rate), loop=True)
    finished = wait_until_taken(before + (_TONE_SECONDS + 2 * audio.stats.latency) * rate)
    peak, latency = float(np.abs(audio.tap(rate // 4)).max()), audio.stats.latency
    # Read in this order, frames that are being rendered now cannot count as missed.
    missed = core.rendered() - rendered_before - (taken() - before) > rate // 4
    voice.stop()
    if missed or not finished:
        return Flow("does not flow steadily", f"the device stops taking sound; {_REMEDY}", latency)
    if peak < level / 2:
        problem = "the engine gave the device silence; please report this, with all that is printed here"
        return Flow("does not flow", problem, latency)
    tone = "an inaudible tone" if silent else "a tone"
    return Flow(f"flows: the device took {taken() - before} frames of {tone}", None, latency)
