"""`voice.lowpass`, and the listener's `far_lowpass`."""

import pickle

import numpy as np
import pytest
from gliding import loudest_above
from scenes import RATE, amplitude, butterworth, hear, hiss, left, sample, sine, steady

import pygame_retroaudio as ra

ORGAN = ra.Instrument("organ", envelope=ra.Envelope(attack=0, decay=0, sustain=1, release=0))


def filtered(signal, cutoff):
    """Through the Butterworth biquad of the textbooks."""
    k = np.tan(np.pi * cutoff / RATE)
    scale = 1 / (1 + 2**0.5 * k + k * k)
    b, a1, a2 = k * k * scale, 2 * (k * k - 1) * scale, (1 - 2**0.5 * k + k * k) * scale
    out = [0.0, 0.0]
    for driven in np.convolve(signal, [b, 2 * b, b])[: len(signal)]:
        out.append(driven - a1 * out[-1] - a2 * out[-2])
    return np.array(out[2:])


@pytest.mark.parametrize(
    "play",
    [
        lambda audio: audio.play(sample(hiss(9000))),
        lambda audio: audio.play(sample(hiss(9000, 2), 44100), pan=0.3),
        lambda audio: audio.play(ra.Sfx.preset("coin")),
        lambda audio: audio.play_cry(ra.Cry.generate("slime"), volume=0.5),
        lambda audio: audio.synth(ORGAN).note_on("A4", 0.5),
    ],
    ids=["mono", "stereo", "sfx", "cry", "note"],
)
def test_a_cutoff_set_in_the_frame_of_the_play_holds_from_the_first_sample(play):
    with ra.RetroAudio("offline") as plain, ra.RetroAudio("offline") as muffled:
        play(plain)
        play(muffled).lowpass = 800
        dry, wet = hear(plain, 4000), hear(muffled, 4000)
    assert np.abs(dry).max() > 0.05
    for side in range(2):
        assert wet[:, side] == pytest.approx(filtered(dry[:, side], 800), abs=1e-5)


def test_other_voices_and_later_plays_of_the_sample_are_not_filtered(audio):
    values = hiss(2000, 2, level=0.3)
    sound = sample(values)
    audio.play(sound, pan=-1).lowpass = 300
    audio.play(sound, pan=1)
    assert (hear(audio, 9000)[:2000, 1] == values[:, 1]).all()
    for _ in range(2):
        audio.play(sound, volume=0.5)
    assert (hear(audio, 2000) == values).all()


def test_the_filter_rings_out_after_the_sound_and_then_the_voice_ends(audio):
    voice = audio.play(steady(0.5, 0.01))
    voice.lowpass = 200
    whole = filtered(np.concatenate([np.full(480, 0.5), np.zeros(1520)]), 200)
    assert left(audio, 2000) == pytest.approx(whole, abs=1e-4)
    audio.tick()
    assert not voice.playing


@pytest.mark.parametrize("rate", [RATE, 44100])
def test_two_filtered_halves_played_end_to_end_sound_as_the_whole(audio, rate):
    values = sine(300, 0.1, rate)
    audio.play(sample(values, rate)).lowpass = 500
    whole = left(audio, 9600)
    first = audio.play(sample(values[:2000], rate))
    second = audio.play(sample(values[2000:], rate), after=first)
    first.lowpass = second.lowpass = 500
    assert left(audio, 9600) == pytest.approx(whole, abs=2e-4)


def test_switching_it_on_moving_it_and_switching_it_off_do_not_click(audio):
    values = sine(220)
    voice = audio.play(sample(values))
    parts = [left(audio, 3001)]
    for cutoff in (100, 15000, 300, None):
        voice.lowpass = cutoff
        parts.append(left(audio, 3001))
    heard = np.concatenate(parts)
    assert loudest_above(heard, 3000) < -60
    assert (heard[-1000:] == values[len(heard) - 1000 : len(heard)]).all()


def test_it_clamps_refuses_nonsense_and_is_pickled(audio):
    voice = audio.play(steady())
    assert voice.lowpass is None
    voice.lowpass = 0
    with pytest.raises(ra.ArgumentError, match="lowpass"):
        voice.lowpass = float("nan")
    with pytest.raises(ra.ArgumentTypeError, match="far_lowpass"):
        audio.listener.far_lowpass = "dull"
    assert voice.lowpass == pickle.loads(pickle.dumps(voice)).lowpass == 20


@pytest.mark.parametrize(
    ("distance", "own", "far_lowpass", "cutoff"),
    [
        (550, None, None, None),
        (100, None, 200, None),
        (550, None, 200, 2000),
        (775, None, 1250, 2500),
        (550, 700, 200, 700),
        (550, 9000, 200, 2000),
        (50, 700, 200, 700),
    ],
)
def test_distance_lowers_the_cutoff_evenly_in_octaves_and_the_lower_cutoff_counts(
    audio, distance, own, far_lowpass, cutoff
):
    audio.listener.far_lowpass = far_lowpass
    voice = audio.play(sample(sine(3000)), position=(0, distance))
    voice.lowpass = own
    level = 0.5 * min((1000 - distance) / 900, 1) * (butterworth(3000, cutoff) if cutoff else 1)
    assert amplitude(left(audio, 4800), 3000) == pytest.approx(level, rel=1e-3)
    assert voice.lowpass == own


def test_a_listener_that_walks_away_and_back_hears_no_zipper(audio):
    audio.listener.far_lowpass = 100
    values = sine(220, 2)
    audio.play(sample(values), position=(0, 0))
    parts = []
    for distance in [*range(0, 900, 20), *range(900, -20, -20)]:
        audio.listener.position = (0, distance)
        parts.append(left(audio, 800))
    heard = np.concatenate(parts)
    assert loudest_above(heard, 3000) < -80
    assert (heard[-800:] == values[len(heard) - 800 : len(heard)]).all()
