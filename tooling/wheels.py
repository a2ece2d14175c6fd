"""Builds the sdist, and from it a wheel for any platform."""

import os
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

from tooling import zig
from tooling.errors import run

ROOT = Path(__file__).resolve().parents[1]
# The sdist, unpacked. Wheels are built from it, so they hold nothing that merely lay in the checkout.
SOURCE = ROOT / "build" / "source"


def build_sdist(folder: Path) -> Path:
    """Builds the sdist into `folder`, and unpacks it in SOURCE."""
    # setuptools would add whatever an earlier build listed there.
    (ROOT / "pygame_retroaudio.egg-info" / "SOURCES.txt").unlink(missing_ok=True)
    sdist = _build("--sdist", ROOT, folder)
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as name, tarfile.open(sdist) as archive:
        archive.extractall(name)
        (unpacked,) = Path(name).iterdir()
        # Files keep their dates, so the generated C still serves for what has not changed.
        if (SOURCE / "build" / "cython").exists() and _builds_alike(SOURCE, unpacked):
            shutil.move(SOURCE / "build" / "cython", unpacked / "build" / "cython")
        shutil.rmtree(SOURCE, ignore_errors=True)
        unpacked.rename(SOURCE)
    return sdist


def build_wheel(tag: str, folder: Path) -> Path:
    """Builds a wheel from the last sdist."""
    return _build("--wheel", SOURCE, folder, RETROAUDIO_WHEEL=tag, **zig.cache_settings())


def _builds_alike(old: Path, new: Path) -> bool:
    return (old / "tooling" / "kernel.py").read_bytes() == (new / "tooling" / "kernel.py").read_bytes()


def _build(kind: str, source: Path, folder: Path, **variables: str) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        options = [kind, "--no-isolation", "--skip-dependency-check", "--outdir", name]
        run(sys.executable, "-P", "-m", "build", *options, source, env=os.environ | variables)
        (made,) = Path(name).iterdir()
        return Path(shutil.move(made, folder / made.name))
