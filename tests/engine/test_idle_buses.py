"""A bus with nothing to do is left out of the mix, and must wake as if it never was."""

import numpy as np
import pytest
from gliding import line
from scenes import RAMP, hiss, in_blocks, left, sample, steady

import pygame_retroaudio as ra


def test_each_of_the_most_buses_wakes_with_all_its_parents(audio):
    buses = [audio.buses.effects]
    for index in range(59):
        buses.append(audio.buses.add(f"bus {index}", parent=buses[-1] if index % 4 else buses[0]))
        buses[-1].volume = 0.5
    for index, bus in reversed(list(enumerate(buses[1:]))):
        audio.play(steady(1, 0.001), bus=bus)
        assert (left(audio, 48) == 0.5 ** (index % 4 + 1)).all()
        assert not left(audio, 1100).any()


def test_a_filter_that_has_rested_sounds_as_a_new_one_at_any_block_size(audio):
    bus = audio.buses.add("cave")
    bus.lowpass, bus.highpass, bus.eq = 900, 200, ra.EQ(low=6, high=-6)
    heard = []
    for sizes in ([9600], [1, 7, 333]):
        audio.play(sample(hiss(100)), bus=bus)
        audio.tick()
        heard.append(in_blocks(audio, 9600, sizes))
    assert heard[0][:100].any()
    assert not heard[0][-1000:].any()
    assert np.array_equal(*heard)


def test_a_glide_that_a_parents_pause_held_goes_on_in_silence(audio):
    bus = audio.buses.add("cave", parent="effects")
    audio.buses.effects.pause()
    bus.glide(0.1, volume=0)
    left(audio, 9000)
    audio.buses.effects.resume()
    left(audio, 2400)
    audio.play(steady(1), bus=bus)
    assert left(audio, RAMP) == pytest.approx(line(0.5, 0, 2400)[:RAMP], abs=1e-6)
