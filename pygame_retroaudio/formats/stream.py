"""A sound file that has been checked, and is decoded only as it plays."""

from dataclasses import dataclass

from ..errors import ArgumentTypeError
from .common import NeverCopied
from .detect import kind_of
from .loadable import Loadable
from .source import Source


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Stream(Loadable, NeverCopied):
    """A sound file for `audio.music`, which is decoded as it plays and so takes little memory.

    Get one from `Stream.load()` or `audio.music.load()`. Both check the file and decode none of its sound. It
    can play any number of times. Except on Windows it holds its file open, so it plays even after the file is
    deleted. See docs/music.md#loading-ahead.
    """

    duration: float
    """The length in seconds."""
    sample_rate: int
    """How many frames of sound play in a second, from 1000 to 768000."""
    channels: int
    """1 for mono, or 2 for stereo."""
    title: str
    """The title in the file's tags, or "". See docs/samples.md#titles."""
    artist: str
    """The artist in the file's tags, or ""."""
    album: str
    """The album in the file's tags, or ""."""
    copyright: str
    """The copyright notice in the file's tags, or ""."""
    _source: Source

    def __init__(self, *arguments: object, **options: object) -> None:
        raise ArgumentTypeError("a Stream is not made directly; use Stream.load()")

    @classmethod
    def _load_file(cls, source: Source) -> "Stream":
        return read_stream(source) if kind_of(source) == "sampled" else super()._load_file(source)

    def __repr__(self) -> str:
        channels = "mono" if self.channels == 1 else "stereo"
        return f"<Stream {self._source.name!r}: {self.duration:.1f} s, {channels}, {self.sample_rate} Hz>"


def read_stream(source: Source) -> Stream:
    """Reads the file's headers, and none of its sound."""
    from .decoder import Decoder  # libsndfile is loaded only by games that have sound files

    stream = object.__new__(Stream)
    with Decoder(source) as sound:
        vars(stream).update(
            sound.tags._asdict(),
            duration=sound.frames / sound.sample_rate,
            sample_rate=sound.sample_rate,
            channels=sound.channels,
            _source=source,
        )
    return stream


def source_of(stream: Stream) -> Source:
    """The file that a stream plays."""
    return stream._source
