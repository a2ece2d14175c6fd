"""Where themes are looked for by name."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from ...arguments import did_you_mean
from ...errors import ArgumentError, FileError, MissingFileError
from ...formats.source import Source, StrPath, as_path, printable

_HEAD_BYTES = 65536
_SOUNDS_KEY = re.compile(rb'"sounds"\s*:', re.IGNORECASE)


def bundled_folder() -> Path:
    return Path(str(files("pygame_retroaudio.assets") / "themes"))


def user_folder() -> Path:
    from platformdirs import user_config_path

    return user_config_path("pygame_retroaudio", appauthor=False, roaming=True) / "themes"


def is_name(text: str) -> bool:
    """Whether `text` is a theme's name, and not a path."""
    return not re.search(r"[/\\]|\.json\Z", text, re.IGNORECASE)


class ThemeFolders:
    """The game's folders, latest first, then the user's, then the bundled one.

    A theme's name is its file's, less ".json", in any case. Folders are read afresh at each call.
    """

    def __init__(self) -> None:
        self._added: list[Path] = []

    def add(self, folder: StrPath) -> None:
        path = as_path("path", folder)
        if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long
            raise MissingFileError(
                f"{printable(str(path))}: no such folder; check the path and the working directory"
            )
        path = path.absolute()
        self._added = [path, *(other for other in self._added if other != path)]

    def names(self) -> list[str]:
        """Every theme's name, in alphabetical order."""
        names: dict[str, str] = {}
        for path in self._themes():
            names.setdefault(path.stem.casefold(), path.stem)
        return [names[folded] for folded in sorted(names)]

    def find(self, name: str) -> Path | None:
        """The file that has this name, even if it is too broken to be listed."""
        wanted = name.strip().casefold()
        return next((path for path in self._files() if path.stem.strip().casefold() == wanted), None)

    def require(self, name: str) -> Path:
        path = self.find(name)
        if path is None:
            names = self.names()
            raise ArgumentError(
                f"there is no theme {name[:100]!r}; "
                f"give a path, or one of {', '.join(map(repr, names))}{did_you_mean(name, names)}"
            )
        return path

    def _files(self) -> Iterator[Path]:
        for folder in (*self._added, user_folder(), bundled_folder()):
            with suppress(OSError):
                for path in sorted(folder.iterdir()):
                    if path.suffix.lower() == ".json" and not path.name.startswith(".") and path.is_file():
                        yield path

    def _themes(self) -> Iterator[Path]:
        """Leaves out other JSON, such as the sfx that sit beside a theme."""
        for path in self._files():
            with suppress(FileError):
                # Without its zero bytes, UTF-16 reads as ASCII.
                if _SOUNDS_KEY.search(Source(path.name, path).head(_HEAD_BYTES).replace(b"\0", b"")):
                    yield path
