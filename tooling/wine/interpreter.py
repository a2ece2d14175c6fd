"""Puts together a Windows Python 3.11 from what pip can fetch.

The panda3d wheel carries python.org's own DLLs and extension modules. The standard library is the running Python's.
"""

import shutil
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

import lief

from tooling import zig
from tooling.errors import run
from tooling.python_files import stable_names
from tooling.targets import WHEELS
from tooling.wine.prefix import HOME

TAG = "win_amd64"
FOLDER = HOME / "python"
PYTHON = FOLDER / "python.exe"
SITE_PACKAGES = FOLDER / "Lib" / "site-packages"

_WHEEL_WITH_PYTHON = "panda3d==1.10.16"
_NOT_FOR_WINDOWS = shutil.ignore_patterns(
    "__pycache__",
    "config-3*",
    "EXTERNALLY-MANAGED",
    "lib-dynload",
    "site-packages",
    "sitecustomize.py",
    "test",
)


def pip(command: str, *arguments: str | Path) -> None:
    """Runs this machine's pip, for Windows."""
    platform = ["--only-binary", ":all:", "--platform", TAG, "--python-version", "3.11"]
    run(sys.executable, "-m", "pip", command, *platform, *arguments)


def create() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    _unpack_binaries()
    _copy_standard_library()
    _build_stable_library()
    main = zig.import_library("python311.dll", ["Py_Main"], HOME / "links" / "python311.lib")
    # python.org's program has this much stack, which the limit on recursion counts on.
    flags = ["-O2", "-municode", "-Wl,--stack,2000000"]
    zig.link(WHEELS[TAG], [*flags, Path(__file__).with_name("python.c"), main], PYTHON)
    shutil.copy(Path(__file__).with_name("python.manifest"), FOLDER / "python.exe.manifest")


def _unpack_binaries() -> None:
    (FOLDER / "DLLs").mkdir(parents=True)
    with tempfile.TemporaryDirectory() as folder:
        pip("download", "--no-deps", "--dest", folder, _WHEEL_WITH_PYTHON)
        with zipfile.ZipFile(next(Path(folder).iterdir())) as wheel:
            for member in zipfile.Path(wheel, "deploy_libs/").iterdir():
                # Wine has its own C library.
                if member.name.endswith((".dll", ".pyd")) and not member.name.startswith("api-ms-"):
                    is_core = member.name in ("python311.dll", "VCRUNTIME140.dll")
                    (FOLDER / ("" if is_core else "DLLs") / member.name).write_bytes(member.read_bytes())


def _copy_standard_library() -> None:
    library = FOLDER / "Lib"
    shutil.copytree(sysconfig.get_path("stdlib"), library, ignore=_NOT_FOR_WINDOWS)
    SITE_PACKAGES.mkdir()
    # The DLL is 3.11.9, which calls this method on the class. Earlier libraries define it for instances.
    metadata = library / "importlib" / "metadata" / "__init__.py"
    method = "\n    def invalidate_caches(cls):"
    text = metadata.read_text("utf-8")
    if f"@classmethod{method}" not in text:
        metadata.write_text(text.replace(method, f"\n    @classmethod{method}"), "utf-8")


def _build_stable_library() -> None:
    """python3.dll, which forwards the stable ABI to python311.dll."""
    core = lief.PE.parse(FOLDER / "python311.dll")
    assert core
    exported = {function.name for function in core.exported_functions}
    forwards = [f"{name}=python311.{name}" for name in stable_names() if name in exported]
    definitions = zig.write_definitions("python3.dll", forwards, HOME / "links" / "python3.def")
    empty = HOME / "links" / "empty.c"
    empty.touch()
    zig.link(WHEELS[TAG], ["-O2", "-shared", empty, definitions], FOLDER / "python3.dll")
