"""Unusual orders of calls, each of which could lose sound, memory or a report."""

import gc
import threading
import time
import weakref

import numpy as np
import pytest
from scenes import RATE, beeps, hear, left, sample, steady

import pygame_retroaudio as ra
from pygame_retroaudio.kernel.shared.protocol import Size
from pygame_retroaudio.playback.effects import echo


def decks_held(audio):
    return len(audio._music_state.decks)


def test_turning_off_a_bitcrush_that_was_never_on_changes_nothing(audio):
    audio.buses.effects.echo = ra.Echo(volume=0.001)
    audio.play(steady(0.5, 3))
    hear(audio, 1000)
    audio.buses.effects.bitcrush = None
    np.testing.assert_allclose(left(audio, RATE), 0.5, atol=0.01)


def test_seeking_while_no_time_passes_holds_only_a_few_decks(audio):
    audio.music.play(steady())
    hear(audio, 1000)
    for _ in range(300):
        audio.music.seek(0.5)
        audio.tick()
    assert decks_held(audio) < 16


def test_slow_stops_on_every_frame_hold_only_a_few_decks(audio):
    music = steady()
    for _ in range(300):
        audio.music.stop(fade=60)
        audio.music.queue(music, loop=True)
        hear(audio, 800)
    assert decks_held(audio) < 16


def test_no_deck_is_forgotten_when_a_stuck_device_has_a_full_queue_of_them(audio, monkeypatch):
    music = sample([0.5] * 100)
    with monkeypatch.context() as stuck:
        stuck.setattr(audio._output, "after_submit", lambda: None)
        with pytest.raises(ra.LimitError, match="changes of music"):
            for _ in range(Size.QUEUE):
                audio.music.transition(music, 0)
                audio.tick()
    audio.stop_all()
    for _ in range(8):
        hear(audio, 800)
    assert decks_held(audio) == 0


def test_freeing_a_piece_that_waits_for_its_bar_leaves_playing_truthful(audio):
    waiting = steady()
    audio.music.play(steady(0.25, 4), bpm=60)
    hear(audio, 1000)
    audio.music.transition(waiting, at="bar")
    hear(audio, 1000)
    audio.free(waiting)
    sounding = left(audio, 2 * RATE)[-1] != 0
    audio.tick()
    assert audio.music.playing == sounding


def test_an_echo_line_lives_as_long_as_anything_can_render(monkeypatch):
    lines, block = weakref.WeakSet(), echo.EchoBlock

    def watched_block(*arguments):
        lines.add(line := block(*arguments))
        return line

    monkeypatch.setattr(echo, "EchoBlock", watched_block)
    audio = ra.RetroAudio("silent")
    audio.buses.effects.echo = ra.Echo()
    audio.tick()
    music = audio.music  # reading its position renders, on the silent output
    del audio
    gc.collect()
    assert len(lines) == 1
    assert music.position == 0


def test_the_silent_output_does_not_render_all_of_a_night_asleep(monkeypatch):
    with ra.RetroAudio("silent", 8000) as audio:
        audio.tick()
        clock = time.perf_counter
        monkeypatch.setattr(time, "perf_counter", lambda: clock() + 8 * 3600)
        audio.tick()
        assert audio._bridge.core.rendered() < 600 * 8000


def test_a_slow_file_given_to_load_async_does_not_hold_up_the_tick(audio):
    reading, ticked = threading.Event(), threading.Event()
    waited = []

    class SlowFile:
        def read(self, size):
            reading.set()
            waited.append(ticked.wait(60))
            return b""

    loader = threading.Thread(target=audio.load_async, args=[SlowFile()])
    loader.start()
    reading.wait()
    audio.tick()
    ticked.set()
    loader.join()
    assert waited == [True]


@pytest.mark.parametrize(
    "call",
    [
        lambda audio: audio.music.seek(step=np.zeros(3)),
        lambda audio: audio.music.play(beeps(), step=1, start=np.zeros(3)),
        lambda audio: audio.music.mute(10**5000),
        lambda audio: audio.render(10**5000),
    ],
    ids=["array step", "array start", "huge channel", "huge render"],
)
def test_arrays_and_unprintable_numbers_raise_our_errors(audio, call):
    audio.music.play(beeps())
    audio.tick()
    with pytest.raises(ra.RetroAudioError):
        call(audio)
