"""What a FILE on the command line stands for."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from ..engine import RetroAudio
from ..formats.detect import kind_of
from ..formats.sfxr import Sfxr, links
from ..formats.source import Source
from ..limits import Limits


def is_link(name: str) -> bool:
    """Whether it is an sfxr.me address, or the code from one, and not the name of a file."""
    return links.is_link(name) and not _is_file(name)


def open_file(audio: RetroAudio, name: str, in_memory: bool = False) -> Any:
    """An asset; or, for a sound file, its Source, since it may be too long to load.

    With `in_memory`, that is a copy of its bytes, so that the file can be replaced while it plays.
    """
    if is_link(name):
        return Sfxr.from_link(name)
    source = Source.of(name, 0)
    if name in audio.ui.themes and not _is_file(name):
        audio.ui.theme = name
        return audio.ui.theme
    if kind_of(source) != "sampled":
        return audio.load(name)
    if in_memory:
        return Source(source.name, data=source.read(Limits().sound_bytes, "play it without --watch"))
    return source


def _is_file(name: str) -> bool:
    with suppress(OSError):  # a link may be too long for a name
        return Path(name).is_file()
    return False
