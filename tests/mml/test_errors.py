import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mml_examples import random_channel

import pygame_retroaudio as ra


def refusal(*channels):
    with pytest.raises(ra.FormatError) as caught:
        ra.Tune.from_mml(*channels)
    return str(caught.value)


def test_an_error_gives_the_channel_the_column_the_remedy_and_the_line_with_a_caret():
    assert refusal("C", "T140 CD H E") == (
        "MML: channel 2, column 9: 'H' means nothing here; write B\n    T140 CD H E\n            ^"
    )


def test_a_string_of_several_lines_gives_the_line():
    assert refusal("CD\r\nE?").startswith("MML: channel 1, line 2, column 2: ")


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("C!5", "5 is not a length; use one of 1, 2, 3, 4, 6, 8"),
        ("C!0", "from 1 to 192"),
        ("C64!.", "too short for this dot"),
        ("T! C", "the tempo is missing"),
        ("T!0", "from 1 to 10000"),
        ("V!128", "from 0 to 127"),
        ("Q!101", "from 0 to 100"),
        ("O!10", "from -1 to 9"),
        ("O9 !>", "no octave 10"),
        ("O-1 !<", "no octave -2"),
        ("K!+2", "takes no '+'"),
        ("K!" + "9" * 5000, "out of range"),
        ("C!&", "no note follows"),
        ("C!& R", "no note follows"),
        ("R!&R", "R4&8"),
        ("C#!#", "one sharp or flat"),
        ("C4!^8", "with &"),
        ("C!,E", "a string of its own"),
        ("[C]2 ![D", "never closed"),
        ("C !]", "closes nothing"),
        ("[C]!-1", "number of times"),
        ("[" * 32 + "![", "32 deep"),
        ("!@ENV0{1}", "@ENV1 or higher"),
        ("@ENV1{1, 2!}", "pairs of ticks and a volume"),
        ("@VIB1{1, 2, 3! C", "'}' is missing"),
        ("@GLI1{1, !-2}", "number of ticks"),
        ("C!٣", "means nothing here"),
        ("C !\x1b[2J", r"'\x1b' means nothing"),
        ("V!100 C X0", "old syntax"),
        ("X0:7!8", "from 0 to 7"),
        ("C~ ![D]2", "old syntax"),
    ],
)
def test_the_caret_is_under_the_fault(marked, words):
    """The ! marks where it should be."""
    message = refusal(marked.replace("!", ""))
    first, _, caret = message.split("\n")
    assert f"column {marked.index('!') + 1}: " in first
    assert words in first
    assert caret == " " * (4 + marked.index("!")) + "^"
    assert message.replace("\n", "").isprintable()


def test_a_long_line_is_shown_only_near_the_fault():
    _, line, caret = refusal("C" * 500 + "?" + "D" * 500).split("\n")
    assert len(line) < 90
    assert line[caret.index("^")] == "?"


def test_channels_must_be_one_to_sixteen_strings_with_a_note_among_them():
    assert "no notes" in refusal("", " T120 ")
    for channels in ([], "C" * 17):
        with pytest.raises(ra.ArgumentError, match="1 to 16"):
            ra.Tune.from_mml(*channels)
    with pytest.raises(ra.ArgumentTypeError, match=r"from_mml\(\*channels\)"):
        ra.Tune.from_mml(["C", "E"])
    with pytest.raises(ra.ArgumentTypeError, match="not bytes"):
        ra.Tune.from_mml(b"C")


WORDS = [*"CDEGRrTQVKYOLx~:<>[]{},*&.#+-@ \n0124", "@ENV1", "@VIB1", "@GLI1", "{9,9,9}", "]2", "99999", "é"]


def assert_sound_or_refused(channels):
    try:
        tune = ra.Tune.from_mml(*channels)
    except (ra.FormatError, ra.LimitError) as error:
        assert re.match(r"MML: .+; .+", str(error))
        return
    for channel in range(tune.channels):
        end = 0
        for note in (note for note in tune.notes() if note.channel == channel):
            assert end - 1e-9 <= note.time < tune.duration
            assert note.duration > 0
            end = note.time + note.duration


@given(
    st.lists(st.lists(st.sampled_from(WORDS), max_size=12).map("".join) | st.text(), min_size=1, max_size=3)
)
def test_any_text_gives_one_note_at_a_time_or_an_error_with_a_remedy(channels):
    assert_sound_or_refused(channels)


def test_so_does_good_text_with_a_few_slips():
    dice = random.Random(1)
    for _ in range(300):
        letters = list(random_channel(dice))
        for _ in range(dice.randint(0, 2)):
            at = dice.randrange(len(letters))
            letters[at] = dice.choice(["", letters[at] * 2, dice.choice(WORDS)])
        assert_sound_or_refused(["".join(letters), dice.choice(["", "[C2]"])])


@given(st.randoms(use_true_random=True), st.integers(1, 3))
def test_case_spaces_and_writing_a_repeat_out_change_nothing(dice, times):
    start, phrase = "T120 Q80 K0 Y0 C", "O4 L4 Q80" + random_channel(dice, phrases=3)
    expected = ra.Tune.from_mml(start + phrase * times).notes()
    assert ra.Tune.from_mml(f"{start}[{phrase}]{times}".swapcase().replace(" ", "")).notes() == expected
