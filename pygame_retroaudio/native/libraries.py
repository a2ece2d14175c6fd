"""Finds the shared libraries: those that pygame brings, and libopenmpt if the machine has it."""

import ctypes
import os
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Literal

_PROOF = {
    "SDL2_mixer": "Mix_RegisterEffect",
    "xmp": "xmp_create_context",
    "opus": "opus_multistream_decode_float",
    "wavpack": "WavpackOpenFileInputEx64",
}


@cache
def pygame_library(name: Literal["SDL2_mixer", "xmp", "opus", "wavpack"]) -> ctypes.CDLL | None:
    """The copy of a library that pygame itself uses, or None if it is out of reach."""
    try:
        from .pygame_mixer import mixer

        extension = Path(mixer.__file__)
    except (ImportError, NotImplementedError, AttributeError):
        return None
    return _first_with(_PROOF[name], _pygame_candidates(name, extension))


@cache
def openmpt_library() -> ctypes.CDLL | None:
    """libopenmpt 0.3 or later, from beside the game or from the system, or None."""
    return _first_with("openmpt_module_ext_create_from_memory", _openmpt_candidates())


def _first_with(symbol: str, candidates: Iterable[str | Path]) -> ctypes.CDLL | None:
    for candidate in candidates:
        try:
            library = ctypes.CDLL(os.fspath(candidate))
        except OSError:
            continue
        if hasattr(library, symbol):
            return library
    return None


def _pygame_candidates(name: str, extension: Path) -> Iterator[str | Path]:
    if sys.platform == "win32":
        # Windows answers a bare name with the copy that is already loaded, wherever that came from.
        files = [f"{name}.dll", f"lib{name}.dll", f"lib{name}-0.dll", f"lib{name}-1.dll"]
        yield from files
        for folder in (extension.parent, *_frozen_folders()):
            yield from (folder / file for file in files)
    else:
        # dlsym also searches what a library depends on, so this reaches the very copy that is in use.
        yield extension
        for folder in (extension.parent / ".dylibs", *_frozen_folders()):
            yield from sorted(folder.glob(f"lib{name}[-.]*"))


def _openmpt_candidates() -> Iterator[str | Path]:
    files = {
        "win32": ["libopenmpt.dll", "libopenmpt-0.dll", "openmpt.dll"],
        "darwin": ["libopenmpt.0.dylib", "libopenmpt.dylib"],
    }.get(sys.platform, ["libopenmpt.so.0", "libopenmpt.so"])
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    for folder in _frozen_folders() or ([Path(script).absolute().parent] if script else []):
        yield from (folder / file for file in files if (folder / file).is_file())
    # The system's loader does the search: ctypes.util.find_library would start ldconfig and gcc.
    yield from files
    if sys.platform == "win32":
        folders = [Path(folder) for folder in os.get_exec_path()]
    else:
        folders = [Path("/opt/homebrew/lib"), Path("/usr/local/lib"), Path("/opt/local/lib")]
    for folder in (Path(sys.prefix, "lib"), *folders):
        if folder.is_absolute():
            yield from (folder / file for file in files)


def _frozen_folders() -> list[Path]:
    """Where a frozen game keeps libraries: PyInstaller's bundle, and beside the executable."""
    if not getattr(sys, "frozen", False):
        return []
    beside = Path(sys.executable).parent
    return [Path(getattr(sys, "_MEIPASS", beside)), beside]
