"""Follows `extends` from a theme file to its parent, and on from there."""

import os
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ...arguments import did_you_mean
from ...errors import FormatError, LimitError, MissingFileError
from ...text import printable
from ..jsontext import parse
from ..source import Source, Warn, error_prefix
from .document import ThemeEntry, read_document
from .files import locate
from .folders import ThemeFolders, is_name

MAX_PARENTS = 16


class ThemeFile(NamedTuple):
    """A theme's document, and where it is from."""

    document: ThemeEntry
    source: Source
    folder: Path | None
    reached_by: str = ""
    """The start of a message about a parent: the `extends` fields that lead to it."""


def read_lineage(
    child: ThemeFile, folders: ThemeFolders, warn: Warn, seeking: Callable[[Path], None]
) -> list[ThemeFile]:
    """The theme, then its parent, and so on. `seeking` is told of each parent's path before it is read."""
    lineage = [child]
    while written := child.document.extends.strip():
        place = f"{child.reached_by}{child.source.name}: $.extends"
        if len(lineage) > MAX_PARENTS:
            raise LimitError(f"{place}: the theme has over {MAX_PARENTS} parents in a row; merge some")
        if is_name(written):
            path = _find_by_name(child, written, place, folders, seeking)
        else:
            path = locate(child.folder, written, place)
        seeking(path)
        if any(each.source.path and _is_same(each.source.path, path) for each in lineage):
            raise FormatError(
                f"{place}: {written[:100]!r} leads back to {printable(path.name)}, so the theme would extend "
                "itself; name another theme"
            )
        source = Source(printable(str(path)), path)
        with error_prefix(f"{place}: "):
            document = read_document(parse(source, warn), source.name, warn)
        lineage.append(child := ThemeFile(document, source, path.parent, f"{place}: "))
    return lineage


def _find_by_name(
    child: ThemeFile, name: str, place: str, folders: ThemeFolders, seeking: Callable[[Path], None]
) -> Path:
    own_name = child.source.path.stem if child.source.path else None
    if path := folders.find_parent(name, child.folder, own_name):
        return path
    if name.isprintable() and not PureWindowsPath(name).anchor:  # it may yet be saved in one of these places
        for folder in filter(None, (child.folder, *folders.in_order())):
            seeking(folder / f"{name}.json")
    names = [other for other in folders.names() if other != own_name]
    raise MissingFileError(
        f"{place}: there is no other theme {name[:100]!r}; give a path from this file, "
        f"or one of {', '.join(map(repr, names))}{did_you_mean(name, names)}"
    )


def _is_same(path: Path, other: Path) -> bool:
    return os.path.realpath(path) == os.path.realpath(other)
