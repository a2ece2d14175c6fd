"""Drum samples for the modules."""

import numpy as np

from .synthesis import Wave, clock, decay, noise, normalised, one_shot, sweep


def kick(rate: float, pitch: float, seconds: float) -> Wave:
    time = clock(seconds, rate)
    body = sweep(pitch + 170 * decay(time, 0.018), rate) * decay(time, seconds / 2.6)
    beater = noise(len(time), rate, 1200, 4000, seed=1) * decay(time, 0.004)
    return one_shot(np.tanh(1.8 * body + 0.2 * beater), rate)


def snare(rate: float, seconds: float, room: float = 0.0) -> Wave:
    """`room` adds reverberation that holds its level and is then gated off."""
    time = clock(seconds, rate)
    shell = sweep(185 + 90 * decay(time, 0.012), rate) * decay(time, 0.04)
    wires = noise(len(time), rate, 1100, 6000, seed=2) * decay(time, 0.045)
    walls = noise(len(time), rate, 400, 4200, seed=3) * decay(time, 0.3)
    return one_shot(np.tanh(shell + 0.5 * wires + room * walls), rate)


def tom(rate: float, pitch: float, seconds: float, bend: float) -> Wave:
    time = clock(seconds, rate)
    skin = sweep(pitch * (1 + bend * decay(time, seconds / 5)), rate) * decay(time, seconds / 3)
    stick = noise(len(time), rate, 600, 3500, seed=4) * decay(time, 0.008)
    return one_shot(skin + 0.2 * stick, rate)


def hat(rate: float, seconds: float, attack: float = 0.0007) -> Wave:
    """With a slow attack it is a shaker."""
    time = clock(seconds, rate)
    hiss = noise(len(time), rate, 0.24 * rate, 0.36 * rate, seed=5)
    return one_shot(hiss * decay(time, seconds / 3.5), rate, attack)


def cymbal(rate: float, seconds: float) -> Wave:
    """A steady loop, for the instrument's envelope to shape."""
    hiss = noise(len(clock(seconds, rate)), rate, 4200, 9000, seed=6)
    return Wave(normalised(np.tanh(0.5 * hiss)), rate, loop_start=0)
