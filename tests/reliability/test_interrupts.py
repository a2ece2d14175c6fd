"""A KeyboardInterrupt that the game catches, at each place where Python could raise one."""

import gc
import itertools
import sys
import threading

import numpy as np
import pytest
from holdings import held, open_files
from scenes import beeps, hear, left, steady, write

import pygame_retroaudio as ra

BLIP, LONG, SONG, CRY = steady(0.1, 0.01), steady(0.1, 1), beeps(300, 4), ra.Cry.from_curves(0.05)
CALLS = {
    "tick": lambda audio, stream: audio.tick(),
    "render": lambda audio, stream: audio.render(4000),
    "play": lambda audio, stream: [audio.play(sound) for sound in (BLIP, ra.Cue(BLIP, max_copies=1))],
    "loop": lambda audio, stream: audio.play(LONG, loop=True, position=(1, 2)).stop(0.01),
    "cry": lambda audio, stream: audio.play_cry(CRY),
    "music": lambda audio, stream: (audio.music.play(SONG), audio.music.transition(LONG, 0.01)),
    "stream": lambda audio, stream: audio.music.queue(stream),
    "queue": lambda audio, stream: (audio.music.clear_queue(), audio.music.queue(BLIP, times=2, fade=0.01)),
    "pitch": lambda audio, stream: setattr(audio.music, "pitch", 1),
    "jingle": lambda audio, stream: (audio.music.jingle(BLIP), audio.music.pause(), audio.music.resume()),
    "seek": lambda audio, stream: (audio.music.seek(0.001), setattr(audio.music, "loop", True)),
    "stop": lambda audio, stream: (audio.music.stop(0.01), audio.free(stream), audio.stop_all()),
    "echo": lambda audio, stream: setattr(audio.buses.ui, "echo", ra.Echo()),
}


@pytest.fixture(autouse=True)
def quiet_finalizers(monkeypatch):
    """Python swallows an interrupt that falls in a finalizer. pytest's report of that would keep the object."""
    monkeypatch.setattr(sys, "unraisablehook", lambda unraisable: None)


def interrupted(call, place):
    """Raises at the start or the end of the nth function call. Says whether there were that many."""
    places = itertools.count()

    def hook(frame, event, argument):
        if event != "c_call" and frame.f_code.co_filename != __file__ and next(places) == place:
            raise KeyboardInterrupt

    try:
        sys.setprofile(hook)
        call()
    except KeyboardInterrupt:
        pass
    finally:
        sys.setprofile(None)
    return next(places) > place


def works_on_another_thread(call):
    thread = threading.Thread(target=call, daemon=True)
    thread.start()
    thread.join(60)
    return not thread.is_alive()


@pytest.mark.parametrize("name", CALLS)
def test_the_engine_is_whole_after_an_interrupt_anywhere(audio, tmp_path, name):
    stream = write(tmp_path / "a.wav", np.full(1000, 0.1))
    CALLS[name](audio, stream)  # so that nothing is left to import
    audio.tick()
    for place in itertools.count():
        ends = []
        audio.music.play(stream, loop=False)
        audio.music.queue(BLIP)
        for index in range(3):
            audio.play(BLIP, on_end=lambda index=index, ends=ends: ends.append(index))
        hear(audio, 500)
        audio.music.queue(stream)
        more = interrupted(lambda: CALLS[name](audio, stream), place)
        hear(audio, 500)
        assert works_on_another_thread(audio.stop_all)
        hear(audio, 2000)
        audio.music.play(steady(0.5))
        assert left(audio, 2000)[-1] == 0.5
        audio.music.stop()
        hear(audio, 500)
        audio.tick()
        if held(audio) or open_files(tmp_path):
            gc.collect()  # a stream that was half opened is in a traceback's cycle
            hear(audio, 1)
        assert (ends, held(audio), open_files(tmp_path), audio.music.playing) == ([0, 1, 2], {}, [], False)
        if not more:
            break
    assert place > 0


def test_a_stream_that_is_interrupted_while_it_decodes_loses_no_frame(tmp_path):
    count = np.arange(70_000, dtype=np.float32) / 100_000
    path = write(tmp_path / "a.wav", count, 8000)
    for place in itertools.count():
        with ra.RetroAudio("offline", 8000) as audio:
            audio.music.play(path)
            hear(audio, 22_000)
            more = interrupted(audio._worker.run_tasks, place)
            assert (left(audio, 58_000) == np.tile(count, 2)[22_000:80_000]).all()
        if not more:
            break
    assert place > 20


def test_a_close_that_was_interrupted_is_finished_by_the_next(tmp_path, monkeypatch):
    gc.collect()  # what other tests have left
    complaints = set()
    monkeypatch.setattr(sys, "unraisablehook", lambda unraisable: complaints.add(unraisable.exc_type))
    for place in itertools.count():
        audio = ra.RetroAudio("offline")
        audio.music.play(write(tmp_path / "a.wav", np.zeros(200_000)))
        audio.record(tmp_path / "take.wav")
        hear(audio, 100)
        more = interrupted(audio.close, place)
        audio.close()
        if open_files(tmp_path):
            gc.collect()
        assert (audio.state, held(audio), open_files(tmp_path)) == ("closed", {}, [])
        if not more:
            break
    assert place > 10
    gc.collect()
    assert complaints <= {KeyboardInterrupt}
