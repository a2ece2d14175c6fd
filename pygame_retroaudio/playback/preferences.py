"""Restores a game's audio settings, and saves them when they change."""

import itertools
import os
import re
import threading
import warnings
from functools import partial
from pathlib import Path
from time import monotonic

from platformdirs import user_config_path

from ..arguments import wrong_type
from ..errors import ArgumentError, FileError, MissingFileError, RetroAudioError, RetroAudioWarning, log
from ..formats.settings import BUSES, Settings, SettingsFile, Volumes, read_settings, write_settings
from ..formats.source import Source
from .mix import Mix
from .ui.player import UiPlayer
from .worker import start_thread

_LOOK_INTERVAL = 0.5
"""Settings are saved once two looks agree, so a slider that is being dragged is not."""

# The rules of every platform apply on each, so that a name which works for the author works for the player.
_UNFIT_NAME = re.compile(
    r'[<>:"/\\|?*]|\A[ .]|[ .]\Z|\A(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|\Z)', re.IGNORECASE
)
_LONGEST_NAME = 60


def settings_path(game: str) -> Path:
    """Where a game's settings live. Raises unless `game` can be one folder's name."""
    if not isinstance(game, str):
        raise wrong_type("game", game, "a name such as 'my-game'")
    if not 0 < len(game) <= _LONGEST_NAME or not game.isprintable() or _UNFIT_NAME.search(game):
        raise ArgumentError(
            f"game cannot be {game[:100]!r}, since it names a folder; "
            f"use up to {_LONGEST_NAME} letters, digits, spaces and dashes"
        )
    return user_config_path(game, appauthor=False, roaming=True).absolute() / "retroaudio.json"


class Preferences:
    """No trouble with the file stops the game: each kind gives one warning."""

    def __init__(self, game: str, mix: Mix, ui: UiPlayer) -> None:
        self._path = settings_path(game)
        self._mix = mix
        self._ui = ui
        self._writable = True
        self._saver: threading.Thread | None = None
        self._failure: FileError | None = None
        self._warned = False
        self._next_look = 0.0
        found = self._read()
        self._extras = found.extras
        self._restore(found.settings)
        self._saved = self._tried = self._seen = self._snapshot()

    def tick(self) -> None:
        now = monotonic()
        if now < self._next_look or not self._writable or (self._saver and self._saver.is_alive()):
            return
        self._next_look = now + _LOOK_INTERVAL
        before, self._seen = self._seen, self._snapshot()
        # After a failure, the next try waits for another change.
        if self._seen == before and self._seen != self._tried:
            self._tried = self._seen
            # On a thread, since flushing to an SD card can take many frames.
            self._saver = start_thread("retroaudio-settings", partial(self._save, self._seen), daemon=False)
            if self._saver is None:
                self._save(self._seen)
        self._warn_of_failure()

    def close(self) -> None:
        """Saves what is unsaved. Nothing is saved afterwards."""
        if not self._writable:
            return
        if self._saver is not None:
            self._saver.join()
        if (settings := self._snapshot()) != self._saved:
            self._save(settings)
        self._writable = False
        self._warn_of_failure()

    def _read(self) -> SettingsFile:
        try:
            found = read_settings(Source(str(self._path), self._path), log.info)
        except MissingFileError:
            return SettingsFile()
        except FileError as error:
            return self._leave_alone(f"{error} (defaults are used", SettingsFile())
        except RetroAudioError as error:
            return self._set_aside(error)
        if found.newer:
            return self._leave_alone(
                f"{self._path}: a newer release wrote it; update the game (it is kept", found
            )
        return found

    def _leave_alone(self, problem: str, found: SettingsFile) -> SettingsFile:
        self._writable = False
        _warn(f"{problem}, and changes are not saved)")
        return found

    def _set_aside(self, damage: RetroAudioError) -> SettingsFile:
        places = (self._path.with_suffix(f".damaged-{number}.json") for number in itertools.count(1))
        aside = next(place for place in places if not os.path.lexists(place))
        try:
            self._path.rename(aside)
        except OSError:
            return self._leave_alone(f"{damage} (defaults are used", SettingsFile())
        _warn(f"{damage} (defaults are used, and the file is kept as {aside.name})")
        return SettingsFile()

    def _restore(self, settings: Settings) -> None:
        self._mix.master.set_level(enabled=settings.sounds_on)
        self._ui.enabled = settings.ui_sounds_on
        self._ui.choice.saved = settings.theme
        for bus in BUSES:
            self._mix.buses[bus].set_level(volume=getattr(settings.volumes, bus))
        self._mix.saved_volumes = settings.bus_volumes

    def _snapshot(self) -> Settings:
        volumes = Volumes(**{bus: self._mix.buses[bus].volume for bus in BUSES})
        # A bus that this run has not added keeps its volume for the run that does.
        added = self._mix.saved_volumes | {bus.name: bus.volume for bus in self._mix.added()}
        changed = {name: volume for name, volume in added.items() if volume != 1}
        return Settings(self._mix.master.enabled, self._ui.enabled, self._ui.choice.saved, volumes, changed)

    def _save(self, settings: Settings) -> None:
        try:
            write_settings(self._path, settings, self._extras)
        except FileError as error:
            self._failure = error
        else:
            self._saved = settings

    def _warn_of_failure(self) -> None:
        if self._failure is not None and not self._warned:
            self._warned = True
            _warn(f"{self._failure} (the audio settings are not saved)")


def _warn(message: str) -> None:
    warnings.warn(message, RetroAudioWarning, stacklevel=2)
