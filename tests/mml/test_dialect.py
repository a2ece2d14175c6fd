"""What each command does to the notes. At the usual T120 a quarter note is half a second."""

import copy
import pickle

import numpy as np
import pytest

import pygame_retroaudio as ra


def notes(text):
    return ra.Tune.from_mml(text).notes()


def keys(text):
    return [note.key for note in notes(text)]


def starts(text):
    return pytest.approx([note.time for note in notes(text)])


def lengths(text):
    return pytest.approx([note.duration for note in notes(text)])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("CDEFGAB", [60, 62, 64, 65, 67, 69, 71]),
        ("c# c+ c- b+", [61, 61, 59, 72]),
        ("O3 C > C < < C", [48, 60, 36]),
        ("O-1 C C- O9 G", [0, 0, 127]),
        ("K2 C K-12 C K0 C", [62, 48, 60]),
        ("Y100 C Y-210 C", [61, 58]),
        ("\to 5\r\n c # 8 .\u3000d ", [73, 74]),
    ],
)
def test_a_note_has_its_key(text, expected):
    assert keys(text) == expected


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("C", 0.5),
        ("C1", 2),
        ("C192", 2 / 192),
        ("C12", 2 / 12),
        ("C4.", 0.75),
        ("C4..", 0.875),
        ("L8 C", 0.25),
        ("L8. C", 0.375),
        ("L8 C.", 0.375),
        ("L2 L. C", 1.5),
        ("C4&8&16.", 0.5 + 0.25 + 0.1875),
        ("R2&8", 1.25),
        ("T60 C T240 C", 1.25),
        ("T133 [C]133", 60),
    ],
)
def test_a_length_takes_its_share_of_a_whole_note(text, seconds):
    assert ra.Tune.from_mml(text).duration == pytest.approx(seconds, rel=1e-12)


def test_q_is_the_percentage_of_a_note_that_is_held():
    assert lengths("C Q50 C Q100 C Q0 C Q1 C") == [0.4, 0.25, 0.5, 0.005]
    assert starts("C Q50 C Q100 C Q0 C Q1 C") == [0, 0.5, 1, 2]


def test_a_slur_holds_a_note_until_the_next():
    assert (keys("C&D&E"), lengths("C&D&E")) == ([60, 62, 64], [0.5, 0.5, 0.4])


def test_a_tie_to_a_length_keeps_its_gap_and_a_tie_to_the_same_note_has_none():
    assert lengths("C4&4 C4&C4") == [0.8, 1.0]


def test_a_setting_within_a_tie_waits_for_the_next_note():
    assert (keys("C& T60 K1 C C"), starts("C& T60 K1 C C")) == ([60, 61], [0, 1])


def test_repeats_nest():
    assert keys("[C [D]2]2 [E]1") == [60, 62, 62, 60, 62, 62, 64]


def test_a_repeat_does_not_carry_the_octave_or_the_length_round():
    assert (keys("[C > L8]2 C"), starts("[C > L8]2 C")) == ([60, 60, 72], [0, 0.5, 1])


def test_a_repeat_carries_a_setting_round_unless_the_first_note_took_its_default():
    assert keys("K0 [C K5 C]2") == [60, 65, 65, 65]
    assert keys("[C K5 C]2") == [60, 65, 60, 65]


def test_each_channel_has_its_own_tempo_and_the_first_gives_the_bpm():
    tune = ra.Tune.from_mml("T140 L8 CDEFG", "", "O3 C2 G2")
    times = {channel: [note.time for note in tune.notes() if note.channel == channel] for channel in (0, 2)}
    np.testing.assert_allclose(times[0], np.arange(5) * 30 / 140)
    assert times[2] == [0, 1]
    assert (tune.format, tune.channels, tune.duration, tune.bpm) == ("MML", 3, 2, pytest.approx(140))
    assert (tune.loop_start, tune.loop_end) == (None, None)


def test_none_of_sixteen_channels_is_a_drum_kit():
    tune = ra.Tune.from_mml(*"C" * 16)
    assert (tune.channels, tune.drum_channels) == (16, ())


def test_a_tune_can_be_copied_and_pickled():
    tune = ra.Tune.from_mml("@ENV1{0, 9, 99} C [D]")
    assert pickle.loads(pickle.dumps(tune)).notes() == copy.deepcopy(tune).notes() == tune.notes()


def test_an_x_or_a_tilde_selects_the_old_syntax():
    """There O2 is the middle octave, eighth notes are usual, and a 32nd note lasts 900 // T periods of 120 Hz."""
    assert (keys("c~ o0 c o4 b @3 o2 c"), starts("c~ c c")) == ([60, 36, 95, 84], [0, 0.3, 0.6])
    assert starts("x0 c4. r8 c t120") == [0, 16 * 7 / 120]
    assert lengths("x0 q4 c4 c4& q8 d4") == [5 * 0.075, 0.6, 0.6]
