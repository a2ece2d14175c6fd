"""`retroaudio play --watch FILE`: plays the file again each time that it is saved."""

import argparse
import math
import time
from pathlib import Path
from typing import NoReturn

from ..engine import RetroAudio
from ..errors import FileError, MissingFileError, RetroAudioError
from ..formats.theme import Theme, files_of, parents_of
from .files import open_file
from .saves import SaveWatch
from .starting import GAP_SECONDS, start
from .terminal import complain, say

_POLLS_A_SECOND = 30
_RETRY_SECONDS = 0.5


def watch(audio: RetroAudio, options: argparse.Namespace) -> NoReturn:
    """Runs until Ctrl+C."""
    say(f"watching {options.file}: each save plays it again; Ctrl+C stops")
    replayer = Replayer(audio, options, time.monotonic())
    while True:
        audio.tick(_POLLS_A_SECOND)
        replayer.update(time.monotonic())


class Replayer:
    """Plays the file at once, and again when it or a file that it uses is saved."""

    def __init__(self, audio: RetroAudio, options: argparse.Namespace, now: float) -> None:
        self._audio = audio
        self._options = options
        self._given = [Path(name).absolute() for name in (options.file, options.instruments) if name]
        self._watches = {path: SaveWatch(path, now) for path in self._given}
        self._retry_at = self._stop_at = math.inf
        self._play(now, is_retry=False)

    def update(self, now: float) -> None:
        if sum(watch.saved(now) for watch in self._watches.values()):
            self._play(now, is_retry=False)
        elif now >= self._retry_at:
            self._play(now, is_retry=True)
        if self._audio.time >= self._stop_at:
            self._stop_at = math.inf
            self._audio.stop()
            if self._options.seconds:  # otherwise the rest ends by itself, and may still be ringing
                self._audio.stop_all()

    def _play(self, now: float, is_retry: bool) -> None:
        self._retry_at = math.inf
        try:
            asset = open_file(self._audio, self._options.file, in_memory=True)
            self._follow(asset, now)
            seconds = start(self._audio, asset, self._options)
        except RetroAudioError as error:
            # On Windows the editor, or a virus scanner, may still have the file locked.
            may_be_locked = isinstance(error, FileError) and not isinstance(error, MissingFileError)
            if may_be_locked:
                self._retry_at = now + _RETRY_SECONDS
            if not (is_retry and may_be_locked):
                complain(error)
            return
        self._stop_at = self._audio.time + seconds + GAP_SECONDS
        say(f"{time.strftime('%H:%M:%S')} playing {self._options.file} for {seconds:.1f} s")

    def _follow(self, asset: object, now: float) -> None:
        """A theme names other files, and may itself have been given by its name."""
        named = [asset.path, *parents_of(asset), *files_of(asset)] if isinstance(asset, Theme) else []
        paths = [*self._given, *(path.absolute() for path in named if path)]
        self._watches = {path: self._watches.get(path) or SaveWatch(path, now) for path in paths}
