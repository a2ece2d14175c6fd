"""An open sound file as the container readers see it, and streams that are spliced from its parts."""

import io
import os
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any, Literal, TypeAlias, TypeVar

from ...errors import FormatError
from ..source import HEAD_BYTES, SharedFile, Warn

ByteOrder: TypeAlias = Literal["big", "little"]
Part: TypeAlias = bytes | range | int
"""Bytes as they are, a range of the file, or that many zeros."""

Found = TypeVar("Found")
Default = TypeVar("Default")

CONVERT = "convert it to OGG, FLAC or PCM WAV, as with `ffmpeg -i FILE -vn out.ogg`"


class Container:
    """The bytes of a file from `start` to `size`, read by their offset in the whole file."""

    def __init__(self, file: SharedFile, warn: Warn) -> None:
        self.name = file.name
        self.start = 0
        self.size = file.size
        self._warn = warn
        self._has_warned = False
        self.shared = file
        # Headers are read in many small pieces, so the bytes that follow one are kept.
        self._window, self._window_start = file.head, 0

    def peek(self, offset: int, count: int) -> bytes:
        """Up to `count` bytes."""
        if offset + count > self.size:
            count = self.size - offset
        if offset < 0 or count <= 0:
            return b""
        skip = offset - self._window_start
        if skip >= 0 and skip + count <= len(self._window):
            return self._window[skip : skip + count]
        if count > HEAD_BYTES:
            return self.shared.read(offset, count)
        self._window = self.shared.read(offset, min(HEAD_BYTES, self.size - offset))
        self._window_start = offset
        return self._window[:count]

    def take(self, offset: int, count: int, what: str) -> bytes:
        """Exactly `count` bytes, which belong to `what`."""
        data = self.peek(offset, count)
        if len(data) < count:
            raise self.cut_short(f"inside {what}")
        return data

    def cut_short(self, where: str) -> FormatError:
        """The error for a file that ends before any of its sound."""
        return self.damaged(self.size, f"the file is cut short {where}")

    def damaged(self, offset: int, problem: str) -> FormatError:
        """The error for a `problem` at a byte offset."""
        return self.unusable(f"byte {offset}: {problem}")

    def unusable(self, problem: str) -> FormatError:
        """The error for a `problem` whose place is unknown, such as a library's complaint."""
        return FormatError(f"{self.name}: {problem}; copy or export the file again")

    def unsupported(self, codec: str) -> FormatError:
        """The error for a sound file in an encoding that we lack."""
        return FormatError(f"{self.name}: its sound is {codec}, which we do not play; {CONVERT}")

    def warn(self, problem: str) -> None:
        """Reports a fault that was worked around. Only the first is reported, since the rest follow from it."""
        if not self._has_warned:
            self._has_warned = True
            self._warn(f"{self.name}: {problem}; what is there plays, but copy or export the file again")

    def warn_cut_short(self, where: str) -> None:
        self.warn(f"byte {self.size}: the file is cut short {where}")


def last_before(
    default: Default, offsets: range, find: Callable[[int], Found | None], is_early: Callable[[Found], bool]
) -> Found | Default:
    """Bisects a file for the last thing that `is_early`, or `default`. `find` gives the next from an offset."""
    low, high = offsets.start, offsets.stop
    best: Found | Default = default
    while high - low > 1024:
        middle = (low + high) // 2
        found = find(middle)
        if found is not None and is_early(found):
            best, low = found, middle
        else:
            high = middle
    return best


class Splice(io.RawIOBase):
    """A file made of `parts`."""

    def __init__(self, file: Container, parts: Sequence[Part]) -> None:
        self._file = file
        self._parts = parts
        self._starts = [0, *accumulate(part if isinstance(part, int) else len(part) for part in parts)]
        self._position = 0
        self.size = self._starts[-1]

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self.size)[whence])
        return self._position

    def readinto(self, buffer: Any) -> int:
        view = memoryview(buffer).cast("B")
        filled = 0
        while filled < len(view) and self._position < self.size:
            index = bisect_right(self._starts, self._position) - 1
            part, skip = self._parts[index], self._position - self._starts[index]
            count = min(len(view) - filled, self._starts[index + 1] - self._position)
            target = view[filled : filled + count]
            if isinstance(part, range):
                self._file.shared.read_into(part.start + skip, target)
            else:
                target[:] = bytes(count) if isinstance(part, int) else part[skip : skip + count]
            filled += count
            self._position += count
        return filled
