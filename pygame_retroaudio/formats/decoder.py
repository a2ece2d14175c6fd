"""Sound files, decoded a piece at a time or whole."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

import numpy as np

from ..errors import ClosedError, FileError, FormatError, LimitError, UnsupportedError
from .sample import Sample, make_sample
from .sampled.chunks import inspect_aiff, inspect_au, inspect_wav
from .sampled.codec import Codec, CodecError
from .sampled.container import Container, Facts
from .sampled.flac import inspect_flac
from .sampled.mixdown import MOST_CHANNELS, Floats, mix_down
from .sampled.mpeg import inspect_mpeg, starts_like_mpeg
from .sampled.ogg import inspect_ogg
from .sampled.pcm import HIGHEST_RATE, LOWEST_RATE
from .source import Source, file_errors

_HEAD_BYTES = 4096
_PIECE_FRAMES = 1 << 15
# Beyond what any of the codecs reaches on pure silence.
_MOST_FRAMES_A_BYTE = 1 << 14
_WAVPACK = b"wvpk"
_INSPECTORS: dict[bytes, Callable[[Container], Facts]] = {
    rb"(RIFF|RIFX|RF64)....WAVE": inspect_wav,
    rb"FORM....(AIFF|AIFC|8SVX|16SV)": inspect_aiff,
    rb"\.snd\0": inspect_au,
    rb"OggS\0": inspect_ogg,
    rb"fLaC": inspect_flac,
    rb"ID3[\2-\4]\0": inspect_mpeg,
    _WAVPACK: lambda file: Facts(),
}


def is_sampled(head: bytes) -> bool:
    """Whether a file that starts with `head` is for `Decoder`."""
    return _inspector(head) is not None


def read_sample(source: Source, most_bytes: int) -> Sample:
    """Decodes a whole file. One that would take more than `most_bytes` is refused undecoded."""
    with Decoder(source) as decoder:
        size = 4 * decoder.channels * decoder.frames
        if size > most_bytes:
            raise LimitError(
                f"{source.name}: decoded, it takes {size:,} bytes and the limit leaves {most_bytes:,}; "
                "stream it with music.play(path), free other sounds or raise Limits.sound_bytes"
            )
        return make_sample(decoder.read(decoder.frames).T, decoder.sample_rate, decoder.loop, source.name)


class Decoder:
    """An open sound file. One thread at a time may use it."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        self._path = source.path
        self._position = 0
        with ExitStack() as opened, self._errors():
            self._file = file = opened.enter_context(source.open())
            container = Container(file, source.name)
            facts = _inspect(container)
            self._size = container.size
            self._codec = _open_codec(file, source, container, facts)
            opened.callback(self._codec.close)
            self.sample_rate = self._codec.sample_rate
            self.channels = min(len(self._codec.speakers), 2)
            self.frames = self._codec.frames
            self.loop = self._fit_loop(facts)
            self._check_shape(container)
            self._check_ends(container)
            self._opened = opened.pop_all()

    def read(self, frames: int) -> Floats:
        """The next `frames`, of shape (channels, n). It is short only at the end of the sound."""
        frames = max(0, min(frames, self.frames - self._position))
        with self._errors():
            self._check_file()
            planes = np.empty((self.channels, frames), np.float32)
            for start in range(0, frames, _PIECE_FRAMES):
                piece = self._decode(min(_PIECE_FRAMES, frames - start))
                planes[:, start : start + len(piece)] = mix_down(piece, self._codec.speakers)
        return planes

    def seek(self, frame: int) -> None:
        """Makes `frame` the next that is read."""
        frame = max(0, min(frame, self.frames))
        if frame in (self._position, self.frames):
            self._position = frame
            return
        with self._errors():
            self._check_file()
            self._position = self._codec.seek_before(frame)
            while self._position < frame:
                self._decode(min(_PIECE_FRAMES, frame - self._position))

    def close(self) -> None:
        """Lets go of the file. Closing twice is harmless."""
        self._opened.close()

    def __enter__(self) -> "Decoder":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _decode(self, frames: int) -> Floats:
        piece = self._codec.read(frames)
        self._position += len(piece)
        if len(piece) < frames:
            raise CodecError(f"the sound is damaged or cut short, and should have {self.frames:,} frames")
        return piece

    def _fit_loop(self, facts: Facts) -> tuple[int, int] | None:
        if facts.loop is None:
            return None
        scale = self.sample_rate / (facts.loop_rate or self.sample_rate or 1)
        start, end = facts.loop
        start, end = (
            round(start * scale),
            self.frames if end is None else min(round(end * scale), self.frames),
        )
        return (start, end) if start < end else None

    def _check_shape(self, container: Container) -> None:
        if not LOWEST_RATE <= self.sample_rate <= HIGHEST_RATE:
            raise FormatError(
                f"{self.name}: its sample rate is {self.sample_rate} Hz; "
                f"export it at {LOWEST_RATE} to {HIGHEST_RATE} Hz"
            )
        if not 1 <= (channels := len(self._codec.speakers)) <= MOST_CHANNELS:
            raise FormatError(f"{self.name}: it has {channels} channels; export it with 1 to {MOST_CHANNELS}")
        if self.frames <= 0:
            raise FormatError(f"{self.name}: it holds no sound; export it with at least one frame")
        if self.frames > container.size * _MOST_FRAMES_A_BYTE:
            raise container.cut_short(f"long before the {self.frames:,} frames that it claims")

    def _check_ends(self, container: Container) -> None:
        """Decodes the first frame, and the last if nothing else has shown that it is there."""
        # libsndfile opens a Vorbis file whose codebooks are unusable, and then crashes in a seek.
        self.read(1)
        if self._codec.length_is_a_claim:
            try:
                self.seek(self.frames - 1)
                self.read(1)
            except FormatError:
                raise container.cut_short(f"before the last of its {self.frames:,} frames") from None
        self.seek(0)

    def _check_file(self) -> None:
        """An open file outlives its deletion on some systems; this makes all of them alike."""
        if self._file.closed:
            raise ClosedError(f"{self.name}: the file has been closed; open it again")
        if self._path and self._path.stat().st_size < self._size:
            raise FileError(f"{self.name}: the file was cut short while it was open; play it again")

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            with file_errors(self.name):
                yield
        except CodecError as error:
            raise FormatError(
                f"{self.name}: frame {self._position}: {error}; copy or export the file again"
            ) from None
        except MemoryError:
            raise LimitError(f"{self.name}: there is no memory for it; stream it as music") from None


def _inspector(head: bytes) -> Callable[[Container], Facts] | None:
    for magic, inspect in _INSPECTORS.items():
        if re.match(magic, head, re.DOTALL):
            return inspect
    return inspect_mpeg if starts_like_mpeg(head) else None


def _inspect(file: Container) -> Facts:
    if file.size == 0:
        raise FormatError(f"{file.name}: the file is empty; copy or export it again")
    inspect = _inspector(file.peek(file.after_id3(), _HEAD_BYTES))
    if inspect is not inspect_flac:
        inspect = _inspector(file.peek(0, _HEAD_BYTES))
    if inspect is None:
        raise FormatError(
            f"{file.name}: byte 0: this is not a sound file; use WAV, OGG, FLAC, MP3, Opus, AIFF or WavPack"
        )
    return inspect(file)


def _open_codec(file: IO[bytes], source: Source, container: Container, facts: Facts) -> Codec:
    if container.peek(0, 4) == _WAVPACK:
        from .sampled.wavpack import open_wavpack

        return open_wavpack(file, source.name)
    try:
        from .sampled.sndfile import SndfileCodec
    except (ImportError, OSError) as error:
        raise UnsupportedError(
            f"{source.name}: libsndfile is missing ({error}); reinstall soundfile"
        ) from None
    return SndfileCodec(file, source.path, facts)
