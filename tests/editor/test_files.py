"""Opening and saving loses nothing."""

import json
import os
import shutil
import struct
from pathlib import Path
from random import Random

import pytest
from pygame_retroaudio.demos.common import ASSETS
from pygame_retroaudio.demos.editor.model import chance, disk
from pygame_retroaudio.demos.editor.model.creature import Creature
from pygame_retroaudio.demos.editor.model.document import Document
from pygame_retroaudio.demos.editor.model.pages import parameters_of
from pygame_retroaudio.demos.editor.model.sounds import asset_of

import pygame_retroaudio as ra

STORED = Path(__file__).parents[1] / "stored"
UNTIDY = """// Für das Menü
{
\t"type": "sfx", "mine": {"volume": [1, "}"]},
\t"Instrument": {
\t\t"volume": "0.5", /* quoted */
\t\t"envelope": {"attack": 99, "x-editor": true,},
\t\t"pitch": {"slide": 3, "slide_time": 0.10}, // a chirp
\t},
\t"note": "bb3" // low
}
"""


def edit_and_save(path, changes, part=0):
    document = Document.open(path)
    document.choose(part)
    for name, value in changes.items():
        document.edit(parameters_of(document.sound)[name], value)
    draft = document.draft(document.path)
    assert draft.losses == []
    wanted = document.sound
    document.save(document.path, draft)
    assert asset_of(Document.open(path).contents.sounds[part]) == asset_of(wanted)
    return path.read_bytes()


def check_every_file(files, tmp_path):
    """Returns how many could be edited."""
    dice, count = Random(0), 0
    for file in files:
        path = Path(shutil.copyfile(file, tmp_path / file.name))
        try:
            document = Document.open(path)
        except ra.UnsupportedError as error:
            assert "the editor opens" in str(error)
            continue
        assert document.draft(document.path) == (file.read_bytes(), [])
        for roll in (chance.mutate, chance.randomise):
            document.change(roll(document.sound, (), dice))
            draft = document.draft(document.path)
            assert not any("anew" in loss for loss in draft.losses), file
            document.save(document.path, draft)
            assert asset_of(Document.open(path).sound) == asset_of(document.sound)
        count += 1
    return count


def test_every_stored_file_is_saved_byte_for_byte_and_can_be_edited(tmp_path):
    files = [path for path in sorted(STORED.glob("*.*")) if not path.name.startswith(("presets", "settings"))]
    assert check_every_file([*files, ASSETS / "music" / "lantern.p8song.json"], tmp_path) >= 15


def test_other_peoples_files_are_saved_byte_for_byte_and_can_be_edited(corpus, tmp_path):
    files = [path for name in ("sfxr", "chip") for path in sorted((corpus / name).glob("*.*"))]
    assert check_every_file(files, tmp_path) >= 20


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_an_edit_changes_only_its_own_text(encoding, newline, tmp_path):
    path = tmp_path / "untidy.txt"
    path.write_bytes(UNTIDY.replace("\n", newline).encode(encoding))
    saved = edit_and_save(path, {"instrument.volume": 0.25, "instrument.pitch.slide_time": 2, "hold": 1})
    expected = (
        UNTIDY.replace('"0.5"', "0.25").replace("0.10", "2").replace('" // low', '", // low\n\t"duration": 1')
    )
    assert saved == expected.replace("\n", newline).encode(encoding)


def test_comments_between_any_two_tokens_survive_any_edits(tmp_path):
    path, dice = tmp_path / "a.json", Random(4)
    for _ in range(20):
        words = json.dumps(chance.randomise(ra.Sfx(), (), dice).to_dict(), indent=0).split()
        comments = [dice.choice(['/* "{}, */', "// }} {}\n"]).format(index) for index in range(len(words))]
        kept = dice.sample(comments, 12)
        path.write_text(
            " ".join(word + note * (note in kept) for word, note in zip(words, comments, strict=True))
        )
        document = Document.open(path)
        document.change(chance.randomise(document.sound, (), dice))
        data, losses = document.draft(document.path)
        assert (losses, ra.Sfx.load(data)) == ([], document.sound)
        assert all(comment.strip().encode() in data for comment in kept)


def test_a_japanese_code_page_survives(tmp_path):
    path, text = tmp_path / "a.json", '{"name": "ソ表能ソ", "volume": 0.5, "channel": "wave"}'
    path.write_bytes(text.encode("cp932"))
    assert edit_and_save(path, {"volume": 1}) == text.replace("0.5", "1").encode("cp932")


def test_a_part_that_is_switched_off_keeps_its_comments_and_unknown_fields(tmp_path):
    path = tmp_path / "a.json"
    path.write_text(
        '{"channel": "wave", "shaping": {"fm": {"x": 1}, "filter": {/* dull */}, "dutySweep": {}}}'
    )
    saved = edit_and_save(path, {"fm": False, "filter": False, "duty_sweep": False})
    assert b'"_fm": {"x": 1}, "_filter": {/* dull */}' in saved
    assert b"dutySweep" not in saved


def test_switching_fm_on_does_not_change_a_wave_that_the_file_left_to_its_default(tmp_path):
    path = tmp_path / "a.json"
    path.write_text('{"envelope": {}}')
    edit_and_save(path, {"fm": True})
    assert Document.open(path).sound.waveform.type == "pulse"


def test_a_wavetable_that_the_file_ignored_does_not_block_another_wave(tmp_path):
    path = tmp_path / "a.json"
    path.write_text('{"waveform": {"type": "pulse", "wavetable": [1, 2]}}')
    assert b"[1, 2]" in edit_and_save(path, {"waveform.type": "triangle"})


def test_editing_one_instrument_of_a_project_leaves_all_the_rest(tmp_path):
    pattern = {"id": "p", "channels": {"wave": [{"step": 0, "note": "C4", "instrumentId": "a"}]}}
    own = {"name": "Cave", "sequence": ["p"], "instruments": [{"id": "a", "volume": 0.3}] * 2, "mine": 1}
    shared = [{"id": "b"}, {"id": "a", "volume": 0.1}]
    project = {
        "type": "project",
        "instruments": shared,
        "patterns": [pattern],
        "songs": [{"sequence": ["p"]}, own],
    }
    path = tmp_path / "game.json"
    path.write_text(json.dumps(project))
    assert [part.label for part in Document.open(path).contents.parts] == ["b", "a", "a in Cave"]
    edit_and_save(path, {"volume": 0.2}, part=1)
    saved = edit_and_save(path, {"volume": 0.4}, part=2)
    assert saved.decode() == json.dumps(project).replace("0.1", "0.2").replace("0.3", "0.4")


@pytest.mark.parametrize(("first", "second"), [('"a"', r'"\u0061"'), ("1", '"1"')])
def test_an_id_that_is_spelled_in_two_ways_is_one_instrument(first, second, tmp_path):
    path, text = tmp_path / "a.json", f'[{{"id": {first}}}, {{"id": {second}}}, {{"id": "b", "volume": 0.5}}]'
    path.write_text(text)
    assert edit_and_save(path, {"volume": 1}, part=1).decode() == text.replace("0.5", "1")


@pytest.mark.parametrize("suffix", [".sfs", ".rfx", ".sfxj", ".json", ".txt"])
def test_an_sfxr_file_keeps_its_format_and_far_values_whatever_it_is_called(suffix, tmp_path, audio):
    dialect, volume = {".txt": ("jsfxr", 0.25), ".rfx": ("rfxgen", 0.5)}.get(suffix, ("sfxr", 0.75))
    ra.Sfxr(dialect=dialect, volume=volume, punch=2.5, noise_seed=7).save(tmp_path / f"a{suffix}")
    path = (tmp_path / f"a{suffix}").rename(tmp_path / ("b.json" if suffix == ".sfs" else "b.sfs"))
    before = audio.load(path)
    edit_and_save(path, {"decay": 0.25})
    assert audio.load(path) == before.replace(decay=0.25)


def test_the_fields_of_an_sfs_file_that_nothing_plays_are_kept(tmp_path):
    path = tmp_path / "a.sfs"
    ra.Sfxr().save(path)
    data = bytearray(path.read_bytes())
    data[44:48], data[64] = struct.pack("<f", 0.7), 1
    path.write_bytes(data)
    data[8:12] = struct.pack("<f", 0.25)
    assert edit_and_save(path, {"volume": 0.25}) == data


def test_a_shortcut_keeps_all_but_its_link(tmp_path):
    path, text = tmp_path / "a.url", "[InternetShortcut]\r\nURL={}\r\nHotKey=0\r\n"
    path.write_bytes(text.format(ra.Sfxr().to_link()).encode())
    assert edit_and_save(path, {"decay": 0.5}).decode() == text.format(ra.Sfxr(decay=0.5).to_link())


def test_a_cry_keeps_its_divisor_and_the_bytes_past_its_last_step(tmp_path):
    path, data = tmp_path / "a.wcryseq", bytes([5, 7]) + Random(0).randbytes(1024)
    path.write_bytes(data)
    pitch = parameters_of(Creature.generate(""))["tone.pitch"]
    drawn = pitch.with_line(data[2:66], (0, 0), (4, 40))
    assert edit_and_save(path, {"tone.pitch": drawn}) == data[:2] + bytes([0, 10, 20, 30, 40]) + data[7:]


def test_a_write_that_fails_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.json"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ra.FileError, match="No space left"):
        disk.write(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")
