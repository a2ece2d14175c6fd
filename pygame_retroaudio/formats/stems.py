"""Several sound files that play as one piece of music."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ..arguments import wrong_type
from ..errors import ArgumentError, ArgumentTypeError, FormatError, LimitError, RetroAudioError, log
from ..limits import Limits
from . import detect
from .sample import Sample, loop_of, pcm_of
from .sampled.mixdown import Floats
from .sampled.pcm import to_floats
from .sfxr import Sfxr
from .source import Readable, Source, is_readable
from .stream import Stream, source_of
from .tags import Tags

if TYPE_CHECKING:
    import pygame

    from .decoder import Decoder

MAX_STEMS = 16

Part: TypeAlias = Sample | Source


class Stems:
    """The parts of one piece of music, which `audio.music` streams in step. Each is one of its channels.

    They must share a sample rate. Mono and stereo may be mixed, and a shorter stem is followed by silence. The loop
    points are those of the longest stem that has any. Except on Windows, it holds its files open.
    """

    __slots__ = ("__weakref__", "_frames", "_parts", "_sample_rate", "_tags")

    def __init__(self, stems: "Mapping[str, Readable | Sample | Stream | Sfxr | pygame.mixer.Sound]") -> None:
        """Checks each stem, and decodes no sound.

        Args:
            stems: Up to 16 names, each with a sound file's path, its bytes, an open file, a Sample, a Stream, an
                Sfxr or a pygame Sound, which is copied.
        """
        if not isinstance(stems, Mapping):
            raise wrong_type("stems", stems, 'a dict of names and sounds, such as {"drums": "drums.ogg"}')
        if not stems:
            raise ArgumentError('there are no stems; give at least one, such as {"drums": "drums.ogg"}')
        if len(stems) > MAX_STEMS:
            raise LimitError(
                f"{len(stems)} stems are over the limit of {MAX_STEMS}; mix some of them together"
            )
        parts = {}
        for name, sound in stems.items():
            if not isinstance(name, str):
                raise wrong_type("a stem's name", name, "a string")
            with _naming(name):
                parts[name] = _part_of(sound)
        self._parts = parts
        decoder = StemsDecoder(self)
        decoder.close()
        self._frames, self._sample_rate, self._tags = decoder.frames, decoder.sample_rate, decoder.tags

    @property
    def names(self) -> tuple[str, ...]:
        """The stems' names, in the order of their channel numbers."""
        return tuple(self._parts)

    @property
    def duration(self) -> float:
        """The seconds in the longest stem."""
        return self._frames / self._sample_rate

    @property
    def sample_rate(self) -> int:
        """Frames a second."""
        return self._sample_rate

    @property
    def title(self) -> str:
        """The first title in the stems' tags. It is empty if there is none."""
        return self._tags.title

    @property
    def artist(self) -> str:
        """The first artist in the stems' tags. It is empty if there is none."""
        return self._tags.artist

    def __copy__(self) -> "Stems":
        return self

    def __deepcopy__(self, memo: dict[int, Any]) -> "Stems":
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return Stems, (self._parts,)

    def __repr__(self) -> str:
        return f"<Stems {', '.join(map(repr, self._parts))}: {self.duration:.1f} s, {self._sample_rate} Hz>"


def parts_of(stems: Stems) -> Mapping[str, Part]:
    """What each stem plays."""
    return stems._parts


class StemsDecoder:
    """Reads as one Decoder does, whose channels are those of each stem in turn."""

    def __init__(self, stems: Stems) -> None:
        self._decoders: dict[str, Decoder | _SampleDecoder] = {}
        try:
            for name, part in parts_of(stems).items():
                with _naming(name):
                    self._decoders[name] = _open(part)
            self.sample_rate = self._shared_rate()
        except BaseException:
            self.close()
            raise
        decoders = self._decoders.values()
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
                with _naming(name):
                    piece = decoder.read(frames)
                planes[row : row + decoder.channels, : piece.shape[1]] = piece
            row += decoder.channels
        self._position += frames
        return planes

    def seek(self, frame: int) -> None:
        for name, decoder in self._decoders.items():
            with _naming(name):
                decoder.seek(frame)
        self._position = frame

    def close(self) -> None:
        for decoder in self._decoders.values():
            decoder.close()

    def _shared_rate(self) -> int:
        """The stem to blame is one whose rate is not the commonest."""
        rates = {name: decoder.sample_rate for name, decoder in self._decoders.items()}
        usual = max(rates, key=lambda name: list(rates.values()).count(rates[name]))
        for name, rate in rates.items():
            if rate != rates[usual]:
                raise FormatError(
                    f"stem {name!r}: its sample rate is {rate} Hz, and that of {usual!r} is {rates[usual]} Hz; "
                    "export them all at one rate"
                )
        return rates[usual]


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


def _open(part: Part) -> "Decoder | _SampleDecoder":
    if isinstance(part, Sample):
        return _SampleDecoder(part)
    from .decoder import Decoder  # libsndfile is loaded only by games that have sound files

    return Decoder(part)


def _part_of(sound: Any) -> Part:
    from ..native.pygame_mixer import mixer

    if isinstance(sound, Sample | Source):
        return sound
    if isinstance(sound, Stream):
        return source_of(sound)
    if isinstance(sound, mixer.Sound):
        return Sample.from_sound(sound)
    if isinstance(sound, Sfxr):
        return sound.to_sample()
    if not is_readable(sound):
        raise ArgumentTypeError(
            f"expected recorded sound, not {type(sound).__name__}; "
            "give a sound file, a Sample, a Stream or a pygame Sound"
        )
    source = Source.of(sound, Limits().sound_bytes)
    kind = detect.kind_of(source)
    if kind == "sampled":
        return source
    if kind in ("sfxr", "json") and isinstance(
        effect := detect.load(source, Limits(), "auto", log.warning), Sfxr
    ):
        return effect.to_sample()
    raise FormatError(f"{source.name}: it is not recorded sound; export the stem as Ogg, WAV or FLAC")


@contextmanager
def _naming(stem: str) -> Iterator[None]:
    """Puts the stem's name at the start of an error's message."""
    try:
        yield
    except RetroAudioError as error:
        raise type(error)(f"stem {stem!r}: {error}") from None
