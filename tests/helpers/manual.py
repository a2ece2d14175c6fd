"""Reads the README and the pages under docs/."""

import re
import textwrap
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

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


def prose(page):
    """The page without its fenced blocks."""
    return _FENCE.sub("", read(page))


def code_spans(text):
    return re.findall(r"`([^`\n]+)`", text)


def page_name(page):
    return page.name
