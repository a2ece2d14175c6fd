"""A sound that is cut off while its bus is paused does not come back as a click in an echo."""

import numpy as np
import pytest
from scenes import RAMP, RATE, hear, in_blocks, largest_step, left, sample, steady

import pygame_retroaudio as ra

CUTS = {
    "stop": lambda audio, voice: voice.stop(),
    "fade out": lambda audio, voice: voice.stop(fade=1),
    "stop the music": lambda audio, voice: audio.music.stop(),
    "pause the music": lambda audio, voice: audio.music.pause(),
    "seek": lambda audio, voice: audio.music.seek(1.5),
    "jingle": lambda audio, voice: audio.music.jingle(steady(0)),
}


def pause_under_an_echo(audio):
    """A voice and the music each play a level of 0.25, and the echo adds half as much again."""
    audio.buses.master.echo = ra.Echo(delay=0.05, feedback=0, volume=0.5)
    audio.music.play(sample([0.25] * RATE + [0] * RATE))
    voice = audio.play(steady(0.25), loop=True)
    hear(audio, 9000)
    audio.suspend()
    hear(audio, 1000)
    return voice


@pytest.mark.parametrize("cut", CUTS)
def test_an_echo_repeats_the_cut_as_a_ramp(audio, cut):
    CUTS[cut](audio, pause_under_an_echo(audio))
    audio.resume()
    heard = left(audio, 9000)
    assert heard[-1] == pytest.approx(0.375)
    assert largest_step(heard[2 * RAMP :]) == pytest.approx(0.125 / RAMP, rel=0.01)


def test_block_size_does_not_change_the_ramp():
    def rendered(sizes):
        with ra.RetroAudio("offline") as audio:
            pause_under_an_echo(audio).stop()
            audio.resume()
            audio.tick()
            return in_blocks(audio, 4000, sizes)

    assert np.array_equal(rendered([4000]), rendered([1, 7, 100]))
