"""Several sound files that play as one piece of music."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..arguments import wrong_type
from ..errors import ArgumentError, ArgumentTypeError, FormatError, LimitError, log
from ..limits import Limits
from . import detect
from .common import NeverCopied
from .sample import Sample
from .sfxr import Sfxr
from .source import Readable, Source, is_readable
from .stems_decoder import Part, StemsDecoder, stem_errors
from .stream import Stream, source_of

if TYPE_CHECKING:
    import pygame

MAX_STEMS = 16


class Stems(NeverCopied):
    """One piece of music in several recordings, such as drums and melody, which play in step.

    Give it to `audio.music.play()`. Each recording, or stem, is then a channel of the music, which
    `audio.music.fade_channel()` brings in and out. Sample rates, mono and stereo may be mixed, and a shorter
    stem is followed by silence. The loop points are those of the longest stem that has any.

    Each file is checked now, and decoded only as it plays. Except on Windows, the files are held open. See
    docs/music.md#stems.

    Args:
        stems: A dict of 1 to 16 names, each with its sound: a sound file's path or bytes, an open file, a
            `Sample`, a `Stream`, an `Sfxr`, or a pygame Sound, which is copied.

    Raises:
        FormatError: A file is damaged, or is not recorded sound.
        LimitError: There are more than 16 stems.

    Example:
        audio.music.play(ra.Stems({"drums": "drums.ogg", "lead": "lead.ogg"}))
        audio.music.fade_channel("drums", 0.0, seconds=2)
    """

    __slots__ = ("__weakref__", "_frames", "_parts", "_sample_rate", "_tags")

    def __init__(self, stems: "Mapping[str, Readable | Sample | Stream | Sfxr | pygame.mixer.Sound]") -> None:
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
            with stem_errors(name):
                parts[name] = _part_of(sound)
        self._parts = parts
        decoder = StemsDecoder(parts)
        decoder.close()
        self._frames, self._sample_rate, self._tags = decoder.frames, decoder.sample_rate, decoder.tags

    @property
    def names(self) -> tuple[str, ...]:
        """The stems' names, in the order of their channel numbers."""
        return tuple(self._parts)

    @property
    def duration(self) -> float:
        """The length of the longest stem, in seconds."""
        return self._frames / self._sample_rate

    @property
    def sample_rate(self) -> int:
        """How many frames of sound play in a second: the highest of the stems' rates."""
        return self._sample_rate

    @property
    def title(self) -> str:
        """The first title in the stems' tags, or "". See docs/samples.md#titles."""
        return self._tags.title

    @property
    def artist(self) -> str:
        """The first artist in the stems' tags, or ""."""
        return self._tags.artist

    def __reduce__(self) -> tuple[object, ...]:
        return Stems, (self._parts,)

    def __repr__(self) -> str:
        return f"<Stems {', '.join(map(repr, self._parts))}: {self.duration:.1f} s, {self._sample_rate} Hz>"


def parts_of(stems: Stems) -> Mapping[str, Part]:
    """What each stem plays."""
    return stems._parts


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
