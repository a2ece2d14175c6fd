"""Reads the README and the pages under docs/, and runs their games."""

import os
import re
import shutil
import subprocess
import sys
import textwrap
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from live_games import ON_THE_DISK_DRIVER

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"

# What the guide tells the reader to put before an example that is not a whole program.
PREAMBLE = """\
import pygame
import pygame_retroaudio as ra

pygame.init()
audio = ra.RetroAudio()
"""

# The names that examples give to the reader's own files, and the bundled asset that stands in for each.
READERS_FILES = {
    "jump.wav": "sounds/land.wav",
    "coin.wav": "sounds/stomp.wav",
    "splash.wav": "sounds/splash.wav",
    "waves.ogg": "sounds/waves.ogg",
    "intro.ogg": "sounds/waves.ogg",
    "town.ogg": "sounds/waves.ogg",
    "battle.ogg": "sounds/waves.ogg",
    "drums.ogg": "sounds/waves.ogg",
    "lead.ogg": "sounds/waves.ogg",
    "cavern.xm": "music/cavern.xm",
    "harbour.mod": "music/harbour.mod",
    "parade.mid": "music/parade.mid",
    "town.mid": "music/parade.mid",
    "meadow.p8song.json": "music/meadow.p8song.json",
}

_FENCE = re.compile(r"^ *```(\w*)[^\n]*\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


class Example(NamedTuple):
    page: Path
    line: int
    code: str

    @property
    def is_game(self):
        """A whole program, with its own engine and a loop that runs until the player quits."""
        return "RetroAudio(" in self.code and "QUIT" in self.code

    @property
    def installs(self):
        """A whole program too. It replaces pygame.mixer, so it needs a process of its own."""
        return ".install(" in self.code

    @property
    def is_snippet(self):
        return not (self.is_game or self.installs)

    @property
    def source(self):
        """The code on its own line numbers, so that a traceback points into the page."""
        return "\n" * self.line + self.code


def read(page):
    return page.read_text(encoding="utf-8")


def examples(page):
    text = read(page)
    return [
        Example(page, text.count("\n", 0, fence.start(2)), textwrap.dedent(fence[2]))
        for fence in _FENCE.finditer(text)
        if fence[1] in ("python", "py")
    ]


def supply_readers_files(folder):
    for name, asset in READERS_FILES.items():
        shutil.copyfile(files("pygame_retroaudio.assets") / asset, folder / name)


def play_game(source, player, folder):
    """Saves game.py, runs the script that plays it, and returns what that printed. The sound goes to out.raw."""
    (folder / "game.py").write_text(source, encoding="utf-8")
    result = subprocess.run(
        [
            sys.executable,
            "-c",
            "import steady_device; steady_device.waiting_for_the_device.start()\n" + player,
        ],
        cwd=folder,
        env=os.environ | ON_THE_DISK_DRIVER,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 0, result.stderr
    assert "Traceback" not in result.stderr, result.stderr
    assert "RetroAudioWarning" not in result.stderr, result.stderr
    return result.stdout


def prose(page):
    """The page without its fenced blocks."""
    return _FENCE.sub("", read(page))


def code_spans(text):
    return re.findall(r"`([^`\n]+)`", text)


def page_name(page):
    return page.name
