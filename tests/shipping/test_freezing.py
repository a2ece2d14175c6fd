"""A game frozen by PyInstaller, with no options for our sake, sounds as it did before."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import soundfile
from sound_files import PYGAME_DATA

import pygame_retroaudio as ra

pytestmark = pytest.mark.shipping

# The system's libopenmpt on Debian and Ubuntu, which a game may choose to bundle.
OPENMPT = (
    next(Path("/usr/lib").glob("*-linux-gnu/libopenmpt.so.0"), None) if sys.platform == "linux" else None
)
needs_openmpt = pytest.mark.skipif(OPENMPT is None, reason="there is no libopenmpt to bundle")
TRACKERS = ["xmp", pytest.param("openmpt", marks=needs_openmpt)]
RAMP = np.arange(1000, 11000, 2, dtype=np.int16)


class Frozen:
    """The game, frozen by that Python, and what it sounded like before."""

    def __init__(self, python, folder):
        self.folder = folder
        self.bundle = folder / "dist" / "game"
        shutil.copy(Path(__file__).with_name("frozen_game.py"), folder / "game.py")
        (folder / "sounds").mkdir()
        soundfile.write(folder / "sounds" / "ramp.wav", RAMP, 48000)
        for name in ("house_lo.wv", "house_lo.opus"):
            shutil.copy(PYGAME_DATA / name, folder / "sounds")
        options = ["--add-data", "sounds:sounds", *(["--add-binary", f"{OPENMPT}:."] if OPENMPT else [])]
        self._call(python, "-m", "PyInstaller", "game.py", *options)

        self.unfrozen = {}
        for tracker in ["xmp", "openmpt"] if OPENMPT else ["xmp"]:
            self._call(python, "game.py", "offline", tracker)
            self.unfrozen["offline", tracker] = self._take_sound("offline")
            self._call(python, "game.py", "installed", tracker)
            self.unfrozen["installed", tracker] = self._take_sound("installed")
        shutil.rmtree(folder / "sounds")

    def run(self, mode, tracker):
        """What it rendered, or what the mixer emitted; and what it reported."""
        self._call(self.bundle / ("game.exe" if os.name == "nt" else "game"), mode, tracker)
        return self._take_sound(mode), json.loads((self.folder / "report.json").read_text())

    def _call(self, *command):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        settings = {
            "SDL_AUDIODRIVER": "disk",
            "SDL_DISKAUDIOFILE": "out.raw",
            "PYINSTALLER_CONFIG_DIR": str(self.folder / "cache"),
        }
        result = subprocess.run(
            command, cwd=self.folder, env=inherited | settings, capture_output=True, text=True, timeout=900
        )
        assert result.returncode == 0, result.stdout + result.stderr

    def _take_sound(self, mode):
        if mode == "offline":
            sound, _ = soundfile.read(path := self.folder / "out.wav")
        else:
            sound = np.fromfile(path := self.folder / "out.raw", np.int16).reshape(-1, 2) / 32768
        path.unlink()
        return sound


@pytest.fixture(scope="module")
def game(request, tmp_path_factory):
    """A Python that has our wheel and PyInstaller freezes it. Otherwise one is made, and deleted afterwards."""
    folder = tmp_path_factory.mktemp("frozen")
    if "site-packages" in Path(ra.__file__).parts and find_spec("PyInstaller"):
        return Frozen(sys.executable, folder)
    environment = request.getfixturevalue("new_environment")()
    # Cython is here so that the hook has to keep it out.
    environment.install(request.getfixturevalue("wheel"), "pyinstaller", "cython")
    frozen = Frozen(environment.prefix / ("Scripts" if os.name == "nt" else "bin") / "python", folder)
    shutil.rmtree(environment.prefix)
    return frozen


def effect_and_tune(sound):
    """The left side's first 40 ms of sound, and half a second after the silence that follows."""
    left = sound[:, 0]
    heard = np.flatnonzero(np.abs(left) > 0.01)
    assert len(heard), "it is silent"
    tune = heard[np.flatnonzero(np.diff(heard) > 4800)[0] + 1]
    return left[heard[0] :][:1920], left[tune:][:24000]


@pytest.mark.parametrize("tracker", TRACKERS)
def test_it_renders_what_it_did_before_freezing(game, tracker):
    sound, _ = game.run("offline", tracker)
    wavpack, opus = sound[-40000:-24000], sound[-16000:]
    assert all(np.std(part) > 0.01 for part in (*effect_and_tune(sound), wavpack, opus))
    np.testing.assert_array_equal(sound, game.unfrozen["offline", tracker])


@pytest.mark.parametrize("tracker", TRACKERS)
def test_its_theme_and_module_come_out_of_the_mixer(game, tracker):
    sound, report = game.run("live", tracker)
    assert report["output"] == "mixer"
    expected = effect_and_tune(game.unfrozen["offline", tracker])
    for live, offline in zip(effect_and_tune(sound), expected, strict=True):
        np.testing.assert_allclose(live, offline, atol=3 / 32768)


@pytest.mark.parametrize("tracker", TRACKERS)
def test_after_install_its_pygame_calls_come_out_of_the_mixer_through_the_engine(game, tracker):
    sound, report = game.run("installed", tracker)
    assert report["output"] == "mixer"
    effect, tune = effect_and_tune(sound)
    np.testing.assert_array_equal(effect * 32768, RAMP[:1920] / 2)
    assert np.std(tune) > 0.005
    np.testing.assert_allclose(tune, effect_and_tune(game.unfrozen["installed", tracker])[1], atol=3 / 32768)


@pytest.mark.parametrize("tracker", TRACKERS)
def test_its_audio_libraries_are_the_bundled_ones(game, tracker):
    paths = game.run("live", tracker)[1]["libraries"]
    assert all(Path(path).resolve().is_relative_to(game.bundle.resolve()) for path in paths.values()), paths


@pytest.mark.parametrize(
    ("part", "words"),
    [
        ("pygame_retroaudio", "Permission is hereby granted"),
        ("pygame-ce", "LESSER GENERAL PUBLIC LICENSE"),
        ("numpy", "NumPy Developers"),
        ("soundfile", "Redistribution and use"),
        ("soundfile", "LESSER GENERAL PUBLIC LICENSE"),
        ("soundfile", "libmp3lame"),
        ("msgspec", "Redistribution and use"),
        ("mido", "Permission is hereby granted"),
        ("packaging", "Apache License"),
        ("platformdirs", "Permission is hereby granted"),
        ("cffi", "Permission is hereby granted"),
        ("Python", "PYTHON SOFTWARE FOUNDATION LICENSE"),
    ],
)
def test_it_has_the_licence_of(game, part, words):
    files = [path for path in (game.bundle / "_internal" / "licences" / part).rglob("*") if path.is_file()]
    assert any(words.encode() in path.read_bytes() for path in files), files


def test_it_has_neither_the_demos_nor_the_compiler(game):
    modules = (game.folder / "build" / "game" / "PYZ-00.toc").read_text()
    assert "'pygame_retroaudio.engine'" in modules
    assert "'pygame_retroaudio.demos" not in modules
    assert "'Cython" not in modules
