"""Finds out whether this machine can compile the kernel by itself."""

import functools
import importlib
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path


@functools.cache
def has_compiler() -> bool:
    """Whether the compiler that setuptools would use is there, and works."""
    return _has_msvc() if sys.platform == "win32" else _has_unix_compiler()


def _has_msvc() -> bool:
    # Only setuptools knows where Visual Studio keeps it. Importing setuptools makes its distutils the one in use.
    importlib.import_module("setuptools")
    new_compiler = importlib.import_module("distutils.ccompiler").new_compiler

    # The Build Tools can be installed without the compiler, or without the Windows SDK.
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <windows.h>\n#include <math.h>\n")
        try:
            new_compiler().compile([str(source)], output_dir=folder)
        except Exception:  # its class differs between versions of setuptools
            return False
    return True


def _has_unix_compiler() -> bool:
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    program = shutil.which(command[0])
    if not program:
        return False
    # Until the developer tools are installed, macOS's compilers are stubs that open a dialog when they are run.
    is_apples = sys.platform == "darwin" and Path(program).parent == Path("/usr/bin")
    if is_apples and not _succeeds(["/usr/bin/xcode-select", "--print-path"]):
        return False
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <math.h>\nint probe(void) { return 0; }\n")
        return _succeeds([*command, "-shared", "-fPIC", str(source), "-o", str(source.with_suffix(".so"))])


def _succeeds(command: list[str]) -> bool:
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
    except OSError:
        return False
