"""Unsaved work outlives an end that leaves no chance to ask."""

import signal
import sys
import tempfile

import pytest
from pygame_retroaudio.demos.editor import Editor, autoplay
from pygame_retroaudio.demos.editor.model.document import Document
from pygame_retroaudio.demos.editor.model.sounds import KINDS, asset_of, new_sound
from pygame_retroaudio.demos.editor.rescue import rescue

import pygame_retroaudio as ra
from pygame_retroaudio import demos

JUMP, LASER = ra.Sfx.preset("jump"), ra.Sfx.preset("laser")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))


def edited(sound):
    document = Document(new_sound(ra.Sfx))
    document.change(sound)
    return document


def run_until(end, labels, tmp_path, monkeypatch):
    """Opens a jump, clicks `labels`, and then calls `end`."""

    def steps(editor):
        for label in labels:
            yield from autoplay.press(editor, label)
        end()

    JUMP.save(tmp_path / "a.json")
    monkeypatch.setattr(Editor, "autoplay", steps)
    demos.run("editor", files=[tmp_path / "a.json"], frames=20, autoplay=True, record=tmp_path / "out.wav")


@pytest.mark.parametrize("name", ["SIGINT", "SIGHUP", "SIGTERM"])
def test_a_signal_leaves_the_work_in_a_new_file_and_says_where(name, tmp_path, monkeypatch, capsys):
    if name != "SIGINT" and sys.platform == "win32":
        pytest.skip("Windows does not send it")
    number = getattr(signal, name)
    usual = signal.default_int_handler if name == "SIGINT" else signal.SIG_DFL
    before = signal.signal(number, usual)
    try:
        with pytest.raises(KeyboardInterrupt):
            run_until(lambda: signal.raise_signal(number), ["Laser"], tmp_path, monkeypatch)
    finally:
        assert signal.signal(number, before) == usual
    assert (ra.Sfx.load(tmp_path / "a.json"), ra.Sfx.load(tmp_path / "unsaved-1-a.json")) == (JUMP, LASER)
    assert str(tmp_path / "unsaved-1-a.json") in capsys.readouterr().err


@pytest.mark.parametrize(("labels", "copies"), [(["Laser"], 1), (["Laser", "Save"], 0)])
def test_a_bug_leaves_a_copy_only_of_work_that_is_unsaved(labels, copies, tmp_path, monkeypatch):
    with pytest.raises(ZeroDivisionError):
        run_until(lambda: 1 / 0, labels, tmp_path, monkeypatch)
    assert len(list(tmp_path.glob("unsaved-*"))) == copies


@pytest.mark.parametrize("kind", KINDS, ids=KINDS.values())
def test_a_sound_with_no_file_is_kept_and_no_earlier_copy_is_replaced(kind, tmp_path, audio):
    sound = LASER if kind is ra.Sfx else new_sound(kind)
    for _ in range(2):
        rescue(edited(sound), tmp_path)
    first, second = (audio.load(path) for path in tmp_path.glob("unsaved-*"))
    assert first == second
    assert first.duration == pytest.approx(sound.duration) if kind is ra.Sfxr else first == asset_of(sound)


def test_the_home_folder_is_used_if_the_sounds_own_is_gone(tmp_path):
    rescue(edited(LASER), tmp_path / "unplugged")
    assert ra.Sfx.load(tmp_path / "unsaved-1-sound.p8sfx.json") == LASER


def test_what_cannot_be_written_is_printed_as_python(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    rescue(edited(ra.Sfxr(wave="sine")), tmp_path)
    assert "ra.Sfxr(wave='sine')" in capsys.readouterr().err
