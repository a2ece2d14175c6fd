"""Tells what a file is from its content, with the extension as a hint, and reads it.

Each reader is imported when it is first needed, which keeps the engine's start quick.
"""

from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ..errors import FormatError, LimitError, MissingFileError, UnsupportedError
from ..limits import Limits
from .plain_wav import read_plain_wav
from .source import HEAD_BYTES, SharedFile, Source, Warn

if TYPE_CHECKING:
    from .chip import Instrument, InstrumentBank, Pattern, Project, Sfx, Song
    from .cry import Cry
    from .module import Module
    from .sample import Sample
    from .sfxr import Sfxr
    from .theme import Theme
    from .tune import Tune

Asset: TypeAlias = """(
    Sample | Module | Tune | Sfxr | Cry | Theme
    | Sfx | Song | Project | Pattern | Instrument | InstrumentBank
)"""
Kind: TypeAlias = Literal["sampled", "sfxr", "tune", "cry", "json", "module"]

_THEME_KEYS = {"sounds", "defaults", "extends"}
_SFXR_LINKS = ("https://sfxr.me/", "http://sfxr.me/")


def source_within(readable: Any, limits: Limits) -> Source:
    """What a game gave to be loaded. An open file is read now, unless it is larger than `limits` allow."""
    if isinstance(readable, str) and readable.startswith(_SFXR_LINKS):
        raise MissingFileError(f"{readable[:40]}...: this is a link, not a file; use Sfxr.from_link()")
    return Source.of(readable, max(limits.sound_bytes, limits.module_bytes))


def kind_of(source: Source) -> Kind:
    with source.open() as file:
        return _kind_of(source, file)


def _kind_of(source: Source, file: SharedFile) -> Kind:
    """Modules come last, since many of their formats have no signature."""
    from .sampled.kinds import is_midi, is_sampled, start_after_junk

    head = file.head
    if not head:
        raise FormatError(f"{source.name}: the file is empty; copy or export it again")
    if is_sampled(head):
        return "sampled"
    if is_midi(head):
        return "tune"

    from .cry import is_cry
    from .jsontext import looks_like_json, opens_object
    from .sfxr.reading import is_sfxr

    if is_sfxr(head):
        return "sfxr"
    if looks_like_json(head):
        # MML too can start with a bracket or a comment, but not with a brace.
        return "tune" if not opens_object(head) and _is_mml(head, source.suffix) else "json"
    if is_cry(head, source.suffix):
        return "cry"
    if _is_mml(head, source.suffix):
        return "tune"
    if source.suffix in (".json", ".jsonc"):
        return "json"
    return "module" if start_after_junk(file) is None else "sampled"


def _is_mml(head: bytes, suffix: str) -> bool:
    from .tune.mml import is_mml

    return is_mml(head, suffix)


def load(source: Source, limits: Limits, tracker: str, warn: Warn) -> Asset:
    with source.open() as file:
        if (sample := read_plain_wav(file, limits.sound_bytes)) is not None:
            return sample
        kind = _kind_of(source, file)
        if kind == "sampled":
            from .decoder import read_sample

            return read_sample(file, limits.sound_bytes, warn)
    if kind == "sfxr":
        from .sfxr.reading import read_sfxr

        return read_sfxr(source, warn)
    if kind == "tune":
        from .tune import read_tune

        return read_tune(source, warn)
    if kind == "cry":
        from .cry import read_cry

        return read_cry(source)
    if kind == "json":
        return _read_json(source, limits, warn)
    return _read_module(source, limits, tracker, warn)


def _read_module(source: Source, limits: Limits, tracker: str, warn: Warn) -> Asset:
    """Weak signs count only once the trackers have refused, since a module's title and samples can be anything."""
    from .module import read_module

    try:
        return read_module(source, tracker, limits.module_bytes, warn)
    except (FormatError, LimitError, UnsupportedError):
        from .sampled.kinds import other_kind_error
        from .sfxr.reading import refusal
        from .tune import is_tune, read_tune

        head = source.head(HEAD_BYTES)
        if not is_tune(head, source.suffix):
            if error := other_kind_error(source.name, head) or refusal(source):
                raise error from None
            raise
    return read_tune(source, warn)  # MIDI that is wrapped, or whose start is unusual or damaged


def _read_json(source: Source, limits: Limits, warn: Warn) -> Asset:
    from .jsontext import parse
    from .sfxr.reading import sfxr_in_json

    data = parse(source, warn)
    if effect := sfxr_in_json(data, source.name, warn):
        return effect

    from .chip import read_chip
    from .theme import read_theme

    if isinstance(data, dict) and "type" not in data and not _THEME_KEYS.isdisjoint(map(str.lower, data)):
        return read_theme(data, source, warn, limits)
    return read_chip(data, source.name, warn)
