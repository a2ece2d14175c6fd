import numpy as np
import pytest
import tiny_modules as tiny
from module_probes import beats, run
from tiny_modules import BAR, ROW, TICK, Cell

import pygame_retroaudio as ra

BEAT = 4 * ROW
THREE_BARS = tiny.build("xm", [tiny.bar(0), tiny.bar(7), tiny.bar(12, jump=1)], rows=16)


def in_bars(*bars):
    return [(bar, beat) for bar in bars for beat in range(4)]


def test_each_beat_is_reported_once_across_loops(audio, format):
    audio.music.play(audio.load(tiny.intro_and_loop(format)))
    for _ in range(60):
        run(audio, (6 * BAR - 0.1) / 60)
    found = beats()
    assert [beat for _, beat in found] == [0, 1, 2, 3] * 6
    assert found[:12] == sorted(set(found))


def test_bars_count_on_through_the_patterns_and_go_back_with_the_loop(audio):
    audio.music.play(audio.load(THREE_BARS))
    run(audio, 5 * BAR - 0.1)
    assert beats() == in_bars(0, 1, 2, 1, 2)


def test_a_module_of_one_row_beats_at_every_loop(audio):
    audio.music.play(audio.load(tiny.build("it", [{(0, 0): Cell(0, effect="jump", value=0)}])))
    run(audio, 9.5 * ROW)
    assert len(beats()) == 10


def test_a_piece_that_ends_has_no_beat_of_the_next_pass(audio):
    audio.music.play(audio.load(tiny.tone()), loop=False)
    run(audio, BAR + 0.5)
    assert beats() == in_bars(0)


@pytest.mark.parametrize(
    ("place", "first"), [(BAR + BEAT, 1), (BAR + BEAT + 2 * TICK, 2), (BAR + BEAT - TICK, 1)]
)
def test_a_seek_reports_the_beats_from_there_on(audio, place, first):
    audio.music.play(audio.load(THREE_BARS))
    run(audio, 0.1)
    assert beats() == [(0, 0)]
    audio.music.seek(place)
    run(audio, 2 * BAR - place - 0.1)
    assert beats() == [(1, beat) for beat in range(first, 4)]


def test_rows_per_beat_and_beats_per_bar_set_the_metre(audio):
    audio.music.play(audio.load(tiny.tone()), rows_per_beat=2, beats_per_bar=3)
    run(audio, BAR - 0.1)
    assert beats() == [divmod(count, 3) for count in range(8)]


@pytest.mark.parametrize(("at", "wait"), [("beat", 2 * BEAT), ("bar", BAR)])
@pytest.mark.parametrize("tempo", [1, 2])
def test_a_transition_lands_within_a_tick_of_the_beat_or_bar(audio, at, wait, tempo):
    audio.music.tempo = tempo
    audio.music.play(audio.load(tiny.build("xm", [tiny.bar(), tiny.bar()])))
    run(audio, 0.6 / tempo)
    audio.music.transition(audio.load(tiny.tone("xm")), fade=0, at=at)
    start = np.flatnonzero(run(audio, 1.5)[:, 0])[0] / 48000
    assert start == pytest.approx((wait - 0.6) / tempo, abs=TICK / tempo)


def test_an_effect_can_wait_for_a_modules_beat(audio):
    audio.music.play(audio.load(tiny.build("it", [tiny.bar()])))
    run(audio, 0.1)
    audio.play(ra.Sample.from_array(np.full(100, 0.5, np.float32), 48000), at="beat")
    assert np.flatnonzero(run(audio, 1)[:, 0])[0] / 48000 == pytest.approx(BEAT - 0.1, abs=TICK)
