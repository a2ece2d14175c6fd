"""Notices when a file has been saved, however the editor does it, and without keeping it open."""

import zlib
from pathlib import Path
from typing import NamedTuple

from ..errors import RetroAudioError
from ..formats.source import Source
from ..limits import MEGABYTE

_SETTLING_TIME = 0.15
"""A file that has not changed for this long is taken to be whole."""
_SAVING_TIME = 1.0
"""An editor that saves leaves the file empty or missing for a moment, but not for this long."""
_COARSEST_CLOCK = 2.0
"""Two saves this close can leave the same time stamp, so a small file's content is compared once after it."""


class _Stamp(NamedTuple):
    size: int
    modified: int
    changed: int
    inode: int


class SaveWatch:
    """Times are seconds on any steady clock."""

    def __init__(self, path: Path, now: float) -> None:
        self._path = path.absolute()
        self._stamp = self._look()
        self._changed_at: float | None = None
        self._content: int | None = None
        self._compare_at: float | None = None
        self._remember_content(now)

    def saved(self, now: float) -> bool:
        """True once for each save, when it has finished; and once if the file stays empty or missing."""
        stamp = self._look()
        if stamp != self._stamp:
            self._stamp, self._changed_at = stamp, now
        elif self._compare_at is not None and now >= self._compare_at and self._changed_at is None:
            self._compare_at = None
            if self._checksum() not in (self._content, None):
                self._changed_at = now
        wait = _SETTLING_TIME if stamp and stamp.size else _SAVING_TIME
        if self._changed_at is None or now < self._changed_at + wait:
            return False
        self._changed_at = None
        self._remember_content(now)
        return True

    def _remember_content(self, now: float) -> None:
        self._content = self._checksum()
        self._compare_at = None if self._content is None else now + _COARSEST_CLOCK

    def _checksum(self) -> int | None:
        try:
            return zlib.crc32(Source("", self._path).read(MEGABYTE))
        except RetroAudioError:
            return None

    def _look(self) -> _Stamp | None:
        try:
            status = self._path.stat()
        except (OSError, ValueError):
            return None
        return _Stamp(status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)
