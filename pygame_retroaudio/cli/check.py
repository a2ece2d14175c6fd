"""`retroaudio check FILE...`: what is wrong with each file, and what loading it would pass over."""

import math
import sys
from collections.abc import Sequence

from ..errors import RetroAudioError
from ..formats.detect import load
from ..formats.sfxr import Sfxr
from ..formats.source import Source
from ..limits import Limits
from .files import is_link
from .terminal import complain, say


def check(paths: Sequence[str]) -> int:
    """Reports on every file. The exit status is 1 if any cannot be loaded; warnings alone leave it 0."""
    loaded = [_check_file(path) for path in paths]
    return 0 if all(loaded) else 1


def _check_file(path: str) -> bool:
    limits = Limits()
    try:
        if is_link(path):
            asset: object = Sfxr.from_link(path)
        else:
            source = Source.of(path, limits.sound_bytes)
            asset = load(source, limits, "auto", lambda message: say(f"warning: {message}"))
    except RetroAudioError as error:
        complain(error, "error: ", sys.stdout)
        return False
    say(f"ok: {path}: {_describe(asset)}")
    return True


def _describe(asset: object) -> str:
    kind, duration = type(asset).__name__, getattr(asset, "duration", None)
    if not isinstance(duration, int | float):
        return kind
    return f"{kind}, sounds until it is stopped" if math.isinf(duration) else f"{kind}, {duration:.2f} s"
