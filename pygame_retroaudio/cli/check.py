"""`retroaudio check FILE...`: what is wrong with each file, and what loading it would pass over."""

import math
import sys
from collections.abc import Sequence

from ..errors import RetroAudioError
from ..formats.detect import load
from ..formats.source import Source, printable
from ..limits import Limits


def check(paths: Sequence[str]) -> int:
    """Reports on every file. The exit status is 1 if any cannot be loaded; warnings alone leave it 0."""
    loaded = [_check_file(path) for path in paths]
    return 0 if all(loaded) else 1


def _check_file(path: str) -> bool:
    limits = Limits()
    try:
        source = Source.of(path, limits.sound_bytes)
        asset = load(source, limits, "auto", lambda message: _say(f"warning: {message}"))
    except RetroAudioError as error:
        _say(f"error: {error}")
        return False
    _say(f"ok: {source.name}: {_describe(asset)}")
    return True


def _describe(asset: object) -> str:
    kind, duration = type(asset).__name__, getattr(asset, "duration", None)
    if duration is None:
        return kind
    return f"{kind}, sounds until it is stopped" if math.isinf(duration) else f"{kind}, {duration:.2f} s"


def _say(line: str) -> None:
    # A file can hold any character, and the terminal may be unable to show it.
    encoding = sys.stdout.encoding or "utf-8"
    print(printable(line).encode(encoding, "backslashreplace").decode(encoding))
