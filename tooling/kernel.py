"""Compiles the kernel: to C with Cython, then with the system's compiler or with zig."""

import os
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from setuptools import Extension
from setuptools.command.build_ext import build_ext

from tooling import python_files, zig
from tooling.system_compiler import has_compiler
from tooling.targets import WHEELS, native_target

PACKAGE = Path("pygame_retroaudio")
HEADERS = PACKAGE / "kernel" / "machine"
GENERATED = Path("build", "cython")

# The platform tag to cross-build for, which tooling/wheels.py sets.
CROSS_TAG = os.environ.get("RETROAUDIO_WHEEL")

# The stable ABI of Python 3.11, and M_PI on Windows.
MACROS = {"Py_LIMITED_API": "0x030B0000", "_USE_MATH_DEFINES": "1"}

MSVC_FLAGS = ["/O2"]
# Fused multiply-adds are off so that vector and scalar code round alike: block size must not change output.
GNU_FLAGS = [
    "-O3",
    "-g0",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-Wno-sign-compare",
    "-Wno-unused-function",
    "-Wno-unused-const-variable",
]
# The system's compiler gets the first two from Python's own build.
ZIG_FLAGS = ["-DNDEBUG", "-fwrapv", "-shared", "-fvisibility=hidden", *GNU_FLAGS]
ZIG_SYSTEM_FLAGS = {
    "linux": ["-fomit-frame-pointer"],
    "macos": ["-undefined", "dynamic_lookup"],
    "windows": ["-fomit-frame-pointer"],
}
# For the wheels: what goes wrong where `long` has 32 bits, and the GNU extensions that MSVC would refuse.
PORTABILITY_ERRORS = [
    "-Werror=constant-conversion",
    "-Werror=incompatible-pointer-types",
    "-Werror=int-to-pointer-cast",
    "-Werror=integer-overflow",
    "-Werror=pointer-arith",
    "-Werror=pointer-to-int-cast",
    "-Werror=shift-count-overflow",
    "-Werror=vla",
]

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}


def extensions() -> list[Extension]:
    """Turns into C each module that has a .pxd beside it."""
    modules = [
        Extension(
            ".".join(source.with_suffix("").parts),
            [source.as_posix()],
            include_dirs=[HEADERS.as_posix()],
            depends=[header.as_posix() for header in sorted(HEADERS.glob("*.h"))],
            define_macros=list(MACROS.items()),
            py_limited_api=True,
        )
        for source in sorted(PACKAGE.rglob("*.py"))
        if source.with_suffix(".pxd").exists()
    ]
    generated: list[Extension] = cythonize(modules, build_dir=str(GENERATED), compiler_directives=DIRECTIVES)
    # cythonize copies our headers beside the C, where an old copy would be found first.
    for header in GENERATED.rglob("*.h"):
        header.unlink()
    return generated


def options() -> dict[str, dict[str, Any]]:
    """The options of setuptools' commands."""
    wheel = {"py_limited_api": "cp311"}
    chosen: dict[str, dict[str, Any]] = {"bdist_wheel": wheel, "build_ext": {"parallel": os.cpu_count()}}
    if CROSS_TAG:
        wheel["plat_name"] = CROSS_TAG
        chosen["build"] = {"build_base": f"build/{CROSS_TAG}"}
    elif not has_compiler() and (target := native_target()).system == "macos":
        # python.org's Python would call the wheel universal, and zig builds for one processor.
        wheel["plat_name"] = next(tag for tag in WHEELS if WHEELS[tag] == target)
    return chosen


def _uses_zig() -> bool:
    return bool(CROSS_TAG) or not has_compiler()


class BuildKernel(build_ext):  # type: ignore[misc]
    def build_extensions(self) -> None:
        if _uses_zig():
            self._target = WHEELS[CROSS_TAG] if CROSS_TAG else native_target()
            if CROSS_TAG:
                self._python = python_files.cross_arguments(self._target, Path(self.build_temp))
            else:
                self._python = python_files.native_arguments(self._target)
            # One module goes first and alone: zig builds its C library then, and a fault shows at once.
            self.build_extension(self.extensions[0])
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        if _uses_zig():
            macros = [f"-D{name}={value}" for name, value in MACROS.items()]
            flags = [*ZIG_FLAGS, *ZIG_SYSTEM_FLAGS[self._target.system], *macros]
            flags += PORTABILITY_ERRORS if CROSS_TAG else []
            arguments = [*flags, "-I", HEADERS, *map(Path, extension.sources), *self._python]
            zig.link(self._target, arguments, Path(self.get_ext_fullpath(extension.name)))
        else:
            extension.extra_compile_args = MSVC_FLAGS if self.compiler.compiler_type == "msvc" else GNU_FLAGS
            super().build_extension(extension)

    def get_ext_filename(self, fullname: str) -> str:
        if CROSS_TAG:
            return str(Path(*fullname.split("."))) + WHEELS[CROSS_TAG].module_suffix
        return str(super().get_ext_filename(fullname))
