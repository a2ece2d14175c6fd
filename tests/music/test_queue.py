"""Reading, clearing and fading in the queue."""

import numpy as np
import pytest
from holdings import held
from lagging import device_takes, lagging_engine
from scenes import RAMP, RATE, hear, largest_step, left, posted, steady

import pygame_retroaudio as ra


def test_queued_lists_what_has_not_started(audio):
    first, second, third = (steady(level, 0.1) for level in (0.1, 0.2, 0.3))
    assert audio.music.queued == ()
    for piece in (first, second, third):
        audio.music.queue(piece)
    assert (audio.music.source, audio.music.queued) == (first, (second, third))
    hear(audio, 4801)
    assert (audio.music.source, audio.music.queued) == (second, (third,))
    audio.music.play(first)
    assert audio.music.queued == ()


def test_a_piece_behind_a_jingle_alone_is_queued(audio):
    audio.music.jingle(steady(0.1, 0.1))
    audio.music.queue(piece := steady(0.2))
    assert audio.music.queued == (piece,)
    audio.music.clear_queue()
    assert np.count_nonzero(left(audio, 9600)) == 4800


@pytest.mark.parametrize("handed_over", [False, True])
def test_clearing_the_queue_lets_the_loop_go_on(audio, music, event_queue, handed_over):
    audio.music.play(music(np.full(1000, 0.5)))
    audio.music.queue(music(np.full(1000, 0.25)))
    if handed_over:
        hear(audio, 500)
    audio.music.clear_queue()
    assert audio.music.queued == ()
    assert (left(audio, 5000) == 0.5).all()
    assert not posted(audio, ra.MUSIC_END)
    assert held(audio)["decks"] == 1


def test_the_queue_can_be_replaced_any_number_of_times_in_a_frame(audio):
    audio.music.play(steady(0.5, 0.1), loop=False)
    for piece in [steady(0.1)] * 1000 + [steady(0.25)]:
        audio.music.clear_queue()
        audio.music.queue(piece)
    assert list(left(audio, 4801)[-2:]) == [0.5, 0.25]


def test_a_cleared_piece_that_had_just_begun_is_stopped():
    with lagging_engine(8000, lag=8000) as audio:
        audio.music.play(steady(0.5, 0.1, 8000), loop=False)
        audio.music.queue(piece := steady(0.25, 5, 8000))
        audio.tick()
        assert device_takes(audio, 4000)[-1] == 0.25
        assert audio.music.queued == (piece,)
        audio.music.clear_queue()
        for _ in range(3):
            audio.tick()
            assert device_takes(audio, 8000)[-1] == 0
        assert (audio.music.playing, audio.music.source, held(audio)) == (False, None, {})


def fade_in(level, frames):
    return level * np.sin(np.pi / 2 * np.arange(frames) / frames)


def test_a_queued_piece_fades_in_from_the_end_of_the_last(audio, music):
    audio.music.play(music(np.full(4800, 0.25)), loop=False)
    audio.music.queue(music(np.full(RATE, 0.5)), fade=0.5)
    expected = np.concatenate([np.full(4800, 0.25), fade_in(0.5, 24_000), np.full(100, 0.5)])
    assert left(audio, len(expected)) == pytest.approx(expected, abs=1e-6)


def test_a_loop_ramps_out_under_a_piece_that_fades_in(audio, music, event_queue):
    audio.music.play(looped := music(np.full(4800, 0.5)))
    audio.music.queue(music(np.full(RATE, 0.5)), fade=0.5)
    heard = left(audio, 4800 + 24_000)
    assert largest_step(heard) <= 0.5 / RAMP + 1e-6
    assert heard[4800 + RAMP :] == pytest.approx(fade_in(0.5, 24_000)[RAMP:], abs=1e-6)
    assert [event.source for event in posted(audio, ra.MUSIC_END)] == [looped]


def test_a_jingle_fades_in(audio):
    audio.music.jingle(steady(), fade=0.1)
    assert left(audio, 4800) == pytest.approx(fade_in(0.5, 4800), abs=1e-6)
