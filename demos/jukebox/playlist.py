"""The tracks, and the search of folders for more."""

from __future__ import annotations

import heapq
import os
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

STREAMED = (".wav", ".ogg", ".oga", ".opus", ".flac", ".mp3", ".aif", ".aiff", ".aifc", ".au", ".caf", ".wv")
MODULES = (
    *(".mod", ".xm", ".s3m", ".it", ".mptm", ".mo3", ".669", ".amf", ".ams", ".dbm", ".digi", ".dmf", ".dsm"),
    *(".far", ".gdm", ".imf", ".j2b", ".mdl", ".med", ".mt2", ".mtm", ".okt", ".psm", ".ptm", ".stm", ".ult"),
)
SONGS = (".p8song.json", ".project.json", ".mid", ".midi", ".rmi", ".kar", ".smf", ".mml")


@dataclass(eq=False)
class Track:
    path: Path
    part: int = 0
    """Which of a module's subsongs, or of a project's songs."""
    duration: float | None = None
    """Known for the bundled tunes, and for any other once it has played."""
    failed: bool = False

    @property
    def name(self) -> str:
        name = self.path.name.removesuffix(".json") or str(self.path)
        return f"{name} #{self.part + 1}" if self.part else name


class Playlist:
    def __init__(self) -> None:
        self.tracks: list[Track] = []
        self._by_file: dict[tuple[Path, int], Track] = {}
        self._searches: deque[Iterator[Path | None]] = deque()

    @property
    def searching(self) -> bool:
        return bool(self._searches)

    def add(self, path: Path) -> None:
        """A file, whatever its name, or the music in a folder. The tracks arrive through `search`."""
        path = path.absolute()
        self._searches.append(_music_in(path) if os.path.isdir(path) else iter([path]))  # noqa: PTH112

    def search(self, seconds: float) -> list[Track]:
        """Goes on looking for `seconds` at most, and returns what it found. No file is listed twice."""
        found = []
        deadline = perf_counter() + seconds
        while self._searches and perf_counter() < deadline:
            try:
                if path := next(self._searches[0]):
                    found.append(self.track(path))
            except StopIteration:
                self._searches.popleft()
        return found

    def track(self, path: Path) -> Track:
        """The file's first track, added at the end if it is new."""
        if (path, 0) not in self._by_file:
            self.tracks.append(self._by_file.setdefault((path, 0), Track(path)))
        return self._by_file[path, 0]

    def add_parts(self, track: Track, count: int) -> None:
        """Lists the other tunes in a track's file below it."""
        parts = [Track(track.path, part) for part in range(count) if (track.path, part) not in self._by_file]
        self._by_file.update({(part.path, part.part): part for part in parts})
        below = self.tracks.index(track) + 1
        self.tracks[below:below] = parts

    def after(self, track: Track | None, step: int) -> list[Track]:
        """Once round the list in either direction, ending with `track`, less those that have failed."""
        tracks = self.tracks[::step]
        start = tracks.index(track) + 1 if track else 0
        return [each for each in tracks[start:] + tracks[:start] if not each.failed]


def _music_in(folder: Path) -> Iterator[Path | None]:
    """A folder's music in order, and then that of the folders in it.

    It yields None after every other step, so that the caller can stop at any point. That is why it sorts with a
    heap, and does not use `os.walk`: listing or sorting a large folder in one go takes several frames.
    """
    waiting = [folder]
    while waiting:
        parent = waiting.pop()
        entries: list[tuple[bool, str, str]] = []
        with suppress(OSError), os.scandir(parent) as listing:
            for entry in listing:
                is_folder = entry.is_dir(follow_symlinks=False)
                if not entry.name.startswith(".") and (is_folder or _is_music(entry.name.lower())):
                    heapq.heappush(entries, (is_folder, _natural_order(entry.name), entry.name))
                yield None
        folders = []
        while entries:
            is_folder, _, name = heapq.heappop(entries)
            if is_folder:
                folders.append(parent / name)
            yield None if is_folder else parent / name
        waiting += reversed(folders)
        yield None


def _is_music(name: str) -> bool:
    """The Amiga put a module's kind before its name."""
    return name.endswith(STREAMED + MODULES + SONGS) or name.startswith("mod.")


def _natural_order(name: str) -> str:
    """Puts "track 2" before "track 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(8), name.casefold())
