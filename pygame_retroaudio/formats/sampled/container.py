"""What the container readers share.

libsndfile decodes, but it plays a cut file as a short one, guesses some lengths and skips most loop points.
So each container is looked over first, reading only its headers and its end.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

from ...errors import FormatError


@dataclass(frozen=True)
class Splice:
    """What the codec reads in place of the file: `prefix`, then the file's bytes `start` to `end`."""

    prefix: bytes
    start: int
    end: int


@dataclass(frozen=True)
class Facts:
    """What a container says that the codec does not."""

    loop: tuple[int, int | None] | None = None
    """The first frame and the frame after the last, unchecked. An end of None is the end of the sound."""
    loop_rate: int | None = None
    """The rate that `loop` counts at, if not the decoded one."""
    frames: int | None = None
    """The true length, where the codec would play padding too."""
    channel_mask: int = 0
    last_page_frames: int | None = None
    """For Vorbis, the length of the ending, inside which the codec's own seek goes astray."""
    splice: Splice | None = None
    splice_before: Callable[[int], tuple[int, Splice]] | None = None
    """Seeks in the codec's stead: gives an earlier frame, and a stream that starts there."""


class Container:
    """An open file, read by offset."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self.name = name
        self.size = file.seek(0, os.SEEK_END)
        self._file = file

    def peek(self, offset: int, count: int) -> bytes:
        """Up to `count` bytes."""
        if not 0 <= offset < self.size:
            return b""
        self._file.seek(offset)
        return self._file.read(min(count, self.size - offset))

    def take(self, offset: int, count: int, what: str) -> bytes:
        """Exactly `count` bytes, which belong to `what`."""
        data = self.peek(offset, count)
        if len(data) < count:
            raise self.cut_short(f"inside {what}")
        return data

    def cut_short(self, where: str) -> FormatError:
        """The error for a file that ends too soon."""
        return self.damaged(self.size, f"the file is cut short {where}")

    def damaged(self, offset: int, problem: str) -> FormatError:
        """The error for a `problem` at a byte offset."""
        return FormatError(f"{self.name}: byte {offset}: {problem}; copy or export the file again")

    def after_id3(self) -> int:
        """Where the audio starts, past any ID3v2 tags."""
        offset = 0
        while len(header := self.peek(offset, 10)) == 10 and header.startswith(b"ID3"):
            size = sum((byte & 0x7F) << shift for byte, shift in zip(header[6:], (21, 14, 7, 0), strict=True))
            has_footer = header[5] & 0x10
            offset += size + (20 if has_footer else 10)
        return offset
