"""Each way of installing gives a package that works far from the checkout."""

import os
import re
import shutil
import site
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
import soundfile

pytestmark = pytest.mark.shipping


@pytest.fixture
def git_url(new_checkout):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    checkout = new_checkout()
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Everything"]):
        subprocess.run([*git, *command], cwd=checkout, check=True)
    return f"git+{checkout.as_uri()}"


def files_under(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def checkout(new_checkout):
    return new_checkout()


@pytest.fixture
def no_compiler(tmp_path):
    """The variables of a machine that has git, and no compiler, assembler or linker."""
    if os.name == "nt":
        pytest.skip("MSVC is not found through PATH")
    (tmp_path / "bin").mkdir()
    for name in ("git", "sh", "uname"):
        if program := shutil.which(name):
            (tmp_path / "bin" / name).symlink_to(program)
    return {"PATH": str(tmp_path / "bin"), "CC": "cc"}


@pytest.mark.parametrize("origin", ["checkout", "sdist", "git_url"])
def test_pip_builds_the_same_kernel_with_no_compiler(
    origin, request, new_environment, no_compiler, assert_same_kernel
):
    environment = new_environment()
    printed = environment.install("--verbose", request.getfixturevalue(origin), **no_compiler)

    assert "Successfully installed ziglang" in printed
    assert "ziglang" not in environment.run("python", "-m", "pip", "list")
    assert_same_kernel(environment)
    assert_the_platformer_plays(environment)


def test_run_py_builds_the_same_kernel_with_no_compiler(
    checkout, new_environment, no_compiler, assert_same_kernel
):
    environment = new_environment()
    demo = [checkout / "run.py", "demo", "hello", "--frames", "1"]

    assert "compiling" in environment.run("python", *demo, **no_compiler)
    assert "compiling" not in environment.run("python", *demo, **no_compiler)
    assert_same_kernel(environment, checkout / ".venv" / "bin" / "python")


def test_the_platformer_plays_once_the_wheel_is_installed(wheel, new_environment):
    environment = new_environment()
    environment.install(wheel)
    assert_the_platformer_plays(environment)


def assert_the_platformer_plays(environment):
    home = environment.run("python", "-c", "import pygame_retroaudio as ra; print(ra.__file__)")
    assert Path(home.strip()).resolve().is_relative_to(environment.prefix.resolve())

    environment.run("retroaudio", "demo", "platformer", "--frames", "60", "--autoplay", "--record", "out.wav")
    sound, rate = soundfile.read(environment.folder / "out.wav")
    assert (sound.shape, rate) == ((48000, 2), 48000)
    assert np.std(sound) > 0.01


def test_the_wheel_keeps_to_the_stable_abi_of_python_3_11(wheel, tools):
    assert "-cp311-abi3-" in wheel.name
    tools.run("abi3audit", "--strict", wheel)


def test_the_wheel_has_the_assets_the_types_and_the_licence(wheel, built):
    with zipfile.ZipFile(wheel) as archive:
        names = {name.removeprefix("pygame_retroaudio/") for name in archive.namelist()}
    assets = {f"assets/{name}" for name in files_under(built / "assets") if not name.startswith("sources/")}
    types = {name for name in files_under(built / "pygame_retroaudio") if name.endswith((".pyi", "py.typed"))}
    assert (assets | types) - names == {"assets/README.md"}
    assert any(name.endswith(".dist-info/licenses/LICENSE") for name in names)


def test_the_sdist_has_all_the_source_and_nothing_compiled(sdist, new_checkout):
    with tarfile.open(sdist) as archive:
        names = {member.name.partition("/")[2] for member in archive if member.isfile()}
    generated = {name for name in names if ".egg-info/" in name} | {"PKG-INFO", "setup.cfg"}
    assert names - generated == files_under(new_checkout())


@pytest.mark.parametrize(
    "arguments",
    [
        pytest.param(["-c", "import pygame_retroaudio as ra; ra.RetroAudio()"], id="game"),
        pytest.param(["-m", "pygame_retroaudio", "render", "assets/sounds/land.wav", "out.wav"], id="render"),
        pytest.param(["-m", "pygame_retroaudio", "demo", "hello", "--frames", "1"], id="demo"),
    ],
)
def test_an_uncompiled_checkout_says_how_to_build(arguments, new_checkout):
    # Without `site`, this Python has our dependencies but no editable install to fall back on.
    result = subprocess.run(
        [sys.executable, "-S", *arguments],
        cwd=new_checkout(),
        env=os.environ | {"PYTHONPATH": os.pathsep.join(site.getsitepackages())},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert re.search(r"not compiled.*pip install -e \.", result.stderr.splitlines()[-1])
