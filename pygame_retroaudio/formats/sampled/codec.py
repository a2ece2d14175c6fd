"""What `Decoder` needs from a decoding library."""

import os
from typing import IO, Any, Protocol

from .container import Splice
from .mixdown import Floats, Speakers


class CodecError(Exception):
    """The library's own complaint. `Decoder` adds the file and the place."""


class Codec(Protocol):
    """One open stream."""

    sample_rate: int
    frames: int
    speakers: Speakers
    length_is_a_claim: bool
    """Whether `frames` comes from a header that nothing has compared with the file."""

    def read(self, frames: int) -> Floats:
        """Up to `frames` more, of shape (n, channels)."""

    def seek_before(self, frame: int) -> int:
        """Moves to a frame from which reading on gives `frame` exactly, and returns it."""

    def close(self) -> None:
        """Frees the library's state."""


class SplicedFile:
    """A file as C callbacks need it: nothing raises, and a failure reads as the end."""

    def __init__(self, file: IO[bytes], splice: Splice | None = None) -> None:
        self._file = file
        self._splice = splice = splice or Splice(b"", 0, file.seek(0, os.SEEK_END))
        self._position = 0
        self.size = len(splice.prefix) + splice.end - splice.start

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self.size)[whence])
        return self._position

    def read(self, count: int) -> bytes:
        prefix, position = self._splice.prefix, self._position
        count = max(0, min(count, self.size - position))
        data = prefix[position : position + count]
        if len(data) < count:
            try:
                self._file.seek(self._splice.start + position + len(data) - len(prefix))
                data += self._file.read(count - len(data))
            except (OSError, ValueError):
                return b""
        self._position += len(data)
        return data

    def readinto(self, buffer: Any) -> int:
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)
