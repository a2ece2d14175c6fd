"""Sound files, decoded a piece at a time or whole."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial

import numpy as np

from ..errors import ClosedError, FormatError, LimitError
from .sample import Sample, make_sample
from .sampled.codec import PIECE_FRAMES, Codec, CodecError, Frames, as_floats
from .sampled.container import Container
from .sampled.kinds import open_codec
from .sampled.mixdown import MAX_CHANNELS, Floats, mix_down
from .sampled.pcm import HIGHEST_RATE, LOWEST_RATE
from .sampled.raw import PcmCodec
from .source import SharedFile, Source, file_errors

# Beyond what any of the codecs reaches on pure silence.
_MAX_FRAMES_A_BYTE = 1 << 14
# A stream's length is fixed when it opens. Up to this much that then proves to be missing plays as silence.
_MAX_MISSING_SECONDS = 3


def read_sample(source: Source, max_bytes: int, warn: Callable[[str], None] | None = None) -> Sample:
    """Decodes a whole file. One that would take more than `max_bytes` is refused undecoded."""
    with _errors(source.name), closing(SharedFile(source.open(), source.name)) as shared:
        file = Container(shared, source.name, warn or source.warn_once)
        with closing(_open_checked(file, source)) as codec:
            channels, dtype = _stored_form(codec)
            size = codec.frames * channels * np.dtype(dtype).itemsize
            if size > max_bytes:
                raise LimitError(
                    f"{source.name}: decoded, it takes {size:,} bytes and the limit leaves {max_bytes:,}; "
                    "stream it with music.play(path), free other sounds or raise Limits.sound_bytes"
                )
            data = _read(codec, codec.frames)
    if len(data) < codec.frames:
        _report_missing(file, len(data), codec.frames, len(data) > 0)
        data = data.copy()
    return make_sample(data, codec.sample_rate, _fit_loop(codec, len(data)), source.name)


class Decoder:
    """A sound file that is open for streaming. One thread at a time may use it."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        with _errors(self.name):
            shared = source.open_for_streaming()
            try:
                file = Container(shared, self.name, source.warn_once)
                codec = _open_checked(file, source)
            except BaseException:
                source.release(shared)
                raise
        self._open: tuple[Container, Codec] | None = file, codec
        self._release = partial(source.release, shared)
        self._position = 0
        self.sample_rate = codec.sample_rate
        self.channels = _stored_form(codec)[0]
        self.frames = codec.frames
        self.loop = _fit_loop(codec, codec.frames)

    def read(self, frames: int) -> Floats:
        """The next `frames`, of shape (channels, n). It is short only at the end of the sound."""
        file, codec = self._parts()
        frames = max(0, min(frames, self.frames - self._position))
        with _errors(self.name):
            planes = np.zeros((self.channels, frames), np.float32)
            piece = _read(codec, frames)
            planes[:, : len(piece)] = as_floats(piece).T
        if len(piece) < frames:
            end = self._position + len(piece)
            is_little = end > 0 and self.frames - end <= _MAX_MISSING_SECONDS * self.sample_rate
            _report_missing(file, end, self.frames, is_little)
        self._position += frames
        return planes

    def seek(self, frame: int) -> None:
        """Makes `frame` the next that is read."""
        frame = max(0, min(frame, self.frames))
        if frame not in (self._position, self.frames):
            with _errors(self.name):
                self._parts()[1].seek(frame)
        self._position = frame

    def close(self) -> None:
        """Lets go of the file. Closing twice is harmless."""
        opened, self._open = self._open, None
        if opened:
            opened[1].close()
            self._release()

    def __enter__(self) -> "Decoder":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _parts(self) -> tuple[Container, Codec]:
        if self._open is None:
            raise ClosedError(f"{self.name}: the file has been closed; open it again")
        return self._open


def _open_checked(file: Container, source: Source) -> Codec:
    codec = open_codec(file, source)
    if not LOWEST_RATE <= codec.sample_rate <= HIGHEST_RATE:
        raise FormatError(
            f"{file.name}: its sample rate is {codec.sample_rate} Hz; "
            f"export it at {LOWEST_RATE} to {HIGHEST_RATE} Hz"
        )
    if not 1 <= (channels := len(codec.speakers)) <= MAX_CHANNELS:
        raise FormatError(f"{file.name}: it has {channels} channels; export it with 1 to {MAX_CHANNELS}")
    if codec.frames <= 0:
        # Games have such files as placeholders, and pygame loads them.
        file.warn("it holds no sound")
        return PcmCodec(file, [bytes(2)], "s16le", 1, codec.sample_rate)
    if codec.frames > file.size * _MAX_FRAMES_A_BYTE:
        raise file.cut_short(f"long before the {codec.frames:,} frames that it claims")
    return codec


def _stored_form(codec: Codec) -> tuple[int, type]:
    """The channels and the type of what `_read` gives. A mix of many channels can pass full scale."""
    return (len(codec.speakers), codec.dtype) if len(codec.speakers) <= 2 else (2, np.float32)


def _read(codec: Codec, frames: int) -> Frames:
    channels, dtype = _stored_form(codec)
    if dtype is np.int16:
        return codec.read(frames)
    block = np.empty((frames, channels), np.float32)
    filled = 0
    while filled < frames and len(piece := codec.read(min(frames - filled, PIECE_FRAMES))):
        block[filled : filled + len(piece)] = mix_down(as_floats(piece), codec.speakers).T
        filled += len(piece)
    return block[:filled]


def _fit_loop(codec: Codec, frames: int) -> tuple[int, int] | None:
    if codec.loop is None:
        return None
    start, end = codec.loop
    end = frames if end is None else min(end, frames)
    return (start, end) if start < end else None


def _report_missing(file: Container, end: int, frames: int, is_playable: bool) -> None:
    problem = f"the sound is damaged or cut short, and should have {frames:,} frames"
    if not is_playable:
        raise FormatError(f"{file.name}: frame {end}: {problem}; copy or export the file again")
    file.warn(problem)


@contextmanager
def _errors(name: str) -> Iterator[None]:
    try:
        with file_errors(name):
            yield
    except CodecError as error:
        raise FormatError(f"{name}: {error}; copy or export the file again") from None
    except MemoryError:
        raise LimitError(f"{name}: there is no memory for it; stream it as music") from None
