import numpy as np
import pytest
from effect_tools import through
from scenes import RATE, amplitude, decibels, hiss, sine

import pygame_retroaudio as ra

LEVELS = [-40, -18, -17, -12, -6, 0]


def curve(level, settings):
    return min(level, settings.threshold + (level - settings.threshold) / settings.ratio) + settings.makeup


@pytest.mark.parametrize(
    "settings",
    [ra.Compressor(), ra.Compressor(-30, 2, 0.02, 0.3, makeup=9), ra.Compressor(-50, 100, 0.0001, 0.05)],
)
@pytest.mark.parametrize("frequency", [0, 20, 50, 440, 997, 9973])
def test_the_curve_is_that_of_the_arithmetic(settings, frequency):
    for level in LEVELS:
        wave = sine(frequency, 0.6, level=1) if frequency else np.ones(RATE * 6 // 10)
        out = through(wave * 10 ** (level / 20), compressor=settings)[-RATE // 4 :, 0]
        assert decibels(np.abs(out).max()) == pytest.approx(curve(level, settings), abs=0.05)


def test_a_bass_note_is_not_distorted():
    out = through(sine(41, level=1), compressor=ra.Compressor())[RATE // 2 :, 0]
    assert decibels(amplitude(out, 123) / amplitude(out, 41)) < -80


@pytest.mark.parametrize("rate", [16000, 44100, 96000])
@pytest.mark.parametrize(("attack", "release"), [(0.001, 0.02), (0.005, 0.1), (0.1, 1)])
def test_it_goes_63_percent_of_the_way_in_the_attack_and_release_times(rate, attack, release):
    signal = np.repeat([1, 0.01, 0.01], rate)
    out = through(signal, rate=rate, compressor=ra.Compressor(-20, 4, attack, release))[:, 0]
    share = -20 * np.log10(out / signal) / 15
    assert np.argmax(share > 1 - 1 / np.e) / rate == pytest.approx(attack, rel=0.07)
    assert np.argmax(share[rate:] < 1 / np.e) / rate == pytest.approx(release, rel=0.07)


def test_sound_below_the_threshold_is_untouched():
    quiet = hiss(4800, 2, level=0.12)
    assert (through(quiet, compressor=ra.Compressor()) == quiet).all()


def test_both_sides_are_turned_down_alike():
    out = through(np.tile([0.01, -1], (9600, 1)), compressor=ra.Compressor())[-1]
    assert out == pytest.approx(np.array([0.01, -1]) * 10 ** (-13.5 / 20), rel=1e-3)
