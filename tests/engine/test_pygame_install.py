"""What a game is told when its pygame is not pygame-ce alone. Each folder is laid out as pip leaves it."""

import os
import subprocess
import sys

import pytest

REMEDY = ("pip uninstall -y pygame pygame-ce` and then", "pip install pygame-ce`")
USES = ["ra.RetroAudio", "ra.MUSIC_END", "ra.install()"]


def complaints(folder, code):
    """It runs in `folder`, where a pygame comes before the installed one."""
    script = f"import sys, pygame_retroaudio as ra\n{code}"
    environment = os.environ | {"PYTHONWARNINGS": "always::UserWarning"}
    result = subprocess.run(
        [sys.executable, "-c", script],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=60,
    )
    return result.returncode, result.stderr


def listing(folder, *distributions):
    """Code that has the real pygame seem to lie beside the records of these distributions."""
    for name in distributions:
        (folder / f"{name}.dist-info").mkdir()
    return f"import pygame; pygame.__path__.insert(0, {str(folder / 'pygame')!r})\n"


@pytest.mark.parametrize(
    ("distributions", "is_ce", "problem"),
    [
        (["pygame-2.6.1"], False, "the original pygame is installed"),
        (["pygame-2.6.1", "pygame_ce-2.5.8"], False, "both installed"),
        (["pygame-2.6.1", "pygame_ce-2.5.8"], True, "both installed"),
    ],
)
def test_a_pygame_that_works_gets_one_warning_with_the_remedy(tmp_path, distributions, is_ce, problem):
    code = listing(tmp_path, *distributions) + ("" if is_ce else "del pygame.IS_CE\n")
    status, printed = complaints(tmp_path, code + "ra.MUSIC_END; ra.RetroAudio().close()")
    assert status == 0
    assert printed.count("RetroAudioWarning: ") == 1
    assert all(words in printed for words in (problem, *REMEDY))


def test_install_refuses_the_original_pygame_with_the_remedy(tmp_path):
    last_line = complaints(tmp_path, "import pygame; del pygame.IS_CE; ra.install()")[1].splitlines()[-1]
    assert all(words in last_line for words in ("ImportError: install() needs pygame-ce", *REMEDY))


def test_pygame_ce_alone_gets_no_warning(tmp_path):
    code = listing(tmp_path, "pygame_ce-2.5.8", "pygame_gui-0.6.14")
    assert complaints(tmp_path, code + "ra.RetroAudio().close()") == (0, "")


@pytest.mark.parametrize("use", USES)
def test_the_empty_folder_that_an_uninstall_leaves_is_explained(tmp_path, use):
    (tmp_path / "pygame").mkdir()
    (tmp_path / "pygame" / "__init__.py").touch()
    last_line = complaints(tmp_path, use)[1].splitlines()[-1]
    assert all(words in last_line for words in ("ImportError: pygame's files are missing", *REMEDY))


@pytest.mark.parametrize("use", USES)
def test_a_missing_pygame_is_explained(tmp_path, use):
    last_line = complaints(tmp_path, f"sys.modules['pygame'] = None; {use}")[1].splitlines()[-1]
    assert all(words in last_line for words in ("pygame-ce is not installed", *REMEDY))


def test_a_script_called_pygame_is_named(tmp_path):
    (tmp_path / "pygame.py").touch()
    assert "pygame.py hides pygame-ce" in complaints(tmp_path, "ra.RetroAudio")[1]


def test_importing_the_package_does_not_import_pygame(tmp_path):
    assert complaints(tmp_path, "assert 'pygame' not in sys.modules") == (0, "")
