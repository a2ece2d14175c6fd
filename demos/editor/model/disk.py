"""Reads and writes whole files, with the library's errors."""

from __future__ import annotations

import os
import re
import shutil
import stat
from contextlib import suppress
from pathlib import Path

import pygame_retroaudio as ra

from ...common.files import file_errors

LARGEST = 16 * 2**20
_NOT_ON_WINDOWS = re.compile(
    r'[<>:"|?*\\\0-\x1f]|[. ]\Z|^(con|prn|aux|nul|com\d|lpt\d)(\.|\Z)', re.IGNORECASE
)


def read(path: Path) -> bytes:
    with file_errors(path.name, "read", "check its name"):
        if not stat.S_ISREG(path.stat().st_mode):
            raise ra.FileError(f"{path.name}: it is not a file; choose a file")
        if path.stat().st_size > LARGEST:
            raise ra.LimitError(f"{path.name}: it is too large to be an effect, an instrument or a cry")
        return path.read_bytes()


def exists(path: Path) -> bool:
    """Unlike `Path.exists`, it does not raise for a name that is too long or a folder that is forbidden."""
    return os.path.exists(path)  # noqa: PTH110


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112


def check_writable(path: Path) -> None:
    """A name that Windows forbids is refused everywhere, since most games end up there."""
    with file_errors(path.name):
        if not is_folder(path.parent):
            raise ra.FileError(f"{path.parent}: there is no such folder; make it, or choose another")
        if _NOT_ON_WINDOWS.search(path.name) and not path.is_file():
            raise ra.FileError(
                f'{path.name}: Windows forbids this name; avoid < > : " | ? * and names like CON'
            )
        # Replacing a file needs only its folder's permission, so the file's own is looked at here.
        if exists(path) and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
            raise ra.FileError(f"{path.name}: it is read-only; save under another name")


def write(path: Path, data: bytes) -> None:
    """Replaces the file whole, or leaves it as it was."""
    check_writable(path)
    with file_errors(path.name):
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
