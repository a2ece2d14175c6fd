"""Finds the licence texts of what a frozen game holds for our sake."""

import re
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path, PurePosixPath

_FOLDER = PurePosixPath("licences")
_LICENCE = re.compile(r"(licen[cs]e|copying|notice|lgpl)[^/]*", re.IGNORECASE)
_CODE = (".py", ".pyc", ".pyi")


def distributions(name: str = "pygame_retroaudio") -> dict[str, metadata.Distribution]:
    """A distribution and all that it needs here, as far as they are installed."""
    from packaging.requirements import Requirement  # PyInstaller brings this

    try:
        distribution = metadata.distribution(name)
    except metadata.PackageNotFoundError:
        # A game can be frozen with the original pygame in place of pygame-ce.
        return distributions("pygame") if name == "pygame-ce" else {}
    found = {distribution.name: distribution}
    for requirement in map(Requirement, distribution.requires or ()):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            found |= distributions(requirement.name)
    return found


def licence_files() -> Iterator[tuple[str, str]]:
    """Each file, and the folder of the bundle that it goes in."""
    for name, distribution in distributions().items():
        texts = [
            file
            for file in distribution.files or ()
            if _LICENCE.fullmatch(file.name) and file.suffix not in _CODE and Path(file.locate()).is_file()
        ]
        for file in texts:
            yield str(file.locate()), str(_FOLDER.joinpath(name, *_inner_folders(file)))
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (text := Path(folder, "LICENSE.txt")).is_file():
            yield str(text), str(_FOLDER / "Python")
            return


def _inner_folders(file: PurePosixPath) -> tuple[str, ...]:
    """They tell apart texts of one name, and say which part each is for."""
    folders = file.parts[:-1]
    if folders and folders[0].endswith(".dist-info"):
        return folders[2:] if folders[1:2] == ("licenses",) else folders[1:]
    return tuple(folder for folder in folders if folder != "..")
