"""Compiles the kernel, and ships demos/ and assets/ inside the package."""

import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

PACKAGE = Path("pygame_retroaudio")
HEADERS = PACKAGE / "kernel" / "machine"

# A module is compiled if it has a .pxd beside it.
SOURCES = [source for source in sorted(PACKAGE.rglob("*.py")) if source.with_suffix(".pxd").exists()]

# Fused multiply-adds are off so that vector and scalar code round alike: block size must not change output.
FLAGS = (
    ["/O2"]
    if sys.platform == "win32"
    else [
        "-O3",
        "-g0",
        "-ffp-contract=off",
        "-fno-math-errno",
        "-Wno-sign-compare",
        "-Wno-unused-function",
        "-Wno-unused-const-variable",
    ]
)

# The stable ABI of Python 3.11, and M_PI on Windows.
MACROS: list[tuple[str, str | None]] = [("Py_LIMITED_API", "0x030B0000"), ("_USE_MATH_DEFINES", None)]

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[HEADERS.as_posix()],
        depends=[header.as_posix() for header in sorted(HEADERS.glob("*.h"))],
        define_macros=MACROS,
        extra_compile_args=FLAGS,
        py_limited_api=True,
    )
    for source in SOURCES
]

setup(
    packages=[
        *find_packages(include=["pygame_retroaudio*"]),
        *(f"pygame_retroaudio.{name}" for name in find_packages(include=["demos*", "assets"])),
    ],
    package_dir={"pygame_retroaudio.demos": "demos", "pygame_retroaudio.assets": "assets"},
    package_data={
        "": ["py.typed", "*.pyi"],
        "pygame_retroaudio.assets": ["themes/**", "music/*", "sounds/*"],
    },
    include_package_data=False,
    ext_modules=cythonize(extensions, build_dir="build/cython", compiler_directives=DIRECTIVES),
    options={"bdist_wheel": {"py_limited_api": "cp311"}, "build_ext": {"parallel": 2}},
)
