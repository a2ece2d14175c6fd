"""Finds the shared libraries: those that pygame brings, and libopenmpt if the machine has it.

A copy that is in the process comes first. A frozen game can hold two copies of one library, and PyInstaller sends a
bare name to the one at the top of the bundle, which need not be the one that pygame has loaded.
"""

import ctypes
import os
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from .process import file_at, loaded_copy


class _Library(NamedTuple):
    symbol: str
    """A function that it must have."""
    major: int
    """The number in its file's name."""


_LIBRARIES = {
    "SDL2_mixer": _Library("Mix_RegisterEffect", 0),
    "xmp": _Library("xmp_create_context", 4),
    "opus": _Library("opus_multistream_decode_float", 0),
    "wavpack": _Library("WavpackOpenFileInputEx64", 1),
    "openmpt": _Library("openmpt_module_ext_create_from_memory", 0),
}


@cache
def pygame_library(name: Literal["SDL2_mixer", "xmp", "opus", "wavpack"]) -> ctypes.CDLL | None:
    """The copy of a library that pygame itself uses; failing that, the system's decoder; or None."""
    return _first_with(name, _pygame_candidates(name))


@cache
def openmpt_library() -> ctypes.CDLL | None:
    """libopenmpt 0.3 or later, from beside the game or from the system, or None."""
    return _first_with("openmpt", _openmpt_candidates())


def file_of(name: str, library: ctypes.CDLL) -> Path | None:
    """Where a library that was found here really lies."""
    return file_at(ctypes.cast(library[_LIBRARIES[name].symbol], ctypes.c_void_p).value or 0)


def _first_with(name: str, candidates: Iterable[str | Path]) -> ctypes.CDLL | None:
    # Opening a loaded library again adds a reference, so it outlives SDL_mixer's own use of it.
    for candidate in candidates:
        try:
            library = ctypes.CDLL(os.fspath(candidate))
        except OSError:
            continue
        if hasattr(library, _LIBRARIES[name].symbol):
            return library
    return None


def _pygame_candidates(name: str) -> Iterator[str | Path]:
    extension = _mixer_extension()
    folders = [extension.parent, extension.parent / ".dylibs"] if extension else []
    folders += _frozen_folders()
    if sys.platform == "win32":
        files = [folder / file for folder in folders for file in _file_names(name)]
    else:
        # dlsym also searches what a library depends on, so this reaches the very copy that is in use.
        yield from [extension] if extension else []
        files = [file for folder in folders for file in sorted(folder.glob(f"lib{name}[-.]*"))]
    yield from filter(None, map(loaded_copy, [*map(str, files), *_file_names(name)]))
    # Another copy of a decoder does as well as pygame's. Another copy of the mixer would have no device.
    if name != "SDL2_mixer":
        yield from filter(Path.is_file, files)
        yield from _system_candidates(name)


def _openmpt_candidates() -> Iterator[str | Path]:
    files = _file_names("openmpt")
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    folders = _frozen_folders() or ([Path(script).absolute().parent] if script else [])
    # Elsewhere a bare name would find the system's file, which some other part of the game may have loaded.
    if sys.platform == "win32":
        yield from filter(None, map(loaded_copy, files))
    yield from filter(Path.is_file, (folder / file for folder in folders for file in files))
    yield from _system_candidates("openmpt")


def _system_candidates(name: str) -> Iterator[str | Path]:
    files = _file_names(name)
    # The system's loader does the search: ctypes.util.find_library would start ldconfig and gcc.
    yield from files
    if sys.platform == "win32":
        folders = [Path(folder) for folder in os.get_exec_path()]
    else:
        folders = [Path("/opt/homebrew/lib"), Path("/usr/local/lib"), Path("/opt/local/lib")]
    for folder in (Path(sys.prefix, "lib"), *folders):
        if folder.is_absolute():
            yield from (folder / file for file in files)


def _file_names(name: str) -> list[str]:
    major = _LIBRARIES[name].major
    return {
        "win32": [f"lib{name}.dll", f"lib{name}-{major}.dll", f"{name}.dll"],
        "darwin": [f"lib{name}.{major}.dylib", f"lib{name}.dylib"],
    }.get(sys.platform, [f"lib{name}.so.{major}", f"lib{name}.so"])


def _mixer_extension() -> Path | None:
    try:
        from .pygame_mixer import mixer

        return Path(mixer.__file__)
    except (ImportError, NotImplementedError, AttributeError):
        return None


def _frozen_folders() -> list[Path]:
    """Where a frozen game keeps libraries: PyInstaller's bundle, and beside the executable."""
    if not getattr(sys, "frozen", False):
        return []
    beside = Path(sys.executable).parent
    return [Path(getattr(sys, "_MEIPASS", beside)), beside]
