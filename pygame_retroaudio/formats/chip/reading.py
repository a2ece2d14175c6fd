"""Tells which chip format some JSON values are in, and reads them."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from ...arguments import did_you_mean
from ...errors import FormatError
from ..jsontext import Warn
from ..schema import convert, limited
from . import layout
from .bank import InstrumentBank
from .building import Builder, check_version
from .instrument import Instrument
from .pattern import Pattern
from .project import Project
from .sfx import Sfx
from .song import Song

Asset: TypeAlias = Sfx | Song | Project | Pattern | Instrument | InstrumentBank

_READERS: dict[type, tuple[Any, Callable[[Builder, Any, str], Asset]]] = {
    Sfx: (layout.Sfx, Builder.sfx),
    Song: (layout.Song, Builder.song),
    Project: (layout.Project, Builder.project),
    Pattern: (layout.Pattern, Builder.pattern),
    Instrument: (layout.Instrument, Builder.instrument),
    InstrumentBank: (layout.Instruments, Builder.bank),
}
_KIND_OF_TYPE = {"sfx": Sfx, "song": Song, "project": Project, "pattern": Pattern, "instrument": Instrument}
_KIND_OF_FIELD = {
    "songs": Project,
    "sequence": Song,
    "patterns": Song,
    "instrument": Sfx,
    "channels": Pattern,
    "steps": Pattern,
    "waveform": Instrument,
    "envelope": Instrument,
    "channel": Instrument,
}


def read(data: object, name: str, warn: Warn, wanted: type | None = None) -> Asset:
    """The asset in `data`, which has to be a `wanted` if that is given."""
    if isinstance(data, Mapping):
        # First, since a newer format may differ in any way.
        check_version(data.get("version"), name, "$")
    kind = _kind_of(data, name)
    if wanted is not None:
        wanted = next(base for base in wanted.__mro__ if base in _READERS)
        if kind not in (None, wanted):
            found = kind.__name__
            raise FormatError(f"{name}: $: it is not for {wanted.__name__}; use {found}.from_dict")
        kind = wanted
    if kind is None:
        raise FormatError(
            f"{name}: $: it is not a sound effect, song, project, pattern, instrument or theme; "
            'give it a "type", or for a theme, "sounds"'
        )
    shape, build = _READERS[kind]
    return build(Builder(name, limited(warn, name)), convert(data, shape, name, warn), "$")


def _kind_of(data: object, name: str) -> type | None:
    if isinstance(data, list | tuple):
        return InstrumentBank
    if not isinstance(data, Mapping):
        return None
    fields = {str(key).strip().lower(): value for key, value in data.items()}
    if isinstance(written := fields.get("type"), str):
        word = written.strip().lower()
        if word not in _KIND_OF_TYPE:
            advice = f"use 'sfx', 'song' or 'project'{did_you_mean(word, _KIND_OF_TYPE)}"
            raise FormatError(f"{name}: $.type: {written[:40]!r} is unknown; {advice}")
        return _KIND_OF_TYPE[word]
    return next((kind for field, kind in _KIND_OF_FIELD.items() if field in fields), None)
