"""MIDI files in mixer.music."""

import io

import numpy as np
import pygame
import pytest
from midi_files import control, meta, midi, note, program
from scenes import RATE, hear, left

import pygame_retroaudio as ra
from pygame_retroaudio.mixer.session import session

ENDED = pygame.USEREVENT + 2
A4, A5 = 440, 880
SETUP = [(0, meta(3, b"Town")), (0, meta(2, b"Ours")), (0, program(79))]
TOWN = midi(SETUP + note(0, 500, 69) + note(500, 1000, 81))


@pytest.fixture
def music(mixer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(session.music, "midi", "fm")
    (tmp_path / "town.mid").write_bytes(TOWN)
    mixer.music.set_endevent(ENDED)
    return mixer.music


def pitches(audio, count):
    """Which of the two notes is the louder in each half second."""
    spectra = [abs(np.fft.rfft(left(audio, RATE // 2), RATE)) for _ in range(count)]
    return [max((A4, A5), key=lambda hertz: each[hertz - 10 : hertz + 10].max()) for each in spectra]


def state(music):
    music.get_pos()  # this posts an end that has passed
    return music.get_busy(), len(pygame.event.get(ENDED))


@pytest.mark.parametrize(
    "given", [lambda: ["town.mid"], lambda: [io.BytesIO(TOWN)], lambda: [io.BytesIO(TOWN), "mid"]]
)
def test_it_plays_through_the_engine_and_ends_after_its_passes(music, audio, given):
    music.load(*given())
    music.play(2)
    assert pitches(audio, 3) == [A4, A5, A4]
    assert (music.get_pos(), *state(music)) == (1500, True, 0)
    hear(audio, RATE // 2 + 100)
    assert state(music) == (False, 1)


def test_it_starts_and_seeks_in_seconds(music, audio):
    music.load("town.mid")
    music.play(-1, start=0.5)
    assert pitches(audio, 2) == [A5, A4]
    music.set_pos(0)
    assert pitches(audio, 2) == [A4, A5]


def test_a_queued_file_follows_on_the_beat(music, audio):
    music.load("town.mid")
    music.play()
    music.queue(io.BytesIO(midi(SETUP + note(0, 500, 81) + note(500, 1500, 69))))
    assert pitches(audio, 4) == [A4, A5, A5, A4]
    assert (*state(music), music.get_pos()) == (True, 1, pytest.approx(1000, abs=1))


def test_a_fade_ends_it(music, audio):
    music.load("town.mid")
    music.play(-1)
    hear(audio, 4800)
    music.fadeout(200)
    sound = abs(left(audio, 14400))
    assert sound[:1000].max() > 4 * sound[9000:9600].max() > sound[9700:].max() == 0
    assert state(music) == (False, 1)


@pytest.mark.parametrize(("mark", "heard"), [(500, [A4, A5, A5, A5]), (1000, [A4, A5, A4, A5])])
def test_endless_play_keeps_to_the_files_loop_if_it_has_one(music, audio, mark, heard):
    music.load(io.BytesIO(midi([*SETUP, (mark, control(111))], note(0, 500, 69) + note(500, 1000, 81))))
    music.play(-1)
    assert pitches(audio, 4) == heard


def test_its_title_and_copyright_are_its_metadata(music):
    assert music.get_metadata("town.mid") == {"title": "Town", "album": "", "artist": "", "copyright": "Ours"}


def test_the_game_may_choose_the_chip_voices(music, audio):
    session.music.midi = "chip"
    music.load("town.mid")
    music.play()
    assert audio.music.source.voicing == "chip"


@pytest.mark.parametrize(("player", "data"), [("pygame", TOWN), ("fm", midi(note(0, 7 * 3_600_000)))])
def test_pygame_gets_the_file_if_the_game_asks_or_the_engine_refuses(music, monkeypatch, player, data):
    loaded = []
    monkeypatch.setattr(pygame.mixer.music, "load", lambda file, hint: loaded.append((file.read(), hint)))
    session.music.midi = player
    music.load(io.BytesIO(data), "mid")
    assert loaded == [(data, "mid")]


def test_install_refuses_an_unknown_midi_player():
    with pytest.raises(ra.ArgumentError, match="'fm', 'chip', 'pygame'"):
        ra.install(midi="opl")
