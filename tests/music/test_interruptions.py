"""Music that is asked for while a pause, a jingle or a cry has the floor."""

import numpy as np
import pytest
from scenes import RAMP, RATE, largest_step, left, sample, sine, steady, write

import pygame_retroaudio as ra

SILENT_CRY = ra.Cry.from_curves(0.375, tone=ra.CryChannel(volume=0))
CREST = 0.205  # seconds into a 50 Hz sine


def frames_at(level, signal):
    return np.flatnonzero(np.isclose(signal, level, atol=1e-6))


def wait_for_the_bar(audio):
    """Half a second into a bar of two seconds, with a transition waiting for its end."""
    audio.music.play(steady(0.1, 8), bpm=120)
    left(audio, RATE // 4)
    audio.music.transition(steady(0.2, 8), fade=0, at="bar")
    left(audio, RATE // 4)


def test_a_jingle_is_heard_out_and_the_transition_still_waits_for_its_bar(audio):
    wait_for_the_bar(audio)
    audio.music.jingle(steady(0.3, 0.5))
    out = left(audio, 3 * RATE)
    assert len(frames_at(0.3, out)) == pytest.approx(RATE / 2, abs=RAMP + 2)
    assert frames_at(0.2, out[RATE:])[0] == pytest.approx(RATE, abs=RAMP + 2)


def test_a_pause_does_not_bring_forward_what_waits_for_the_bar(audio):
    wait_for_the_bar(audio)
    audio.play(steady(0.4, 8), at="bar")
    audio.music.pause()
    assert not left(audio, RATE)[RAMP:].any()
    audio.music.resume()
    assert np.flatnonzero(left(audio, 2 * RATE) > 0.15)[0] == 1.5 * RATE - RAMP


@pytest.mark.parametrize("whole_bus", [False, True])
def test_an_effect_played_during_a_pause_has_no_beat_to_wait_for(audio, whole_bus):
    wait_for_the_bar(audio)
    (audio.buses.music if whole_bus else audio.music).pause()
    left(audio, 1000)
    audio.play(steady(0.4), at="beat")
    assert left(audio, 1) == np.float32(0.4)


@pytest.mark.parametrize("jingle_last", [True, False])
def test_during_a_cry_the_order_of_a_jingle_and_a_transition_counts(audio, jingle_last):
    audio.play_cry(SILENT_CRY)
    left(audio, 3000)
    calls = [lambda: audio.music.transition(steady(0.2, 8), 0), lambda: audio.music.jingle(steady(0.3, 0.5))]
    for call in calls if jingle_last else reversed(calls):
        call()
    out = left(audio, 2 * RATE)
    assert (len(frames_at(0.3, out)) > 0.4 * RATE) == jingle_last
    assert out[-1] == np.float32(0.2)


def test_music_that_was_fading_out_does_not_come_back_after_a_cry(audio):
    audio.music.play(steady())
    left(audio, 1000)
    audio.music.stop(fade=0.5)
    audio.play_cry(SILENT_CRY)
    assert not left(audio, RATE)[RATE // 20 :].any()


@pytest.mark.parametrize(
    "start",
    [
        lambda music, tone: music.play(tone, start=CREST),
        lambda music, tone: (music.play(tone), music.seek(CREST)),
        lambda music, tone: music.transition(tone, 0.2, overlap=False, start=CREST),
        lambda music, tone: music.queue(tone, start=CREST),
        lambda music, tone: music.jingle(tone, start=CREST),
    ],
    ids=["play", "seek", "transition", "queue", "jingle"],
)
def test_a_start_in_mid_wave_does_not_click(audio, start):
    start(audio.music, sample(sine(50)))
    out = np.append(0, left(audio, RATE // 2))
    assert out.max() > 0.49
    assert largest_step(out) < 0.01


def test_an_echo_turned_on_during_a_pause_does_not_click(audio):
    audio.music.play(sample(sine(50)))
    left(audio, round(CREST * RATE) - RAMP)
    audio.suspend()
    left(audio, 1000)
    audio.buses.master.echo = ra.Echo(0.035)
    audio.resume()
    assert largest_step(left(audio, RATE // 4)) < 0.01


def test_freeing_cuts_short_a_piece_that_is_fading_out(audio):
    music = steady()
    audio.music.play(music)
    left(audio, 1000)
    audio.music.stop(fade=3)
    assert left(audio, 1000)[-1] > 0.4
    audio.free(music)
    assert not left(audio, 1000)[RAMP:].any()


def test_a_stream_is_freed_by_its_path_however_that_is_spelt(audio, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    audio.music.play(write(tmp_path / "a.wav", np.full(RATE, 0.5)))
    left(audio, 1000)
    audio.free("a.wav")
    assert not left(audio, 1000)[RAMP:].any()
