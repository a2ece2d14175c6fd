"""Tells sfxr's many kinds of file by their content, and reads them."""

from collections.abc import Callable
from typing import Any

from ...errors import FormatError, RetroAudioError
from ..jsontext import text_of
from ..source import HEAD_BYTES, Source, Warn
from . import bfxr
from .binary import is_binary, read_binary, starts_like_binary
from .effect import Sfxr
from .keys import JSFXR_KEYS, QT_KEYS
from .links import MAX_CHARACTERS, has_link, is_link, read_link

_BINARY_SUFFIXES = (".sfs", ".sfxr", ".rfx")
_COMMON_KEYS = {"volume", "slide", "sample_rate", "sample_size"}  # which any program's JSON may have


def is_sfxr(head: bytes) -> bool:
    """Whether a file that starts with `head` is surely one of the binary kinds, or holds a link."""
    return is_binary(head) or (len(head) <= MAX_CHARACTERS and is_link(text_of(head)))


def read_sfxr(source: Source, warn: Warn) -> Sfxr:
    """The effect in a file that `is_sfxr` has recognised."""
    data = source.head(HEAD_BYTES)
    fields = read_binary(data, source.name) if is_binary(data) else read_link(text_of(data), source.name)
    return _rendered(fields, source.name, warn)


def sfxr_in_json(data: object, name: str, warn: Warn) -> Sfxr | None:
    """The effect that parsed JSON describes, or None if it is of another kind."""
    reader = _json_reader(data, name)
    return None if reader is None else _rendered(reader(data, name, warn), name, warn)


def refusal(source: Source) -> RetroAudioError | None:
    """The error for a file that nothing else could read, if it is Bfxr's or was meant to be an effect."""
    head = source.head(HEAD_BYTES)
    if source.suffix in bfxr.SUFFIXES or bfxr.is_bfxr_text(text_of(head)):
        return bfxr.bfxr_error(source.name)
    if source.suffix in _BINARY_SUFFIXES or (starts_like_binary(head) and len(head) < HEAD_BYTES):
        try:
            read_binary(head, source.name)
        except FormatError as error:
            return error
    if has_link(text_of(head)):
        return FormatError(
            f"{source.name}: it has other text beside its sfxr.me link; keep only the link in the file"
        )
    return None


def _json_reader(data: object, name: str) -> Callable[[object, str, Warn], dict[str, Any]] | None:
    """Our own JSON formats have a "type", or else none of these keys."""
    if not isinstance(data, dict) or "type" in data:
        return None
    if bfxr.is_bfxr_json(data):
        raise bfxr.bfxr_error(name)
    members = {key.lower(): value for key, value in data.items()}
    if _mostly(members, JSFXR_KEYS):
        from .documents import read_jsfxr

        return read_jsfxr
    if _mostly(members.get("properties"), QT_KEYS):
        from .documents import read_qt

        return read_qt
    return None


def _mostly(data: object, keys: dict[str, str]) -> bool:
    """Whether `data` is an object, and more than half of its members are among `keys`, not all of them common."""
    if not isinstance(data, dict):
        return False
    known = {key.lower() for key in keys.values()} & {key.lower() for key in data}
    return 2 * len(known) > len(data) and not known <= _COMMON_KEYS


def _rendered(fields: dict[str, Any], name: str, warn: Warn) -> Sfxr:
    """Loading is when a game expects to wait, so the first play does not."""
    from .sound import MAX_SECONDS

    effect = Sfxr(**fields)
    if effect.duration >= MAX_SECONDS:
        warn(f"{name}: it is cut off after {MAX_SECONDS} s; shorten its attack, sustain or decay")
    return effect
