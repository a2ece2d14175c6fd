"""Loads a theme from its file, and notices when the file, or one that it names, changes."""

import time
from pathlib import Path
from typing import NamedTuple

from ...errors import RetroAudioError, log
from ...formats.jsontext import MAX_BYTES, parse
from ...formats.source import Source, printable
from ...formats.theme import Theme, files_of, parents_of, read_theme
from ...formats.theme.folders import ThemeFolders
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
    """A theme's files, as they were when it was last loaded. A look is cheap enough to be taken each frame."""

    def __init__(self, path: Path, loaded: Theme | None = None) -> None:
        self._own = _ThemeFile(path)
        self._parents = [_ThemeFile(parent) for parent in parents_of(loaded)] if loaded else []
        self._sound_files = {file: _stamp(file) for file in files_of(loaded)} if loaded else {}
        self._next_sound_file_look = 0.0

    def load(self, limits: Limits, folders: ThemeFolders) -> Theme:
        """Reads the theme. The files that it names are watched even if it fails, since one may be why."""
        self._parents, self._sound_files = [], {}
        source = self._own.source
        return read_theme(
            parse(source, log.warning),
            source,
            log.warning,
            limits,
            folders=folders,
            opening=self._watch_sound,
            seeking=self._watch_parent,
        )

    def changed(self) -> bool:
        """True once for each change."""
        now = time.monotonic()
        files = [self._own, *self._parents]
        stamps = [_stamp(file.path) for file in files]
        if sum(file.is_being_saved(stamp, now) for file, stamp in zip(files, stamps, strict=True)):
            return False
        if sum(file.changed(stamp) for file, stamp in zip(files, stamps, strict=True)):
            return True
        if now < self._next_sound_file_look:
            return False
        self._next_sound_file_look = now + _SOUND_FILE_INTERVAL
        earlier, self._sound_files = self._sound_files, {path: _stamp(path) for path in self._sound_files}
        return self._sound_files != earlier

    def _watch_sound(self, path: Path) -> None:
        self._sound_files[path] = _stamp(path)

    def _watch_parent(self, path: Path) -> None:
        self._parents.append(_ThemeFile(path))


class _ThemeFile:
    """The file of a theme, or of a parent."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.source = Source(printable(str(path)), self.path)
        self._gone_since: float | None = None
        self._content = self._read(_stamp(self.path))

    def is_being_saved(self, stamp: _Stamp | None, now: float) -> bool:
        """Whether it has only just become empty or gone missing."""
        if stamp == self._stamp or (stamp is not None and stamp.size):
            self._gone_since = None
            return False
        self._gone_since = now if self._gone_since is None else self._gone_since
        return now - self._gone_since < _SAVING_TIME

    def changed(self, stamp: _Stamp | None) -> bool:
        if stamp == self._stamp and not self._fresh:
            return False
        before, self._content = self._content, self._read(stamp)
        return self._content != before

    def _read(self, stamp: _Stamp | None) -> bytes | None:
        self._stamp = stamp
        self._fresh = stamp is not None and abs(time.time() - stamp.modified) < _COARSEST_CLOCK
        try:
            return self.source.read(MAX_BYTES)
        except RetroAudioError:
            return None


def _stamp(path: Path) -> _Stamp | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return _Stamp(status.st_mtime, status.st_ctime, status.st_size, status.st_ino)
