"""mixer.music, to the sample."""

import io
import os
import sys

import numpy as np
import pygame
import pytest
import soundfile
from scenes import RAMP, RATE, hear, hiss, left, steady, write

from pygame_retroaudio.mixer import music_state
from pygame_retroaudio.mixer.music_players import Piece
from pygame_retroaudio.mixer.session import session

ENDED = pygame.USEREVENT + 2


@pytest.fixture
def music(mixer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("loud.wav", np.full(4800, 0.5))
    write("soft.wav", np.full(4800, 0.25))
    mixer.music.set_endevent(ENDED)
    return mixer.music


def ends(music):
    music.get_pos()
    return len(pygame.event.get(ENDED))


@pytest.mark.parametrize(("loops", "passes"), [(0, 1), (1, 1), (3, 3)])
def test_loops_count_passes_as_pygame_does(music, audio, loops, passes):
    music.load("loud.wav")
    music.play(loops)
    assert np.count_nonzero(left(audio, RATE)) == 4800 * passes
    assert (music.get_busy(), music.get_pos(), ends(music)) == (False, -1, 1)


def test_get_pos_runs_across_loops_and_seeks_and_not_through_pauses(music, audio):
    music.load("loud.wav")
    music.play(-1, start=0.05)
    hear(audio, 12000)
    music.rewind()
    music.pause()
    hear(audio, RATE)
    assert (music.get_pos(), music.get_busy()) == (250, False)
    music.unpause()
    hear(audio, 12000)
    assert music.get_pos() == 500


def test_the_latest_queued_piece_follows_without_a_gap_and_becomes_the_music(music, audio):
    wave = hiss(9000)
    music.load(write("a.wav", wave[:4001]))
    music.queue("loud.wav")
    music.play()
    hear(audio, 0)
    music.queue(write("b.wav", wave[4001:]))
    assert (left(audio, 8801) == wave[:8801]).all()
    assert (ends(music), music.get_pos()) == (1, pytest.approx(100, abs=1))
    music.play()
    assert (left(audio, 1000)[RAMP:] == wave[4001 + RAMP : 5001]).all()


def test_endless_music_never_gives_way_to_the_queue(music, audio):
    music.load("loud.wav")
    music.play(-1)
    music.queue("soft.wav")
    assert (left(audio, RATE) == 0.5).all()


def test_a_piece_that_is_played_and_faded_out_at_once_is_heard_fading(music, audio):
    music.load("loud.wav")
    music.play(-1)
    music.fadeout(500)
    assert (left(audio, 480) == 0.5).all()
    assert session.music.poll()  # as its thread does
    fading = left(audio, RATE)
    assert fading[RATE // 4] == pytest.approx(0.5 * np.cos(np.pi / 4), abs=0.01)
    assert not fading[RATE // 2 :].any()
    assert (music.get_busy(), ends(music)) == (False, 1)


def test_a_load_during_a_fade_leaves_it_to_finish_under_the_next_piece(music, audio):
    music.set_volume(0.5)
    music.load("loud.wav")
    music.play(-1)
    hear(audio, 100)
    music.fadeout(100)
    assert (music.get_busy(), ends(music)) == (True, 0)
    music.load("soft.wav")
    assert (music.get_busy(), ends(music)) == (False, 1)
    music.set_volume(1)
    music.play(-1)
    fade = left(audio, 4800) - 0.25
    assert fade[0] == pytest.approx(0.25, abs=0.001)
    assert (np.diff(fade[RAMP:]) < 0).all()
    assert left(audio, 10)[-1] == 0.25
    assert (music.get_busy(), music.get_pos(), ends(music)) == (True, 100, 0)


def test_a_piece_that_is_shorter_than_the_fade_under_it_ends_on_time(music, audio):
    music.load("loud.wav")
    music.play(-1)
    hear(audio, 100)
    music.fadeout(1000)
    music.load("soft.wav")
    music.play()
    hear(audio, 4900)
    assert (music.get_busy(), ends(music)) == (False, 2)


@pytest.mark.parametrize("call", ["stop", "pause"])
def test_muted_music_does_not_blip_when_it_is_stopped_and_turned_up(music, audio, call):
    music.set_volume(0)
    music.load("loud.wav")
    music.play(-1)
    hear(audio, 1000)
    getattr(music, call)()
    music.set_volume(1)
    assert not left(audio, 1000).any()
    music.unpause()
    assert left(audio, 1000)[-1] == (0.5 if call == "pause" else 0)


def test_the_games_volume_is_apart_from_the_players(music, audio):
    audio.music.volume = 0.5
    music.set_volume(0.25)
    music.load("loud.wav")
    music.play()
    assert (left(audio, 10)[-1], audio.music.volume, music.get_volume()) == (0.0625, 0.5, 0.25)


def test_a_piece_that_is_queued_during_a_fade_starts_after_it(music, audio):
    music.load("loud.wav")
    music.play(-1)
    hear(audio, 100)
    music.fadeout(50)
    music.queue("soft.wav")
    assert (np.diff(left(audio, 2400)) < 0).all()
    assert ends(music) == 1
    assert left(audio, 1000)[-1] == 0.25


@pytest.mark.parametrize(
    ("file", "error"),
    [("none.ogg", FileNotFoundError), (io.BytesIO(b"words"), pygame.error), (None, pygame.error)],
)
def test_a_bad_file_raises_what_pygame_raises_and_the_music_goes_on(music, audio, file, error):
    music.load("loud.wav")
    music.play(-1)
    for call in (pygame.mixer.music.load, music.load, music.queue, music.get_metadata):
        if call is not music.get_metadata or file is not None:
            with pytest.raises((error, TypeError) if file is None else error):
                call(file)
    assert (left(audio, 10000) == 0.5).all()


@pytest.mark.parametrize("given", [os.fsencode, lambda name: open(name, "rb")])  # noqa: PTH123, SIM115
def test_it_takes_a_path_as_bytes_and_an_open_file(music, audio, given):
    music.load(file := given("loud.wav"))
    getattr(file, "close", bool)()
    music.play()
    assert left(audio, 10)[-1] == 0.5


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not delete a file that pygame has open")
def test_loaded_music_plays_after_its_file_is_deleted(music, audio, tmp_path):
    music.load("loud.wav")
    (tmp_path / "loud.wav").unlink()
    music.play()
    assert left(audio, 10)[-1] == 0.5


def test_metadata_is_what_pygame_reads(music):
    with soundfile.SoundFile("song.ogg", "w", RATE, 1) as file:
        file.title, file.artist, file.album, file.copyright = "Tïtle", "Artist", "Album", "Ours"
        file.write(np.zeros(100))
    music.load("song.ogg")
    assert (
        music.get_metadata() == music.get_metadata("song.ogg") == pygame.mixer.music.get_metadata("song.ogg")
    )
    assert music.get_metadata()["title"] == "Tïtle"


def test_music_that_was_started_through_the_engine_obeys_the_same_calls(music, audio):
    audio.music.play(steady())
    assert music.get_busy()
    music.pause()
    assert not left(audio, 1000).any()
    music.unpause()
    music.stop()
    assert not audio.music.playing


def test_a_file_that_only_pygame_plays_goes_to_pygame_and_the_queue_follows(music, audio, monkeypatch):
    """A WAV stands in for such a file, since pygame's MIDI needs instruments that this machine may lack."""
    real = music_state.open_piece
    monkeypatch.setattr(
        music_state, "open_piece", lambda *given: Piece(file=given[1]) if "loud" in given[1] else real(*given)
    )
    music.load("loud.wav")
    music.play()
    music.pause()
    music.queue("soft.wav")
    assert (music.get_busy(), audio.music.playing) == (False, False)
    music.unpause()
    while pygame.mixer.music.get_busy():
        pygame.time.wait(10)
    assert ends(music) == 1
    assert left(audio, 10)[-1] == 0.25
