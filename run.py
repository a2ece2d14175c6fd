#!/usr/bin/env python3
"""Runs the demos, the tests or the manual of this checkout, and sets up whatever they need first.

    python3 run.py demo [NAME] [options]    a demo, or the launcher
    python3 run.py test [pytest options]    the tests
    python3 run.py docs [serve]             the manual as a site: built in build/site, or served to this computer
    python3 run.py setup                    the set-up alone, with the development tools
    python3 run.py wheels [PLATFORM ...]    the sdist and audited wheels for every platform, in dist/
    python3 run.py wine [pytest options]    the tests, on the Windows wheel under Wine

Everything is installed in .venv and build, beside this file. The kernel is compiled again when its sources
change. No C compiler is needed.
"""

# Python 3.6 can parse this file, so that an old Python gets a message and not a SyntaxError.
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parent
PACKAGE = ROOT / "pygame_retroaudio"
OLDEST_PYTHON = (3, 11)
COMPILED_SUFFIX = ".pyd" if os.name == "nt" else ".abi3.so"
# The commands that build for other platforms, and the module that does each.
CROSS_COMMANDS = {"wheels": "tooling.release", "wine": "tooling.wine"}


class Environment:
    """A virtual environment, which remembers the steps that have been done in it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    def works(self) -> bool:
        """False also for one that was left half made, was moved, or has lost its Python."""
        if not self.python.exists() or not self.is_done("venv", str(ROOT)):
            return False
        return subprocess.run([self.python, "-S", "-c", ""], capture_output=True).returncode == 0

    def make(self, python: str) -> None:
        say(f"making {self.folder}")
        # Not --clear: packages that someone put in a .venv of their own stay there.
        for stamp in self.folder.glob("*.done"):
            stamp.unlink()
        for link in self.python.parent.glob("python*"):
            if link.is_symlink() and not link.exists():
                link.unlink()
        if subprocess.call([python, "-m", "venv", self.folder]) != 0:
            fail("Python cannot make a virtual environment (Debian, Ubuntu: `apt install python3-venv`)")
        self.mark_done("venv", str(ROOT))

    def require(self, name: str, requirements: "list[str]") -> None:
        if not self.is_done(name, repr(requirements)):
            say(f"installing {name}")
            if not self.pip_install(*requirements):
                fail(f"pip could not install the {name}; its reason is above")
            self.mark_done(name, repr(requirements))

    def pip_install(self, *arguments: str) -> bool:
        command = [str(self.python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        return subprocess.call([*command, *arguments]) == 0

    def is_done(self, step: str, inputs: str) -> bool:
        stamp = self.folder / f"{step}.done"
        return stamp.exists() and stamp.read_text("utf-8") == inputs

    def mark_done(self, step: str, inputs: str) -> None:
        (self.folder / f"{step}.done").write_text(inputs, "utf-8")


def main(arguments: "list[str]") -> int:
    command = arguments[0] if arguments else ""
    if command not in ("demo", "test", "docs", "setup", *CROSS_COMMANDS):
        print(__doc__, end="")
        return 0 if command in ("-h", "--help") else 2
    if sys.version_info < OLDEST_PYTHON:
        fail(f"this is Python {sys.version.split()[0]}; run it with Python 3.11 or later")
    if command in CROSS_COMMANDS:
        return cross_build(CROSS_COMMANDS[command], arguments[1:])

    venv = Environment(ROOT / ".venv")
    if not venv.works():
        venv.make(sys.executable)
    if command != "demo":
        venv.require("manual's tools", settings()["dependency-groups"]["docs"])
    if command == "docs":
        return subprocess.call([venv.python, "-m", "mkdocs", *(arguments[1:] or ["build"])], cwd=ROOT)
    project = settings()["project"]
    venv.require("dependencies", project["dependencies"])
    if command != "demo":
        venv.require("tools", project["optional-dependencies"]["dev"])
    if not venv.is_done("kernel", kernel_fingerprint()) or not is_compiled():
        build(venv)

    if command == "demo":
        return subprocess.call([venv.python, "-m", "pygame_retroaudio", *arguments])
    if command == "test":
        return subprocess.call([venv.python, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    return 0


def cross_build(module: str, arguments: "list[str]") -> int:
    venv = Environment(ROOT / "build" / "tools")
    if not venv.works():
        venv.make(oldest_python())
    venv.require("cross-building tools", settings()["dependency-groups"]["cross"])
    # The current folder stays, so that paths among the arguments mean what they say.
    start = (
        "import runpy, sys; sys.path[0] = sys.argv.pop(1); runpy.run_module(sys.argv.pop(1), {}, '__main__')"
    )
    return subprocess.call([venv.python, "-c", start, ROOT, module, *arguments])


def oldest_python() -> str:
    """A wheel that serves every Python is built with the headers of the oldest."""
    if sys.version_info[:2] == OLDEST_PYTHON:
        return sys.executable
    found = shutil.which("python3.11")
    if not found or subprocess.run([found, "-c", ""], capture_output=True).returncode != 0:
        fail("wheels are built with Python 3.11, so that they serve every later one; run this with that")
    return found


def settings() -> "dict[str, Any]":
    import tomllib

    return tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))


def build(venv: Environment) -> None:
    say("compiling the kernel, which takes a few minutes. With no C compiler, pip first fetches one (100 MB)")
    fingerprint = kernel_fingerprint()
    venv.mark_done("kernel", "")
    # Cython goes by dates, and does not notice a change of options.
    shutil.rmtree(ROOT / "build" / "cython", ignore_errors=True)
    # A module that was compiled earlier would hide a package or a plain module that has taken its name.
    for compiled in PACKAGE.rglob("*" + COMPILED_SUFFIX):
        compiled.unlink()
    if not venv.pip_install("--no-deps", "--editable", str(ROOT)):
        fail("the kernel did not build; the reason is above")
    venv.mark_done("kernel", fingerprint)


def compiled_sources() -> "list[Path]":
    return [source for source in sorted(PACKAGE.rglob("*.py")) if source.with_suffix(".pxd").exists()]


def kernel_fingerprint() -> str:
    sources = [*compiled_sources(), *sorted(PACKAGE.rglob("*.pxd")), *sorted(PACKAGE.rglob("*.h"))]
    digest = hashlib.sha256()
    for path in (ROOT / "pyproject.toml", ROOT / "setup.py", ROOT / "tooling" / "kernel.py", *sources):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def is_compiled() -> bool:
    return all(source.with_suffix(COMPILED_SUFFIX).exists() for source in compiled_sources())


def say(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def fail(message: str) -> NoReturn:
    say(message)
    sys.exit(1)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
