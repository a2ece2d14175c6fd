import pytest

import pygame_retroaudio as ra


@pytest.mark.parametrize(
    ("name", "hz"),
    [("A4", 440), ("A0", 27.5), ("C4", 261.626), ("C#4", 277.183), ("C8", 4186.009), ("C-1", 8.176)],
)
def test_notes_have_their_concert_pitch(name, hz):
    assert ra.note_to_frequency(name) == pytest.approx(hz, abs=0.001)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("bb3", "A#3"),
        ("BB3", "A#3"),
        ("b3", "B3"),
        (" f♯2 ", "F#2"),
        ("E♭5", "D#5"),
        ("Cb4", "B3"),
        ("B#3", "C4"),
    ],
)
def test_other_spellings_are_the_same_pitch(written, meant):
    assert ra.frequency_to_note(ra.note_to_frequency(written)) == meant


@pytest.mark.parametrize(
    "name", ["H4", "C", "C44", "C-4", "C##4", "", "4", "C 4", "C4.5", "C4x", "C٤", "Do4"]
)
def test_a_bad_note_is_refused_and_never_guessed(name):
    with pytest.raises(ra.ArgumentError, match="is not a note"):
        ra.note_to_frequency(name)


def test_a_frequency_goes_to_the_nearest_note_and_clamps_at_the_ends():
    quarter_tone = 440 * 2 ** (1 / 24)
    nearest = [ra.frequency_to_note(hz) for hz in (quarter_tone - 0.1, quarter_tone + 0.1, 0, float("inf"))]
    assert nearest == ["A4", "A#4", "C-1", "B9"]


def test_nan_and_wrong_types_raise():
    with pytest.raises(ra.ArgumentError):
        ra.frequency_to_note(float("nan"))
    with pytest.raises(ra.ArgumentTypeError):
        ra.note_to_frequency(60)
