"""The jukebox does its slow work before the first frame, on another thread, or a little at a time."""

import itertools
import sys
import threading

import pygame
import pytest
from demo_driver import Driver
from midi_files import midi, note
from pygame_retroaudio.demos.common import ASSETS, script
from pygame_retroaudio.demos.jukebox import playlist

from pygame_retroaudio.formats import decoder, detect
from pygame_retroaudio.synthesis.score import ScoreBuilder


def threads_that_call(monkeypatch, owner, name):
    """A list that gains the thread of each call."""
    threads, function = [], getattr(owner, name)

    def spy(*arguments, **options):
        threads.append(threading.current_thread())
        return function(*arguments, **options)

    monkeypatch.setattr(owner, name, spy)
    return threads


def test_the_bundled_tunes_are_not_loaded_again_when_they_start(monkeypatch):
    with Driver("jukebox") as driver:
        loads = threads_that_call(monkeypatch, detect, "load")
        scores = threads_that_call(monkeypatch, ScoreBuilder, "build")
        driver.wait(1)
        for _ in range(5):
            driver.play(script.press(pygame.K_n))
        assert driver.demo.changer.track is driver.demo.playlist.tracks[5]
        assert loads == scores == []


def test_both_voicings_of_a_midi_file_are_built_on_another_thread(monkeypatch, tmp_path):
    (tmp_path / "a.mid").write_bytes(midi(note(0, 9000, 69)))
    with Driver("jukebox") as driver:
        scores = threads_that_call(monkeypatch, ScoreBuilder, "build")
        driver.play(script.drop(tmp_path / "a.mid"))
        for voicing in ("chip", "fm", "chip"):
            driver.play(script.press(pygame.K_c))
            assert driver.audio.music.source.voicing == voicing
        assert len(scores) == 2 and threading.current_thread() not in scores


def test_a_sound_file_is_first_opened_on_another_thread(monkeypatch):
    with Driver("jukebox") as driver:
        opens = threads_that_call(monkeypatch, decoder, "open_codec")
        driver.play(script.drop(ASSETS / "sounds" / "waves.ogg"))
        assert driver.demo.changer.track.name == "waves.ogg"
        assert opens[0] is not threading.current_thread()


def test_a_search_can_stop_after_any_file(monkeypatch, tmp_path):
    for number in range(50):
        (tmp_path / f"{number}.xm").touch()
    monkeypatch.setattr(playlist, "perf_counter", itertools.count().__next__)  # each step takes a second
    looked_at = threads_that_call(monkeypatch, playlist, "_natural_order")
    tracks = playlist.Playlist()
    tracks.add(tmp_path)
    assert (tracks.search(10.5), len(looked_at)) == ([], 10)
    while tracks.searching:
        assert len(tracks.search(10.5)) <= 10
    assert [track.name for track in tracks.tracks] == [f"{number}.xm" for number in range(50)]


def test_a_folders_own_files_come_before_its_folders_and_hidden_ones_are_skipped(tmp_path):
    names = ["z.xm", "disc 2/b.xm", "disc 2/bonus/a.xm", "disc 10/a.xm"]
    for name in [*names, ".hidden/a.xm", ".a.xm"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    tracks = playlist.Playlist()
    tracks.add(tmp_path)
    assert [track.path for track in tracks.search(float("inf"))] == [tmp_path / name for name in names]


def test_pythons_switch_interval_is_short_only_while_the_jukebox_is_open():
    before = sys.getswitchinterval()
    with Driver("jukebox"):
        assert sys.getswitchinterval() == pytest.approx(0.001)
    assert sys.getswitchinterval() == pytest.approx(before, abs=2e-6)
