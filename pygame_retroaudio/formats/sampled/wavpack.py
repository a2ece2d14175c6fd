"""WavPack, by pygame's libwavpack."""

import struct

import numpy as np

from ...errors import UnsupportedError
from ...native import wavpack
from .codec import PIECE_FRAMES, Codec, Frames
from .container import CONVERT, Container, Part, Splice
from .loops import loop_in
from .mixdown import wave_speakers
from .trailers import ape_fields, trailing_tags

_UNKNOWN = 0xFFFFFFFF
_HEADER = struct.Struct("<4xIH2xIII")  # size, version, total frames, first frame, frames
_SEARCH_BYTES = 1 << 16


class WavpackCodec(Codec):
    def __init__(self, file: Container) -> None:
        self._file = file
        header = file.take(file.start, _HEADER.size, "its header")
        _, _, stated, first, _ = _HEADER.unpack(header)
        # A pipe can leave a length of 0, at which the library would stop.
        length = (stated or _UNKNOWN).to_bytes(4, "little")
        self._parts: list[Part] = [header[:12] + length, range(file.start + 16, file.size)]
        self._stream = stream = self._open()
        self.sample_rate, self.frames = stream.sample_rate, _last_index(file) - first
        self.speakers = wave_speakers(stream.channels, stream.channel_mask)
        self.dtype = np.int16 if stream.sample_bytes <= 2 else np.float32
        self.loop, self.tags = loop_in(ape_fields(file), self.sample_rate), trailing_tags(file)
        if 0 < self.frames < stated != _UNKNOWN:
            file.warn(f"it holds {self.frames:,} of the {stated:,} frames that its header states")

    def read(self, frames: int) -> Frames:
        block = np.empty((frames, len(self.speakers)), self.dtype)
        stream, filled = self._stream, 0
        full_scale = 1 if self.dtype is np.float32 else 1 << 15
        scale = self.dtype(full_scale / 2 ** (8 * stream.sample_bytes - 1))
        while filled < frames and len(words := stream.read(min(frames - filled, PIECE_FRAMES))):
            block[filled : filled + len(words)] = words.view(np.float32) if stream.is_float else words * scale
            filled += len(words)
        if stream.met_damage:
            self._file.warn("some of its WavPack blocks are damaged")
        return block[:filled]

    def seek(self, frame: int) -> None:
        self._stream.close()
        self._stream = self._open()
        if frame and not self._stream.seek(frame):
            self._stream = self._open()
            self.skip(frame)

    def close(self) -> None:
        self._stream.close()

    def _open(self) -> wavpack.WavpackStream:
        library = wavpack.library()
        if library is None:
            raise UnsupportedError(
                f"{self._file.name}: this build of pygame cannot decode WavPack; {CONVERT}"
            )
        try:
            return wavpack.WavpackStream(library, Splice(self._file, self._parts))
        except ValueError as error:
            raise self._file.unusable(str(error)) from None


def _last_index(file: Container) -> int:
    """The frame after the last whole block. The stated length is wrong after a trim, a pipe or a cut."""
    for end in range(file.size, file.start, -_SEARCH_BYTES):
        start = max(file.start, end - _SEARCH_BYTES)
        data = file.peek(start, end - start + _HEADER.size - 1)
        found = len(data) - _HEADER.size + 4
        while (found := data.rfind(b"wvpk", 0, max(0, found))) >= 0:
            size, version, _, first, frames = _HEADER.unpack_from(data, found)
            if version >> 8 == 4 and frames and start + found + 8 + size <= file.size:
                return int(first + frames)
    raise file.cut_short("before its first block of sound")
