"""`retroaudio run` beside Python itself."""

import os
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import soundfile
from live_games import ON_THE_DISK_DRIVER

SHOW = """
import os, sys, __main__
print(__name__, __file__, __package__, __spec__ and __spec__.name, sys.argv, sys.path[0], sorted(globals()))
print(vars(__main__) is globals(), type(__builtins__), type(__loader__).__name__)
"""
GAMES = {
    "its surroundings": SHOW,
    "an exit status": "import sys; sys.exit(7)",
    "an exit message": "raise SystemExit('no more lives')",
    "a crash": "def jump():\n    return 1 / 0\ntry:\n    jump()\nfinally:\n    raise KeyError",
    "a syntax error": "print(1)\ndef (:",
    "an interrupt": "raise KeyboardInterrupt",
    "a warning": "import warnings; warnings.warn('careful')",
    "its own hook": "import sys\nsys.excepthook = lambda *error: print(error[2].tb_frame.f_code.co_name)\n1 / 0",
    "a module with a common name": "import numbers; print(numbers.MINE)",
}


def run(folder, *arguments, **environment):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    return done.returncode, done.stdout, done.stderr


def ours(folder, *arguments, **environment):
    return run(folder, "-m", "pygame_retroaudio", "run", *arguments, **environment)


@pytest.mark.parametrize("name", GAMES)
def test_a_script_runs_as_under_python(tmp_path, name):
    (tmp_path / "my game").mkdir()
    (tmp_path / "my game" / "main.py").write_text(GAMES[name])
    (tmp_path / "my game" / "numbers.py").write_text("MINE = 1")
    command = [os.path.join("my game", "main.py"), "-h", "--record", "--", "-m"]  # noqa: PTH118
    assert ours(tmp_path, *command) == run(tmp_path, *command)


@pytest.mark.parametrize("command", ["-m game a", "-m game.crash", "-m missing", "game a", "game.zip"])
def test_a_module_a_folder_and_a_zip_run_as_under_python(tmp_path, command):
    (tmp_path / "game").mkdir()
    (tmp_path / "game" / "__main__.py").write_text(SHOW)
    (tmp_path / "game" / "crash.py").write_text(GAMES["a crash"])
    with zipfile.ZipFile(tmp_path / "game.zip", "w") as archive:
        archive.writestr("__main__.py", SHOW)
    assert ours(tmp_path, *command.split()) == run(tmp_path, *command.split())


@pytest.mark.parametrize("how", ["run", "install"])
def test_a_game_with_its_own_select_module_plays_music(tmp_path, how):
    soundfile.write(tmp_path / "a.ogg", np.zeros(48000), 48000)
    (tmp_path / "select.py").write_text("LEVELS = 3")
    (tmp_path / "game.py").write_text(
        ("import select, pygame_retroaudio; pygame_retroaudio.install()\n" if how == "install" else "")
        + "import pygame, select\npygame.init(); pygame.mixer.music.load('a.ogg'); pygame.mixer.music.play()\n"
        + "print(getattr(select, 'LEVELS', 3), pygame.mixer.engine().music.playing)"
    )
    assert (ours if how == "run" else run)(tmp_path, "game.py")[:2] == (0, "3 True\n")


def test_a_missing_script_or_folder_to_record_in_is_named(tmp_path):
    (tmp_path / "game.py").write_text("print('started')")
    status, _, complaint = ours(tmp_path, "gone.py")
    assert (status, "gone.py" in complaint) == (2, True)
    status, printed, complaint = ours(tmp_path, "--record", "nowhere/out.wav", "game.py")
    assert (status, printed, "out.wav" in complaint, "Traceback" in complaint) == (1, "", True, False)


@pytest.mark.parametrize("ending", ["pygame.quit()", "", "1 / 0", "pygame.mixer.quit(); pygame.mixer.init()"])
def test_the_recording_has_what_the_mixer_emitted(tmp_path, ending):
    (tmp_path / "game.py").write_text(
        "import os, numpy as np, pygame, steady_device\n"
        "steady_device.waiting_for_the_device.start()\n"
        "pygame.init(); pygame.mixer.quit(); pygame.mixer.init(22050, -16, 2, allowedchanges=0)\n"
        "os.mkdir('elsewhere'); os.chdir('elsewhere')\n"
        "pygame.sndarray.make_sound(np.arange(1, 4001, dtype=np.int16).reshape(-1, 2)).play()\n"
        "while pygame.mixer.get_busy(): pygame.time.wait(10)\n" + ending
    )
    ours(tmp_path, "--record", "out.wav", "game.py", **ON_THE_DISK_DRIVER)
    recorded, rate = soundfile.read(tmp_path / "out.wav", dtype="int16")
    emitted = np.fromfile(tmp_path / "out.raw", np.int16)
    assert rate == 22050
    assert list(recorded[recorded != 0]) == list(emitted[emitted != 0]) == list(range(1, 4001))
