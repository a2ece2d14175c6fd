"""Each asset class loads its own kind of file, with no engine."""

import io
import logging
import pickle
import struct
import subprocess
import sys
from importlib.resources import files

import numpy as np
import pygame
import pytest
from chip_examples import FLUTE, INTRO, PROJECT, SONG

import pygame_retroaudio as ra

BUNDLED = files("pygame_retroaudio.assets")
FILES = {
    "Sample": BUNDLED / "sounds" / "land.wav",
    "Stream": BUNDLED / "sounds" / "waves.ogg",
    "Module": BUNDLED / "music" / "harbour.mod",
    "Tune": BUNDLED / "music" / "parade.mid",
    "Theme": BUNDLED / "themes" / "default.json",
}
SAVED = {
    "Sfxr": ra.Sfxr(wave="sine", dialect="jsfxr"),
    "Cry": ra.Cry.generate("owl"),
    "Sfx": FLUTE.sfx(),
    "Instrument": FLUTE,
    "InstrumentBank": ra.InstrumentBank(FLUTE),
    "Pattern": INTRO,
    "Song": SONG,
    "Project": PROJECT,
}
KINDS = [*FILES, *SAVED]


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    folder = tmp_path_factory.mktemp("assets")
    saved = {kind: folder / ("owl.wcryseq" if kind == "Cry" else f"{kind}.json") for kind in SAVED}
    for kind, path in saved.items():
        SAVED[kind].save(path)
    return FILES | saved


@pytest.mark.parametrize("kind", KINDS)
def test_a_class_loads_a_path_bytes_and_an_open_file(paths, kind):
    asset_class, path = getattr(ra, kind), paths[kind]
    for source in (path, str(path), path.read_bytes(), io.BytesIO(path.read_bytes())):
        asset = asset_class.load(source)
        assert type(asset) is type(pickle.loads(pickle.dumps(asset))) is asset_class
        assert kind not in SAVED or asset == SAVED[kind]


def test_loading_needs_no_engine_and_opens_no_mixer(paths):
    lines = [f"ra.{kind}.load({str(path)!r})" for kind, path in paths.items()]
    program = [
        "import pygame, pygame_retroaudio as ra",
        *lines,
        "assert not pygame.get_init() and not pygame.mixer.get_init()",
    ]
    subprocess.run([sys.executable, "-c", "\n".join(program)], check=True)


@pytest.mark.parametrize("found", [kind for kind in KINDS if kind != "Stream"])
def test_another_kind_of_file_is_refused_with_the_call_that_loads_it(paths, found):
    for wanted in set(KINDS) - ({"Sample", "Stream"} if found == "Sample" else {found}):
        with pytest.raises(
            ra.FormatError, match=rf"{paths[found].name}: it is .* {wanted}\.load.*use {found}\.load"
        ):
            getattr(ra, wanted).load(paths[found])


@pytest.mark.parametrize("kind", ["Sample", "Stream", "Module", "Tune", "Sfxr", "Song"])
def test_what_a_class_loads_sounds_and_is_freed_like_what_an_engine_loads(paths, kind):
    heard = []
    for load in (getattr(ra, kind).load, None):
        with ra.RetroAudio("offline") as audio:
            asset = (load or audio.music.load)(paths[kind])
            audio.music.play(asset)
            audio.tick()
            heard.append(audio.render(9600))
            audio.free(asset)
            audio.tick()
            audio.render(4800)
            audio.tick()
            assert not audio.music.playing
    assert heard[0].any()
    np.testing.assert_allclose(*heard, atol=1e-3)


def test_a_module_keeps_its_library_on_an_engine_that_asks_for_another():
    module = ra.Module.load(FILES["Module"])
    with ra.RetroAudio("offline", tracker="xmp" if module.tracker == "openmpt" else "openmpt") as audio:
        audio.music.play(module)
        audio.tick()
        assert audio.render(9600).any()


@pytest.mark.parametrize(
    "source", [b"", b"RIFF\0\0\0\0WAVE", b'{"type": "sfx"', "missing.wav", "https://sfxr.me/#1", 7, None]
)
def test_bad_input_is_refused_as_an_engine_refuses_it(audio, source):
    with pytest.raises(ra.RetroAudioError) as expected:
        audio.load(source)
    with pytest.raises(expected.type) as raised:
        ra.Sample.load(source)
    assert str(raised.value) == str(expected.value)


def test_a_flaw_is_logged_as_an_engine_logs_it(audio, caplog):
    data = b'{"type": "sfx", "instrument": {}, "colour": "red"}'
    with caplog.at_level(logging.WARNING):
        audio.load(data)
        ra.Sfx.load(data)
    first, second = caplog.messages
    assert "colour" in first == second


def test_the_error_for_a_file_over_the_limits_says_where_they_can_be_raised(tmp_path):
    path = tmp_path / "huge.mod"
    with path.open("wb") as file:
        file.write(FILES["Module"].read_bytes())
        file.truncate(ra.Limits().module_bytes + 1)
    with pytest.raises(ra.LimitError, match=r"huge\.mod.*audio\.load\(\) follows RetroAudio\(limits="):
        ra.Module.load(path)


def test_only_a_sample_loads_a_pygame_sound():
    pygame.mixer.init(22050, -16, 1, allowedchanges=0)
    try:
        sound = pygame.mixer.Sound(buffer=struct.pack("3h", 8192, 16384, -32768))
        assert ra.Sample.load(sound).to_array().ravel().tolist() == [0.25, 0.5, -1]
        with pytest.raises(ra.ArgumentTypeError, match=r"use Sample\.load"):
            ra.Stream.load(sound)
    finally:
        pygame.mixer.quit()


def test_a_themes_name_is_refused_with_the_line_that_chooses_it():
    with pytest.raises(ra.MissingFileError, match=r"use audio\.ui\.theme = 'retro'"):
        ra.Theme.load("retro")
    with pytest.raises(ra.MissingFileError, match="no such file"):
        ra.Theme.load("no-such-theme")


def test_short_text_with_no_notes_is_not_taken_for_mml():
    with pytest.raises(ra.FormatError, match="not a sound, module, MIDI, MML"):
        ra.Tune.load(b"level: v2")


def test_mml_is_recognised_when_its_notes_come_after_a_long_comment():
    assert len(ra.Tune.load(b"lead: T120\n" + b"# words\n" * 2000 + b"lead: CD").notes()) == 2
