"""A file that any release wrote opens in every later one. README.md says how to add one.

These tests go through the public API. Those of each format check the same files field by field.
"""

import json
import shutil
from pathlib import Path

import pytest

import pygame_retroaudio as ra
from pygame_retroaudio.playback import preferences

STORED = Path(__file__).parents[1] / "stored"
ASSETS = {
    "band.instruments.json": ra.InstrumentBank,
    "chirp.p8sfx.json": ra.Sfx,
    "etude.p8song.json": ra.Song,
    "flute.instrument.json": ra.Instrument,
    "intro.pattern.json": ra.Pattern,
    "nes.instruments.json": ra.InstrumentBank,
    "shaped.instruments.json": ra.InstrumentBank,
    "sid.instruments.json": ra.InstrumentBank,
    "sketches.project.json": ra.Project,
    "yelp.wcryseq": ra.Cry,
    **dict.fromkeys(["zap.jsfxr.json", "zap.link.txt", "zap.rfx", "zap.sfs", "zap.sfxj"], ra.Sfxr),
}
SETTINGS = ["settings-v1.json", "settings-v1-buses.json"]
TUNES = ["lanterns.mml"]
PRESETS = ["presets.json"]
THEMES = ["dusk.theme.json"]


def test_every_class_that_saves_has_a_stored_file():
    exports = [getattr(ra, name) for name in ra.__all__]
    assert {kind for kind in exports if hasattr(kind, "save")} == set(ASSETS.values())


def test_every_stored_file_is_opened_here():
    assert {path.name for path in STORED.iterdir()} == {*ASSETS, *SETTINGS, *PRESETS, *THEMES, *TUNES}


@pytest.mark.filterwarnings("error::pygame_retroaudio.RetroAudioWarning")
@pytest.mark.parametrize("name", ASSETS)
def test_a_stored_asset_opens_and_loses_nothing_when_saved_again(name, audio, tmp_path):
    asset = audio.load(STORED / name)
    assert type(asset) is ASSETS[name]
    asset.save(tmp_path / name)
    assert audio.load(tmp_path / name) == asset


@pytest.mark.filterwarnings("error::pygame_retroaudio.RetroAudioWarning")
@pytest.mark.parametrize("name", SETTINGS)
def test_stored_settings_take_effect(name, tmp_path, monkeypatch):
    monkeypatch.setattr(preferences, "user_config_path", lambda *_, **__: tmp_path)
    shutil.copy(STORED / name, tmp_path / "retroaudio.json")
    with ra.RetroAudio("offline", game="quest") as audio:
        assert (audio.enabled, audio.ui.theme.name, audio.buses.music.volume) == (False, "glass", 0.5)


def test_a_stored_volume_of_a_games_own_bus_takes_effect(tmp_path, monkeypatch):
    monkeypatch.setattr(preferences, "user_config_path", lambda *_, **__: tmp_path)
    shutil.copy(STORED / "settings-v1-buses.json", tmp_path / "retroaudio.json")
    with ra.RetroAudio("offline", game="quest") as audio:
        assert audio.buses.add("ambience").volume == 0.25


@pytest.mark.parametrize("name", TUNES)
def test_a_stored_tune_opens_without_complaint(name, audio, caplog):
    assert audio.load(STORED / name).notes()
    assert not caplog.records


@pytest.mark.parametrize("name", THEMES)
def test_a_stored_theme_has_its_own_sounds_and_its_parents(name, audio, caplog):
    theme = audio.load(STORED / name)
    audio.ui.theme = "retro"
    assert set(theme.names) == {*audio.ui.theme.names, "owl"} - {"hover"}
    assert (theme.duration("button_tap"), theme.duration("owl")) == pytest.approx((0.2, 0.7))
    assert theme.duration("confirm") == audio.ui.theme.duration("confirm")
    assert not caplog.records


def test_a_stored_recording_opens_as_the_sample_that_was_played(audio):
    sample = audio.load(Path(__file__).with_name("recording.wav"))
    assert (sample.sample_rate, sample.channels) == (48000, 2)
    assert sample.to_array()[:, 0] == pytest.approx([0, 0.25, 0.5, -0.25, -0.5, 0, 0, 0], abs=1 / 32767)


@pytest.mark.parametrize("name", PRESETS)
def test_stored_presets_open_as_sfx(name):
    for data in json.loads((STORED / name).read_bytes()).values():
        assert ra.Sfx.from_dict(data).duration > 0
