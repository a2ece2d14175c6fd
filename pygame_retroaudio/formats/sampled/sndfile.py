"""The codecs that decode through libsndfile."""

import io
from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...errors import FormatError, UnsupportedError
from .codec import PIECE_FRAMES, Codec, Frames, round_into
from .container import Container, Part, Splice
from .mixdown import wave_speakers

if TYPE_CHECKING:
    from ...native.sndfile import Sndfile

_BUFFER_BYTES = 1 << 15


def open_sndfile(file: Container, content: Sequence[Part] | io.IOBase) -> "Sndfile":
    try:
        from ...native.sndfile import Sndfile, SndfileError
    except (ImportError, OSError) as error:
        raise UnsupportedError(f"{file.name}: libsndfile is missing ({error}); reinstall soundfile") from None
    if not isinstance(content, io.IOBase):
        content = io.BufferedReader(Splice(file, content), _BUFFER_BYTES)
    try:
        return Sndfile(content)
    except SndfileError as error:
        raise file.unusable(str(error)) from None


class SndfileCodec(Codec):
    """Seeks by opening a new stream a little before the place, and decoding up to it."""

    is_lossy = False
    """Whether the library decodes to floats. Its own rounding of them wraps around past full scale."""

    def __init__(self, file: Container) -> None:
        self._file = file
        self._position, self._stream = self.open_before(0)
        self._wanted = 0
        self.sample_rate = self._stream.sample_rate
        self.speakers = wave_speakers(self._stream.channels)
        self.dtype = np.float32 if self._stream.is_deep else np.int16

    @abstractmethod
    def open_before(self, frame: int) -> "tuple[int, Sndfile]":
        """A new stream from which reading on gives `frame` exactly, and the frame that it starts at."""

    def read(self, frames: int) -> Frames:
        if self._wanted > self._position:
            ahead, self._wanted = self._wanted - self._position, self._position
            self.skip(ahead)
        block = np.empty((frames, len(self.speakers)), self.dtype)
        count = self._fill(block)
        self._wanted = self._position = self._position + count
        return block[:count]

    def seek(self, frame: int) -> None:
        self._restart(*self.open_before(frame))
        self._wanted = frame

    def close(self) -> None:
        self._stream.close()

    def _restart(self, position: int, stream: "Sndfile") -> None:
        if (stream.sample_rate, stream.channels) != (self.sample_rate, len(self.speakers)):
            stream.close()
            raise self._file.unusable("the file changed while it was open")
        self._stream.close()
        self._position, self._stream = position, stream

    def _fill(self, block: Frames) -> int:
        if not self.is_lossy:
            return self._stream.read_into(block)
        floats = np.empty_like(block[:PIECE_FRAMES], np.float32)
        filled = 0
        while filled < len(block) and (count := self._stream.read_into(floats[: len(block) - filled])):
            round_into(block[filled : filled + count], floats[:count])
            filled += count
        return filled


class PlainCodec(SndfileCodec):
    """For a stream that the library measures rightly, and seeks rightly if at all."""

    def __init__(self, file: Container, parts: Sequence[Part] | None = None, is_lossy: bool = False) -> None:
        self._parts = parts or [range(file.start, file.size)]
        self.is_lossy = is_lossy
        super().__init__(file)
        self.frames = self._stream.frames

    def open_before(self, frame: int) -> "tuple[int, Sndfile]":
        stream = open_sndfile(self._file, self._parts)
        return frame if frame and stream.seek(frame) else 0, stream


def open_caf(file: Container) -> Codec:
    try:
        return PlainCodec(file)
    except FormatError as error:
        raise file.unsupported("in a form of CAF that libsndfile refuses") from error
