"""Themes that extend others."""

import json
import pickle
import re

import numpy as np
import pytest
from scenes import listen, strongest_hertz
from theme_tools import FLAT, amplitude, document, tone, write_theme, write_wav

import pygame_retroaudio as ra
from pygame_retroaudio.formats.theme.folders import user_folder
from pygame_retroaudio.playback.ui import theme_watch


def write_child(path, extends, **sounds):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"extends": extends} | document(**sounds)))
    return path


def sound_of(audio, name, seconds=0.1):
    audio.ui.stop()
    listen(audio, 0.05)
    audio.ui.play(name)
    return listen(audio, seconds)


def pitches(audio):
    return {name: round(strongest_hertz(sound_of(audio, name))) for name in audio.ui.theme.names}


def test_a_theme_changes_one_sound_and_keeps_the_rest(audio):
    names, confirm = audio.ui.theme.names, sound_of(audio, "confirm", 0.5)
    theme = ra.Theme.from_dict({"extends": "default"} | document(button_tap=tone(700)))
    for way in (theme, pickle.loads(pickle.dumps(theme))):
        audio.ui.theme = way
        assert (audio.ui.theme.names, audio.ui.theme.name) == (names, "untitled")
        assert np.array_equal(sound_of(audio, "confirm", 0.5), confirm)
        assert round(strongest_hertz(sound_of(audio, "button_tap"))) == 700


@pytest.mark.parametrize("written", ["base", " Base ", "base.json", "./base.json", "more\\..\\base.json"])
def test_a_parent_beside_the_theme_is_found_by_name_or_path(audio, tmp_path, written):
    write_theme(tmp_path / "base.json", a=tone(300), b=tone(400))
    path = write_child(tmp_path / "skin.json", written, b=tone(500))
    data = json.loads(path.read_text())
    for way in (path, audio.load(path), ra.Theme.from_dict(data, folder=tmp_path)):
        audio.ui.theme = way
        assert pitches(audio) == {"a": 300, "b": 500}


def test_the_nearest_of_a_chain_wins_and_each_finds_files_in_its_own_folder(audio, tmp_path):
    write_wav(user_folder() / "knock.wav", 0.25, 4800)
    write_wav(tmp_path / "knock.wav", 0.5, 4800)
    write_theme(user_folder() / "mine.json", a={"file": "knock.wav"}, b=tone(300), c=tone(300))
    write_child(tmp_path / "parts" / "middle.json", "mine", b=tone(400), c=tone(400))
    audio.ui.theme = write_child(tmp_path / "skin.json", "parts/middle.json", c={"file": "knock.wav"})
    assert round(strongest_hertz(sound_of(audio, "b"))) == 400
    assert (sound_of(audio, "a")[2400], sound_of(audio, "c")[2400]) == (0.25, 0.5)


def test_a_theme_that_extends_its_own_name_gets_the_one_that_it_hides(audio, tmp_path):
    names = audio.ui.theme.names
    write_child(user_folder() / "default.json", "default", a=tone(300), b=tone(300))
    path = write_child(tmp_path / "default.json", "Default", b=tone(400))
    assert audio.load(path).names == (*names, "a", "b")
    audio.ui.add_folder(tmp_path)
    audio.ui.theme = "default"
    assert audio.ui.theme.names == (*names, "a", "b")
    assert [round(strongest_hertz(sound_of(audio, name))) for name in "ab"] == [300, 400]


def test_a_players_theme_extends_the_games(audio, tmp_path):
    write_theme(tmp_path / "default.json", a=tone(300))
    write_child(user_folder() / "mine.json", "default", b=tone(400))
    audio.ui.add_folder(tmp_path)
    audio.ui.theme = "mine"
    assert pitches(audio) == {"a": 300, "b": 400}


def test_a_starting_theme_finds_its_parent_in_a_folder_that_is_added_later(audio, tmp_path):
    write_child(user_folder() / "default.json", "base", b=tone(400))
    write_theme(tmp_path / "base.json", a=tone(300))
    with pytest.warns(ra.RetroAudioWarning, match="no other theme 'base'"):
        assert "confirm" in audio.ui.theme.names
    audio.ui.add_folder(tmp_path)
    assert pitches(audio) == {"a": 300, "b": 400}


def test_other_json_beside_a_theme_hides_no_parent(audio, tmp_path):
    (tmp_path / "retro.json").write_text('{"window": [640, 480]}')
    assert "confirm" in audio.load(write_child(tmp_path / "skin.json", "retro")).names


def test_a_theme_can_be_only_another_name_for_its_parent(audio, tmp_path):
    (tmp_path / "calm.json").write_text('{"extends": "minimal"}')
    audio.ui.add_folder(tmp_path)
    assert "calm" in audio.ui.themes
    audio.ui.theme = "minimal"
    assert audio.load(tmp_path / "calm.json").names == audio.ui.theme.names


def test_a_sound_with_no_steps_silences_the_parents(audio):
    audio.ui.theme = ra.Theme.from_dict({"extends": "default", "sounds": {"confirm": {"steps": []}}})
    assert "confirm" not in audio.ui.theme.names
    assert not sound_of(audio, "confirm").any()


def test_defaults_and_priorities_pass_down_and_never_up(audio, tmp_path):
    plain = {"freq": 1000, "dur": 100}
    base = document(old=plain, siren={"priority": "alarm", "steps": [plain]})
    (tmp_path / "base.json").write_text(
        json.dumps(base | {"defaults": {"wave": "sine", "vel": 1, "env": FLAT}})
    )
    child = document(new=plain, siren=plain) | {"extends": "base", "defaults": {"vel": 0.5}}
    audio.ui.theme = ra.Theme.from_dict(child, folder=tmp_path)
    levels = [amplitude(sound_of(audio, name), 1000) for name in ("old", "new")]
    assert levels == pytest.approx([0.5, 0.25], abs=0.005)
    audio.ui.play("siren")
    assert not audio.ui.play("new", "event").playing


@pytest.mark.parametrize(
    ("extends", "error", "message"),
    [
        ("retor", ra.MissingFileError, r"no other theme 'retor'; .*did you mean 'retro'"),
        ("skin", ra.MissingFileError, "no other theme 'skin'"),
        ("a\0b", ra.MissingFileError, "no other theme"),
        ("gone.json", ra.MissingFileError, r"gone\.json: no such file"),
        ("skin.json", ra.FormatError, r"leads back to skin\.json"),
        ("circle", ra.FormatError, r"circle\.json: \$\.extends: 'skin' leads back to skin\.json"),
        ("broken", ra.FormatError, r"broken\.json: \$\.sounds\.a\.steps\[0\]\.note: "),
        ("coin.json", ra.FormatError, r"coin\.json: \$: 'sounds' is missing"),
        ("../outside.json", ra.FormatError, "leads out of the theme's folder"),
        (["retro", "glass"], ra.FormatError, "it cannot be a list; give text"),
    ],
)
def test_a_bad_parent_is_named_and_the_old_theme_stays(audio, tmp_path, extends, error, message):
    folder = tmp_path / "themes"
    write_theme(tmp_path / "outside.json", a=tone())
    write_theme(folder / "broken.json", a={"note": "H9"})
    write_child(folder / "circle.json", "skin")
    ra.Sfx.preset("coin").save(folder / "coin.json")
    path = write_child(folder / "skin.json", extends)
    with pytest.raises(error, match=rf"^{re.escape(str(path))}: \$\.extends: .*{message}"):
        audio.ui.theme = path
    assert audio.ui.theme.name == "default"


def test_a_theme_with_no_folder_cannot_extend_a_path():
    with pytest.raises(ra.FormatError, match=r"<dict>: \$\.extends: the theme has no folder"):
        ra.Theme.from_dict({"extends": "base.json"})


@pytest.mark.parametrize("nothing", [None, "", " "])
def test_an_empty_extends_is_no_parent(nothing):
    assert ra.Theme.from_dict({"extends": nothing} | document(a=tone())).names == ("a",)
    with pytest.raises(ra.FormatError, match="'sounds' is missing"):
        ra.Theme.from_dict({"extends": nothing})


def test_a_chain_has_at_most_sixteen_parents(audio, tmp_path):
    write_theme(tmp_path / "0.json", a=tone())
    for index in range(1, 18):
        write_child(tmp_path / f"{index}.json", f"{index - 1}.json")
    assert audio.load(tmp_path / "16.json").names == ("a",)
    with pytest.raises(ra.LimitError, match="over 16 parents"):
        audio.load(tmp_path / "17.json")


def test_the_samples_of_a_whole_chain_share_one_limit(tmp_path):
    for name in "ab":
        write_wav(tmp_path / f"{name}.wav", 0.5, 3000)
    write_theme(tmp_path / "base.json", a={"file": "a.wav"})
    with ra.RetroAudio("offline", limits=ra.Limits(sound_bytes=10_000)) as audio:
        audio.ui.theme = tmp_path / "base.json"
        with pytest.raises(ra.LimitError, match=r"b\.wav"):
            audio.ui.theme = write_child(tmp_path / "skin.json", "base", b={"file": "b.wav"})


@pytest.mark.parametrize("loaded_first", [False, True])
def test_saving_a_parent_reloads_the_theme(audio, tmp_path, loaded_first):
    write_theme(tmp_path / "top.json", a=tone(300))
    write_child(tmp_path / "middle.json", "top")
    path = write_child(tmp_path / "skin.json", "middle", b=tone(400))
    audio.ui.theme = audio.load(path) if loaded_first else path
    audio.ui.hot_reload = True
    write_theme(tmp_path / "top.json", a=tone(500))
    audio.tick()
    assert pitches(audio) == {"a": 500, "b": 400}


@pytest.mark.filterwarnings("error::pygame_retroaudio.RetroAudioWarning")
def test_a_parent_that_is_empty_for_a_moment_is_no_error(audio, tmp_path, monkeypatch):
    monkeypatch.setattr(theme_watch, "_SAVING_TIME", 1000)
    base = write_theme(tmp_path / "base.json", a=tone(300))
    audio.ui.theme = write_child(tmp_path / "skin.json", "base")
    audio.ui.hot_reload, audio.ui.on_error = True, (errors := []).append
    base.write_text("")
    audio.tick()
    write_theme(base, a=tone(500))
    audio.tick()
    assert (pitches(audio), errors) == ({"a": 500}, [])


@pytest.mark.parametrize("written", ["later", "later.json"])
def test_a_missing_parent_warns_once_and_is_loaded_when_it_appears(audio, tmp_path, written):
    audio.ui.theme = path = write_theme(tmp_path / "skin.json", b=tone(400))
    audio.ui.hot_reload, audio.ui.on_error = True, (errors := []).append
    write_child(path, written, b=tone(400))
    with pytest.warns(ra.RetroAudioWarning, match="later"):
        audio.tick()
    assert (pitches(audio), len(errors)) == ({"b": 400}, 1)
    write_theme(tmp_path / "later.json", a=tone(300))
    audio.tick()
    assert pitches(audio) == {"a": 300, "b": 400}
