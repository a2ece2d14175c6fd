"""Tells what a file is from its content, with the extension as a hint, and reads it.

Each reader is imported when it is first needed, which keeps the engine's start quick.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, TypeAlias

from ..errors import FormatError
from ..limits import Limits
from .source import Source

if TYPE_CHECKING:
    from .chip import Instrument, InstrumentBank, Pattern, Project, Sfx, Song
    from .cry import Cry
    from .module import Module
    from .sample import Sample
    from .theme import Theme

Asset: TypeAlias = (
    "Sample | Module | Sfx | Song | Project | Pattern | Instrument | InstrumentBank | Cry | Theme"
)
Kind: TypeAlias = Literal["sampled", "cry", "json", "module"]

_HEAD_BYTES = 4096
_THEME_KEYS = {"sounds", "defaults"}


def kind_of(source: Source) -> Kind:
    """Modules come last, since many of their formats have no signature."""
    from .cry import is_cry
    from .decoder import is_sampled
    from .jsontext import looks_like_json

    head = source.head(_HEAD_BYTES)
    if not head:
        raise FormatError(f"{source.name}: the file is empty; copy or export it again")
    if is_sampled(head):
        return "sampled"
    if looks_like_json(head):
        return "json"
    if is_cry(head, source.suffix):
        return "cry"
    return "json" if source.suffix in (".json", ".jsonc") else "module"


def load(source: Source, limits: Limits, tracker: str, warn: Callable[[str], None]) -> Asset:
    kind = kind_of(source)
    if kind == "sampled":
        from .decoder import read_sample

        return read_sample(source, limits.sound_bytes)
    if kind == "cry":
        from .cry import read_cry

        return read_cry(source)
    if kind == "json":
        return _read_json(source, limits, warn)
    from .module import read_module

    return read_module(source, tracker, limits.module_bytes, warn)


def _read_json(source: Source, limits: Limits, warn: Callable[[str], None]) -> Asset:
    from .chip import read_chip
    from .jsontext import parse
    from .theme import read_theme

    data = parse(source, warn)
    if isinstance(data, dict) and "type" not in data and not _THEME_KEYS.isdisjoint(map(str.lower, data)):
        return read_theme(data, source, warn, limits)
    return read_chip(data, source.name, warn)
