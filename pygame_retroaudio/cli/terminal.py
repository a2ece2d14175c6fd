"""Printing text that came from a file."""

import sys
from typing import TextIO

from ..text import printable


def say(line: str, stream: TextIO | None = None) -> None:
    """A file can hold any character: one that steers the terminal, or one that it cannot show."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(printable(line).encode(encoding, "backslashreplace").decode(encoding), file=stream)
