"""Loads a theme from its file, and notices when the file, or one that it names, changes."""

import time
from pathlib import Path
from typing import NamedTuple

from ...errors import RetroAudioError, log
from ...formats.jsontext import MAX_BYTES, parse
from ...formats.source import Source
from ...formats.theme import Theme, read_theme
from ...limits import Limits

_SOUND_FILE_INTERVAL = 0.25
_SAVING_TIME = 0.25
"""An editor that saves leaves the file empty or missing for a moment, but not for this long."""
_COARSEST_CLOCK = 2.0
"""Two saves this close can leave the same time stamp, so the content of a fresher file is compared."""


class _Stamp(NamedTuple):
    modified: float
    changed: float
    size: int
    inode: int


class ThemeWatch:
    """One theme file, as it was when last loaded. A look costs one `stat`, so it can be taken each frame."""

    def __init__(self, source: Source, sound_files: tuple[Path, ...] = ()) -> None:
        assert source.path is not None
        self._source = source
        self._path = source.path
        self._sound_files = {path: _stamp(path) for path in sound_files}
        self._next_sound_file_look = 0.0
        self._gone_since: float | None = None
        self._content = self._read(_stamp(self._path))

    def load(self, limits: Limits) -> Theme:
        """Reads the theme. Its sound files are watched even if it fails, since one may be why."""
        self._sound_files = {}
        data = parse(self._source, log.warning)
        return read_theme(data, self._source, log.warning, limits, opening=self._watch)

    def changed(self) -> bool:
        """True once for each change."""
        stamp, now = _stamp(self._path), time.monotonic()
        if stamp is None or stamp.size == 0:
            self._gone_since = now if self._gone_since is None else self._gone_since
            if now - self._gone_since < _SAVING_TIME:
                return False
        else:
            self._gone_since = None
        if stamp != self._stamp or self._fresh:
            before, self._content = self._content, self._read(stamp)
            if self._content != before:
                return True
        if now < self._next_sound_file_look:
            return False
        self._next_sound_file_look = now + _SOUND_FILE_INTERVAL
        earlier, self._sound_files = self._sound_files, {path: _stamp(path) for path in self._sound_files}
        return self._sound_files != earlier

    def _watch(self, path: Path) -> None:
        self._sound_files[path] = _stamp(path)

    def _read(self, stamp: _Stamp | None) -> bytes | None:
        self._stamp = stamp
        self._fresh = stamp is not None and abs(time.time() - stamp.modified) < _COARSEST_CLOCK
        try:
            return self._source.read(MAX_BYTES)
        except RetroAudioError:
            return None


def _stamp(path: Path) -> _Stamp | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return _Stamp(status.st_mtime, status.st_ctime, status.st_size, status.st_ino)
