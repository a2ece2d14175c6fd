"""Finding, swapping and reloading themes."""

import os

import pytest
from scenes import listen, strongest_hertz
from theme_tools import theme_of, tone, write_theme, write_wav

import pygame_retroaudio as ra
from pygame_retroaudio.formats.theme.folders import user_folder
from pygame_retroaudio.playback.ui import theme_watch

BUNDLED = ["arcade", "default", "glass", "minimal", "retro"]


def tap_pitch(audio):
    audio.ui.play("tap")
    return round(strongest_hertz(listen(audio, 0.1)))


@pytest.fixture
def watched(audio, tmp_path):
    path = write_theme(tmp_path / "skin.json", tap=tone(440))
    audio.ui.theme = path
    audio.ui.hot_reload = True
    return path


@pytest.fixture
def no_waiting(monkeypatch):
    monkeypatch.setattr(theme_watch, "_SAVING_TIME", 0)
    monkeypatch.setattr(theme_watch, "_SOUND_FILE_INTERVAL", 0)


def test_the_bundled_themes_are_listed_and_default_is_in_use(audio):
    assert (audio.ui.themes, audio.ui.theme.name) == (BUNDLED, "default")


def test_a_theme_is_set_by_name_path_or_object(audio, tmp_path, monkeypatch):
    path = write_theme(tmp_path / "skin.json", tap=tone(440))
    monkeypatch.chdir(tmp_path)
    for way in (path, str(path), "skin.json", audio.load(path)):
        audio.ui.theme = "Retro "
        assert audio.ui.theme.name == "retro"
        audio.ui.theme = way
        assert (audio.ui.theme.name, audio.ui.theme.path, tap_pitch(audio)) == ("skin", path, 440)


def test_the_games_folders_come_before_the_users_and_that_before_ours(audio, tmp_path):
    for hertz, folder in [(300, user_folder()), (400, tmp_path / "first"), (500, tmp_path / "second")]:
        write_theme(folder / "retro.json", tap=tone(hertz))
        if folder != user_folder():
            audio.ui.add_folder(folder)
        audio.ui.theme = "retro"
        assert (tap_pitch(audio), audio.ui.themes) == (hertz, BUNDLED)


def test_only_themes_are_listed_and_new_ones_appear(audio, tmp_path):
    audio.ui.add_folder(tmp_path)
    write_theme(tmp_path / ".hidden.json", tap=tone())
    (tmp_path / "coin.json").write_text('{"name": "sounds like a coin", "instrument": {}}')
    (tmp_path / "folder.json").mkdir()
    (tmp_path / "Wide.JSON").write_text('{"sounds": {}}', "utf-16")
    assert audio.ui.themes == [*BUNDLED, "Wide"]


def test_a_games_own_default_takes_over_until_a_theme_is_chosen(audio, tmp_path):
    audio.ui.play("button_tap")
    audio.ui.add_folder(write_theme(tmp_path / "a" / "default.json", tap=tone(300)).parent)
    assert tap_pitch(audio) == 300
    audio.ui.theme = theme_of(tap=tone(400))
    audio.ui.add_folder(write_theme(tmp_path / "b" / "default.json", tap=tone(500)).parent)
    assert tap_pitch(audio) == 400


def test_a_users_broken_default_only_warns(audio):
    write_theme(user_folder() / "default.json", tap={"note": "H4"})
    with pytest.warns(ra.RetroAudioWarning, match=r"default\.json: \$\.sounds\.tap"):
        assert audio.ui.play("button_tap").playing


def test_a_failed_swap_says_why_and_leaves_the_old_theme(audio, watched, tmp_path):
    (tmp_path / "syntax.json").write_text('{\n"sounds": {"tap" 1}}')
    write_theme(tmp_path / "note.json", tap=[tone(), {"note": "H4"}])
    audio.ui.add_folder(tmp_path)
    for wanted, error, message in [
        ("syntax", ra.FormatError, r"syntax\.json: line 2, column 18"),
        ("note", ra.FormatError, r"note\.json: \$\.sounds\.tap\.steps\[1\]\.note"),
        ("retor", ra.ArgumentError, "did you mean 'retro'"),
        (tmp_path / "gone.json", ra.MissingFileError, r"gone\.json"),
        (tmp_path, ra.FileError, "folder"),
    ]:
        with pytest.raises(error, match=message):
            audio.ui.theme = wanted
        assert tap_pitch(audio) == 440


def test_a_missing_folder_is_refused(audio, tmp_path):
    with pytest.raises(ra.MissingFileError):
        audio.ui.add_folder(tmp_path / "gone")


def test_hot_reload_is_off_until_asked_for(audio, tmp_path):
    audio.ui.theme = write_theme(tmp_path / "skin.json", tap=tone(440))
    write_theme(tmp_path / "skin.json", tap=tone(880))
    audio.tick()
    assert tap_pitch(audio) == 440
    audio.ui.hot_reload = True
    audio.tick()
    assert tap_pitch(audio) == 880


def test_a_save_is_seen_even_if_size_and_time_stamp_stay_the_same(audio, tmp_path, monkeypatch):
    path = write_theme(tmp_path / "skin.json", tap=tone(440))
    stamp = theme_watch._stamp(path)
    monkeypatch.setattr(theme_watch, "_stamp", lambda _: stamp)
    monkeypatch.setattr(theme_watch, "_COARSEST_CLOCK", 3600)
    audio.ui.theme = audio.load(path)
    audio.ui.hot_reload = True
    write_theme(path, tap=tone(880))
    audio.tick()
    assert tap_pitch(audio) == 880


def test_an_unchanged_file_is_not_loaded_again(audio, watched):
    theme = audio.ui.theme
    os.utime(watched, (1000, 1000))
    audio.tick()
    assert audio.ui.theme is theme


def test_a_broken_save_is_reported_once_and_a_mended_one_loads(audio, watched, recwarn):
    errors = []
    audio.ui.on_error = errors.append
    write_theme(watched, tap=tone(wave="sign"))
    for _ in range(3):
        audio.tick()
    assert tap_pitch(audio) == 440
    assert [type(error) for error in errors] == [ra.FormatError]
    assert [str(warning.message).split(": ")[:2] for warning in recwarn] == [
        [str(watched), "$.sounds.tap.steps[0].wave"]
    ]
    write_theme(watched, tap=tone(660))
    audio.tick()
    assert tap_pitch(audio) == 660


@pytest.mark.filterwarnings("error")
def test_a_file_caught_in_mid_save_is_not_reported(audio, watched, monkeypatch):
    monkeypatch.setattr(theme_watch, "_SAVING_TIME", 3600)
    watched.unlink()
    audio.tick()
    watched.touch()
    audio.tick()
    write_theme(watched, tap=tone(660))
    audio.tick()
    assert tap_pitch(audio) == 660


def test_a_file_that_stays_deleted_is_reported(audio, watched, no_waiting):
    watched.unlink()
    with pytest.warns(ra.RetroAudioWarning, match="no such file"):
        audio.tick()
    assert tap_pitch(audio) == 440


def test_on_error_may_choose_another_theme(audio, watched):
    audio.ui.on_error = lambda _: setattr(audio.ui, "theme", "glass")
    watched.write_text("{")
    with pytest.warns(ra.RetroAudioWarning):
        audio.tick()
    assert audio.ui.theme.name == "glass"


def test_a_sample_is_watched_from_before_it_exists(audio, watched, no_waiting):
    write_theme(watched, tap={"file": "tap.wav"})
    with pytest.warns(ra.RetroAudioWarning, match=r"tap\.wav: no such file"):
        audio.tick()
    for frames in (4800, 9600):
        write_wav(watched.with_name("tap.wav"), 0.25, frames)
        audio.tick()
        assert audio.ui.theme.duration("tap") == frames / 48000
