"""The kernel's C compiles for other platforms. It is neither linked nor run."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

pytestmark = pytest.mark.shipping

MACROS = ["-DPy_LIMITED_API=0x030B0000", "-D_USE_MATH_DEFINES"]  # as in setup.py

# What goes wrong where `long` has 32 bits or a header is missing, and the GNU extensions that MSVC lacks.
ERRORS = [
    "implicit-function-declaration",
    "incompatible-pointer-types",
    "int-conversion",
    "int-to-pointer-cast",
    "overflow",
    "pointer-to-int-cast",
    "shift-count-overflow",
    "pointer-arith",
    "vla",
]


@pytest.fixture
def python_headers(tmp_path):
    folder = shutil.copytree(sysconfig.get_path("include"), tmp_path / "python")
    shutil.copy(Path(__file__).with_name("pyconfig.h"), folder)
    return folder


@pytest.mark.parametrize("compiler", ["aarch64-linux-gnu-gcc", "x86_64-w64-mingw32-gcc"])
def test_every_module_of_the_kernel_compiles(compiler, request, python_headers, tmp_path):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    built = request.getfixturevalue("built")
    package = built / "pygame_retroaudio"
    sources = sorted(built.glob("build/cython/**/*.c"))
    flags = ["-std=c11", *MACROS, *(f"-Werror={name}" for name in ERRORS)]

    result = subprocess.run(
        [compiler, "-c", *flags, "-I", python_headers, "-I", package / "kernel" / "machine", *sources],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )

    assert result.returncode == 0, result.stderr
    compiled = {path.stem for path in package.rglob("*.py") if path.with_suffix(".pxd").exists()}
    assert {path.stem for path in tmp_path.glob("*.o")} == compiled
