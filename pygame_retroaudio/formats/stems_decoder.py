"""Decodes the stems of a piece side by side."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import TypeAlias

import numpy as np

from .sample import Sample, loop_of, pcm_of
from .sampled.mixdown import Floats
from .sampled.pcm import to_floats
from .sampled.upsampler import SoundReader, Upsampler
from .source import Source, error_prefix
from .tags import Tags

Part: TypeAlias = Sample | Source


class StemsDecoder:
    """Reads as one Decoder does, whose channels are those of each stem in turn, all at the highest of their rates."""

    def __init__(self, parts: Mapping[str, Part]) -> None:
        self._decoders: dict[str, SoundReader] = {}
        try:
            for name, part in parts.items():
                with stem_errors(name):
                    self._decoders[name] = _open(part)
        except BaseException:
            self.close()
            raise
        decoders = self._decoders.values()
        self.sample_rate = max(decoder.sample_rate for decoder in decoders)
        for name, decoder in self._decoders.items():
            if decoder.sample_rate < self.sample_rate:
                self._decoders[name] = Upsampler(decoder, self.sample_rate)
        longest_first = sorted(decoders, key=lambda decoder: -decoder.frames)
        self.stem_channels = [decoder.channels for decoder in decoders]
        self.channels = sum(self.stem_channels)
        self.frames = longest_first[0].frames
        self.loop = next((decoder.loop for decoder in longest_first if decoder.loop), None)
        self.tags = Tags()
        for decoder in decoders:
            self.tags = self.tags.filled_from(decoder.tags)
        self._position = 0

    def read(self, frames: int) -> Floats:
        frames = max(0, min(frames, self.frames - self._position))
        planes = np.zeros((self.channels, frames), np.float32)
        row = 0
        for name, decoder in self._decoders.items():
            if self._position < decoder.frames:
                with stem_errors(name):
                    piece = decoder.read(frames)
                planes[row : row + decoder.channels, : piece.shape[1]] = piece
            row += decoder.channels
        self._position += frames
        return planes

    def seek(self, frame: int) -> None:
        for name, decoder in self._decoders.items():
            with stem_errors(name):
                decoder.seek(frame)
        self._position = frame

    def close(self) -> None:
        for decoder in self._decoders.values():
            decoder.close()


class _SampleDecoder:
    """Reads a loaded sound as a Decoder reads a file."""

    def __init__(self, sample: Sample) -> None:
        self.sample_rate, self.channels, self.frames = sample.sample_rate, sample.channels, sample.frames
        self.loop = loop_of(sample)
        self.tags = Tags(sample.title, sample.artist)
        self._pcm = pcm_of(sample)
        self._position = 0

    def read(self, frames: int) -> Floats:
        piece = self._pcm[self._position : self._position + frames]
        self._position += len(piece)
        return to_floats(piece).T

    def seek(self, frame: int) -> None:
        self._position = frame

    def close(self) -> None:
        pass


def _open(part: Part) -> SoundReader:
    if isinstance(part, Sample):
        return _SampleDecoder(part)
    from .decoder import Decoder  # libsndfile is loaded only by games that have sound files

    return Decoder(part)


def stem_errors(name: str) -> AbstractContextManager[None]:
    """Puts the stem's name at the start of an error's message."""
    return error_prefix(f"stem {name!r}: ")
