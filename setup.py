"""Compiles the kernel, and ships demos/ and assets/ inside the package."""

from setuptools import find_packages, setup

from tooling import kernel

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
    ext_modules=kernel.extensions(),
    cmdclass={"build_ext": kernel.BuildKernel},
    options=kernel.options(),
)
