"""Sound files, decoded a piece at a time or whole."""

import numpy as np

from ..errors import ClosedError, FormatError, LimitError
from .sample import Sample, make_sample
from .sampled.codec import FULL_SCALE, PIECE_FRAMES, Codec, Frames, as_floats
from .sampled.container import Container
from .sampled.kinds import open_codec
from .sampled.mixdown import MAX_CHANNELS, Floats, mix_down
from .sampled.pcm import HIGHEST_RATE, LOWEST_RATE
from .sampled.raw import PcmCodec
from .source import SharedFile, Source, Warn

# Beyond what any of the codecs reaches on pure silence.
_MAX_FRAMES_A_BYTE = 1 << 14
# A stream's length is fixed when it opens. Up to this much that then proves to be missing plays as silence.
_MAX_MISSING_SECONDS = 3


def read_sample(shared: SharedFile, max_bytes: int, warn: Warn) -> Sample:
    """Decodes a whole file. One that would take more than `max_bytes` is refused undecoded."""
    file = Container(shared, warn)
    codec = _open_checked(file)
    try:
        size = codec.frames * min(len(codec.speakers), 2) * (2 if _reads_as_int16(codec) else 4)
        if size > max_bytes:
            raise LimitError(
                f"{file.name}: decoded, it takes {size:,} bytes and the limit leaves {max_bytes:,}; "
                "stream it with music.play(path), or raise Limits.sound_bytes"
            )
        data = _read(codec, codec.frames)
        if len(data) < codec.frames:
            _report_missing(file, len(data), codec.frames, len(data) > 0)
            data = data.copy()
        if data.dtype.type is not codec.dtype and data.min() >= -1 and data.max() < 1:
            data = (data * FULL_SCALE).astype(np.int16)  # a mix of 16-bit channels that still fits 16 bits
    except MemoryError:
        raise LimitError(f"{file.name}: there is no memory for it; stream it as music") from None
    finally:
        codec.close()
    return make_sample(
        data, codec.sample_rate, _fit_loop(codec, len(data)), file.name, codec.tags.title, codec.tags.artist
    )


class Decoder:
    """A sound file that is open for streaming. One thread at a time may use it."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._file = Container(source.open_for_streaming(), source.warn_once)
        try:
            codec = _open_checked(self._file)
        except BaseException:
            source.release(self._file.shared)
            raise
        self._codec: Codec | None = codec
        self._position = 0
        self.name = source.name
        self.sample_rate = codec.sample_rate
        self.channels = min(len(codec.speakers), 2)
        self.frames = codec.frames
        self.loop = _fit_loop(codec, codec.frames)
        self.tags = codec.tags

    def read(self, frames: int) -> Floats:
        """The next `frames`, of shape (channels, n). It is short only at the end of the sound."""
        frames = max(0, min(frames, self.frames - self._position))
        piece = _read(self._open_codec(), frames)
        planes = np.zeros((self.channels, frames), np.float32)
        planes[:, : len(piece)] = as_floats(piece).T
        if len(piece) < frames:
            end = self._position + len(piece)
            is_little = end > 0 and self.frames - end <= _MAX_MISSING_SECONDS * self.sample_rate
            _report_missing(self._file, end, self.frames, is_little)
        self._position += frames
        return planes

    def seek(self, frame: int) -> None:
        """Makes `frame` the next that is read."""
        frame = max(0, min(frame, self.frames))
        if frame not in (self._position, self.frames):
            self._open_codec().seek(frame)
        self._position = frame

    def close(self) -> None:
        """Lets go of the file. Closing twice is harmless."""
        codec, self._codec = self._codec, None
        if codec:
            codec.close()
            self._source.release(self._file.shared)

    def __enter__(self) -> "Decoder":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _open_codec(self) -> Codec:
        if self._codec is None:
            raise ClosedError(f"{self.name}: the file has been closed; open it again")
        return self._codec


def _open_checked(file: Container) -> Codec:
    codec = open_codec(file)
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
        silence = PcmCodec(file, [bytes(2)], "s16le", 1, codec.sample_rate)
        silence.tags = codec.tags
        return silence
    if codec.frames > file.size * _MAX_FRAMES_A_BYTE:
        raise file.cut_short(f"long before the {codec.frames:,} frames that it claims")
    return codec


def _reads_as_int16(codec: Codec) -> bool:
    """A mix of many channels is read as floats, since it can pass full scale."""
    return codec.dtype is np.int16 and len(codec.speakers) <= 2


def _read(codec: Codec, frames: int) -> Frames:
    """The next `frames`, in one or two channels."""
    if _reads_as_int16(codec):
        return codec.read(frames)
    block = np.empty((frames, min(len(codec.speakers), 2)), np.float32)
    filled = 0
    while filled < frames and len(piece := codec.read(min(frames - filled, PIECE_FRAMES))):
        planes = mix_down(as_floats(piece), codec.speakers)
        if codec.dtype is np.int16:
            planes[:] = np.rint(planes * FULL_SCALE) / FULL_SCALE  # so that a stream equals the loaded file
        block[filled : filled + len(piece)] = planes.T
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
        raise file.unusable(f"frame {end}: {problem}")
    file.warn(problem)
