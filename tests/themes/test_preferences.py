import itertools
import json
import os
import subprocess
import sys
import threading
import warnings
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from theme_tools import theme_of, tone, write_theme

import pygame_retroaudio as ra
from pygame_retroaudio.playback import preferences

STORED = Path(__file__).parents[1] / "stored" / "settings-v1.json"
BUSES = ["master", "music", "effects", "cries", "ui"]
DEFAULTS = (True, True, "default", [1] * 5)


@pytest.fixture(autouse=True)
def path(tmp_path, monkeypatch):
    """The settings file, moved to where no platform's real one is. A second passes at each tick."""
    monkeypatch.setattr(preferences, "user_config_path", lambda game, **_: tmp_path / game)
    monkeypatch.setattr(preferences, "monotonic", itertools.count().__next__)
    (tmp_path / "quest").mkdir()
    return tmp_path / "quest" / "retroaudio.json"


def game(name="quest"):
    return ra.RetroAudio(output="offline", game=name)


def state(audio):
    volumes = [getattr(audio.buses, bus).volume for bus in BUSES]
    return audio.enabled, audio.ui.enabled, audio.ui.theme.name, volumes


def tick(audio, times=1):
    for _ in range(times):
        audio.tick()
        for thread in threading.enumerate():
            if thread.name == "retroaudio-settings":
                thread.join()


def test_the_first_format_is_still_read(path):
    path.write_bytes(STORED.read_bytes())
    with game() as audio:
        assert state(audio) == (False, False, "glass", [0.9, 0.5, 0.75, 0.25, 0.125])


def test_changes_are_saved_at_close_for_that_game_alone(path):
    path.parent.rmdir()
    with game() as audio:
        audio.enabled = audio.ui.enabled = False
        audio.ui.theme = "glass"
        for bus, volume in zip(BUSES, [0.9, 0.5, 0.75, 0.25, 0.125], strict=True):
            getattr(audio.buses, bus).volume = volume
    assert json.loads(path.read_text()) == json.loads(STORED.read_text())
    assert list(path.parent.iterdir()) == [path]
    with game("other") as audio:
        assert state(audio) == DEFAULTS


def test_nothing_is_written_until_something_changes(path):
    with game() as audio:
        audio.ui.play("confirm")
        tick(audio, 3)
    assert not path.exists()


def test_a_slider_is_saved_once_it_rests_and_not_on_the_games_thread(path, monkeypatch):
    flushers = []
    monkeypatch.setattr(os, "fsync", lambda _: flushers.append(threading.current_thread()))
    with game() as audio:
        for volume in (0.9, 0.8, 0.7):
            audio.buses.music.volume = volume
            tick(audio)
        assert not path.exists()
        tick(audio, 3)
        assert json.loads(path.read_text())["volumes"]["music"] == 0.7
    assert len(flushers) == 1
    assert flushers[0] is not threading.current_thread()


def test_a_game_that_never_closes_is_saved_at_exit(private_home):
    script = (
        "import pygame_retroaudio as ra; a = ra.RetroAudio(output='offline', game='quest'); a.volume = 0.5"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
    saved = json.loads((private_home / "config" / "quest" / "retroaudio.json").read_text())
    assert saved["volumes"]["master"] == 0.5


def test_every_damaged_file_is_kept_aside(path):
    damaged = [
        b"",
        b'{"version": 1, "the',
        b"[]",
        b'{"volumes": {"music": "loud"}}',
        b"\xff\0\1",
        b"[" * 9999,
    ]
    for content in damaged:
        path.write_bytes(content)
        with pytest.warns(ra.RetroAudioWarning, match=r"retroaudio\.json: .* kept as"), game() as audio:
            assert state(audio) == DEFAULTS
    assert [file.read_bytes() for file in sorted(path.parent.iterdir())] == damaged


def test_unknown_members_survive_a_save(path):
    path.write_text('{"Theme": "retro", "mono": true, "volumes": {"speech": 0.3, "Music": "7"},} // mine')
    with game() as audio:
        assert state(audio) == (True, True, "retro", [1] * 5)
        audio.buses.music.volume = 0.5
    saved = json.loads(path.read_text())
    assert (saved["mono"], saved["volumes"]["speech"]) == (True, 0.3)
    with game() as audio:
        assert state(audio) == (True, True, "retro", [1, 0.5, 1, 1, 1])


@pytest.mark.parametrize(("volumes", "music"), [({"music": 0.5}, 0.5), ([0.5, 0.5], 1)])
def test_a_newer_releases_file_is_used_if_it_can_be_and_never_rewritten(path, volumes, music):
    content = json.dumps({"version": 2, "volumes": volumes})
    path.write_text(content)
    with pytest.warns(ra.RetroAudioWarning, match="newer release"), game() as audio:
        assert audio.buses.music.volume == music
        audio.volume = 0.1
        tick(audio, 3)
    assert path.read_text() == content


def test_a_failed_write_warns_once_and_spares_the_old_file(path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    path.write_bytes(STORED.read_bytes())
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.warns(ra.RetroAudioWarning, match="No space left") as caught, game() as audio:
        audio.volume = 0.1
        tick(audio, 5)
    assert len(caught) == 1
    assert [file.read_bytes() for file in path.parent.iterdir()] == [STORED.read_bytes()]


def test_a_folder_that_cannot_be_made_only_warns(path):
    path.parent.rmdir()
    path.parent.touch()
    with pytest.warns(ra.RetroAudioWarning, match="not saved"), game() as audio:
        audio.volume = 0.1


@pytest.mark.parametrize("plays_first", [False, True])
def test_a_theme_in_a_folder_that_the_game_adds_later_comes_back(path, tmp_path, plays_first):
    folder = write_theme(tmp_path / "skins" / "forest.json", tap=tone()).parent
    with game() as audio:
        audio.ui.add_folder(folder)
        audio.ui.theme = folder / "forest.json"
    with game() as audio:
        if plays_first:
            assert audio.ui.play("confirm").playing
        audio.ui.add_folder(folder.rename(tmp_path / "moved"))
        assert audio.ui.theme.name == "forest"


def test_a_theme_chosen_by_path_comes_back_and_one_with_no_file_does_not_displace_it(tmp_path):
    with game() as audio:
        audio.ui.theme = write_theme(tmp_path / "forest.json", tap=tone())
        audio.ui.theme = theme_of(tap=tone())
    with game() as audio:
        assert audio.ui.theme.name == "forest"


def test_a_theme_that_is_missing_today_is_not_forgotten(path):
    path.write_text('{"theme": "forest"}')
    with game() as audio:
        assert audio.ui.theme.name == "default"
        audio.volume = 0.5
    assert json.loads(path.read_text())["theme"] == "forest"


def test_a_saved_theme_that_has_broken_warns_and_gives_way_to_the_default(path, tmp_path):
    path.write_text(json.dumps({"theme": str(write_theme(tmp_path / "forest.json", tap={"note": "?"}))}))
    with game() as audio, pytest.warns(ra.RetroAudioWarning, match=r"forest\.json: \$"):
        assert audio.ui.play("confirm").playing


@pytest.mark.parametrize("name", ["", ".", "..", "a/b", "a\\b", "C:", "nul", "a\0", "end.", "x" * 300])
def test_a_games_name_must_be_one_folders(name):
    with pytest.raises(ra.ArgumentError, match="names a folder"):
        game(name)


KEYS = st.sampled_from(
    ["version", "Version", "sounds_on", "ui-sounds-on", "theme", "volumes", "music", "\ud800"]
)
VALUES = st.none() | st.booleans() | st.floats() | st.integers() | st.text("/\0.a1\ud800", max_size=4)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(st.dictionaries(KEYS, VALUES | st.dictionaries(KEYS, VALUES, max_size=2), max_size=3))
def test_no_settings_file_stops_the_game(path, content):
    path.write_text(json.dumps(content))
    with warnings.catch_warnings(action="ignore", category=ra.RetroAudioWarning), game() as audio:
        assert audio.ui.play("error_tone").playing
        audio.volume = 0.375
