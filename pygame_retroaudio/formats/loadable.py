"""The `load` classmethod that every kind of asset with a file has."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Self, TypeGuard

from ..errors import ArgumentTypeError, FormatError, LimitError, log
from ..limits import Limits
from .source import Readable, Source, is_readable

if TYPE_CHECKING:
    import pygame

_DESCRIPTIONS = {
    "Sample": "recorded sound",
    "Module": "a tracker module",
    "Tune": "a MIDI or MML tune",
    "Sfxr": "an sfxr effect",
    "Cry": "a cry",
    "Theme": "a UI sound theme",
    "Sfx": "a chip sound effect",
    "Instrument": "a chip instrument",
    "InstrumentBank": "a list of chip instruments",
    "Pattern": "a chip pattern",
    "Song": "a chip song",
    "Project": "a chip project",
}

after_load: set[Callable[[object], None]] = set()
"""Each is called with every asset that a class loads. An engine adds to it, since a format cannot import playback."""


class Loadable:
    """An asset that can be read from a file."""

    __slots__ = ()

    @classmethod
    def load(cls, source: "Readable | pygame.mixer.Sound") -> Self:
        """Reads a file as this kind of asset, so that your code editor knows what you get.

        It reads as `audio.load()` does, but needs no engine, so it works before `pygame.init()`. The result
        plays on any engine. One file may be as large as the default `Limits` allow, and a sample or a module
        does not count towards any engine's totals. To use an engine's own `limits` or `tracker`, call
        `audio.load()`.

        Once you have made an engine, this also does the slow part of the asset's first play, as `audio.load()`
        does. A `Module` has more to do, so give it to `audio.music.load()` too. See docs/music.md#loading-ahead.

        Args:
            source: A path, the bytes of a file, or a file that is open in binary mode. The content tells its
                kind, whatever its name. `Sample.load()` also takes a `pygame.mixer.Sound`, and copies it.

        Raises:
            MissingFileError: There is no such file.
            FormatError: The file is damaged, or is another kind of asset. Then the message names the call
                that loads it.
            LimitError: The file is too large.

        Example:
            jump = ra.Sample.load("jump.wav")
            town = ra.Tune.load("town.mid")
        """
        if not is_readable(source) and _is_pygame_sound(source):
            return cls._load_sound(source)
        from .detect import source_within

        try:
            asset = cls._load_file(source_within(source, Limits()))
        except LimitError as error:
            if "Limits" not in str(error):  # a fixed limit, which no engine can raise
                raise
            raise LimitError(f"{error} (only audio.load() follows RetroAudio(limits=...))") from None
        for step in tuple(after_load):  # a copy, since another thread may be making an engine
            step(asset)
        return asset

    @classmethod
    def _load_sound(cls, sound: "pygame.mixer.Sound") -> Self:
        raise ArgumentTypeError(f"{cls.__name__}.load() cannot read a pygame Sound; use Sample.load()")

    @classmethod
    def _load_file(cls, source: Source) -> Self:
        from . import detect

        # Asked first, since decoding a long recording only to refuse it would take seconds.
        if cls.__name__ != "Sample" and detect.kind_of(source) == "sampled":
            raise _wrong_kind(source, "Sample", cls)
        asset = detect.load(source, Limits(), "auto", log.warning)
        if not isinstance(asset, cls):
            raise _wrong_kind(source, type(asset).__name__, cls)
        return asset


def _is_pygame_sound(value: object) -> TypeGuard["pygame.mixer.Sound"]:
    from ..native.pygame_mixer import mixer

    return isinstance(value, mixer.Sound)


def _wrong_kind(source: Source, found: str, wanted: type) -> FormatError:
    remedy = "Sample.load(), or Stream.load() for music" if found == "Sample" else f"{found}.load()"
    return FormatError(
        f"{source.name}: it is {_DESCRIPTIONS[found]}, which {wanted.__name__}.load() does not read; use {remedy}"
    )
