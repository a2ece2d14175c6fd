"""Installs our dependencies, the tests' tools and our own wheel in the Windows Python."""

import shutil
import tomllib
import zipfile
from pathlib import Path

import lief

from tooling import zig
from tooling.targets import WHEELS
from tooling.wheels import ROOT
from tooling.wine.interpreter import FOLDER, SITE_PACKAGES, TAG, pip
from tooling.wine.prefix import HOME

_LINTERS = ("mypy", "ruff")
# pip reads markers as this machine's Python would, and so misses what pytest and PyInstaller need on Windows.
_EXTRAS = ["pip", "pyinstaller", "colorama", "pefile", "pywin32-ctypes"]

_WINDOWS_MATHS = "api-ms-win-crt-math-l1-1-0.dll"
_OUR_MATHS = "wine-maths.dll"
_COMPLEX = [
    "creal",
    "cimag",
    "cabs",
    "carg",
    "cexp",
    "cpow",
    "csin",
    "ccos",
    "ctan",
    "csinh",
    "ccosh",
    "ctanh",
]


def requirements() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    tools = [tool for tool in project["optional-dependencies"]["dev"] if not tool.startswith(_LINTERS)]
    return [*project["dependencies"], *tools, *_EXTRAS]


def install_requirements() -> None:
    shutil.rmtree(SITE_PACKAGES, ignore_errors=True)
    pip("install", "--no-compile", "--target", SITE_PACKAGES, *requirements())
    _give_numpy_complex_functions()


def install_wheel(wheel: Path) -> None:
    for earlier in SITE_PACKAGES.glob("pygame_retroaudio*"):
        shutil.rmtree(earlier)
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(SITE_PACKAGES)


def _give_numpy_complex_functions() -> None:
    """Points numpy, and nothing else, at a library that has complex.c and forwards the rest to Wine's."""
    names: set[str] = set()
    for module in (SITE_PACKAGES / "numpy").rglob("*.pyd"):
        binary = lief.PE.parse(module)
        assert binary
        if maths := binary.get_import(_WINDOWS_MATHS):
            names |= {str(entry.name) for entry in maths.entries}
            old, new = _WINDOWS_MATHS.encode(), _OUR_MATHS.encode()
            module.write_bytes(module.read_bytes().replace(old, new.ljust(len(old), b"\0")))

    ours = {name + size: f"wine_{name}{size.strip('l')}" for name in _COMPLEX for size in ("", "f", "l")}
    exports = [f"{name}={ours.get(name, f'ucrtbase.{name}')}" for name in sorted(names)]
    definitions = zig.write_definitions(_OUR_MATHS, exports, HOME / "links" / "maths.def")
    source = Path(__file__).with_name("complex.c")
    zig.link(WHEELS[TAG], ["-O2", "-shared", source, definitions], FOLDER / _OUR_MATHS)
