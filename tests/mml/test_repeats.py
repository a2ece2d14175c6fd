import pytest

import pygame_retroaudio as ra


def loop_of(*channels):
    tune = ra.Tune.from_mml(*channels)
    assert tune.loop_end in (None, tune.duration)
    return tune.loop_start, tune.loop_end


@pytest.mark.parametrize(
    ("channels", "loop"),
    [
        (["[CD]"], (0, 1)),
        (["C [DE]0"], (0.5, 1.5)),
        (["[C [DE] F]9 G"], (0.5, 1.5)),
        (["[C [D]3]"], (0, 2)),
        (["[CDE]", "[CDEF]"], (0, 6)),
        (["C [DE]", "C2 [D1]"], (1, 3)),
        (["C1", "[D]"], (2, 2.5)),
        (["T70 [C]", "T140 [CC]", "T105 [C4.]"], (0, 6 / 7)),
    ],
)
def test_endless_repeats_become_one_loop_in_which_all_come_round(channels, loop):
    assert loop_of(*channels) == loop


def test_a_first_pass_that_differs_from_the_rest_comes_before_the_loop():
    assert loop_of("T120 [C T60 C]") == (1.5, 3.5)
    assert loop_of("@GLI1{*, 6} [C G]") == (1, 2)
    assert loop_of("@GLI1{*, 6} G [C G]") == (0.5, 1.5)


def test_a_short_loop_is_repeated_to_fill_a_long_one():
    notes = ra.Tune.from_mml("[CD]", "[EFG]").notes()
    assert [note.key for note in notes if note.channel == 0] == [60, 62] * 3
    assert [note.key for note in notes if note.channel == 1] == [64, 65, 67] * 2


def test_loops_that_would_take_too_long_to_come_round_are_refused_with_their_lengths():
    with pytest.raises(ra.LimitError, match=r"channel 1 every 120 s, channel 2 every 120.01 s.*same length"):
        ra.Tune.from_mml("[[C1]60]", "[[C1]60 C192]")


@pytest.mark.parametrize(
    "text", ["C []", "C [] D", "C [T90]", "[[[]999999999]999999999]999999999 C", "C [[]]"]
)
def test_a_repeat_with_no_notes_takes_no_time(text):
    tune = ra.Tune.from_mml(text)
    assert (tune.duration, tune.loop_end) == (0.5, None)


@pytest.mark.parametrize(
    ("channels", "message"),
    [
        (["[[[[C]999]999]999]999"], "column 10: .*200,000 commands"),
        (["[C]2147483647"], "200,000 commands"),
        (["[" * 30 + "C" + "]2" * 30], "200,000 commands"),
        (["C [C192]60000"] * 4, "channel 4, .*200,000 commands"),
        (["T1 [C1]91"], "6 hours"),
        (["[C192]", "[R1]3000"], "200,000 notes"),
        (["T9000 K9999 @VIB1{0, 1, 1} [C1]4000"], "1,000,000 events"),
        (["@ENV1{0" + ",0,0" * 2000 + "} [C]600"], "1,000,000 events"),
        (["x0:" + "70" * 16 + "l1" + "c" * 7000], "200,000 commands"),
    ],
)
def test_a_tune_that_explodes_is_refused(channels, message):
    with pytest.raises(ra.LimitError, match=message):
        ra.Tune.from_mml(*channels)
