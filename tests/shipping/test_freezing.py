"""A game frozen by PyInstaller, with no options for our sake, sounds as it did before."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

pytestmark = pytest.mark.shipping

# The system's libopenmpt on Debian and Ubuntu, which a game may choose to bundle.
OPENMPT = next(Path("/usr/lib").glob("*-linux-gnu/libopenmpt.so.0"), None)
needs_openmpt = pytest.mark.skipif(OPENMPT is None, reason="there is no libopenmpt to bundle")
TRACKERS = ["xmp", pytest.param("openmpt", marks=needs_openmpt)]


class Frozen:
    """The game, and what it sounded like before its environment was deleted."""

    def __init__(self, environment, wheel):
        self._environment = environment
        self.folder = environment.folder
        self.bundle = self.folder / "dist" / "game"
        shutil.copy(Path(__file__).with_name("frozen_game.py"), self.folder / "game.py")
        # Cython is here so that the hook has to keep it out.
        environment.install(wheel, "pyinstaller", "cython")
        environment.run("pyinstaller", "game.py", *(["--add-binary", f"{OPENMPT}:."] if OPENMPT else []))

        self.unfrozen = {}
        for tracker in ["xmp", "openmpt"] if OPENMPT else ["xmp"]:
            environment.run("python", "game.py", "offline", tracker)
            self.unfrozen[tracker] = self.take_recording()
        shutil.rmtree(environment.prefix)

    def run(self, *arguments, **variables):
        self._environment.run(self.bundle / "game", *arguments, **variables)

    def take_recording(self):
        sound, _ = soundfile.read(self.folder / "out.wav")
        (self.folder / "out.wav").unlink()
        return sound


@pytest.fixture(scope="module")
def game(new_environment, wheel):
    return Frozen(new_environment(), wheel)


def tap_and_tune(sound):
    """The left side's first 40 ms of sound, and half a second after the silence that follows."""
    left = sound[:, 0]
    heard = np.flatnonzero(np.abs(left) > 0.01)
    tune = heard[np.flatnonzero(np.diff(heard) > 4800)[0] + 1]
    return left[heard[0] :][:1920], left[tune:][:24000]


@pytest.mark.parametrize("tracker", TRACKERS)
def test_it_renders_what_it_did_before_freezing(game, tracker):
    game.run("offline", tracker)
    sound = game.take_recording()
    assert all(np.std(part) > 0.01 for part in tap_and_tune(sound))
    np.testing.assert_array_equal(sound, game.unfrozen[tracker])


@pytest.mark.parametrize("tracker", TRACKERS)
def test_its_theme_and_module_come_out_of_the_mixer(game, tracker):
    game.run("live", tracker, SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE="out.raw")
    captured = np.fromfile(game.folder / "out.raw", np.int16).reshape(-1, 2) / 32768
    for live, offline in zip(tap_and_tune(captured), tap_and_tune(game.unfrozen[tracker]), strict=True):
        np.testing.assert_allclose(live, offline, atol=3 / 32768)


@needs_openmpt
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_its_audio_libraries_are_the_bundled_ones(game):
    game.run("offline", "openmpt")
    loaded = [
        Path(line.split(maxsplit=5)[-1]) for line in (game.folder / "libraries.txt").read_text().splitlines()
    ]
    for library in ("libopenmpt", "libsndfile", "libSDL2_mixer"):
        paths = {path for path in loaded if path.name.startswith(library)}
        assert paths
        assert all(path.is_relative_to(game.bundle.resolve()) for path in paths)


@pytest.mark.parametrize("package", ["pygame_retroaudio", "numpy", "soundfile", "msgspec", "platformdirs"])
def test_it_has_the_licence_of(game, package):
    assert list(game.bundle.rglob(f"{package}-*.dist-info/**/LICENSE*"))


def test_it_has_neither_the_demos_nor_the_compiler(game):
    modules = (game.folder / "build" / "game" / "PYZ-00.toc").read_text()
    assert "'pygame_retroaudio.engine'" in modules
    assert "'pygame_retroaudio.demos" not in modules
    assert "'Cython" not in modules
