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

_SEEKS_EXACTLY = ("PCM_", "FLOAT", "DOUBLE", "ULAW", "ALAW", "IMA_ADPCM", "MS_ADPCM")
# Opus carries state from packet to packet, and takes longer to settle than libsndfile gives it.
_OPUS_RUN_UP = 1.0


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """False, or soundfile seeks after every read, and that disturbs the MP3 and Opus decoders."""
        return False


class SndfileCodec:
    """A `Codec` for all that libsndfile reads."""

    def __init__(self, file: IO[bytes], path: Path | None, facts: Facts) -> None:
        self._file, self._path, self._facts = file, path, facts
        self._stream = self._open(facts.splice)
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
        splice, subtype = self._facts.splice, self._stream.subtype
        if self._facts.splice_before:
            frame, splice = self._facts.splice_before(frame)
            self._reopen(splice)
            return frame
        if not subtype.startswith(_SEEKS_EXACTLY):
            # Only a decoder's first seek is sound: after reading, Vorbis lands hundreds of frames off.
            self._reopen(splice)
            if subtype == "OPUS":
                # Even to 0: only a seek drops the encoder's delay from a clip of a longer stream.
                frame = max(0, frame - round(_OPUS_RUN_UP * self.sample_rate))
            elif (frame := min(frame, self.frames - (self._facts.last_page_frames or self.frames))) <= 0:
                return 0
        with _complaints():
            self._stream.seek(frame)
        return frame

    def close(self) -> None:
        self._stream.close()

    def _reopen(self, splice: Splice | None) -> None:
        stream = self._open(splice)
        if (stream.samplerate, stream.channels) != (self.sample_rate, len(self.speakers)):
            stream.close()
            raise CodecError("the file changed while it was open")
        self._stream.close()
        self._stream = stream

    def _open(self, splice: Splice | None) -> _Stream:
        with _complaints():
            # By name where possible: libsndfile then reads without ever waiting for the GIL.
            # soundfile takes the extension .raw as an order to ignore the header.
            if self._path and not splice and self._path.suffix.lower() != ".raw":
                return _Stream(str(self._path) if os.name == "nt" else os.fsencode(self._path))
            return _Stream(SplicedFile(self._file, splice))


@contextmanager
def _complaints() -> Iterator[None]:
    try:
        yield
    except soundfile.SoundFileError as error:
        reason = getattr(error, "error_string", str(error))
        raise CodecError(reason.removeprefix("Error : ").rstrip(". ")) from None
