"""`times=`, and loop points as arguments."""

import numpy as np
import pytest
import tiny_modules as tiny
from module_probes import notes_in
from scenes import RAMP, RATE, beeps, hear, hiss, in_blocks, left, posted, sample, steady

import pygame_retroaudio as ra

STARTERS = {
    "play": lambda music, source, **options: music.play(source, **options),
    "transition": lambda music, source, **options: music.transition(source, 0, **options),
    "queue": lambda music, source, **options: music.queue(source, **options),
    "jingle": lambda music, source, **options: music.jingle(source, **options),
}


def unrolled(sound, first, last, times):
    return np.concatenate([sound[:first], *[sound[first:last]] * times, sound[last:]])


def assert_plays_just(audio, expected):
    heard = hear(audio, len(expected) + 500)
    assert (heard[: len(expected)] == expected).all()
    assert not heard[len(expected) :].any()
    assert not audio.music.playing
    assert audio.stats.underruns == 0


@pytest.mark.parametrize("start", STARTERS.values(), ids=STARTERS)
def test_every_way_of_starting_counts_passes(audio, music, start):
    sound = hiss(3000, 2)
    start(audio.music, music(sound), times=3)
    assert_plays_just(audio, np.tile(sound, (3, 1)))


@pytest.mark.parametrize(("length", "times"), [(1, 40_000), (37, 2), (37, 1000), (5000, 1), (70_000, 4)])
def test_the_intro_then_the_loop_so_many_times_then_the_rest(audio, music, length, times):
    sound = hiss(1000 + length + 500, 2)
    audio.music.play(music(sound, loop=(1000, 1000 + length)), times=times)
    assert_plays_just(audio, unrolled(sound, 1000, 1000 + length, times))


@pytest.mark.parametrize("length", [150, 700])
@pytest.mark.parametrize("rate", [44100, 192000])
def test_resampled_passes_equal_the_joined_source(audio, music, rate, length):
    sound, after = hiss(2000, 2), hiss(900, 2, seed=1)
    audio.music.play(music(sound, rate, loop=(1000, 1000 + length)), times=5)
    audio.music.queue(music(after, rate))
    heard = hear(audio, 8000)
    audio.music.play(sample(np.concatenate([unrolled(sound, 1000, 1000 + length, 5), after]), rate), False)
    assert np.abs(heard - hear(audio, 8000)).max() < 1e-5


def test_one_end_is_posted_after_the_last_pass(audio, music, event_queue):
    audio.music.play(music(hiss(1000)), times=3)
    hear(audio, 2999)
    assert not posted(audio, ra.MUSIC_END)
    assert not audio.music.loop
    hear(audio, 2)
    assert len(posted(audio, ra.MUSIC_END)) == 1


def test_only_the_first_pass_begins_at_start(audio, music):
    sound = hiss(4800)
    audio.music.play(music(sound), times=2, start=0.05)
    assert (left(audio, 8000)[RAMP:] == np.concatenate([sound[2400:], sound, np.zeros(800)])[RAMP:]).all()


def test_a_seek_keeps_the_passes_that_are_left(audio, music):
    sound = hiss(4800)
    audio.music.play(music(sound), times=4)
    hear(audio, 4800 + 1000)
    audio.music.seek(0.01)
    audio.music.seek(0.05)
    expected = np.concatenate([sound[2400:], sound, sound, np.zeros(500)])
    assert (left(audio, len(expected))[RAMP:] == expected[RAMP:]).all()


def test_a_seek_past_the_loops_end_finishes_that_pass(audio, music):
    sound = hiss(4800)
    audio.music.play(music(sound, loop=(1000, 2000)), times=3)
    hear(audio, 500)
    audio.music.seek(0.09)
    expected = np.concatenate([sound[1000:2000], sound[1000:], np.zeros(500)])
    assert (left(audio, len(expected))[RAMP:] == expected[RAMP:]).all()


def test_a_queued_piece_waits_for_every_pass(audio, music):
    first, second = hiss(3000, 2), hiss(2000, 2, seed=1)
    audio.music.play(music(first, loop=(1000, 2000)), times=3)
    audio.music.queue(music(second), times=2)
    assert_plays_just(audio, np.concatenate([unrolled(first, 1000, 2000, 3), second, second]))


@pytest.mark.parametrize(("times", "passes"), [(0, 1), (-5, 1), (np.int8(2), 2), (10**30, 10)])
def test_times_clamps(audio, music, times, passes):
    audio.music.play(music(np.full(100, 0.5)), times=times)
    assert np.count_nonzero(left(audio, 1000)) == 100 * passes


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"times": 2, "loop": True}, ra.ArgumentError),
        ({"times": 1.5}, ra.ArgumentTypeError),
        ({"times": True}, ra.ArgumentTypeError),
        ({"loop_start": float("nan")}, ra.ArgumentError),
        ({"loop_end": "end"}, ra.ArgumentTypeError),
        ({"loop_start": 0.05, "loop_end": 0.02}, ra.ArgumentError),
        ({"loop_end": 0}, ra.ArgumentError),
    ],
)
def test_a_refused_call_leaves_the_music_playing(audio, music, options, error):
    audio.music.play(steady())
    with pytest.raises(error, match=next(iter(options))):
        audio.music.play(music(hiss(4800)), **options)
    assert (left(audio, 1000) == 0.5).all()


@pytest.mark.parametrize(("loop", "frames"), [(False, 4800), (True, 30_000)])
def test_setting_loop_replaces_the_count(audio, music, loop, frames):
    audio.music.play(music(np.full(4800, 0.5)), times=3)
    heard = left(audio, 1000)
    audio.music.loop = loop
    assert np.count_nonzero([*heard, *left(audio, 29_000)]) == frames


def onsets(sound):
    """Where each beep begins, to the nearest 10 ms."""
    loud = np.abs(sound).reshape(-1, 480).max(axis=1) > 0.01
    return list(np.flatnonzero(loud & ~np.append(False, loud[:-1])) / 100)


@pytest.mark.parametrize("loop", [False, True])
def test_a_song_counts_passes_whatever_its_own_setting(audio, loop):
    audio.music.play(beeps(120, 8, loop=loop), times=3)
    audio.music.queue(steady(0.25, 0.1))
    heard = left(audio, 4 * RATE)
    assert onsets(heard) == [0, 0.5, 1, 1.5, 2, 2.5, 3]
    assert heard[3 * RATE - 1 : 3 * RATE + 1] == pytest.approx([0, 0.25])


def test_a_songs_seek_keeps_its_passes_unless_loop_was_set(audio):
    for cleared, expected in [(False, [0, 0.5, 1]), (True, [0])]:
        audio.music.play(beeps(120, 8), times=3)
        hear(audio, RATE + 12_000)
        if cleared:
            audio.music.loop = False
        audio.music.seek(0.5)
        assert onsets(left(audio, 3 * RATE)) == expected


@pytest.mark.parametrize("format", tiny.FORMATS)
def test_a_module_plays_its_intro_once_and_its_loop_so_many_times(tracker, format):
    with ra.RetroAudio("offline", tracker=tracker) as audio:
        audio.music.play(tiny.intro_and_loop(format), times=2)
        bars = hear(audio, round(6 * tiny.BAR * RATE)).reshape(6, -1, 2)
        assert [notes_in(bar[4800:-4800]) for bar in bars] == [{0}, {7}, {12}, {7}, {12}, set()]
        assert not audio.music.playing


def test_a_modules_seek_keeps_its_passes(tracker):
    with ra.RetroAudio("offline", tracker=tracker) as audio:
        audio.music.play(tiny.tone("xm"), times=3)
        hear(audio, round(1.5 * tiny.BAR * RATE))
        audio.music.seek(0.92)
        assert np.flatnonzero(left(audio, 5 * RATE))[-1] / RATE == pytest.approx(1 + tiny.BAR, abs=0.02)


def test_block_size_does_not_change_counted_passes(audio, music):
    source, takes = music(hiss(3000, 2), 44100, loop=(500, 537)), []
    for sizes in ([20_000], [1, 7, 300]):
        audio.music.play(source, times=50)
        audio.music.queue(source, times=2)
        audio.tick()
        takes.append(in_blocks(audio, 20_000, sizes))
    assert (takes[0] == takes[1]).all()


@pytest.mark.parametrize(
    ("tagged", "options", "loop"),
    [
        (None, {"loop_start": 0.05}, (2400, 4800)),
        (None, {"loop_end": 0.05}, (0, 2400)),
        (None, {"loop_start": -1, "loop_end": 99}, (0, 4800)),
        ((100, 200), {"loop_start": 0.01, "loop_end": 0.02}, (480, 960)),
        ((100, 2000), {"loop_start": 0.01}, (480, 2000)),
    ],
)
@pytest.mark.parametrize("start", STARTERS.values(), ids=STARTERS)
def test_loop_points_take_the_place_of_the_files(audio, music, start, tagged, options, loop):
    sound = hiss(4800, 2)
    start(audio.music, music(sound, loop=tagged), times=3, **options)
    assert_plays_just(audio, unrolled(sound, *loop, 3))


def test_loop_points_outlast_a_seek(audio, music):
    sound = hiss(4800)
    audio.music.play(music(sound), loop_start=0.05, loop_end=0.06)
    hear(audio, 100)
    audio.music.seek(0.05)
    assert (left(audio, 4800)[RAMP:] == np.tile(sound[2400:2880], 10)[RAMP:]).all()


@pytest.mark.parametrize("source", [beeps(), tiny.tone()], ids=["song", "module"])
@pytest.mark.parametrize("option", ["loop_start", "loop_end", "first_beat"])
def test_songs_and_modules_refuse_what_only_sampled_music_needs(audio, source, option):
    with pytest.raises(ra.UnsupportedError, match=r"has no (loop points|first beat)"):
        audio.music.play(source, **{option: 0.5})
