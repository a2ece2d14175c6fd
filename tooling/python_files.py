"""The headers and the import library that an extension module needs of Python."""

import functools
import shutil
import sys
import sysconfig
from pathlib import Path

from tooling import zig
from tooling.errors import ToolingError
from tooling.targets import Target

STABLE_ABI = (3, 11)


def native_headers() -> Path:
    folder = Path(sysconfig.get_path("include"))
    if not (folder / "Python.h").exists():
        raise ToolingError(
            f"The kernel needs Python's headers, and {folder} has no Python.h. Install them (Debian, Ubuntu: "
            "`apt install python3-dev`; Fedora: `dnf install python3-devel`), or use a Python from python.org."
        )
    return folder


def native_arguments(target: Target) -> list[str | Path]:
    """What zig needs in order to build for the running Python."""
    headers = native_headers()
    if target.system == "windows":
        # pyconfig.h works this out for MSVC alone.
        word_size = [] if target.processor == "x86" else ["-DMS_WIN64="]
        return ["-I", headers, *word_size, Path(sys.base_prefix, "libs", "python3.lib")]
    # Debian's pyconfig.h includes the real one by its path from the folder above.
    return ["-I", headers, "-I", sysconfig.get_path("platinclude"), "-idirafter", headers.parent]


def cross_arguments(target: Target, folder: Path) -> list[str | Path]:
    """What zig needs in order to build for another platform's Python. The files are made in `folder`."""
    headers = shutil.copytree(native_headers(), folder / "include", dirs_exist_ok=True)
    shutil.copy2(Path(__file__).with_name("pyconfig.h"), headers)
    if target.system != "windows":
        return ["-I", headers]
    exports = [f"{name} DATA" if is_data else name for name, is_data in stable_names().items()]
    return ["-I", headers, zig.import_library("python3.dll", exports, folder / "python3.lib")]


@functools.cache
def stable_names() -> dict[str, bool]:
    """Each name in the stable ABI, and whether it is data rather than a function."""
    from abi3info import DATAS, FUNCTIONS

    return {
        symbol.name: symbol in DATAS
        for symbol, entry in (FUNCTIONS | DATAS).items()
        if (entry.added.major, entry.added.minor) <= STABLE_ABI
    }
