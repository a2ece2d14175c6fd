import os

import numpy as np
import pytest
import soundfile
from scenes import RAMP, RATE, decibels, hear, hiss, largest_step, left, posted, sample, sine, steady, write

import pygame_retroaudio as ra


@pytest.mark.parametrize("length", [1, 37, 5000, 70_000])
def test_an_intro_and_its_loops_equal_the_joined_source(audio, music, length):
    sound = hiss(1000 + length + 500, 2)
    audio.music.play(music(sound, loop=(1000, 1000 + length)))
    joined = np.concatenate([sound[:1000], *[sound[1000 : 1000 + length]] * (3 + 100_000 // length)])
    assert (hear(audio, len(joined)) == joined).all()
    assert audio.stats.underruns == 0


def test_without_a_loop_it_plays_through_and_posts_music_end(audio, music, event_queue):
    sound = hiss(3000)
    source = music(sound, loop=(100, 200))
    audio.music.play(source, loop=False)
    assert (left(audio, 2999) == sound[:2999]).all()
    assert audio.music.playing
    assert not posted(audio, ra.MUSIC_END)
    assert list(left(audio, 2)) == [sound[-1], 0]
    assert not audio.music.playing
    assert [(event.source, event.error) for event in posted(audio, ra.MUSIC_END)] == [(source, None)]


def test_a_stop_posts_no_music_end(audio, music, event_queue):
    audio.music.play(music(hiss(3000)))
    hear(audio, 100)
    audio.music.stop()
    assert not left(audio, 1000)[RAMP:].any()
    assert not posted(audio, ra.MUSIC_END)


@pytest.mark.parametrize(
    ("source_rate", "rate"), [(44100, 48000), (48000, 44100), (96000, 48000), (32000, 96000)]
)
def test_resampling_error_stays_below_80_decibels_across_the_loop(tmp_path, source_rate, rate):
    path = write(tmp_path / "tone.wav", sine(10000, 0.3, source_rate), source_rate)
    for source in (path, sample(soundfile.read(path)[0], source_rate)):
        audio = ra.RetroAudio("offline", rate)
        audio.music.play(source)
        error = left(audio, rate) - sine(10000, 1, rate)
        assert decibels(np.abs(error[1000:]).max() / 0.5) < -80


def test_pause_and_resume_go_on_from_the_same_frame(audio, music):
    sound = hiss(9000)
    audio.music.play(music(sound))
    hear(audio, 1000)
    audio.music.pause()
    assert not left(audio, 5000)[RAMP:].any()
    assert (audio.music.playing, audio.music.paused) == (False, True)
    assert audio.music.position * RATE == pytest.approx(1000 + RAMP, abs=0.01)
    audio.music.resume()
    assert (left(audio, 2000)[RAMP:] == sound[1000 + 2 * RAMP :][: 2000 - RAMP]).all()


def test_a_seek_lands_on_its_frame(audio, music):
    sound = hiss(RATE)
    audio.music.play(music(sound))
    hear(audio, 1000)
    audio.music.seek(0.5)
    assert audio.music.position == 0.5
    assert (left(audio, 1000)[RAMP:] == sound[24000 + RAMP : 25000]).all()
    assert audio.music.position * RATE == pytest.approx(25000, abs=0.01)


def test_a_seek_does_not_click_and_keeps_a_pause(audio, music):
    audio.music.play(music(np.repeat([0.5, -0.5], 24000)))
    before = left(audio, 1000)
    audio.music.seek(0.75)
    assert largest_step(np.concatenate([before, left(audio, 1000)])) < 1.01 / RAMP
    audio.music.pause()
    hear(audio, 1000)
    audio.music.seek(0.25)
    assert not left(audio, 1000).any()
    assert audio.music.position == 0.25


def test_a_seek_past_the_end_ends_the_music_or_enters_its_loop(audio, music):
    source = music(hiss(4800), loop=(2400, 4800))
    audio.music.play(source)
    audio.music.seek(99)
    assert audio.music.position == 0.05
    audio.music.play(source, loop=False)
    audio.music.seek(99)
    assert not left(audio, 100).any()
    assert not audio.music.playing


def test_position_is_within_a_frame_after_thirty_minutes(music):
    with ra.RetroAudio("offline", 8000) as audio:
        audio.music.play(music(np.zeros(44100), 44100, loop=(1000, 40001)))
        for _ in range(30):
            hear(audio, 60 * 8000)
        position = audio.music.position
    assert position * 44100 == pytest.approx(1000 + (1800 * 44100 - 1000) % 39001, abs=1)


def test_the_loop_can_be_let_go_in_mid_play_without_a_seam(audio, music):
    sound = hiss(9000)
    audio.music.play(music(sound, loop=(1000, 5000)))
    hear(audio, 6000)
    audio.music.loop = False
    assert left(audio, 7000) == pytest.approx(sound[2000:], abs=1e-6)
    assert not audio.music.playing


def test_fades_in_and_out_are_smooth_and_take_their_time(audio):
    audio.music.play(steady(), fade=0.1)
    rising = left(audio, 4801)
    audio.music.stop(fade=0.1)
    assert audio.music.playing
    falling = left(audio, 4801)
    quarter_turn = np.linspace(0, np.pi / 2, 4801)
    assert rising == pytest.approx(0.5 * np.sin(quarter_turn), abs=1e-6)
    assert falling == pytest.approx(0.5 * np.cos(quarter_turn), abs=1e-6)
    assert not audio.music.playing


def test_a_streamed_file_that_is_cut_ends_with_a_report(audio, tmp_path, event_queue):
    path = write(tmp_path / "long.wav", sine(100, 20))
    audio.music.play(path)
    before = left(audio, 1000)
    os.truncate(path, 100_000)
    out = np.concatenate([before, left(audio, 10 * RATE)])
    with pytest.warns(ra.RetroAudioWarning, match=r"long\.wav"):
        (event,) = posted(audio, ra.MUSIC_END)
    assert isinstance(event.error, ra.RetroAudioError)
    assert not audio.music.playing
    assert largest_step(out) < 0.01


@pytest.mark.parametrize("suffix", ["ogg", "flac", "mp3"])
def test_a_compressed_stream_equals_the_same_file_preloaded(audio, tmp_path, suffix):
    path = tmp_path / f"tune.{suffix}"
    soundfile.write(path, sine(440, 1.3, level=0.25), RATE)
    takes = []
    for source in (path, path.read_bytes(), audio.load(path)):
        audio.music.play(source)
        takes.append(left(audio, 4 * RATE)[RAMP:])
    np.testing.assert_allclose(takes[0], takes[2], atol=1e-6)
    np.testing.assert_allclose(takes[1], takes[2], atol=1e-6)


def test_what_sampled_music_cannot_do_is_said_plainly(audio):
    audio.music.play(sample([0.5]))
    with pytest.raises(ra.UnsupportedError, match="sampled music has no tempo"):
        audio.music.tempo = 1.5
    with pytest.raises(ra.UnsupportedError, match="sampled music has no channels"):
        audio.music.mute(0)
    with pytest.raises(ra.UnsupportedError, match="seek by seconds"):
        audio.music.seek(order=1)
    assert (left(audio, 10) == 0.5).all()
