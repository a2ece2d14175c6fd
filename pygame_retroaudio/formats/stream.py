"""A sound file that has been checked, and is decoded only as it plays."""

from dataclasses import dataclass
from typing import Any

from ..errors import ArgumentTypeError
from .detect import kind_of
from .loadable import Loadable
from .source import Source


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Stream(Loadable):
    """A sound file to play as music any number of times, from `audio.music.load`.

    Except on Windows it holds its file open, so it plays even after the file is deleted.
    """

    duration: float
    """The length in seconds."""
    sample_rate: int
    """Frames a second."""
    channels: int
    """1 or 2."""
    title: str
    """From the file's tags, as are the next three. Each is empty if the file does not say."""
    artist: str
    """Who made it."""
    album: str
    """The collection that it is from."""
    copyright: str
    """Its copyright notice."""
    _source: Source

    def __init__(self, *arguments: object, **options: object) -> None:
        raise ArgumentTypeError("a Stream is not made directly; use Stream.load()")

    @classmethod
    def _load_file(cls, source: Source) -> "Stream":
        return read_stream(source) if kind_of(source) == "sampled" else super()._load_file(source)

    def __repr__(self) -> str:
        channels = "mono" if self.channels == 1 else "stereo"
        return f"<Stream {self._source.name!r}: {self.duration:.1f} s, {channels}, {self.sample_rate} Hz>"

    def __copy__(self) -> "Stream":
        return self

    def __deepcopy__(self, memo: dict[int, Any]) -> "Stream":
        return self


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
