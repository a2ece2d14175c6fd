"""Single orders of calls, each with its right sound written down."""

from importlib.resources import files

import numpy as np
import pygame
import pytest
from lagging import device_takes, lagging_engine
from scenes import RAMP, RATE, beeps, hear, left, posted, sample, steady, write

import pygame_retroaudio as ra

PAD = ra.Instrument("pad", envelope=ra.Envelope(attack=0, decay=0, sustain=1, release=0))
DRONE = ra.Pattern(steps=64, pulse1=[ra.Note(0, "A4", "pad")]).song([PAD], bpm=60)


@pytest.fixture
def live():
    """Its reports come a tenth of a second late."""
    with lagging_engine(RATE, lag=RATE // 10) as audio:
        yield audio


def run(audio, frames):
    """Ticks every 800 frames."""
    parts = []
    for _ in range(frames // 800):
        audio.tick()
        parts.append(device_takes(audio, 800))
    return np.concatenate(parts)


@pytest.mark.parametrize("start", ["play", "transition", "queue", "jingle"])
@pytest.mark.parametrize("fade", [0, 1])
def test_music_that_is_stopped_in_the_frame_that_starts_it_is_never_heard(audio, start, fade):
    getattr(audio.music, start)(steady())
    audio.music.stop(fade)
    assert not left(audio, 1000).any()
    assert not audio.music.playing


def test_a_transition_ends_a_pause(audio):
    audio.music.play(steady(0.5))
    hear(audio, 1000)
    audio.music.pause()
    hear(audio, 1000)
    audio.music.transition(steady(0.25), fade=0)
    assert (left(audio, 1000) == 0.25).all()
    assert (audio.music.paused, audio.music.playing) == (False, True)


def test_music_that_was_paused_and_stopped_does_not_sound_again_under_the_next(audio):
    audio.music.play(steady(0.5))
    hear(audio, 1000)
    audio.music.pause()
    hear(audio, 1000)
    audio.music.stop()
    audio.music.play(steady(0.25))
    assert (left(audio, 1000) == 0.25).all()


def test_a_jingle_posts_no_beat_and_calls_no_on_step(audio, event_queue):
    steps = []
    audio.music.on_step = steps.append
    audio.music.jingle(beeps())
    assert left(audio, RATE).any()
    assert (posted(audio, ra.BEAT), steps) == ([], [])


@pytest.mark.parametrize("tempo_first", [True, False])
def test_a_jingle_keeps_its_own_tempo(audio, tempo_first):
    audio.music.tempo = 2 if tempo_first else 1
    audio.music.jingle(beeps())
    audio.music.tempo = 2
    out = left(audio, 30000)
    assert 6000 + np.flatnonzero(out[6000:])[0] == pytest.approx(24000, abs=2)


@pytest.mark.parametrize("silence", [lambda music: music.mute("pulse1"), lambda music: music.solo("noise")])
@pytest.mark.parametrize("fade", [lambda music: music.fade_channel(0, 0, 5), lambda music: music.stop(5)])
def test_mute_and_solo_work_during_a_fade(audio, fade, silence):
    audio.music.play(DRONE)
    hear(audio, 4800)
    fade(audio.music)
    assert left(audio, 4800).any()
    silence(audio.music)
    assert not left(audio, 4800)[RAMP:].any()


def test_a_layer_goes_on_fading_while_it_is_muted(audio):
    audio.music.play(DRONE)
    full = left(audio, 4800)[2400:].max()
    audio.music.fade_channel(0, 0, 2)
    audio.music.mute(0)
    hear(audio, RATE - 1000)
    audio.music.mute(0, False)
    assert left(audio, 1200)[800:].max() == pytest.approx(full / 2, rel=0.02)


def test_music_that_is_fading_out_can_be_sought(audio):
    audio.music.play(sample(np.repeat([0.5, -0.5], RATE)))
    hear(audio, 1000)
    audio.music.stop(fade=100)
    hear(audio, 1000)
    audio.music.seek(1.5)
    assert left(audio, 1000)[-1] == pytest.approx(-0.5, abs=0.001)


def test_the_end_of_a_long_crossfade_still_counts_as_playing_and_can_be_paused(audio):
    audio.music.play(steady(0.5))
    hear(audio, 1000)
    audio.music.transition(steady(0.1, 0.01), fade=10, loop=False)
    assert left(audio, 4800)[-1] > 0.4
    assert audio.music.playing
    audio.music.pause()
    assert left(audio, 1000)[-1] == 0


@pytest.mark.parametrize("frames", range(4000, 9601, 800))
@pytest.mark.parametrize("queued", [True, False])
def test_stopping_an_endless_playlist_near_a_pieces_end_stops_it(live, event_queue, frames, queued):
    tune = steady(0.5, 0.1)
    live.music.play(tune, loop=False)
    if queued:
        live.music.queue(tune)
    live.music.on_end = lambda: live.music.queue(tune)
    run(live, frames)
    live.music.stop()
    assert not run(live, RATE)[RAMP:].any()
    assert not pygame.event.get(ra.MUSIC_END)


def test_a_stop_cancels_an_end_that_was_collected_between_ticks(live):
    live.music.play(steady(0.5, 0.01), loop=False)
    live.music.on_end = lambda: live.music.play(steady())
    live.tick()
    device_takes(live, RATE)
    live._dispatcher.advance(1)
    assert not live.music.playing
    live.music.stop()
    assert not run(live, RATE).any()


def test_offline_a_piece_that_has_ended_is_announced_though_other_music_is_played_first(audio, event_queue):
    audio.music.play(steady(0.5, 0.01), loop=False)
    audio.music.queue(steady())
    hear(audio, 1000)
    audio.music.play(steady())
    assert len(posted(audio, ra.MUSIC_END)) == 1


def test_a_piece_that_ends_just_before_a_pause_lands_is_announced_on_resuming(live):
    live.music.play(steady(0.5, 0.1), loop=False)
    live.music.on_end = lambda: live.music.play(steady(0.25))
    run(live, 5600)
    live.music.pause()
    assert not run(live, RATE).any()
    live.music.resume()
    assert run(live, 2400)[-1] == 0.25


@pytest.mark.parametrize("kind", ["song", "sample", "stream"])
def test_the_position_never_goes_back_across_pauses_jingles_cries_and_tempo(live, tmp_path, kind):
    music, long = live.music, np.zeros(20 * 44100)
    source = {"song": DRONE, "sample": sample(long, 44100), "stream": write(tmp_path / "a.wav", long, 44100)}
    music.play(source[kind])
    positions = []
    for change in (
        music.pause,
        music.resume,
        lambda: music.jingle(steady(0, 0.1)),
        lambda: live.play_cry(ra.Cry.from_curves(0.1)),
        lambda: kind == "song" and setattr(music, "tempo", 2),
        lambda: setattr(music, "loop", False),
        live.suspend,
        live.resume,
    ):
        for _ in range(20):
            run(live, 800)
            positions.append(music.position)
        change()
        positions.append(music.position)
    assert positions == sorted(positions)
    assert positions[-1] > 1.5


def test_the_position_and_the_beats_wait_until_they_are_heard(live, event_queue):
    live.music.play(beeps())
    run(live, 27200)
    assert live.music.position == pytest.approx(27200 / RATE - 0.1)
    assert len(posted(live, ra.BEAT)) == 1
    run(live, 1600)
    assert len(posted(live, ra.BEAT)) == 1


def test_steps_from_before_a_seek_do_not_move_the_place_back(live):
    live.music.play(beeps(patterns=4))
    run(live, 25600)
    live.music.seek(pattern=3, step=0)
    for _ in range(10):
        run(live, 800)
        assert live.music.pattern == 3


def test_freeing_a_modules_path_stops_it_after_the_path_was_forgotten(audio):
    path = files("pygame_retroaudio.assets") / "music" / "harbour.mod"
    audio.music.play(path)
    audio._assets.close()
    audio.free(path)
    assert not left(audio, 4800).any()


def test_a_transition_that_is_stopped_in_its_own_frame_does_not_shorten_the_fade(audio):
    audio.music.play(steady(0.5))
    hear(audio, 1000)
    audio.music.transition(steady(0.25), fade=0)
    audio.music.stop(fade=1)
    assert left(audio, RATE // 3)[-1] == pytest.approx(0.5 * np.cos(np.pi / 6), abs=0.001)


def test_freeing_a_piece_that_waits_for_its_bar_gives_the_old_one_back(audio):
    old, waiting = steady(0.5, 4), steady()
    audio.music.play(old, bpm=60)
    audio.music.transition(waiting, at="bar")
    hear(audio, 1000)
    audio.free(waiting)
    assert audio.music.source is old


def test_freeing_a_piece_whose_crossfade_has_just_begun_does_not_give_the_old_one_back(live):
    new = steady(0.25)
    live.music.play(steady(0.5))
    run(live, 9600)
    live.music.transition(new, fade=10)
    run(live, 800)
    live.free(new)
    run(live, 9600)
    assert (live.music.source, live.music.playing) == (None, True)


def test_a_pause_ends_with_the_last_of_the_music(audio):
    piece = steady()
    audio.music.play(piece)
    audio.music.pause()
    audio.free(piece)
    audio.music.queue(steady(0.25))
    assert (audio.music.paused, left(audio, 1)[0]) == (False, 0.25)


def test_beats_and_steps_that_were_on_their_way_are_not_announced_after_a_stop_or_a_seek(live, event_queue):
    steps = []
    live.music.play(beeps())
    run(live, 25600)
    live.music.on_step = steps.append
    live.music.seek(step=12)
    run(live, 7200)
    assert steps == [12]
    run(live, 18400)
    pygame.event.clear()
    live.music.stop()
    run(live, 9600)
    assert not pygame.event.get(ra.BEAT)


@pytest.mark.parametrize("queued", [True, False])
def test_offline_a_stop_cancels_an_end_only_if_it_stops_something(audio, event_queue, queued):
    audio.music.play(steady(0.5, 0.01), loop=False)
    if queued:
        audio.music.queue(steady())
    hear(audio, 1000)
    audio.music.stop()
    assert len(posted(audio, ra.MUSIC_END)) == (not queued)
