import numpy as np
import pytest
from effect_tools import through
from scenes import RATE, amplitude, decibels, hiss, rms, sine

import pygame_retroaudio as ra


def powers(frequency, drive, level=1, rate=RATE):
    """The power at each whole number of hertz, of a distorted tone."""
    out = through(sine(frequency, 1.1, rate, level), rate=rate, distortion=ra.Distortion(drive))
    return np.abs(np.fft.rfft(out[100:][:rate, 0])) ** 2


@pytest.mark.parametrize("rate", [8000, 16000, 22050, 44100, 48000, 96000])
@pytest.mark.parametrize("frequency", [997, 1000, 1003])
def test_all_the_aliases_of_a_full_tone_at_full_drive_are_below_minus_70_db(rate, frequency):
    power = powers(frequency, 1, rate=rate)
    assert np.delete(power, np.s_[frequency::frequency]).sum() < 1e-7 * power[frequency]


def test_full_drive_makes_a_sine_nearly_square():
    power = powers(200, 1)
    assert np.sqrt(power[[400, 600, 1000]] / power[200]) == pytest.approx([0, 1 / 3, 1 / 5], abs=0.005)


def test_overtones_grow_with_the_drive():
    thirds = [power[600] / power[200] for power in (powers(200, d, 0.25) for d in (0.01, 0.25, 0.5, 0.75, 1))]
    assert thirds == sorted(thirds)
    assert thirds[0] < 1e-8
    assert thirds[2] > 0.01


def test_no_drive_leaves_the_sound_untouched():
    noise = hiss(4800, 2)
    assert (through(noise, distortion=ra.Distortion(0)) == noise).all()


@pytest.mark.parametrize("frequency", [30, 1000, 8000, 15000])
def test_the_least_drive_keeps_bass_and_treble(frequency):
    out = through(sine(frequency), distortion=ra.Distortion(0.001))[:, 0]
    assert decibels(amplitude(out, frequency) / 0.5) == pytest.approx(0, abs=0.3)


@pytest.mark.parametrize("drive", [0.1, 0.5, 1])
def test_a_sound_of_usual_level_stays_about_as_loud(drive):
    tone = sine(220, level=0.25)
    assert decibels(rms(through(tone, distortion=ra.Distortion(drive))) / rms(tone)) == pytest.approx(
        0, abs=1.5
    )


def test_each_side_is_distorted_apart_and_half_a_millisecond_late():
    out = through([[0.5, 0]], 200, distortion=ra.Distortion())
    assert np.argmax(out[:, 0]) == 23
    assert not out[:, 1].any()
