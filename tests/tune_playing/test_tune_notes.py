import numpy as np
import pytest
from chip_measure import TRIANGLE, between, largest_jump, onsets, pitch_curve, semitones
from scenes import RATE, listen, rms
from tune_playing import control, message, note, plain_tune, played, strength

import pygame_retroaudio as ra
from pygame_retroaudio.formats.tune.events import Kind
from pygame_retroaudio.formats.tune.making import make_tune

RINGING = TRIANGLE.replace(envelope=ra.Envelope(0, 0, 1, 2, release_curve="linear"))
DRUMS = 9


def left(tune, seconds, **options):
    return played(tune, seconds, loop=False, **options)[:, 0]


def test_notes_start_and_end_on_their_frames_at_their_pitch():
    wave = left(plain_tune(note(0.1, 0.2, 69), note(0.5, 0.1, 81), length=1), 1)
    assert onsets(wave) == pytest.approx([0.1 * RATE, 0.5 * RATE], abs=1)
    assert RATE - onsets(wave[::-1]) == pytest.approx([0.603 * RATE, 0.303 * RATE], abs=2)
    assert semitones(between(wave, 0.11, 0.3)) == pytest.approx(0, abs=0.01)
    assert semitones(between(wave, 0.51, 0.6)) == pytest.approx(12, abs=0.01)


@pytest.mark.parametrize(
    ("change", "velocity", "ratio"),
    [
        ([], 64, (64 / 127) ** 2),
        (control(0.5, 7, 50), 127, 0.25),
        (control(0.5, 11, 64), 127, (64 / 127) ** 2),
    ],
)
def test_velocity_volume_and_expression_follow_a_square_law(change, velocity, ratio):
    wave = left(plain_tune(note(0, 0.4), change, note(0.5, 0.4, velocity=velocity)), 1)
    assert rms(between(wave, 0.6, 0.9)) / rms(between(wave, 0.1, 0.4)) == pytest.approx(ratio, rel=0.002)


def test_pan_keeps_the_power_and_moves_a_held_note_without_a_click():
    wave = played(plain_tune(note(0, 1, 45), control(0.3, 10, 0), control(0.6, 10, 127)), 0.9)
    centre, on_left, on_right = (np.mean(between(wave, at, at + 0.2) ** 2, axis=0) for at in (0.1, 0.4, 0.7))
    assert centre[0] == centre[1]
    assert on_left == pytest.approx([centre.sum(), 0], rel=0.002, abs=1e-12)
    assert on_right == pytest.approx([0, centre.sum()], rel=0.002, abs=1e-12)
    assert largest_jump(wave[:, 0]) < 0.05 * np.abs(wave).max()


def test_bend_follows_its_range_and_leaves_the_envelope_alone():
    dying = TRIANGLE.replace(envelope=ra.Envelope(0, 0.8, 0, 0, decay_curve="linear"))
    octave = control(0, 101, 0) + control(0, 100, 0) + control(0, 6, 12)
    wave = left(plain_tune(octave, note(0, 1), message(0.3, "pitchwheel", pitch=-8192), instrument=dying), 1)
    assert semitones(between(wave, 0.05, 0.3)) == pytest.approx(0, abs=0.01)
    assert semitones(between(wave, 0.31, 0.6)) == pytest.approx(-12, abs=0.01)
    assert np.flatnonzero(abs(wave) > 1e-4)[-1] == pytest.approx(0.801 * RATE, rel=0.01)


def test_the_modulation_wheel_adds_half_a_semitone_of_vibrato():
    times, pitches = pitch_curve(left(plain_tune(note(0, 1), control(0.4, 1, 127)), 0.99))
    assert np.abs(pitches[times < 0.39]).max() < 0.01
    assert (pitches.min(), pitches.max()) == pytest.approx((-0.5, 0.5), abs=0.02)


def test_the_pedal_holds_the_notes_of_its_own_channel_until_it_is_lifted():
    pedal = control(0.05, 64, 127) + control(0.6, 64, 0)
    wave = left(plain_tune(pedal, note(0, 0.1, 69), note(0, 0.1, 76, channel=1), length=1), 1)
    assert strength(wave, 76, 0.2, 0.5) < 1e-4 * strength(wave, 69, 0.2, 0.5)
    assert np.flatnonzero(wave)[-1] == pytest.approx(0.603 * RATE, abs=2)


@pytest.mark.parametrize(("controller", "end"), [(123, 2.2), (120, 0.204)])
def test_all_notes_off_releases_and_all_sound_off_cuts(controller, end):
    wave = left(plain_tune(note(0, 2.5), control(0.2, controller, 0), instrument=RINGING), 2.5)
    assert np.flatnonzero(wave)[-1] == pytest.approx(end * RATE, abs=2)


def test_a_program_change_affects_only_later_notes():
    tune = plain_tune(note(0, 1, 69), message(0.3, "program_change", program=5), note(0.5, 0.5, 76))
    wave = left(tune.replace(instruments={0: TRIANGLE, 5: TRIANGLE.replace(volume=0.5)}), 1)
    assert strength(wave, 76, 0.6, 0.9) / strength(wave, 69, 0.6, 0.9) == pytest.approx(0.5, rel=0.01)


def test_32_notes_are_held_at_once_however_many_releases_ring():
    # Whole tones a channel apart, so that no harmonic of a triangle falls on another's key.
    held = [note(0, 2, 84 + index % 16, 60, index // 16) for index in range(32)]
    passing = [note(0.2 + index * 0.005, 0.02, 40 + index % 20, 127, 2) for index in range(200)]
    alone, crowded = (left(plain_tune(*held, *more, instrument=RINGING), 2) for more in ([], passing))
    for key in range(84, 100):
        share = strength(crowded, key, 1.4, 1.9) / strength(crowded, 99, 1.4, 1.9)
        assert share == pytest.approx(strength(alone, key, 1.4, 1.9) / strength(alone, 99, 1.4, 1.9), rel=0.1)
        assert share > 0.5


def test_the_quietest_note_is_stolen_and_fades_without_a_click():
    crowd = [note(index * 0.002, 1, 24 + index % 8, 100, 1 + index // 8) for index in range(47)]
    tune = plain_tune(*crowd, note(0, 1, 50, 60), note(0.5, 0.5, 20, 100, 8))
    with ra.RetroAudio("offline") as audio:
        audio.music.play(tune)
        audio.music.solo(0)
        wave = listen(audio, 0.9)
    assert np.flatnonzero(wave)[-1] == pytest.approx(0.504 * RATE, abs=2)
    assert largest_jump(wave) < 0.04 * np.abs(wave).max()


def test_a_drum_rings_past_its_note_off_until_a_closed_hi_hat_chokes_it():
    long, silent = TRIANGLE.replace(envelope=ra.Envelope(0, 1, 1, 0)), TRIANGLE.replace(volume=0.001)
    hits = (
        note(0, 0.01, 46, channel=DRUMS),
        note(0, 0.01, 57, channel=DRUMS),
        note(0.5, 0.01, 42, channel=DRUMS),
    )
    wave = left(plain_tune(*hits, length=1).replace(drums={46: long, 57: long, 42: silent}), 1)
    assert strength(wave, 46, 0.1, 0.5) == pytest.approx(strength(wave, 57, 0.1, 0.5), rel=0.01)
    assert strength(wave, 46, 0.55, 0.95) < 0.01 * strength(wave, 57, 0.55, 0.95)


def test_a_flood_of_events_in_one_instant_keeps_the_loudest_notes_and_the_last_control():
    flood = [(0.1, Kind.NOTE_ON, 1 + index % 8, index % 30, 0.01, 0) for index in range(50_000)]
    flood += [(0.1, Kind.BEND, 0, 0, index % 13, 0) for index in range(13 * 4000)]
    wave = left(own_tune(*flood, (0.1, Kind.NOTE_ON, 0, 69, 1, 0)), 0.5)
    assert semitones(between(wave, 0.15, 0.5)) == pytest.approx(12, abs=0.02)


def own_tune(*events):
    tune = make_tune(events, format="MML", duration=1, beat_times=[0], bar_times=[0], tempos=[(0, 120)])
    return tune.replace(instruments={0: TRIANGLE})


@pytest.mark.parametrize("start", [0, 0.4])
def test_ramps_of_level_and_pitch_are_straight_even_after_a_seek(start):
    struck = (0, Kind.NOTE_ON, 0, 69, 1, 0)
    fading = left(own_tune(struck, (0, Kind.LEVEL_RAMP, 0, 0, 0, 1)), 0.3, start=start)
    level = rms(between(fading, 0.19, 0.21)) / rms(between(fading, 0.09, 0.11))
    assert level == pytest.approx((0.8 - start) / (0.9 - start), rel=0.01)
    times, pitches = pitch_curve(left(own_tune(struck, (0, Kind.PITCH_RAMP, 0, 0, 12, 1)), 0.5, start=start))
    assert pitches[10:] == pytest.approx(12 * (times[10:] + start), abs=0.02)


def test_a_slur_to_the_same_key_is_one_unbroken_note():
    first = [(0, Kind.LEGATO, 0, 0, 1, 0), (0, Kind.NOTE_ON, 0, 69, 1, 0)]
    again = [(0.3011, Kind.NOTE_OFF, 0, 69, 0, 0), (0.3011, Kind.NOTE_ON, 0, 69, 1, 0)]
    assert left(own_tune(*first, *again), 0.5) == pytest.approx(left(own_tune(*first), 0.5), abs=1e-5)
