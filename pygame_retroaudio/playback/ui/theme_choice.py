"""Which theme is in use: chosen by the game, or else loaded on first use from a saved choice."""

import os
import threading
import warnings
from pathlib import Path

from ...arguments import wrong_type
from ...errors import MissingFileError, RetroAudioError, RetroAudioWarning, log
from ...formats.source import StrPath, as_path
from ...formats.theme import Theme, parents_of, sounds_of
from ...formats.theme.folders import ThemeFolders, bundled_folder, is_name
from ...formats.theme.steps import ThemeSound
from ...limits import Limits
from .theme_watch import ThemeWatch

DEFAULT = "default"


class ThemeChoice:
    """Safe on any thread. Files are read outside the lock, so a slow load holds up no other thread's play."""

    def __init__(self, limits: Limits) -> None:
        self.saved = DEFAULT
        """The name or absolute path to save. It stays as it is while that theme cannot be had."""
        self.folders = ThemeFolders()
        self._limits = limits
        self._lock = threading.RLock()
        self._theme: Theme | None = None
        self._watch: ThemeWatch | None = None
        self._chosen = False
        self._fell_back = False

    def get(self) -> Theme:
        if (theme := self._theme) is not None:
            return theme
        theme, watch, problem = self._load_saved()
        with self._lock:
            if self._theme is not None:
                return self._theme
            self._theme, self._watch = theme, watch
            self._fell_back = isinstance(problem, MissingFileError)
        if problem:
            warnings.warn(f"{problem} (the default theme is used)", RetroAudioWarning, stacklevel=3)
        return theme

    def sound(self, name: str) -> ThemeSound | None:
        theme = self.get()
        sound = sounds_of(theme).get(name)
        if sound is None:
            log.debug("the theme %r has no sound %r", theme.name, name)
        return sound

    def set(self, wanted: Theme | StrPath) -> None:
        """Raises, and changes nothing, if the theme cannot be loaded."""
        if isinstance(wanted, Theme):
            theme = wanted
            watch = ThemeWatch(theme.path, theme) if theme.path else None
        elif isinstance(wanted, str) and is_name(wanted):
            theme, watch = self._load(self.folders.require(wanted))
        elif isinstance(wanted, str | os.PathLike):
            theme, watch = self._load(as_path("theme", wanted))
        else:
            raise wrong_type("theme", wanted, "a name, a path or a Theme")
        # A name is saved where it will do, since it outlives a move of the game's folder.
        path = theme.path
        saved = path and (path.stem if self.folders.find(path.stem) == path else str(path))
        with self._lock:
            self._theme, self._watch, self._chosen = theme, watch, True
            self.saved = saved or self.saved

    def add_folder(self, folder: StrPath) -> None:
        """Until the game chooses a theme, the saved one and its parents are looked for again in each new folder."""
        self.folders.add(folder)
        path = self.folders.find(self.saved)
        with self._lock:
            theme = None if self._chosen else self._theme
            if theme and (path not in (None, theme.path) or parents_of(theme) or self._fell_back):
                self._theme = self._watch = None

    def reload_if_changed(self) -> None:
        """Raises once for each broken save, and keeps the old theme."""
        watch = self._watch
        if watch is not None and watch.changed():
            theme = watch.load(self._limits, self.folders)
            with self._lock:
                if self._watch is watch:
                    self._theme = theme

    def _load(self, path: Path) -> tuple[Theme, ThemeWatch]:
        watch = ThemeWatch(path)
        return watch.load(self._limits, self.folders), watch

    def _load_saved(self) -> tuple[Theme, ThemeWatch, RetroAudioError | None]:
        """The saved theme, or else the first default that loads. A broken file must not end the game."""
        problem = None
        for wanted in dict.fromkeys((self.saved, DEFAULT)):
            try:
                path = self.folders.find(wanted) if is_name(wanted) else as_path("theme", wanted)
                if path is not None and os.path.exists(path):  # noqa: PTH110 - this one never raises
                    return *self._load(path), problem
                log.info("the saved theme %r is missing; the default is used", wanted)
            except RetroAudioError as error:
                problem = problem or error
        return *self._load(bundled_folder() / f"{DEFAULT}.json"), problem
