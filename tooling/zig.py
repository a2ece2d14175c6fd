"""Runs the C compiler and linker of the ziglang package."""

import importlib.util
import os
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from tooling.errors import ToolingError, run
from tooling.targets import Target

# Held to one series, because zig's options and its C library change with each.
REQUIREMENT = "ziglang~=0.17.1"

_CACHE = Path(__file__).resolve().parents[1] / "build" / "zig"


def link(target: Target, arguments: Sequence[str | Path], output: Path) -> None:
    """Compiles and links one library or program."""
    output.parent.mkdir(parents=True, exist_ok=True)
    # For Windows zig writes other files beside the one that is asked for.
    with tempfile.TemporaryDirectory() as folder:
        made = Path(folder, output.name)
        # A library for macOS records its own path.
        own_name = [f"-Wl,-install_name,{output.name}"] if target.system == "macos" else []
        _zig("cc", "-target", target.triple, "-s", *own_name, *arguments, "-o", made)
        output.unlink(missing_ok=True)
        shutil.copy(made, output)


def write_definitions(library: str, exports: Iterable[str], output: Path) -> Path:
    """Writes the .def file that lists a Windows library's exports."""
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text("\n".join([f"LIBRARY {library}", "EXPORTS", *exports, ""]))
    return output


def import_library(library: str, exports: Iterable[str], output: Path) -> Path:
    """Makes the .lib that x64 Windows code links against in order to use a DLL."""
    definitions = write_definitions(library, exports, output.with_suffix(".def"))
    _zig("dlltool", "-m", "i386:x86-64", "-d", definitions, "-l", output)
    return output


def cache_settings() -> dict[str, str]:
    """Keeps zig's cache in build/ and out of the user's home, unless the environment has chosen a place."""
    return {
        name: os.environ.get(name, str(_CACHE)) for name in ("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR")
    }


def _zig(*arguments: str | Path) -> None:
    package = importlib.util.find_spec("ziglang")
    if not package or not package.origin:
        raise ToolingError(
            "No C compiler works here, and ziglang, which stands in for one, is not installed. "
            f'Build without --no-build-isolation, or first run: python -m pip install "{REQUIREMENT}"'
        )
    program = Path(package.origin).with_name("zig.exe" if os.name == "nt" else "zig")
    run(program, *arguments, env=os.environ | cache_settings())
