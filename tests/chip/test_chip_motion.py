import numpy as np
import pytest
from chip_measure import FLAT, SQUARE, TRIANGLE, between, largest_jump, pitch_curve, render, semitones
from scenes import RATE, rms

import pygame_retroaudio as ra

VIBRATO = ra.PitchEffects(vibrato_depth=1.5, vibrato_speed=5)


def level_curve(envelope, hold, seconds):
    """Times, and the level at each: the wave over the same wave with no envelope."""
    shaped = render(SQUARE.replace(envelope=envelope).sfx("A3", hold), seconds)
    plain = render(SQUARE.sfx("A3", None), seconds)
    frames = np.flatnonzero(np.abs(plain) > 0.4)
    frames = frames[frames > RATE // 500]
    return frames / RATE, shaped[frames] / plain[frames]


def one_note(instrument, **fields):
    """A song whose eight steps last a second."""
    return ra.Pattern(steps=8, wave=[ra.Note(0, "A4", "tone", **fields)]).song([instrument], loop=False)


def assert_arpeggio(wave, offsets, speed):
    for index in range(2 * len(offsets)):
        heard = semitones(between(wave, index / speed + 0.002, (index + 1) / speed))
        assert heard == pytest.approx(offsets[index % len(offsets)], abs=0.01)


def test_a_linear_envelope_joins_its_corners():
    times, levels = level_curve(ra.Envelope(0.1, 0.2, 0.4, 0.3, "linear", "linear", "linear"), 0.5, 0.9)
    assert levels == pytest.approx(np.interp(times, [0, 0.1, 0.3, 0.5, 0.8], [0, 1, 0.4, 0.4, 0]), abs=0.001)


def test_an_exponential_envelope_joins_its_corners_in_decibels_from_and_to_minus_60():
    times, levels = level_curve(ra.Envelope(0.1, 0.2, 0.4, 0.3, "exponential"), 0.5, 0.79)
    expected = np.exp(np.interp(times, [0, 0.1, 0.3, 0.5, 0.8], np.log([0.001, 1, 0.4, 0.4, 0.001])))
    assert levels[times > 0.005] == pytest.approx(expected[times > 0.005], rel=0.01)


def test_a_decay_to_nothing_is_linear_whatever_its_curve():
    times, levels = level_curve(ra.Envelope(0.01, 0.2, 0, 0), None, 0.3)
    assert levels == pytest.approx(np.interp(times, [0, 0.01, 0.21], [0, 1, 0]), abs=0.003)


def test_a_release_during_the_attack_falls_from_the_level_reached():
    times, levels = level_curve(ra.Envelope(0.4, 0.1, 1, 0.2, release_curve="linear"), 0.1, 0.4)
    assert levels == pytest.approx(np.interp(times, [0, 0.1, 0.3], [0, 0.25, 0]), abs=0.001)


@pytest.mark.parametrize(
    ("envelope", "hold"), [(FLAT, 0.1), (ra.Envelope(), 0.2), (ra.Envelope(0, 0.1, 0), None)]
)
def test_an_sfx_sounds_for_its_duration(audio, envelope, hold):
    sfx = SQUARE.replace(envelope=envelope).sfx("A4", hold)
    voice = audio.play(sfx)
    audio.tick()
    assert np.flatnonzero(audio.render(RATE // 2)[:, 0])[-1] == pytest.approx(sfx.duration * RATE, abs=2)
    audio.tick()
    assert not voice.playing


@pytest.mark.parametrize("slide", [19, -12])
def test_a_slide_is_even_in_semitones_and_stays_where_it_ends(slide):
    times, pitch = pitch_curve(
        render(TRIANGLE.replace(pitch=ra.PitchEffects(slide, 0.5)).sfx("A4", None), 0.8)
    )
    assert pitch == pytest.approx(slide * np.minimum(times / 0.5, 1), abs=0.03)


def test_vibrato_is_a_sine_in_semitones_that_waits_for_the_slide():
    instrument = TRIANGLE.replace(pitch=VIBRATO.replace(slide=2, slide_time=0.25))
    times, pitch = pitch_curve(render(instrument.sfx("A4", None), 1))
    wobble = 1.5 * np.sin(2 * np.pi * 5 * np.maximum(times - 0.25, 0))
    assert pitch == pytest.approx(2 * np.minimum(times / 0.25, 1) + wobble, abs=0.03)


def test_an_arpeggio_cycles_at_its_speed():
    instrument = TRIANGLE.replace(pitch=ra.PitchEffects(arpeggio=[0, 4, -5], arpeggio_speed=20))
    assert_arpeggio(render(instrument.sfx("A4", None), 0.4), [0, 4, -5], 20)


@pytest.mark.parametrize("offsets", [[0, 7, 12], []])
def test_a_notes_arpeggio_replaces_the_instruments(offsets):
    instrument = TRIANGLE.replace(pitch=ra.PitchEffects(arpeggio=[0, 3], arpeggio_speed=10))
    assert_arpeggio(render(one_note(instrument, arpeggio=offsets), 1), offsets or [0], 10)


def test_a_note_slides_to_another_over_its_length():
    times, pitch = pitch_curve(render(one_note(TRIANGLE, slide_to="E5", duration=4), 0.5))
    assert pitch == pytest.approx(7 * times / 0.5, abs=0.03)


def test_a_note_slides_in_the_instruments_slide_time_if_it_has_one():
    times, pitch = pitch_curve(
        render(one_note(TRIANGLE.replace(pitch=ra.PitchEffects(-3, 0.2)), slide_to="E5"), 0.5)
    )
    assert pitch == pytest.approx(7 * np.minimum(times / 0.2, 1), abs=0.03)


def test_a_note_can_turn_vibrato_off_or_on():
    def depth(instrument, vibrato):
        return np.abs(pitch_curve(render(one_note(instrument, vibrato=vibrato), 0.9))[1]).max()

    wavering = TRIANGLE.replace(pitch=VIBRATO)
    assert [depth(wavering, each) for each in (None, True, False)] == pytest.approx([1.5, 1.5, 0], abs=0.03)
    assert depth(TRIANGLE, True) > 0.1


@pytest.mark.parametrize(("volume", "expected"), [(None, 0.5), (0.8, 0.8), (0, 0)])
def test_a_notes_volume_replaces_the_instruments_and_counts_once(volume, expected):
    wave = between(render(one_note(TRIANGLE.replace(volume=0.5), volume=volume), 0.6), 0.1, 0.6)
    assert rms(wave) == pytest.approx(expected * 0.25 / np.sqrt(3), rel=0.002)


def test_notes_that_cut_and_release_each_other_do_not_click():
    notes = [ra.Note(step, ("A1", "D2", None)[step % 3], "tone") for step in range(30)]
    wave = render(ra.Pattern(steps=30, wave=notes).song([TRIANGLE], bpm=287), 2)
    # A click would be a jump of up to 0.25; a ramp of a millisecond spreads that over 48 frames.
    assert np.abs(wave).max() > 0.24
    assert largest_jump(wave) < 0.25 / 48 * 1.5
