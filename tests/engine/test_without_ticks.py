"""On the silent output, whose time passes with the wall's."""

import gc
import threading
import time

import numpy as np
import pytest
from scenes import steady, write

import pygame_retroaudio as ra


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (met := condition()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return met


@pytest.fixture(params=["never ticked", "ticked once"])
def silent(request):
    with ra.RetroAudio("silent") as audio:
        if request.param == "ticked once":
            audio.tick()
        yield audio


def test_sounds_and_music_end_and_their_callbacks_wait_for_a_tick(silent):
    ended = []
    voice = silent.play(steady(seconds=0.02), on_end=lambda: ended.append(threading.current_thread()))
    silent.music.on_end = lambda: ended.append(threading.current_thread())
    silent.music.play(steady(seconds=0.02), loop=False)
    assert eventually(lambda: not (voice.playing or silent.music.playing))
    assert ended == []
    silent.tick()
    assert ended == [threading.current_thread()] * 2


def test_voices_are_used_again(silent):
    blip = steady(seconds=0.001)
    for _ in range(4):
        voices = [silent.play(blip) for _ in range(1500)]
        assert eventually(lambda voices=voices: not any(voice.playing for voice in voices))
        assert eventually(lambda: not silent._voices.live())
    assert silent.stats.drops == 0


def test_a_move_of_the_listener_is_heard(silent):
    silent.play(steady(), loop=True, position=(0, 0))
    assert eventually(lambda: silent.tap(10).all())
    silent.listener.position = (5000, 0)
    assert eventually(lambda: not silent.tap(10).any())


@pytest.mark.parametrize("end", [lambda audio: audio.close(), lambda audio: None], ids=["closed", "dropped"])
def test_an_engine_leaves_no_thread_behind(end):
    before = set(threading.enumerate())
    end(ra.RetroAudio("silent"))
    assert eventually(lambda: gc.collect() >= 0 and set(threading.enumerate()) <= before)


@pytest.mark.parametrize("output", ["silent", "mixer"])
def test_with_no_threads_to_be_had_everything_works_from_the_tick(monkeypatch, tmp_path, output):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    path = write(tmp_path / "a.wav", np.full(8000, 0.5), 8000)
    with ra.RetroAudio(output, game="no-threads") as audio:
        audio.volume = 0.5
        assert audio.load_async(path).result(0).frames == 8000
        assert isinstance(audio.load_async(tmp_path / "missing.wav").exception(0), ra.MissingFileError)
        with audio.record(tmp_path / "take.wav") as recording:
            audio.music.play(path)
            assert eventually(lambda: audio.tick(60) >= 0 and recording.duration > 1.2)
            assert audio.tap(10) == pytest.approx(0.25, abs=0.001)
    with ra.RetroAudio("offline", game="no-threads") as again:
        assert again.volume == 0.5


def test_a_call_waits_a_tenth_of_a_second_for_its_tick():
    with ra.RetroAudio("silent") as audio:
        audio.tick()
        began = time.perf_counter()
        audio.play(steady(), loop=True)
        assert eventually(lambda: audio.stats.voices == 1)
        assert time.perf_counter() - began >= 0.099


def test_a_game_that_ticks_slowly_sees_a_sound_end_only_at_a_tick():
    with ra.RetroAudio("silent") as audio:
        began = time.perf_counter()
        audio.tick()
        voice = audio.play(steady(seconds=0.02))
        assert eventually(lambda: not voice.playing)
        assert time.perf_counter() - began >= 0.25
