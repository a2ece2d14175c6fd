"""Printing text that came from a file."""

import sys
from typing import TextIO

from ..text import printable


def say(line: str, stream: TextIO | None = None) -> None:
    """A file can hold any character: one that controls the terminal, or one that it cannot show.

    Each line is flushed, since a pipe's reader may be waiting for it, and the next step may crash in a library.
    """
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(printable(line).encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def complain(error: object, prefix: str = "retroaudio: ", stream: TextIO | None = None) -> None:
    """An error about MML has further lines, which show the place."""
    for line in f"{prefix}{error}".split("\n"):
        say(line, stream or sys.stderr)
