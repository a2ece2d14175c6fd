"""Builds from a copy of the checkout, and installs into new environments. pip must be able to fetch packages."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pygame
import pytest

ROOT = Path(__file__).parents[2]
_NOT_SOURCE = shutil.ignore_patterns(
    ".*", "*.so", "*.pyd", "*.egg-info", "__pycache__", "build", "dist", "venv", "wheelhouse"
)
_BUSY_GAME = """
import numpy as np, pygame_retroaudio as ra
from busy_scene import busy_frames
from pygame_retroaudio.kernel.mixer.core import USES_AVX2
audio = ra.RetroAudio("offline", tracker="xmp")
np.save("busy", np.concatenate([audio.render(800) for _ in busy_frames(audio)]))
print(USES_AVX2)
"""


class Environment:
    """A new virtual environment, with an empty folder to work in."""

    def __init__(self, folder):
        self.prefix = folder / "venv"
        self.folder = folder / "work"
        self.folder.mkdir()
        subprocess.run([sys.executable, "-m", "venv", self.prefix], check=True)

    def run(self, program, *arguments, status=0, **variables):
        """What one of its programs, or one at an absolute path, prints."""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        result = subprocess.run(
            [self.prefix / ("Scripts" if os.name == "nt" else "bin") / program, *arguments],
            cwd=self.folder,
            env=inherited | {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"} | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=900,
        )
        assert result.returncode == status, result.stdout
        return result.stdout

    def install(self, *requirements, **variables):
        return self.run("python", "-m", "pip", "install", "--no-compile", *requirements, **variables)

    def busy_scene(self, python="python"):
        """What its kernel renders with every part at work, and whether it uses AVX2."""
        printed = self.run(python, "-c", _BUSY_GAME, PYTHONPATH=str(ROOT / "tests" / "helpers"))
        return np.load(self.folder / "busy.npy"), printed.split()[-1] == "True"


@pytest.fixture(scope="session")
def new_environment(tmp_path_factory):
    return lambda: Environment(tmp_path_factory.mktemp("environment"))


@pytest.fixture(scope="session")
def new_checkout(tmp_path_factory):
    """Makes copies of the source, with nothing compiled."""
    return lambda: shutil.copytree(ROOT, tmp_path_factory.mktemp("checkout") / "source", ignore=_NOT_SOURCE)


@pytest.fixture(scope="session")
def tools(new_environment):
    environment = new_environment()
    environment.install("abi3audit", "auditwheel", "build", "check-jsonschema", "twine")
    return environment


@pytest.fixture(scope="session")
def built(new_checkout, tools):
    """A checkout with an sdist in dist/, and a wheel from the system's compiler."""
    checkout = new_checkout()
    tools.run("python", "-m", "build", "--wheel", "--sdist", checkout)
    return checkout


@pytest.fixture(scope="session")
def wheel(built):
    (path,) = built.glob("dist/*.whl")
    return path


@pytest.fixture(scope="session")
def sdist(built):
    (path,) = built.glob("dist/*.tar.gz")
    return path


@pytest.fixture(scope="session")
def assert_same_kernel(new_environment, wheel):
    """Checks an environment's kernel against the one that the system's compiler builds."""
    reference = new_environment()
    reference.install(wheel)
    expected, _ = reference.busy_scene()
    assert expected.std() > 0.05

    def check(environment, python="python"):
        sound, uses_avx2 = environment.busy_scene(python)
        assert uses_avx2 == pygame.system.get_cpu_instruction_sets()["AVX2"]
        np.testing.assert_array_equal(sound, expected)

    return check
