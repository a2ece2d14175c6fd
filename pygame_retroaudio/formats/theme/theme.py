"""A theme: named sounds that can be swapped as a set."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...arguments import did_you_mean, wrong_type
from ...errors import ArgumentError, ArgumentTypeError, MissingFileError, log
from ...limits import Limits
from ...text import printable
from ..common import NeverCopied
from ..loadable import Loadable
from ..source import Source, StrPath, Warn, as_path, error_prefix
from .steps import ThemeSound

if TYPE_CHECKING:
    from .folders import ThemeFolders


class Theme(Loadable, NeverCopied):
    """A set of named sounds for menus and buttons, which can be swapped as a whole.

    Assign one to `audio.ui.theme`, and play its sounds with `audio.ui.play(name)`. `Theme.load()` reads a
    theme's file, and `Theme.from_dict()` takes the same data from Python. To use a bundled theme, assign its
    name, as in `audio.ui.theme = "retro"`. A theme never changes. See docs/themes.md.
    """

    __slots__ = ("__weakref__", "_description", "_files", "_name", "_parents", "_path", "_sounds")

    _name: str
    _description: str
    _path: Path | None
    _sounds: Mapping[str, ThemeSound]
    _files: tuple[Path, ...]
    _parents: tuple[Path, ...]

    def __init__(self, *arguments: object, **options: object) -> None:
        raise ArgumentTypeError(
            "a Theme is not built directly; use Theme.load(path) or Theme.from_dict(data)"
        )

    def __getstate__(self) -> object:
        """Pickle protocols 0 and 1 refuse a class with slots unless it defines this."""
        return super().__getstate__()

    @classmethod
    def _load_file(cls, source: Source) -> "Theme":
        """A name is refused, since which theme it means depends on the folders that an engine was given."""
        from .folders import ThemeFolders

        try:
            return super()._load_file(source)
        except MissingFileError:
            if ThemeFolders().find(source.name) is None:
                raise
        raise MissingFileError(
            f"{source.name}: this is a theme's name, not a file; use audio.ui.theme = {source.name!r}"
        )

    @staticmethod
    def from_dict(data: Mapping[str, Any], *, folder: StrPath | None = None) -> "Theme":
        """Makes a theme from a dict that is laid out as a theme file is. See docs/theme-format.md.

        Args:
            data: The dict. As in a file, its times are in milliseconds.
            folder: Where the files are that it names: its steps' sounds, and the theme that it extends. With
                None it can name no files.

        Raises:
            FormatError: The data is not a theme. The message says where it is wrong.

        Example:
            audio.ui.theme = ra.Theme.from_dict({"sounds": {"tap": {"steps": [{"note": "E5", "dur": 60}]}}})
            audio.ui.play("tap")
        """
        if not isinstance(data, Mapping):
            raise wrong_type("data", data, "a dict")
        home = None if folder is None else as_path("folder", folder).absolute()
        return read_theme(data, Source("<dict>"), log.warning, Limits(), folder=home)

    @property
    def name(self) -> str:
        """The name that the theme gives itself, or else its file's, or else "untitled"."""
        return self._name

    @property
    def description(self) -> str:
        """What the theme says of itself, or ""."""
        return self._description

    @property
    def names(self) -> tuple[str, ...]:
        """The names of its sounds, which `audio.ui.play()` takes."""
        return tuple(self._sounds)

    @property
    def path(self) -> Path | None:
        """The file that it was read from, or None if it has none."""
        return self._path

    def duration(self, name: str) -> float:
        """Returns how many seconds one of its sounds lasts, with its repeats.

        Args:
            name: One of `names`.

        Raises:
            ArgumentError: The theme has no such sound.
        """
        if not isinstance(name, str):
            raise wrong_type("name", name, "a sound's name")
        if name not in self._sounds:
            raise ArgumentError(
                f"the theme has no sound {name!r}; use one of its names{did_you_mean(name, self._sounds)}"
            )
        return self._sounds[name].duration

    def __repr__(self) -> str:
        return f"<Theme {self._name!r}, {len(self._sounds)} sounds>"


def read_theme(
    data: object,
    source: Source,
    warn: Warn,
    limits: Limits,
    *,
    folder: Path | None = None,
    folders: "ThemeFolders | None" = None,
    opening: Callable[[Path], None] | None = None,
    seeking: Callable[[Path], None] = lambda path: None,
) -> Theme:
    """The theme in `data`, the parsed content of `source`. Its parents are looked for by name in `folders`.

    `opening` is told of each file that a step names, and `seeking` of each parent, before it is read.
    """
    from .document import Defaults, read_document
    from .files import SoundFiles
    from .folders import ThemeFolders
    from .lineage import ThemeFile, read_lineage
    from .resolve import resolve_sounds

    document = read_document(data, source.name, warn)
    own = ThemeFile(document, source, source.path.parent if source.path else folder)
    lineage = read_lineage(own, folders or ThemeFolders(), warn, seeking)
    files, defaults = SoundFiles(limits, warn, opening), Defaults()
    theme = object.__new__(Theme)
    theme._sounds = {}
    for each in reversed(lineage):
        files.folder, defaults = each.folder, each.document.defaults.over(defaults)
        with error_prefix(each.reached_by):
            theme._sounds = resolve_sounds(
                each.document, each.source.name, warn, files, defaults, theme._sounds
            )
    theme._parents = tuple(each.source.path for each in lineage[1:] if each.source.path)
    theme._name = printable(document.name) or (source.path.stem if source.path else "untitled")
    theme._description = printable(document.description)
    theme._path = source.path
    theme._files = tuple(files.paths)
    return theme


def sounds_of(theme: Theme) -> Mapping[str, ThemeSound]:
    """The theme's sounds by name."""
    return theme._sounds


def files_of(theme: Theme) -> tuple[Path, ...]:
    """The samples and sfx files that the theme's steps were read from."""
    return theme._files


def parents_of(theme: Theme) -> tuple[Path, ...]:
    """The files of the themes that it extends, nearest first. A pickle from the first release has none."""
    return getattr(theme, "_parents", ())
