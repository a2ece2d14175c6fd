"""The sampled sounds: three effects and a stretch of seashore."""

import numpy as np

from .harmony import frequency_of, pitch_of
from .synthesis import Signal, clock, decay, noise, normalised, one_shot, sweep
from .writers.sampled import write_ogg, write_wav

EFFECT_RATE = 22050
WAVES_RATE = 44100
INTRO_SECONDS, LOOP_SECONDS, TAIL_SECONDS = 2.0, 12.0, 0.5

# When each note of the buoy's bell is struck, in seconds into the loop.
CHIMES = ((0.5, "A4"), (1.5, "E5"), (3.0, "F#5"), (6.5, "D5"), (7.5, "A5"), (9.0, "E5"))
DRONE = ("D3", "A3", "F#4")


def land() -> bytes:
    """Feet on earth: a low thud and a little grit."""
    time = clock(0.13, EFFECT_RATE)
    thud = sweep(75 + 130 * decay(time, 0.02), EFFECT_RATE) * decay(time, 0.035)
    grit = noise(len(time), EFFECT_RATE, 300, 1800, seed=10) * decay(time, 0.022)
    return _effect(thud + 0.3 * grit, peak=0.5)


def stomp() -> bytes:
    """A squash, then the spring back up."""
    time = clock(0.26, EFFECT_RATE)
    squash = sweep(110 + 520 * decay(time, 0.022), EFFECT_RATE) * decay(time, 0.05)
    crunch = noise(len(time), EFFECT_RATE, 600, 3500, seed=11) * decay(time, 0.014)
    later = np.maximum(time - 0.06, 0)
    spring = sweep(240 + 2600 * later, EFFECT_RATE) * (1 - decay(later, 0.01)) * decay(later, 0.07)
    return _effect(np.tanh(2.2 * squash + 0.5 * crunch + 1.3 * spring), peak=0.5)


def splash() -> bytes:
    """A slap, spray, and bubbles that rise in pitch as they near the surface."""
    time = clock(0.7, EFFECT_RATE)
    signal = 0.5 * noise(len(time), EFFECT_RATE, 250, 1800, seed=12) * decay(time, 0.06)
    signal += 0.3 * noise(len(time), EFFECT_RATE, 1800, 6000, seed=13) * decay(time, 0.16)
    for start, hertz in ((0.01, 190), (0.11, 520), (0.18, 810), (0.26, 430), (0.34, 980), (0.45, 690)):
        age = np.maximum(time - start, 0)
        bubble = sweep(hertz * (1 + 9 * np.minimum(age, 0.25)), EFFECT_RATE)
        signal += (0.9 - start) * bubble * (1 - decay(age, 0.003)) * decay(age, 0.03)
    return _effect(signal, peak=0.6, attack=0.006)


def _effect(signal: Signal, peak: float, attack: float = 0.001) -> bytes:
    return write_wav(one_shot(signal, EFFECT_RATE, attack).data * peak, EFFECT_RATE)


def waves() -> bytes:
    """Two breakers over a drone and a bell. The intro is the end of the loop, faded in."""
    loop = normalised(np.stack([_shore(side) for side in (0, 1)], axis=1), peak=0.6)
    intro, tail = (round(seconds * WAVES_RATE) for seconds in (INTRO_SECONDS, TAIL_SECONDS))
    rise = np.sin(np.linspace(0, np.pi / 2, intro))[:, None] ** 2
    # The tail holds its level at first, for the seam, and then fades for players that do not loop.
    fall = np.minimum(np.linspace(1.25, 0, tail), 1)[:, None]
    whole = np.concatenate([loop[-intro:] * rise, loop, loop[:tail] * fall])
    return write_ogg(whole, WAVES_RATE, "Waves", loop_start=intro, loop_length=len(loop))


def _shore(side: int) -> Signal:
    """One ear's share. Everything in it repeats exactly once a loop."""
    time = clock(LOOP_SECONDS, WAVES_RATE)
    turn = 2 * np.pi * time / LOOP_SECONDS

    def swell(late: float) -> Signal:
        crest: Signal = (0.5 - 0.5 * np.cos(2 * turn - late - 0.3 * side)) ** 2
        return crest * (0.85 + 0.15 * np.sin(turn))

    signal = noise(len(time), WAVES_RATE, 70, 550, seed=20 + side) * (0.18 + 0.7 * swell(0))
    signal += noise(len(time), WAVES_RATE, 700, 3200, seed=22 + side) * (0.02 + 0.28 * swell(0.7))
    for index, name in enumerate(DRONE):
        cycles = round(frequency_of(pitch_of(name)) * LOOP_SECONDS)
        signal += 0.2 * np.sin(cycles * turn) * (0.7 + 0.3 * np.sin(turn + 2 * index + side))
    for index, (start, name) in enumerate(CHIMES):
        age = (time - start) % LOOP_SECONDS
        phase = 2 * np.pi * frequency_of(pitch_of(name)) * age
        bell = np.sin(phase) * decay(age, 1.0) + 0.25 * np.sin(3 * phase) * decay(age, 0.3)
        signal += (0.75 if index % 2 == side else 0.4) * bell * (1 - decay(age, 0.004))
    return signal
