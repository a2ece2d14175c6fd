import gc

import numpy as np
import pygame
import pytest
import tiny_modules as tiny
from module_probes import notes_in, pitch, run
from scenes import decibels_over
from tiny_modules import BAR, ROW, TICK, Cell, frequency

import pygame_retroaudio as ra


def last_sound(sound, rate=48000):
    return np.flatnonzero(np.abs(sound).max(axis=1) > 0.001)[-1] / rate


def test_an_intro_plays_once(audio, format):
    audio.music.play(audio.load(tiny.intro_and_loop(format)))
    bars = run(audio, 6 * BAR).reshape(6, -1, 2)
    assert [notes_in(bar[2000:12000]) for bar in bars] == [{0}, {7}, {12}, {7}, {12}, {7}]


@pytest.mark.parametrize(
    ("data", "loop_start"),
    [
        (tiny.intro_and_loop(), BAR),
        (tiny.build("xm", [tiny.bar(0), tiny.bar(7), tiny.bar(12)], restart=2), 2 * BAR),
        (tiny.build("it", [tiny.bar(0), tiny.bar(7), tiny.bar(12)]), 0),
        (
            tiny.build(
                "xm",
                [
                    tiny.bar(0),
                    tiny.bar(7),
                    {(15, 0): Cell(effect="jump", value=1), (15, 1): Cell(effect="break", value=4)},
                ],
            ),
            BAR + 4 * ROW,
        ),
    ],
    ids=["jump", "restart", "whole", "into-a-pattern"],
)
def test_the_position_goes_back_to_the_loop_point(audio, data, loop_start):
    audio.music.play(audio.load(data), start=3 * BAR - 0.2)
    run(audio, 0.7)
    assert audio.music.position == pytest.approx(loop_start + 0.5, abs=0.006)


def test_without_a_loop_it_ends_on_time_and_says_so_once(audio, format):
    module = audio.load(tiny.tone(format))
    audio.music.play(module, loop=False)
    assert last_sound(run(audio, BAR + 0.5)) == pytest.approx(BAR, abs=0.007)
    assert not audio.music.playing
    assert [event.source for event in pygame.event.get(ra.MUSIC_END)] == [module]


def test_a_queued_module_follows_without_a_gap(audio):
    audio.music.play(audio.load(tiny.tone("xm")), loop=False, start=BAR - 0.3)
    audio.music.queue(audio.load(tiny.tone("xm", 7)))
    sound = run(audio, 0.6)
    assert np.abs(sound[:, 0]).reshape(-1, 240).max(axis=1)[1:].min() > 0.03
    assert notes_in(sound[15000:]) == {7}


@pytest.mark.parametrize("tempo", [0.5, 1.25, 2])
@pytest.mark.parametrize("rate", [16000, 48000, 96000])
def test_tempo_changes_the_length_and_not_the_pitch(tracker, tempo, rate):
    with ra.RetroAudio(output="offline", sample_rate=rate, tracker=tracker) as audio:
        audio.music.tempo = tempo
        audio.music.play(audio.load(tiny.tone("it")), loop=False)
        sound = run(audio, BAR / tempo + 0.1)
    assert last_sound(sound, rate) == pytest.approx(BAR / tempo, abs=0.007)
    assert pitch(sound[rate // 10 : rate // 2], rate) == pytest.approx(frequency(0), rel=0.003)


def test_half_tempo_works_on_the_slowest_module_at_a_high_rate(tracker):
    pattern = {(0, 0): Cell(0), (0, 1): Cell(effect="tempo", value=32), (1, 1): Cell(effect="break")}
    with ra.RetroAudio(output="offline", sample_rate=96000, tracker=tracker) as audio:
        audio.music.play(audio.load(tiny.build("xm", [pattern])), loop=False, start=6 * 2.5 / 32)
        audio.music.tempo = 0.5
        assert last_sound(run(audio, 1.2), 96000) == pytest.approx(2 * 6 * 2.5 / 32, abs=0.007)


def test_tempo_is_relative_to_a_formats_own_clock(audio):
    module = audio.load(tiny.farandole())
    audio.music.tempo = 2
    audio.music.play(module, loop=False)
    assert last_sound(run(audio, 3)) == pytest.approx(module.duration / 2, rel=0.01)


def test_position_counts_the_modules_own_seconds_at_any_tempo(audio):
    audio.music.play(audio.load(tiny.intro_and_loop()))
    run(audio, 0.5)
    audio.music.tempo = 2
    run(audio, 1)
    assert audio.music.position == pytest.approx(2.5, abs=TICK)
    assert (audio.music.order, audio.music.row) == (1, int((2.5 - BAR) / ROW))


@pytest.mark.parametrize("seconds", [0.5, 2.06, 5.5])
def test_a_seek_sounds_like_having_played_there(audio, format, seconds):
    module = audio.load(tiny.intro_and_loop(format))
    audio.music.play(module)
    expected = run(audio, seconds + 0.2)[-4800:]
    audio.music.seek(seconds)
    sound = run(audio, 0.2)[-4800:]
    assert audio.music.position == pytest.approx(seconds + 0.2, abs=0.001)
    assert np.abs(sound - expected).max() < 0.05 * np.abs(expected).max()


def test_a_note_held_from_an_earlier_order_survives_a_seek(audio, format):
    audio.music.play(audio.load(tiny.build(format, [tiny.bar(0), tiny.bar(None, 7)])), start=BAR + 1)
    assert notes_in(run(audio, 0.3)) == {0, 7}


def test_a_seek_between_ticks_lands_within_half_a_tick(audio):
    audio.music.play(audio.load(tiny.tone()), loop=False, start=1.507)
    assert last_sound(run(audio, 0.6)) == pytest.approx(BAR - 1.507, abs=TICK / 2 + 0.006)


def test_a_seek_past_the_end_ends_the_music(audio):
    audio.music.play(audio.load(tiny.intro_and_loop()), loop=False)
    audio.music.seek(1000)
    run(audio, 0.1)
    assert not audio.music.playing


def test_a_seek_by_order_and_row(audio, format):
    audio.music.play(audio.load(tiny.build(format, [tiny.bar(0), tiny.bar(7)], [0, 0, 1])))
    audio.music.seek(order=2, row=5)
    assert notes_in(run(audio, 0.11)[500:]) == {7}
    assert (audio.music.order, audio.music.row, audio.music.pattern) == (2, 5, 1)
    assert audio.music.position == pytest.approx(2 * BAR + 5 * ROW + 0.11, abs=0.001)


def test_a_row_that_is_never_played_gives_the_nearest_that_is(audio):
    audio.music.play(audio.load(tiny.intro_and_loop()))
    audio.music.seek(order=1, row=40)
    run(audio, 0.05)
    assert (audio.music.order, audio.music.row) == (1, 15)


def test_a_row_that_is_jumped_over_gives_the_first_that_is_played(audio):
    patterns = [{(0, 0): Cell(0, effect="break", value=5)}, tiny.bar()]
    audio.music.play(audio.load(tiny.build("it", patterns)))
    audio.music.seek(order=1, row=1)
    run(audio, 0.05)
    assert (audio.music.order, audio.music.row) == (1, 5)


def test_a_seek_to_the_end_stays_in_the_subsong(tracker):
    # At 16 kHz a tick of this tempo loses nearly a frame to rounding, so the first subsong ends early.
    first = tiny.bar(0) | {(0, 1): Cell(effect="tempo", value=241), (1, 1): Cell(effect="speed", value=31)}
    data = tiny.build("xm", [first, tiny.bar(0, jump=0), tiny.bar(7)], [0, 0, 0, 1] + [2] * 20)
    with ra.RetroAudio(output="offline", sample_rate=16000, tracker=tracker) as audio:
        audio.music.play(audio.load(data), start=1000)
        assert notes_in(run(audio, 0.5)[2000:], 16000) == {0}
        assert audio.music.order == 0


def test_the_first_of_two_subsongs_finds_its_own_loop_point(audio):
    data = tiny.build("it", [tiny.bar(0), tiny.bar(4, jump=1), tiny.bar(7)], [0, 1, 2, 2, 2])
    audio.music.play(audio.load(data), start=2 * BAR - 0.2)
    run(audio, 0.7)
    assert audio.music.position == pytest.approx(BAR + 0.5, abs=0.006)


def test_an_order_of_another_subsong_is_refused_and_the_music_goes_on(audio):
    audio.music.play(audio.load(tiny.two_subsongs()))
    with pytest.raises(ra.ArgumentError, match="order 2 is not part of this subsong"):
        audio.music.seek(order=2, row=0)
    assert notes_in(run(audio, 0.3)) == {0}


def test_a_subsong_loops_and_seeks_within_itself(audio, format):
    audio.music.play(audio.load(tiny.two_subsongs(format)), subsong=1)
    assert audio.music.duration == pytest.approx(2 * BAR, abs=0.002)
    assert [notes_in(bar[2000:12000]) for bar in run(audio, 3 * BAR).reshape(3, -1, 2)] == [{7}, {12}, {7}]
    audio.music.seek(BAR + 0.5)
    assert notes_in(run(audio, 0.3)[2000:]) == {12}
    assert audio.music.order == 2


@pytest.mark.usefixtures("libopenmpt")
def test_a_subsong_of_an_mptm_follows_its_own_order_list(corpus):
    with ra.RetroAudio(output="offline") as audio:
        module = audio.load(corpus / "modules" / "openmpt_test.mptm")
        assert (module.format, module.channels) == ("MPTM", 70)
        patterns = []
        for subsong in (0, 1):
            audio.music.play(module, subsong=subsong)
            run(audio, 0.3)
            patterns.append(audio.music.pattern)
    assert patterns == [0, 1]


def test_order_and_row_follow_the_music(audio):
    audio.music.play(audio.load(tiny.intro_and_loop("s3m")))
    run(audio, ROW / 2)
    places = []
    for _ in range(64):
        places.append((audio.music.order, audio.music.row))
        run(audio, ROW)
    assert places == [(order, row) for order in (0, 1, 2, 1) for row in range(16)]


def test_pausing_keeps_the_place(audio):
    audio.music.play(audio.load(tiny.intro_and_loop()))
    run(audio, 1)
    audio.music.pause()
    assert not run(audio, 2)[4800:].any()
    audio.music.resume()
    assert notes_in(run(audio, 0.5)) == {0}
    assert audio.music.position == pytest.approx(1.5, abs=0.02)


def test_freeing_a_playing_module_is_safe(audio):
    module = audio.load(tiny.tone())
    audio.music.play(module)
    run(audio, 0.1)
    audio.free(module)
    del module
    gc.collect()
    assert notes_in(run(audio, 0.3)[4800:]) == ({0} if audio.music.playing else set())
    audio.music.play(audio.load(tiny.tone(note=7)))
    assert notes_in(run(audio, 0.3)[4800:]) == {7}


def test_a_burst_of_seeks_ends_at_the_last(audio):
    audio.music.play(audio.load(tiny.intro_and_loop("it")))
    for count in range(60):
        audio.music.seek(count % 5)
        if count % 3 == 0:
            run(audio, 0.001)
    assert notes_in(run(audio, 0.3)[4800:]) == {12}
    assert audio.music.position == pytest.approx(4.3, abs=0.006)


def test_a_module_crossfades_into_itself_at_steady_power(audio):
    module = audio.load(tiny.intro_and_loop("xm"))
    audio.music.play(module, start=BAR)
    before = run(audio, 0.3)
    audio.music.transition(module, fade=1.0)
    pieces = run(audio, 1.2).reshape(12, -1, 2)
    assert [notes_in(pieces[index]) for index in (5, 11)] == [{0, 7}, {0}]
    assert max(abs(decibels_over(piece, before)) for piece in pieces) < 1
