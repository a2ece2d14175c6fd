import gc
import io
import threading
import weakref

import pytest
from scenes import RAMP, hear, hiss, left, write

import pygame_retroaudio as ra


@pytest.fixture
def wav(tmp_path):
    return write(tmp_path / "hiss.wav", hiss(1000))


def test_a_path_bytes_and_an_open_file_all_play(audio, wav):
    for source in (wav, str(wav), wav.read_bytes(), io.BytesIO(wav.read_bytes())):
        audio.play(source)
        assert (left(audio, 1000) == hiss(1000)).all()


def test_content_tells_the_kind_whatever_the_extension(audio, wav, tmp_path):
    ra.Sfx.preset("coin").save(tmp_path / "coin.wav")
    assert isinstance(audio.load(tmp_path / "coin.wav"), ra.Sfx)
    assert isinstance(audio.load(wav.rename(tmp_path / "hiss.json")), ra.Sample)


def test_a_file_played_by_path_is_read_again_when_it_changes(audio, wav):
    audio.play(wav)
    hear(audio, 1000)
    audio.play(write(wav, hiss(500, seed=1)))
    assert (left(audio, 500) == hiss(500, seed=1)).all()


@pytest.mark.parametrize("content", [None, b"", b"plain words, and no sound", b"RIFF\x40\0\0\0WAVEfmt "])
def test_a_bad_file_is_named_and_what_was_playing_goes_on(audio, wav, tmp_path, content):
    audio.music.play(wav)
    bad = tmp_path / "bad.wav"
    if content is not None:
        bad.write_bytes(content)
    for call in (audio.load, audio.play, audio.music.play, audio.music.transition, audio.play_cry):
        with pytest.raises(ra.RetroAudioError, match=r"bad\.wav: .*; "):
            call(bad)
    assert (left(audio, 1000) == hiss(1000)).all()


def test_freeing_an_asset_stops_it_and_gives_its_memory_back(audio, wav):
    sound = audio.load(wav)
    data = weakref.ref(sound._data)
    voice = audio.play(sound, loop=True)
    audio.music.play(sound)
    hear(audio, 100)
    audio.free(sound)
    del sound
    assert data() is not None
    assert not left(audio, 1000)[RAMP:].any()
    gc.collect()
    assert not (voice.playing or audio.music.playing)
    assert data() is None


def test_a_sound_outlives_the_games_last_reference_to_it(audio, wav):
    audio.play(audio.load(wav))
    gc.collect()
    assert (left(audio, 1000) == hiss(1000)).all()


@pytest.mark.parametrize("limits", [ra.Limits(sounds=2), ra.Limits(sound_bytes=9000)])
def test_limits_refuse_a_load_until_something_is_freed(wav, limits):
    audio = ra.RetroAudio("offline", limits=limits)
    kept = [audio.load(wav), audio.load(wav)]
    with pytest.raises(ra.LimitError, match=r"hiss\.wav: .*limit.*free"):
        audio.load(wav)
    audio.free(kept[0])
    assert audio.load(wav).frames == 1000


def test_sounds_played_by_path_give_way_to_the_limits(tmp_path):
    audio = ra.RetroAudio("offline", limits=ra.Limits(sounds=2))
    for seed in range(5):
        audio.play(write(tmp_path / f"{seed}.wav", hiss(10, seed=seed)))
        assert (left(audio, 10) == hiss(10, seed=seed)).all()


def test_loading_in_the_background_gives_the_asset_or_the_error(audio, wav):
    assert audio.load_async(wav).result(60).frames == 1000
    with pytest.raises(FileNotFoundError):
        audio.load_async(wav.with_name("none.wav")).result(60)


def test_calls_from_many_threads_all_join_the_batch(wav):
    audio, sound = ra.RetroAudio("offline", voices=256), ra.Sample.from_array([1 / 256], 48000)
    threads = [threading.Thread(target=lambda: [audio.play(sound) for _ in range(50)]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert left(audio, 1)[0] == 200 / 256


@pytest.mark.parametrize("junk", [None, 3, object()])
def test_what_is_no_asset_cannot_be_freed_or_put_in_a_cue(audio, junk):
    for call in (audio.free, ra.Cue):
        with pytest.raises(ra.ArgumentTypeError, match="an asset or its path"):
            call(junk)
