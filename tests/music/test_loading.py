"""`audio.music.load`, and the Stream that it gives."""

import copy
import io
import os
import pickle
import weakref

import numpy as np
import pytest
import tiny_modules as tiny
from scenes import RATE, beeps, hear, hiss, left, steady, write

import pygame_retroaudio as ra
from pygame_retroaudio.formats.sampled.raw import PcmCodec
from pygame_retroaudio.formats.stream import source_of

SOUND = hiss(4800, 2)


@pytest.fixture
def path(tmp_path):
    return write(tmp_path / "tune.wav", SOUND)


@pytest.mark.parametrize(
    "form", [str, lambda path: path.read_bytes(), lambda path: io.BytesIO(path.read_bytes())]
)
def test_a_stream_plays_any_number_of_times_even_behind_itself(audio, path, form):
    stream = audio.music.load(form(path))
    assert isinstance(stream, ra.Stream)
    assert (stream.duration, stream.sample_rate, stream.channels) == (0.1, RATE, 2)
    assert (stream.title, stream.artist, stream.album, stream.copyright) == ("",) * 4
    for _ in range(2):
        audio.music.play(stream, loop=False)
        audio.music.queue(stream)
        assert audio.music.source is stream
        assert (hear(audio, 9600) == np.tile(SOUND, (2, 1))).all()


def test_loading_decodes_nothing_and_leaves_the_music_alone(audio, path, monkeypatch):
    audio.music.play(playing := steady())
    monkeypatch.delattr(PcmCodec, "read")
    audio.music.load(path)
    assert audio.music.source is playing
    assert (left(audio, 1000) == 0.5).all()


def test_a_stream_outlives_a_change_of_folder(audio, path, monkeypatch):
    monkeypatch.chdir(path.parent)
    stream = audio.music.load(path.name)
    monkeypatch.chdir(path.parent.parent)
    audio.music.play(stream)
    assert (hear(audio, 4800) == SOUND).all()


@pytest.mark.skipif(os.name == "nt", reason="the file is not held open on Windows")
def test_a_stream_outlives_its_file_and_closes_it_when_dropped(audio, path):
    stream = audio.music.load(path)
    file = weakref.ref(source_of(stream).open_for_streaming())
    path.unlink()
    for _ in range(2):
        audio.music.play(stream, loop=False)
        assert (hear(audio, 5000)[:4800] == SOUND).all()
    del stream
    audio.tick()
    assert file() is None


def test_a_stream_is_immutable_and_can_be_copied(audio, path):
    stream = audio.music.load(path)
    with pytest.raises(AttributeError):
        stream.title = "Another"
    assert copy.copy(stream) is copy.deepcopy(stream) is audio.music.load(stream) is stream
    audio.music.play(pickle.loads(pickle.dumps(stream)))
    assert (hear(audio, 4800) == SOUND).all()


def test_freeing_a_stream_stops_it(audio, path):
    audio.music.play(stream := audio.music.load(path))
    audio.free(stream)
    assert not audio.music.playing


def test_a_stream_is_not_an_effect(audio, path):
    with pytest.raises(ra.ArgumentTypeError, match=r"not Stream; use audio\.music\.play"):
        audio.play(audio.music.load(path))


def test_other_kinds_load_as_their_assets(audio, tmp_path):
    song, sample = beeps(), steady()
    song.save(tmp_path / "song.json")
    assert audio.music.load(tmp_path / "song.json") == song
    assert audio.music.load(sample) is sample
    assert isinstance(audio.music.load(io.BytesIO(tiny.tone())), ra.Module)


def test_what_play_would_refuse_is_refused(audio, path):
    path.write_bytes(path.read_bytes()[:30])
    for source, error in [
        (path, ra.FormatError),
        (path.with_name("missing.ogg"), ra.MissingFileError),
        (ra.Sfx.preset("coin"), ra.ArgumentTypeError),
        (None, ra.ArgumentTypeError),
    ]:
        with pytest.raises(error):
            audio.music.load(source)


def test_title_and_artist_are_those_of_the_piece(audio):
    assert (audio.music.title, audio.music.artist) == ("", "")
    audio.music.play(tiny.tone())
    assert (audio.music.title, audio.music.artist) == ("Tiny", "")
    song = beeps()
    audio.music.play(ra.Song("Walk", author="Ann", instruments=song.instruments, patterns=song.patterns))
    assert (audio.music.title, audio.music.artist) == ("Walk", "Ann")
