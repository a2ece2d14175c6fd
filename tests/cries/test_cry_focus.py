"""The cry is panned right and all else is on the left, so each can be measured alone."""

import numpy as np
import pygame
import pytest
from chip_measure import between
from cry_audio import run
from scenes import RATE

import pygame_retroaudio as ra

CRY = ra.Cry.from_curves(0.75, tone=ra.CryChannel())
# Each value tells the time that it comes from.
RAMP = 0.1 + 0.1 * np.arange(4 * RATE) / RATE


def on_the_left(values):
    return ra.Sample.from_array(np.column_stack([values, np.zeros(len(values))]), RATE)


def time_in_ramp(value):
    return (value - 0.1) / 0.1


@pytest.fixture
def playing(audio):
    """An engine half a second into its music."""
    audio.music.play(on_the_left(RAMP))
    run(audio, 0.5)
    return audio


def test_music_fades_pauses_and_goes_on_from_the_same_place(playing):
    playing.play_cry(CRY, pan=1)
    start = run(playing, 0.4)[:, 0]
    paused_at = playing.music.position
    end = run(playing, 1)[:, 0]
    assert paused_at == pytest.approx(0.5 + np.count_nonzero(start) / RATE, abs=1e-3)
    assert paused_at < 0.7
    assert not between(end, 0, 0.349).any()
    assert np.abs(np.diff(np.concatenate([[0.15], start, end]))).max() < 0.002
    assert time_in_ramp(end[-1]) == pytest.approx(paused_at + np.count_nonzero(end) / RATE, abs=1e-4)
    assert np.count_nonzero(end) / RATE == pytest.approx(0.65, abs=0.002)


@pytest.mark.parametrize("pause_first", [True, False])
def test_music_that_the_game_paused_stays_paused(playing, pause_first):
    calls = [playing.music.pause, lambda: playing.play_cry(CRY, pan=1)]
    for call in calls if pause_first else reversed(calls):
        call()
        run(playing, 0.25)
    assert not run(playing, 1)[:, 0].any()
    assert playing.music.paused
    playing.music.resume()
    assert 1 <= time_in_ramp(run(playing, 0.5)[-1, 0]) < 1.2


def test_resuming_music_during_a_cry_waits_for_its_end(playing):
    playing.music.pause()
    playing.play_cry(CRY, pan=1)
    run(playing, 0.25)
    playing.music.resume()
    music = run(playing, 1)[:, 0]
    assert not between(music, 0, 0.499).any() and music[-1] > 0.15


def test_effects_are_muted_and_keep_time(audio):
    voice = audio.play(on_the_left(RAMP))
    audio.play_cry(CRY, pan=1)
    effects = run(audio, 1.5)[:, 0]
    assert not between(effects, 0.2, 0.749).any()
    assert np.allclose(between(effects, 1, 1.5), between(RAMP, 1, 1.5), atol=1e-6)
    assert voice.playing


def test_a_cry_that_is_not_exclusive_is_mixed_in(playing):
    playing.play(on_the_left(RAMP))
    playing.play_cry(CRY, pan=1, exclusive=False)
    output = run(playing, 1)
    assert np.allclose(output[:, 0], between(RAMP, 0.5, 1.5) + between(RAMP, 0, 1), atol=1e-5)
    assert output[:, 1].max() == pytest.approx(0.25, abs=0.002)


def test_ui_sounds_go_on(audio):
    with ra.RetroAudio(output="offline") as undisturbed:
        undisturbed.ui.play("confirm")
        expected = run(undisturbed, 0.4)[:, 0]
    audio.play_cry(CRY, pan=1)
    run(audio, 0.25)
    audio.ui.play("confirm")
    assert expected.any() and np.allclose(run(audio, 0.4)[:, 0], expected, atol=1e-6)


@pytest.mark.parametrize("wait", [0, 0.25])
def test_a_second_cry_is_refused(audio, wait):
    first = audio.play_cry(CRY, pan=1)
    if wait:
        run(audio, wait)
    second = audio.play_cry(CRY, pan=-1)
    assert first.playing and not second.playing
    assert not run(audio, 1)[:, 0].any()
    assert not first.playing and audio.play_cry(CRY).playing


def test_a_transition_waits_for_the_end_of_the_cry(playing):
    playing.play_cry(CRY, pan=1)
    run(playing, 0.25)
    playing.music.transition(on_the_left(-RAMP), fade=0.2)
    music = run(playing, 1.5)[:, 0]
    assert not between(music, 0, 0.499).any()
    assert between(music, 0.5, 0.6).max() > 0.01
    assert time_in_ramp(-music[-1]) == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("fade", [0, 0.1])
def test_stopping_a_cry_gives_the_music_back(playing, fade):
    voice = playing.play_cry(CRY, pan=1)
    run(playing, 0.2)
    voice.stop(fade)
    music, cry = run(playing, 0.4)[-1]
    assert music > 0.15 and cry == 0


def test_the_end_of_a_cry_is_announced_once(audio):
    pygame.display.init()
    pygame.event.clear()
    ends = []
    audio.play_cry(CRY, on_end=lambda: ends.append(audio.time))
    audio.play_cry(ra.Cry.generate("refused"))
    run(audio, 0.7)
    assert not pygame.event.get(ra.CRY_END)
    run(audio, 1)
    assert [event.cry for event in pygame.event.get(ra.CRY_END)] == [CRY]
    assert ends == [pytest.approx(0.75, abs=0.02)]
