"""libsndfile, with its seeking made exact."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import soundfile

from .codec import CodecError, SplicedFile
from .container import Facts, Splice
from .mixdown import Floats, vorbis_speakers, wave_speakers

# Seconds decoded and dropped before a seek's target, for codecs that carry state from frame to frame.
_RUN_UPS = {"VORBIS": 0.0, "OPUS": 1.0, "MPEG_LAYER_II": 0.5, "MPEG_LAYER_III": 1.0}


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """False, or soundfile seeks after every read, and that disturbs the MP3 and Opus decoders."""
        return False

    def can_seek(self) -> bool:
        return bool(super().seekable())


class SndfileCodec:
    """A `Codec` for all that libsndfile reads."""

    def __init__(self, file: IO[bytes], path: Path | None, facts: Facts) -> None:
        self._file, self._path, self._facts = file, path, facts
        self._stream = self._open()
        self.sample_rate: int = self._stream.samplerate
        self.frames: int = min(self._stream.frames, facts.frames or self._stream.frames)
        channels = self._stream.channels
        self.length_is_a_claim: bool = self._stream.format == "FLAC"
        is_ogg = self._stream.format == "OGG"
        self.speakers = vorbis_speakers(channels) if is_ogg else wave_speakers(channels, facts.channel_mask)

    def read(self, frames: int) -> Floats:
        with _complaints():
            block: Floats = self._stream.read(frames, "float32", always_2d=True)
        return block

    def seek_before(self, frame: int) -> int:
        run_up = _RUN_UPS.get(self._stream.subtype)
        frame -= round((run_up or 0) * self.sample_rate)
        if self._facts.last_seekable is not None:
            frame = min(frame, self._facts.last_seekable)
        if not self._stream.can_seek() or (run_up is not None and frame <= 0):
            self._stream.close()
            self._stream = self._open()
            return 0
        with _complaints():
            self._stream.seek(frame)
        return frame

    def close(self) -> None:
        self._stream.close()

    def _open(self) -> _Stream:
        with _complaints():
            # By name where possible: libsndfile then reads without ever waiting for the GIL.
            if self._path and not self._facts.splice and self._path.suffix.lower() != ".raw":
                return _Stream(str(self._path) if os.name == "nt" else os.fsencode(self._path))
            splice = self._facts.splice or Splice(b"", 0, self._file.seek(0, os.SEEK_END))
            return _Stream(SplicedFile(self._file, splice))


@contextmanager
def _complaints() -> Iterator[None]:
    try:
        yield
    except soundfile.SoundFileError as error:
        reason = getattr(error, "error_string", str(error))
        raise CodecError(reason.removeprefix("Error : ").rstrip(". ")) from None
