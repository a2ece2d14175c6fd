import pickle

import numpy as np
import pytest
from effect_tools import band, through
from scenes import RATE, decibels, hear, hiss, rms, sample

import pygame_retroaudio as ra


def response(decay, damping=0.5, predelay=0.0, rate=RATE):
    """The impulse response at full volume, without the impulse."""
    out = through([1], round((decay + 0.2) * rate), rate, reverb=ra.Reverb(decay, damping, 1, predelay))
    out[0] -= 1
    return out


def decay_time(signal, rate=RATE):
    """By Schroeder's backward integration, from the slope between -5 and -35 dB."""
    energy = np.cumsum(signal[::-1] ** 2)[::-1]
    level = 10 * np.log10(energy / energy[0] + 1e-30)
    frames = np.flatnonzero((level < -5) & (level > -35))[::16]
    return -60 / np.polyfit(frames / rate, level[frames], 1)[0]


def levelled_tail(decay):
    """An undamped tail with its decay undone, which should be steady white noise."""
    tail = response(decay, damping=0)[: round(decay * RATE), 0]
    return (tail * 1000 ** (np.arange(len(tail)) / len(tail)))[RATE // 10 :]


@pytest.mark.parametrize("decay", [0.3, 0.7, 1.5, 8])
@pytest.mark.parametrize(
    ("rate", "damping"),
    [(16000, 0.5), (22050, 0.5), (44100, 0.5), (96000, 0.5), *((RATE, each) for each in (0, 0.25, 0.5, 1))],
)
def test_it_decays_in_the_time_asked_as_a_whole_and_at_1_khz(rate, damping, decay):
    for side in response(decay, damping, rate=rate).T:
        assert decay_time(side, rate) == pytest.approx(decay, rel=0.1)
        assert decay_time(band(side, 707, 1414, rate), rate) == pytest.approx(decay, rel=0.1)


def test_damping_shortens_the_treble():
    none, half, full = (decay_time(band(response(2, each)[:, 0], 5000, 7000)) for each in (0, 0.5, 1))
    assert none == pytest.approx(2, rel=0.05)
    assert full < 0.75 * half < 0.75 * 0.75 * none


@pytest.mark.parametrize("decay", [0.3, 1.5, 8])
def test_the_tail_is_as_dense_as_noise_from_50_ms_on(decay):
    """In Gaussian noise, 31.7% of the values lie beyond one standard deviation."""
    for side in response(decay)[2400:14400].T:
        windows = side.reshape(-1, 1200)
        assert (np.abs(windows) > windows.std(axis=1, keepdims=True)).mean(axis=1).min() > 0.8 * 0.317


@pytest.mark.parametrize("decay", [1.5, 8])
def test_no_tone_stands_out_of_the_tail(decay):
    def peakiness(signal):
        windows = signal[: len(signal) // 4096 * 4096].reshape(-1, 4096) * np.hanning(4096)
        power = (np.abs(np.fft.rfft(windows)) ** 2).mean(axis=0)[10:-10]
        return 10 * np.log10(power.max() / np.median(power))

    tail = levelled_tail(decay)
    assert peakiness(tail) < peakiness(hiss(len(tail))) + 3


def test_the_tail_does_not_flutter():
    tail = levelled_tail(3)
    levels = tail[: len(tail) // 960 * 960].reshape(-1, 960).std(axis=1)
    assert decibels(levels.max() / levels.min()) < 2


@pytest.mark.parametrize("decay", [0.3, 1.5, 8])
def test_left_and_right_are_unlike_and_equally_loud(decay):
    out = response(decay)
    spectra = np.fft.rfft(out / np.linalg.norm(out, axis=0), 1 << 19, axis=0)
    assert np.abs(np.fft.irfft(spectra[:, 0] * spectra[:, 1].conj())).max() < 0.25  # at any lag
    assert abs(np.corrcoef(out.T)[0, 1]) < 0.05
    assert decibels(rms(out[:, 0]) / rms(out[:, 1])) == pytest.approx(0, abs=0.5)


def test_a_sound_on_one_side_fills_both():
    out = through([[0, 1]], RATE, reverb=ra.Reverb())[1:]
    assert decibels(rms(out[:, 0]) / rms(out[:, 1])) == pytest.approx(0, abs=2)


@pytest.mark.parametrize("decay", [0.2, 1.5, 20])
def test_at_full_volume_the_tail_has_the_energy_of_the_sound_whatever_the_decay(decay):
    gain = rms(band(response(decay)[:, 0], 200, 1500)) / rms(band(np.eye(1, RATE, 9600)[0], 200, 1500))
    assert decibels(gain * np.sqrt(decay + 0.2)) == pytest.approx(0, abs=1.5)


def test_volume_scales_the_tail_and_leaves_the_sound_alone():
    out = through([1], RATE, reverb=ra.Reverb(volume=0.25))
    assert (out[0] == 1).all()
    np.testing.assert_allclose(out[1:], 0.25 * response(1.5)[1:RATE], atol=1e-7)


@pytest.mark.parametrize("predelay", [0.05, 0.25])
def test_predelay_moves_the_tail_later(predelay):
    frames = round(predelay * RATE)
    late = response(1, predelay=predelay)
    assert not late[:frames].any()
    assert (late[frames:] == response(1)[:-frames]).all()


def test_a_steady_offset_does_not_build_up():
    out = through(np.full(4 * RATE, 0.5), reverb=ra.Reverb(3, 0, 1))
    assert np.abs(out[-RATE // 2 :] - 0.5).max() < 1e-3


def test_the_tail_outlives_its_sound_and_ends_in_silence_when_nobody_could_hear_it(audio):
    audio.buses.effects.reverb = ra.Reverb(1, volume=1)
    audio.play(sample(hiss(4800)))
    out = hear(audio, 3 * RATE)
    assert not audio.stats.voices
    assert decibels(rms(out[RATE // 2 :][:4800])) > -50
    end = np.flatnonzero(out[:, 0])[-1]
    assert end < 2.5 * RATE
    assert decibels(np.abs(out[end - 480 :]).max()) < -100


def test_a_reverb_that_is_turned_on_again_has_forgotten_its_tail(audio):
    audio.buses.effects.reverb = ra.Reverb(8)
    audio.play(sample(hiss(4800)))
    hear(audio, 9600)
    audio.buses.effects.reverb = None
    assert not hear(audio, 2000)[960:].any()
    audio.buses.effects.reverb = ra.Reverb(8)
    assert not hear(audio, 9600).any()


@pytest.mark.parametrize(("first", "second"), [(0.3, 8), (8, 0.3)])
def test_a_change_of_decay_brings_no_surge(audio, first, second):
    noise = hiss(5 * RATE, level=0.1)
    audio.buses.effects.reverb = ra.Reverb(first, 0, 1)
    audio.play(sample(noise))
    hear(audio, 4 * RATE)
    audio.buses.effects.reverb = ra.Reverb(second, 0, 1)
    wet = hear(audio, RATE)[:, 0] - noise[4 * RATE :]
    assert decibels(wet.reshape(-1, 960).std(axis=1).max() / rms(noise)) < 6


def test_presets_are_plain_settings():
    room, hall, cave, cathedral = map(ra.Reverb.preset, ("room", "hall", "cave", "cathedral"))
    assert room.decay < hall.decay < cave.decay < cathedral.decay
    assert eval(repr(cave), {"Reverb": ra.Reverb}) == pickle.loads(pickle.dumps(cave)) == cave
    with pytest.raises(ra.ArgumentError, match="did you mean 'cave'"):
        ra.Reverb.preset("caves")
