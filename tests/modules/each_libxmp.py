"""Runs the module tests on each libxmp that the supported releases of pygame-ce ship.

    python tests/modules/each_libxmp.py [pytest's options]

Each release goes into a temporary folder that comes first on the path, so the environment is left as it is.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
# Between them, on Linux, these have every libxmp of pygame-ce 2.5.4 to 2.5.8 for any platform.
RELEASES = ("2.5.4", "2.5.6", "2.5.8")
TESTS = ("tests/modules", "tests/assets/test_tunes.py")
VERSIONS = """
import ctypes, pygame
from pygame_retroaudio.native.libraries import pygame_library
code = ctypes.c_uint.in_dll(pygame_library("xmp"), "xmp_vercode").value
print(pygame.ver, "{}.{}.{}".format(*code.to_bytes(3)))
"""


def run_on(release: str, options: list[str]) -> tuple[str, bool]:
    """Its libxmp's version, and whether the tests passed."""
    with tempfile.TemporaryDirectory() as folder:
        install = ["install", "--quiet", "--no-compile", "--only-binary", ":all:", "--target", folder]
        subprocess.run([sys.executable, "-m", "pip", *install, f"pygame-ce=={release}"], check=True)
        environment = os.environ | {"PYTHONPATH": folder, "PYGAME_HIDE_SUPPORT_PROMPT": "1"}
        printed = subprocess.check_output([sys.executable, "-c", VERSIONS], env=environment, text=True)
        in_use, libxmp = printed.split()
        if in_use != release:
            sys.exit(f"pygame-ce {in_use} was imported in place of {release}")
        tests = subprocess.run([sys.executable, "-m", "pytest", *options, *TESTS], cwd=ROOT, env=environment)
        return libxmp, tests.returncode == 0


def main() -> int:
    results = {release: run_on(release, sys.argv[1:] or ["-q"]) for release in RELEASES}
    for release, (libxmp, passed) in results.items():
        print(f"{'passed' if passed else 'FAILED'}  pygame-ce {release}, with libxmp {libxmp}")
    return 0 if all(passed for _, passed in results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
