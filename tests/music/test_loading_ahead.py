"""Loading does the work that would otherwise hold up an asset's first play."""

import gc
import weakref
from importlib.resources import files

import numpy as np
import pytest

import pygame_retroaudio as ra
from pygame_retroaudio.playback.music import module as module_music
from pygame_retroaudio.synthesis.score import ScoreBuilder

MUSIC = files("pygame_retroaudio.assets") / "music"


@pytest.fixture
def audio():
    with ra.RetroAudio("offline", sample_rate=48000) as engine:
        yield engine


@pytest.fixture
def opened(monkeypatch):
    """A weak reference to each instance of a tracker library that is opened for music."""
    players, open_player = [], module_music.open_player

    def spy(*arguments):
        players.append(weakref.ref(player := open_player(*arguments)))
        return player

    monkeypatch.setattr(module_music, "open_player", spy)
    return players


def test_a_modules_next_play_takes_the_instance_that_was_opened_as_it_loaded(audio, opened):
    module = audio.music.load(MUSIC / "harbour.mod")
    audio.music.load(module)
    assert len(opened) == 1
    audio.music.play(module)
    assert len(opened) == 1
    audio.music.play(module)
    assert len(opened) == 2


@pytest.mark.parametrize("start", [0, 5])
def test_a_module_sounds_the_same_whether_or_not_it_was_opened_ahead(start):
    sounds = []
    for load in (lambda engine: engine.load, lambda engine: engine.music.load):
        with ra.RetroAudio("offline") as engine:
            engine.music.play(load(engine)(MUSIC / "harbour.mod"), start=start)
            engine.tick()
            sounds.append(engine.render(12000))
    assert sounds[0].any() and np.array_equal(*sounds)


def test_an_engine_at_another_rate_opens_its_own_instance(audio, opened):
    module = audio.music.load(MUSIC / "harbour.mod")
    with ra.RetroAudio("offline", sample_rate=22050) as other:
        other.music.play(module)
        assert [player().rate for player in opened] == [48000, 22050]


def test_only_the_last_module_keeps_an_instance_and_only_while_it_lives(audio, opened):
    modules = [audio.music.load(ra.Module.load(MUSIC / name)) for name in ("harbour.mod", "cavern.xm")]
    gc.collect()
    assert [player() is not None for player in opened] == [False, True]
    modules.clear()
    gc.collect()
    assert opened[1]() is None


@pytest.mark.parametrize("let_go", ["free the module", "free its path", "close"])
def test_the_engine_lets_go_of_an_instance_that_was_never_played(audio, opened, let_go):
    path = MUSIC / "harbour.mod"
    module = audio.music.load(path)
    if let_go == "close":
        audio.close()
    else:
        audio.free(path if let_go == "free its path" else module)
    gc.collect()
    assert opened[0]() is None


def test_one_engines_load_leaves_anothers_instance_alone(audio, opened):
    module = audio.music.load(MUSIC / "harbour.mod")
    with ra.RetroAudio("offline", sample_rate=48000) as other:
        other.music.load(MUSIC / "cavern.xm")
    audio.music.play(module)
    assert len(opened) == 2


@pytest.mark.parametrize("way", ["load", "load_async", "its class"])
@pytest.mark.parametrize("name", ["coin.p8sfx.json", "slime.wcryseq", "parade.mid", "lantern.p8song.json"])
def test_a_loaded_assets_first_play_builds_no_score(audio, monkeypatch, tmp_path, name, way):
    ra.Sfx.preset("coin", seed=1).save(tmp_path / "coin.p8sfx.json")
    ra.Cry.generate("slime").save(tmp_path / "slime.wcryseq")
    path = tmp_path / name if (tmp_path / name).exists() else MUSIC / name
    asset = audio.load_async(path).result() if way == "load_async" else audio.load(path)
    if way == "its class":
        asset = type(asset).load(path)
    monkeypatch.setattr(ScoreBuilder, "build", lambda *_, **__: pytest.fail("a score was built"))
    {ra.Sfx: audio.play, ra.Cry: audio.play_cry}.get(type(asset), audio.music.play)(asset)
    audio.tick()
    assert audio.render(24000).any()
