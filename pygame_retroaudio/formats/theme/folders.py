"""Where themes are looked for by name."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from ...arguments import did_you_mean
from ...errors import ArgumentError, FileError, MissingFileError
from ...text import printable
from ..source import Source, StrPath, as_path

_HEAD_BYTES = 65536
_THEME_KEY = re.compile(rb'"(?:sounds|extends)"\s*:', re.IGNORECASE)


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
        for path in filter(_is_theme, _files(self.in_order())):
            names.setdefault(path.stem.casefold(), path.stem)
        return [names[folded] for folded in sorted(names)]

    def find(self, name: str) -> Path | None:
        """The file that has this name, even if it is too broken to be listed."""
        return next(_named(name, self.in_order()), None)

    def find_parent(self, name: str, home: Path | None, own_name: str | None) -> Path | None:
        """The theme that one in the folder `home` means by a name.

        That folder is searched too, first unless it has a place of its own. A theme's own name means the one that
        it hides.
        """
        folders = self.in_order()
        if home is not None:
            real = [os.path.realpath(folder) for folder in (*folders, home)]
            place = real.index(real[-1])
            if own_name is not None and _folded(own_name) == _folded(name):
                later = range(0 if place == len(folders) else place, len(folders))
                folders = [folders[index] for index in later if real[index] != real[-1]]
            elif place == len(folders) and (beside := next(filter(_is_theme, _named(name, [home])), None)):
                return beside
        return next(_named(name, folders), None)

    def in_order(self) -> list[Path]:
        return [*self._added, user_folder(), bundled_folder()]

    def require(self, name: str) -> Path:
        path = self.find(name)
        if path is None:
            names = self.names()
            raise ArgumentError(
                f"there is no theme {name[:100]!r}; "
                f"give a path, or one of {', '.join(map(repr, names))}{did_you_mean(name, names)}"
            )
        return path


def _folded(name: str) -> str:
    return name.strip().casefold()


def _named(name: str, folders: Iterable[Path]) -> Iterator[Path]:
    return (path for path in _files(folders) if _folded(path.stem) == _folded(name))


def _files(folders: Iterable[Path]) -> Iterator[Path]:
    for folder in folders:
        with suppress(OSError):
            for path in sorted(folder.iterdir()):
                if path.suffix.lower() == ".json" and not path.name.startswith(".") and path.is_file():
                    yield path


def _is_theme(path: Path) -> bool:
    """False for other JSON, such as the sfx that sit beside a theme."""
    try:
        head = Source(path.name, path).head(_HEAD_BYTES)
    except FileError:
        return False
    # Without its zero bytes, UTF-16 reads as ASCII.
    return bool(_THEME_KEY.search(head.replace(b"\0", b"")))
