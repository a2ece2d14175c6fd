"""Builds from a copy of the checkout, and installs into new environments. pip must be able to fetch packages."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
_NOT_SOURCE = shutil.ignore_patterns(
    ".*", "*.so", "*.pyd", "*.egg-info", "__pycache__", "build", "dist", "venv", "wheelhouse"
)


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

    def install(self, *requirements):
        self.run("python", "-m", "pip", "install", "--no-compile", *requirements)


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
    environment.install("abi3audit", "build")
    return environment


@pytest.fixture(scope="session")
def built(new_checkout, tools):
    """A checkout with a wheel and an sdist in dist/, and the kernel's C in build/cython/."""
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
