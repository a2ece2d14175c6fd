"""Many kinds of file compete, and none may be taken for another."""

import json
from pathlib import Path

import pytest
import tiny_modules as tiny

import pygame_retroaudio as ra

HEADER = b"MThd\0\0\0\6\0\0\0\1\0\x60"
MIDI = HEADER + b"MTrk\0\0\0\x0c\0\x90\x3c\x40\x60\x80\x3c\x40\0\xff\x2f\0"
TITLE_PLACES = {"mod": 0, "s3m": 0, "xm": 17, "it": 4}
THEME = json.dumps({"sounds": {"tap": {"steps": [{"freq": 440}]}}}, indent=1)


@pytest.fixture
def load(audio, tmp_path):
    def write_and_load(name: str, content: bytes | str):
        Path(tmp_path, name).write_bytes(content.encode() if isinstance(content, str) else content)
        return audio.load(tmp_path / name)

    return write_and_load


@pytest.mark.parametrize("title", [b"T120 O4 CDEFG", b"MThd", HEADER])
@pytest.mark.parametrize("format", TITLE_PLACES)
def test_a_module_stays_one_whatever_its_title_and_suffix(load, format, title):
    data, place = tiny.tone(format), TITLE_PLACES[format]
    data = data[:place] + title.ljust(20, b"\0") + data[place + 20 :]
    assert [type(load(name, data)) for name in ("a.mid", "a.mml")] == [ra.Module] * 2


def test_a_module_or_a_cry_that_holds_a_whole_midi_file_stays_what_it_is(load, tmp_path):
    ra.Cry.generate("owl").save(tmp_path / "owl.wcryseq")
    cry = (tmp_path / "owl.wcryseq").read_bytes()
    assert isinstance(load("a", cry[:100] + MIDI + cry[100 + len(MIDI) :]), ra.Cry)
    assert isinstance(load("b", tiny.tone("mod")[: -len(MIDI)] + MIDI), ra.Module)


@pytest.mark.parametrize("wrapper", [b"", b"RIFF\0\0\0\0RMIDdata\0\0\0\0", b"\0\5a.mid".ljust(128, b"\0")])
def test_midi_is_found_in_its_wrappers(load, wrapper):
    assert load("a.mod", wrapper + MIDI).format == "MIDI"


@pytest.mark.parametrize("before", ["", "// v1\n", "/* T120\nCDE */ "])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_stays_json_though_it_is_named_as_mml(load, before, encoding):
    assert isinstance(load("a.mml", (before + THEME).encode(encoding)), ra.Theme)


@pytest.mark.parametrize("text", ["[T120 CDE]2", "// {verse}\nT120 CDE"])
def test_mml_may_start_as_json_does(load, text):
    assert load("a.txt", text).format == "MML"


@pytest.mark.parametrize("data", [{"sample_rate": 44100}, {"properties": {"volume": 1}}])
def test_another_programs_settings_are_no_sfxr_effect(load, data):
    with pytest.raises(ra.FormatError):
        load("a.json", json.dumps(data))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.mid", MIDI[14:], "named as a MIDI file"),
        ("a.mid", MIDI[:10], "MIDI file is cut short"),
        ("a.OGG", "not found", "named as an Ogg file"),
        ("a.mml", bytes(range(99)), "named as MML"),
        ("a.sfxj", "not found", "named as an sfxr-qt file"),
        ("a.txt", "MML@t120cde,o3c,;", "Mabinogi"),
        ("a.csv", "1," * 99, "MIDI, MML, sfxr.* that we know; check"),
    ],
)
def test_a_refusal_names_the_likely_kind(load, name, content, message):
    with pytest.raises(ra.FormatError, match=f"{name}: .*{message}"):
        load(name, content)
