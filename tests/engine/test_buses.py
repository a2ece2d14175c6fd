import numpy as np
import pytest
from scenes import (
    RAMP,
    RATE,
    amplitude,
    butterworth,
    decibels,
    hear,
    hiss,
    largest_step,
    left,
    sample,
    sine,
    steady,
)

import pygame_retroaudio as ra


def gain_at(audio, frequency):
    voice = audio.play(sample(sine(frequency, level=0.05)))
    gain = decibels(amplitude(left(audio, 24000)[9600:], frequency) / 0.05)
    voice.stop()
    return gain


def test_the_limiter_leaves_a_mix_within_range_untouched(audio):
    audio.play(sample([1, -1, 0.5]))
    assert list(left(audio, 3)) == [1, -1, 0.5]


def test_the_limiter_turns_an_overload_down_without_distorting_it_and_recovers(audio):
    for _ in range(4):
        audio.play(sample(sine(200, 0.5, level=1)))
    loud = left(audio, 24000)
    assert np.abs(loud).max() <= 1
    assert amplitude(loud[4800:], 200) == pytest.approx(1, abs=0.01)
    assert decibels(amplitude(loud[4800:], 600)) < -60
    audio.play(steady())
    assert left(audio, RATE)[-1] == 0.5


def test_hard_clamp_is_an_option():
    audio = ra.RetroAudio("offline", overload="clamp")
    audio.play(sample([2, 0.5, -3]))
    assert list(left(audio, 3)) == [1, 0.5, -1]


def test_each_bus_has_its_own_volume_under_the_masters(audio):
    audio.volume, audio.music.volume, audio.buses.effects.volume = 0.5, 0.5, 0.25
    audio.music.play(steady(0.5))
    audio.play(steady(0.25))
    assert (left(audio, 100) == 0.5 * (0.25 + 0.0625)).all()


def test_a_muted_bus_keeps_time(audio):
    sound = hiss(3000)
    audio.play(sample(sound))
    audio.buses.effects.muted = True
    assert not left(audio, 1000).any()
    audio.buses.effects.muted = False
    assert (left(audio, 2000)[RAMP:] == sound[1000 + RAMP :]).all()


def test_sounds_off_silences_everything_and_keeps_the_volume(audio):
    audio.music.play(steady())
    audio.enabled = False
    assert not left(audio, 100).any()
    assert audio.volume == 1


@pytest.mark.parametrize("bus", ["effects", "master"])
def test_a_paused_bus_holds_its_sounds_in_place(audio, bus):
    sound = hiss(3000)
    audio.play(sample(sound))
    audio.play(sample([0, 0.25]), delay=2000 / RATE)
    hear(audio, 500)
    getattr(audio.buses, bus).pause()
    assert not left(audio, 5000)[RAMP:].any()
    getattr(audio.buses, bus).resume()
    sound[2001] += 0.25
    assert (left(audio, 2000)[RAMP:] == sound[500 + 2 * RAMP :][: 2000 - RAMP]).all()


def test_suspend_and_resume_tell_the_state_callback(audio):
    states = []
    audio.on_state_change = states.append
    audio.music.play(steady())
    parts = [left(audio, 100)]
    for change in (audio.suspend, audio.suspend, audio.resume):
        change()
        parts.append(left(audio, 1000))
    audio.close()
    assert states == ["suspended", "running", "closed"]
    assert not parts[2].any()
    assert largest_step(np.concatenate(parts)) < 0.5 / RAMP * 1.01


@pytest.mark.parametrize("frequency", [100, 500, 1000, 2000, 8000])
@pytest.mark.parametrize("kind", ["lowpass", "highpass"])
def test_filters_are_butterworth(audio, kind, frequency):
    setattr(audio.buses.master, kind, 1000)
    expected = decibels(butterworth(frequency, 1000, kind == "highpass"))
    assert gain_at(audio, frequency) == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize(
    ("band", "inside", "outside"), [("low", 40, 4000), ("mid", 1000, 40), ("high", 16000, 200)]
)
@pytest.mark.parametrize("gain", [-12, 9])
def test_each_band_of_the_equaliser_moves_only_its_own_range(audio, band, inside, outside, gain):
    audio.buses.effects.eq = ra.EQ(**{band: gain})
    assert gain_at(audio, inside) == pytest.approx(gain, abs=0.2)
    assert gain_at(audio, outside) == pytest.approx(0, abs=0.2)


def test_an_echo_repeats_at_its_delay_and_dies_by_its_feedback(audio):
    audio.buses.effects.echo = ra.Echo(delay=0.1, feedback=0.5, volume=0.5)
    audio.play(sample([1]))
    out = left(audio, 19200)
    assert list(np.flatnonzero(out)) == [0, 4800, 9600, 14400]
    assert list(out[::4800]) == [1, 0.5, 0.25, 0.125]


def test_bitcrush_rounds_and_holds(audio):
    audio.buses.effects.bitcrush = ra.Bitcrush(bits=3, rate=RATE / 2)
    audio.play(sample([0.1, 0.9, 0.3, 0.9, -0.7, 0.9]))
    assert list(left(audio, 6)) == [0, 0, 0.25, 0.25, -0.75, -0.75]


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("lowpass", [300, 12000]),
        ("highpass", [4000, 50]),
        ("eq", [ra.EQ(6, -6, 6), ra.EQ(-9, 3, 0)]),
        ("echo", [ra.Echo(0.013), ra.Echo(0.031, 0.2, 0.7)]),
        ("bitcrush", [ra.Bitcrush(12)]),
    ],
)
def test_effects_change_live_without_a_click_and_leave_no_trace_when_off(audio, name, settings):
    tone = sine(110, 2, level=0.25)
    audio.play(sample(tone))
    parts = [left(audio, 9700)]
    for setting in [*settings, None]:
        setattr(audio.buses.effects, name, setting)
        parts.append(left(audio, 9700))
    out = np.concatenate(parts)
    assert largest_step(out) < 3 * largest_step(tone)
    assert (out[-4800:] == tone[: len(out)][-4800:]).all()


def test_music_ducks_while_another_bus_sounds(audio):
    audio.music.duck("effects", 0.25, attack=0.01, release=0.1)
    audio.music.play(steady(0.5, 2))
    assert (left(audio, 1000) == 0.5).all()
    audio.play(steady(0.1, 0.2), pan=1)
    out = left(audio, 24000)
    assert out[480:9600] == pytest.approx(0.125, abs=1e-6)
    assert (out[9600 + 2400 + 4800 :] == 0.5).all()
    assert largest_step(out) < 0.001
    audio.music.duck(None)
    audio.play(steady(0.1, 0.2), pan=1)
    assert (left(audio, 1000) == 0.5).all()


@pytest.mark.parametrize("names", [("bitcrush", "lowpass"), ("lowpass", "bitcrush")])
def test_the_filter_comes_after_the_bitcrush_whichever_is_set_first(audio, names):
    for name in names:
        setattr(audio.buses.effects, name, {"bitcrush": ra.Bitcrush(bits=2), "lowpass": 200}[name])
    audio.play(steady(0.4))
    out = left(audio, 4800)
    assert out[-1] == pytest.approx(0.5, abs=1e-4)
    assert np.abs(np.diff(out)).max() < 0.01
