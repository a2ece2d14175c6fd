"""What the editor asks before it discards or replaces anything, and what it says when it cannot go on."""

import stat
import tempfile

import pygame
import pytest
from editor_driver import EditorDriver
from pygame_retroaudio.demos.common import ASSETS, script
from pygame_retroaudio.demos.editor import Editor, autoplay
from pygame_retroaudio.demos.launcher import Launcher, card_box

import pygame_retroaudio as ra
from pygame_retroaudio import cli, demos

JUMP = ra.Sfx.preset("jump")


@pytest.fixture
def path(tmp_path):
    JUMP.save(tmp_path / "прыжок é.json")
    return tmp_path / "прыжок é.json"


@pytest.fixture
def edited(path):
    with EditorDriver(path) as driver:
        driver.type_in("Note", "C2")
        yield driver


@pytest.fixture
def clipboard(monkeypatch):
    """Stands in for the system's, which belongs to whoever runs the tests."""
    held = [""]
    monkeypatch.setattr(pygame.scrap, "put_text", held.append)
    monkeypatch.setattr(pygame.scrap, "get_text", lambda: held[-1])
    return held


def open_by_name(driver, other):
    driver.shortcut("o")
    driver.answer(other.name)


DISCARDS = {
    "Esc": lambda driver, _: driver.play(script.press(pygame.K_ESCAPE)),
    "new": lambda driver, _: driver.pick("New", "Cry"),
    "open": open_by_name,
    "drop": lambda driver, other: driver.play(script.drop(other)),
    "paste": lambda driver, _: driver.shortcut("v"),
}


@pytest.mark.parametrize("answer", ["Save", "Discard", "Cancel"])
@pytest.mark.parametrize("action", DISCARDS)
def test_whatever_would_discard_unsaved_work_asks_first(action, answer, edited, path, clipboard, audio):
    document, other = edited.document, path.with_name("other.sfs")
    ra.Sfxr().save(other)
    clipboard.append(ra.Sfxr().to_link())
    DISCARDS[action](edited, other)
    assert (edited.document, edited.demo.finished) == (document, False)
    edited.click(answer)
    assert (edited.document is not document or edited.demo.finished) == (answer != "Cancel")
    assert audio.load(path).note == ("C2" if answer == "Save" else JUMP.note)


def test_the_close_button_asks_and_then_closes_the_window(monkeypatch, path, tmp_path, audio):
    steps = []

    def edit_and_close_twice(editor):
        yield from autoplay.press(editor, "Laser")
        for answer in ("Cancel", "Save"):
            pygame.event.post(pygame.Event(pygame.QUIT))
            yield []
            steps.append(answer)
            yield from autoplay.press(editor, answer, 5)
        steps.append("still open")

    monkeypatch.setattr(Editor, "autoplay", edit_and_close_twice)
    monkeypatch.setattr(Launcher, "autoplay", lambda _: script.click(card_box("editor").center))
    demos.run(None, files=[path], frames=90, autoplay=True, record=tmp_path / "out.wav")
    assert steps == ["Cancel", "Save"]
    assert audio.load(path) == ra.Sfx.preset("laser")


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (ASSETS / "sounds" / "land.wav", "this is a recording"),
        (ASSETS / "music" / "harbour.mod", "this is a tracker module"),
        (ASSETS / "themes" / "retro.json", "this is a theme"),
        (b'{"type": "sfx", "note" 3}', "bad.json: line 1, column 24"),
        (b"", "empty"),
        (ASSETS / "__init__.py", "that we know; the editor opens"),
        (None, "cannot be read"),
    ],
)
def test_a_file_that_cannot_be_edited_gets_a_message_and_the_work_stays(file, words, edited, tmp_path):
    if isinstance(file, bytes):
        (tmp_path / "bad.json").write_bytes(file)
    edited.play(script.drop(tmp_path / "bad.json" if isinstance(file, bytes | None) else file))
    assert words in edited.dialog.text
    edited.picture()
    edited.click("OK")
    assert (edited.dialog, edited.value.note, edited.document.is_unsaved) == (None, "C2", True)


@pytest.mark.parametrize(("button", "name"), [("Save as", "b.json"), ("Export WAV", "b.wav")])
def test_another_file_is_replaced_only_after_a_yes(button, name, edited, tmp_path):
    (tmp_path / name).write_bytes(b"precious")
    for answer in ("Cancel", "Replace"):
        assert (tmp_path / name).read_bytes() == b"precious"
        edited.click(button)
        edited.answer(name)
        edited.click(answer)
    assert (tmp_path / name).read_bytes() != b"precious"


@pytest.mark.parametrize(
    ("name", "words"),
    [("missing/a", "no such folder"), ("what?", "Windows"), ("aux", "Windows"), ("a.wav", "Export WAV")],
)
def test_a_name_that_cannot_be_saved_to_is_explained_in_the_prompt(name, words, edited, path):
    edited.click("Save as")
    edited.answer(name)
    assert words in edited.dialog.problem
    assert (list(path.parent.iterdir()), edited.document.is_unsaved) == ([path], True)


def test_a_failed_save_on_the_way_out_stays_in_the_editor(edited, path):
    path.chmod(stat.S_IREAD)
    edited.play(script.press(pygame.K_ESCAPE))
    edited.click("Save")
    path.chmod(stat.S_IREAD | stat.S_IWRITE)
    assert "read-only" in edited.dialog.text
    assert (edited.demo.finished, edited.document.is_unsaved) == (False, True)


@pytest.mark.parametrize("name", ["a.json", "a.wcryseq", "a.sfs"])
def test_with_no_room_for_temporary_files_only_an_sfxr_sound_cannot_be_saved(name, tmp_path, monkeypatch):
    with EditorDriver(tmp_path / name) as driver:
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
        driver.click("Mutate", "Save")
        assert driver.document.is_unsaved == (name == "a.sfs")
        assert name != "a.sfs" or "free some space" in driver.dialog.text


@pytest.mark.parametrize(("name", "offered"), [(".", "sound"), ("/", "sound"), ("Ow? 1/2", "Ow 12")])
def test_any_name_of_a_sound_gives_a_file_name_that_can_be_saved(name, offered):
    with EditorDriver() as driver:
        driver.type_in("Name", name)
        driver.click("Save")
        assert driver.dialog.field.text == f"{offered}.p8sfx.json"


def test_a_link_that_leads_to_itself_does_not_hide_the_rest_of_its_folder(edited, path):
    try:
        path.with_name("loop").symlink_to("loop")
    except (OSError, NotImplementedError):
        pytest.skip("links cannot be made here")
    edited.click("Open")
    assert path.name in edited.dialog.names


def test_a_change_by_another_program_is_noticed_once_on_returning_and_again_on_saving(edited, path, audio):
    JUMP.replace(note="G7").save(path)
    returning = [[pygame.Event(pygame.WINDOWFOCUSGAINED)]]
    edited.play(returning)
    edited.click("Keep mine")
    edited.play(returning)
    assert edited.dialog is None
    edited.shortcut("s")
    assert audio.load(path).note == "G7"
    edited.click("Replace")
    assert audio.load(path).note == "C2"


def test_what_a_format_cannot_hold_is_said_before_writing_and_then_heard(tmp_path):
    with EditorDriver(tmp_path / "a.rfx") as driver:
        driver.play(script.point(driver.find("Wave").box.center), script.press(pygame.K_LEFT))
        driver.shortcut("s")
        assert "no triangle" in driver.dialog.text
        assert not list(tmp_path.iterdir())
        driver.click("Save anyway")
        assert (driver.value.wave, driver.document.is_unsaved) == ("sine", False)


@pytest.mark.parametrize(
    ("name", "saved", "kind"),
    [
        ("boing.json", "boing.json", ra.Sfx),
        ("boing", "boing.p8sfx.json", ra.Sfx),
        ("lead.instrument.json", "lead.instrument.json", ra.Instrument),
        ("zap.SFS", "zap.SFS", ra.Sfxr),
        ("bat.wcryseq", "bat.wcryseq", ra.Cry),
    ],
)
def test_a_name_that_does_not_exist_starts_a_sound_of_that_kind(name, saved, kind, tmp_path, audio):
    with EditorDriver(tmp_path / name) as driver:
        assert not list(tmp_path.iterdir())
        driver.shortcut("s")
    assert isinstance(audio.load(tmp_path / saved), kind)


def test_a_file_is_picked_from_the_list_of_a_folder(tmp_path, path):
    (tmp_path / "band").mkdir()
    bank = ra.InstrumentBank.preset("sid")
    bank.save(tmp_path / "band" / "sid.json")
    with EditorDriver(path) as driver:
        driver.click("Open")
        for name in ("band/", "sid.json", "sid.json"):
            driver.play(script.click(driver.dialog.row_box(name).center))
        driver.pick("Instruments", f"3. {list(bank)[2]}")
        assert driver.value == list(bank.values())[2]


def test_a_link_is_pasted_in_and_copied_out(clipboard):
    clipboard.append(link := ra.Sfxr.preset("laser", 5).to_link())
    with EditorDriver() as driver:
        driver.click("Paste link", "Copy link", "Copy Python")
    assert clipboard[-3:-1] == [link, link]
    assert eval(clipboard[-1]) == ra.Sfxr.from_link(link)


def test_a_pasted_link_is_unsaved_work(clipboard):
    clipboard.append(ra.Sfxr(wave="sine").to_link())
    with EditorDriver() as driver:
        driver.click("Paste link")
        assert driver.document.is_unsaved


def test_a_copied_line_of_python_is_not_taken_for_a_damaged_link(clipboard, tmp_path):
    with EditorDriver(tmp_path / "a.sfs") as driver:
        driver.click("Copy Python", "Paste link")
        assert "no sfxr.me link" in driver.dialog.text


def test_with_no_clipboard_a_copy_is_shown_and_a_link_can_be_typed(monkeypatch, capsys):
    def unavailable(*_):
        raise pygame.error("no clipboard")

    monkeypatch.setattr(pygame.scrap, "put_text", unavailable)
    monkeypatch.setattr(pygame.scrap, "get_text", unavailable)
    with EditorDriver() as driver:
        driver.click("Copy Python")
        assert "ra.Sfx.preset('coin')" in driver.dialog.text
        assert "ra.Sfx.preset('coin')" in capsys.readouterr().out
        driver.click("OK", "Paste link")
        driver.answer(ra.Sfxr(wave="sine").to_link())
        assert driver.value.wave == "sine"


def test_the_command_runs_unattended_and_leaves_its_file_alone(path, tmp_path):
    before = path.read_bytes()
    assert cli.main(["edit", str(path), "--frames", "3", "--screenshot", str(tmp_path / "out.png")]) == 0
    assert pygame.image.load(tmp_path / "out.png").get_size() == (960, 540)
    assert path.read_bytes() == before
