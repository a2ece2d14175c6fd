import numpy as np
import pytest
from chip_measure import between
from cry_audio import heard, length, levels, run
from scenes import RATE, strongest_hertz

import pygame_retroaudio as ra

PITCH = 0.2
HERTZ = 220 + 1873 * PITCH


def alone(channel, duration=0.75, divisor=1, **curves):
    return ra.Cry.from_curves(
        duration, divisor=divisor, **{channel: ra.CryChannel(**{"pitch": PITCH} | curves)}
    )


def left(cry, **options):
    return heard(cry, **options)[:, 0]


@pytest.mark.parametrize("pitch", [0, 0.2, 1])
@pytest.mark.parametrize(
    ("channel", "bass", "ratio", "level"),
    [
        ("tone", 0, 1, 0.25 / 2**0.5),
        ("square", 0, 1, 0.125),
        ("bass", 1, 1, 0.25 / 2**0.5),
        ("bass", 0.4, 0.7, 0.1 / 2**0.5),
    ],
)
def test_a_channel_has_its_pitch_and_level(channel, bass, ratio, level, pitch):
    steady = between(left(alone(channel, pitch=pitch, bass=bass)), 0.05, 0.7)
    assert strongest_hertz(steady) == pytest.approx((220 + 1873 * pitch) * ratio, rel=5e-4)
    assert steady.std() == pytest.approx(level, rel=0.04)


def test_noise_is_white_whatever_its_pitch():
    steady = between(left(alone("noise", pitch=0)), 0.05, 0.7)
    assert np.array_equal(steady, between(left(alone("noise", pitch=1, bass=0)), 0.05, 0.7))
    assert np.abs(steady).max() == pytest.approx(0.25, abs=0.01)
    bands = (np.abs(np.fft.rfft(steady, RATE)[:8000]) ** 2).reshape(4, -1).mean(axis=1)
    assert bands.max() / bands.min() < 1.4


def test_speed_slides_the_tone_up_by_octaves_a_second():
    signal = left(alone("tone", 1.5, speed=0.6))
    for time in (0.25, 1.25):
        hertz = strongest_hertz(between(signal, time - 0.02, time + 0.02))
        assert hertz == pytest.approx(HERTZ * 2 ** (0.6 * time), rel=3e-3)


@pytest.mark.parametrize("speed", [0.4, 1])
def test_speed_gives_the_square_vibrato(speed):
    signal = between(left(alone("square", 1.5, pitch=0, speed=speed)), 0.05, 1.4)
    rises = np.flatnonzero((signal[:-1] < 0) & (signal[1:] >= 0))
    bend = np.interp(np.arange(len(signal)), rises[1:], RATE / np.diff(rises) / 220 - 1)
    assert bend.std() * 2**0.5 == pytest.approx(0.1 * speed, rel=0.08)
    assert strongest_hertz(bend - bend.mean()) == pytest.approx(4 + 12 * speed, abs=0.15)


@pytest.mark.parametrize("speed", [0.4, 1])
def test_speed_makes_the_noise_tremble(speed):
    signal = np.abs(between(left(alone("noise", 3, speed=speed)), 0.05, 2.9))
    steady = np.abs(between(left(alone("noise", 3)), 0.05, 2.9))
    assert strongest_hertz(signal - signal.mean(), below=100) == pytest.approx(6 + 24 * speed, abs=0.15)
    assert signal.mean() / steady.mean() == pytest.approx(1 - speed / 2, abs=0.02)


def test_values_glide_between_steps_inside_the_automatic_fades():
    step = 3 / 64
    signal = left(alone("tone", 4 * step, pitch=1, volume=[1, 0.2, 0.8, 0.6]))
    time = np.arange(len(signal)) / RATE
    volume = np.interp(time, step * np.arange(4), [1, 0.2, 0.8, 0.6])
    fades = np.interp(time, [0, 0.01, 4 * step - 0.04, 4 * step], [0, 1, 1, 0])
    four_cycles = 4 / 2093
    assert levels(signal, four_cycles) == pytest.approx(
        levels(0.25 / 2**0.5 * volume * fades, four_cycles), abs=0.004
    )


@pytest.mark.parametrize("steps", [1, 17, 64])
def test_a_cry_lasts_its_steps(steps):
    assert length(left(alone("tone", steps * 3 / 64))) == pytest.approx(steps * 3 / 64, abs=1e-3)


@pytest.mark.parametrize(("divisor", "grain"), [(2, 22050), (3, 16000), (4, 11025), (7, 6300), (8, 5512.5)])
def test_the_divisor_sets_the_grain_and_neither_pitch_nor_length(divisor, grain):
    signal = left(alone("tone", divisor=divisor))
    assert np.count_nonzero(np.diff(between(signal, 0.1, 0.6))) == pytest.approx(grain / 2, rel=0.01)
    assert strongest_hertz(signal) == pytest.approx(HERTZ, rel=5e-4)
    assert length(signal) == pytest.approx(0.75, abs=1e-3)


def test_a_cry_sounds_the_same_each_time_and_at_any_block_size(audio):
    cry = ra.Cry.from_curves(
        0.375, **dict.fromkeys(["tone", "square", "noise", "bass"], ra.CryChannel(speed=0.5))
    )
    expected = heard(cry, 0.5)
    for _ in range(2):
        audio.play_cry(cry)
        assert np.array_equal(run(audio, 0.5), expected)


def test_volume_and_pan_scale_a_cry():
    plain = heard(alone("tone"))
    assert np.array_equal(plain[:, 0], plain[:, 1])
    assert np.allclose(heard(alone("tone"), volume=0.5, pan=0.75), plain * [0.125, 0.5], atol=1e-6)


@pytest.mark.parametrize("pitch", [0.5, 1.5])
def test_pitch_changes_frequency_and_pace_together(pitch):
    signal = left(alone("tone"), seconds=2, pitch=pitch)
    assert strongest_hertz(signal) == pytest.approx(HERTZ * pitch, rel=5e-4)
    assert length(signal) == pytest.approx(0.75 / pitch, abs=1e-3)


def test_a_cry_plays_from_its_path(tmp_path):
    alone("square").save(tmp_path / "bat.wcryseq")
    assert np.array_equal(heard(tmp_path / "bat.wcryseq", 1), heard(alone("square"), 1))
