"""Uncompressed sound, read straight from the file."""

from collections.abc import Sequence

import numpy as np

from .codec import Codec, Frames
from .container import Container, Part, Splice
from .mixdown import wave_speakers
from .pcm import PCM_FORMATS, to_floats, unpack


class PcmCodec(Codec):
    """Interleaved samples in one of `PCM_FORMATS`."""

    def __init__(self, file: Container, parts: Sequence[Part], format: str, channels: int, rate: int) -> None:
        self._splice = Splice(file, parts)
        self._format = format
        self._width, self._code = PCM_FORMATS[format]
        self.sample_rate = rate
        self.speakers = wave_speakers(channels)
        self.frames = self._splice.size // (self._width * max(channels, 1))
        self.dtype = np.int16 if self._width <= 2 else np.float32

    def read(self, frames: int) -> Frames:
        channels = len(self.speakers)
        if self._width == 3:
            data = self._splice.read(3 * channels * frames)
            return to_floats(unpack(data, self._format, channels, "")) if data else self.silence(0)
        values = np.empty((frames, channels), self._code)
        self._splice.readinto(values.reshape(-1).view(np.uint8))
        if self._width > 2:
            return to_floats(values)
        if self._width == 2:
            return values.astype(np.int16, copy=False)
        words = values.astype(np.int16)
        words -= 128 * (self._format == "u8")
        words *= 256
        return words

    def seek(self, frame: int) -> None:
        self._splice.seek(frame * self._width * len(self.speakers))


class PlanarCodec(Codec):
    """Channels that are stored one after the other."""

    def __init__(self, planes: Sequence[PcmCodec]) -> None:
        self._planes = planes
        self.sample_rate = planes[0].sample_rate
        self.speakers = wave_speakers(len(planes))
        self.frames = min(plane.frames for plane in planes)

    def read(self, frames: int) -> Frames:
        return np.hstack([plane.read(frames) for plane in self._planes])

    def seek(self, frame: int) -> None:
        for plane in self._planes:
            plane.seek(frame)
