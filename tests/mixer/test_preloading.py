"""`install()` imports all that playing music needs, so that no later frame waits for an import."""

import re
import shutil
import subprocess
import sys
from importlib.resources import files

import pytest
from sound_files import encode, sweep

GAME = """
import sys
import pygame
import pygame_retroaudio as ra

ra.install()
pygame.mixer.init()
before = set(sys.modules)
for name in sys.argv[1:]:
    pygame.mixer.music.load(name)
    pygame.mixer.music.play()
    assert ra.mixer.engine().music.source is not None, f"{name} went to pygame"
print("imported:", *sorted(set(sys.modules) - before))
"""

ENCODINGS = {
    "wav": ("WAV", "PCM_16"),
    "ogg": ("OGG", "VORBIS"),
    "mp3": ("MP3", "MPEG_LAYER_III"),
    "opus": ("OGG", "OPUS"),
    "flac": ("FLAC", "PCM_16"),
    "aiff": ("AIFF", "PCM_16"),
}
CODEC = re.compile(r"^encodings\.|codec")
MODULES = ["harbour.mod", "cavern.xm", "nightdrive.it"]


@pytest.fixture
def imported_by(tmp_path):
    """The modules that are imported as a game in `tmp_path` first plays these files."""
    for suffix, encoding in ENCODINGS.items():
        (tmp_path / f"a.{suffix}").write_bytes(encode(sweep(8000), *encoding))
    for name in (*MODULES, "parade.mid"):
        shutil.copyfile(files("pygame_retroaudio.assets") / "music" / name, tmp_path / name)
    (tmp_path / "game.py").write_text(GAME)

    def play(*names):
        command = [sys.executable, "game.py", *names]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert result.returncode == 0, result.stderr
        # Which codecs are needed depends on a file's text, and they are small.
        return [name for name in result.stdout.split("imported:")[1].split() if not CODEC.search(name)]

    return play


def test_the_usual_kinds_of_music_import_nothing_more(imported_by):
    assert imported_by("a.wav", "a.ogg", "a.mp3", *MODULES) == [], "add them to the list in installing.py"


def test_no_music_imports_a_standard_module_that_the_game_may_have_hidden(imported_by, tmp_path):
    (tmp_path / "select.py").write_text("LEVELS = 3")
    imported = imported_by(*(f"a.{suffix}" for suffix in ENCODINGS), *MODULES, "parade.mid")
    assert [name for name in imported if not name.startswith("pygame_retroaudio.")] == []
