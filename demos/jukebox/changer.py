"""Decides which track plays next, and skips those that cannot be played."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from pathlib import Path

import pygame_retroaudio as ra

from .loader import Loader
from .player import Player
from .playlist import Playlist, Track
from .views.notice import Notice

SEARCH_SECONDS = 0.003  # of each frame, so that a whole disk can be dropped on the window


class Changer:
    """One track is tried a frame, so that a folder of bad files cannot freeze the window."""

    def __init__(self, player: Player, loader: Loader, playlist: Playlist, notice: Notice) -> None:
        self.track: Track | None = None
        self._player = player
        self._loader = loader
        self._playlist = playlist
        self._notice = notice
        self._wanted: deque[Track] = deque()
        self._found: int | None = None  # how many tracks the search has found; None when there is no search
        self._play_found = False

    def add(self, path: Path) -> None:
        """The first playable track in a file or folder starts."""
        self._playlist.add(path)
        if self._found is None:
            self._want(())
            self._found, self._play_found = 0, True

    def play(self, track: Track) -> None:
        self._want([track])

    def skip(self, step: int) -> None:
        self._want(self._playlist.after(self.track, step))

    def fail(self, track: Track, error: Exception) -> None:
        track.failed = True
        # An error in MML goes on to point at its place, which takes a font whose letters are all one width.
        reason = str(error).partition("\n")[0].rpartition(f"{track.path.name}: ")[2]
        self._notice.show_error(f"Cannot play {track.name}", reason[:1].upper() + reason[1:])

    def update(self) -> bool:
        """Returns whether a track started."""
        self._search()
        player = self._player
        is_over = player.music.source is None
        if not self._wanted and self._found is None and (is_over or player.is_ending()):
            self.skip(1)
        if not (self._wanted and self._loader.is_ready(self._wanted[0])):
            return False
        track = self._wanted.popleft()
        try:
            loaded = self._loader.take(track)
            player.play(loaded)
        except ra.RetroAudioError as error:
            self.fail(track, error)
            return False
        self.track, track.failed, track.duration = track, False, player.music.duration
        self._playlist.add_parts(track, loaded.parts)
        self._want(())
        return True

    def _want(self, tracks: Iterable[Track]) -> None:
        self._wanted, self._play_found = deque(tracks), False

    def _search(self) -> None:
        if self._found is None:
            return
        # A recording finishes the search at once, so that it is the same every time.
        is_recording = self._player.audio.output == "offline"
        found = self._playlist.search(math.inf if is_recording else SEARCH_SECONDS)
        self._found += len(found)
        if self._play_found:
            self._wanted.extend(found)
        if not self._playlist.searching:
            if self._found == 0:
                self._notice.show_error(
                    "No music in that folder", "It has no modules, MIDI, songs or sound files."
                )
            elif self._found > 1:
                self._notice.show(f"Found {self._found} tracks")
            self._found = None
