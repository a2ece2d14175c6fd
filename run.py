#!/usr/bin/env python3
"""Runs the demos or the tests of this checkout, and sets up whatever they need first.

    python3 run.py demo [NAME] [options]    a demo, or the launcher
    python3 run.py test [pytest options]    the tests
    python3 run.py setup                    the set-up alone, with the development tools

Everything is installed in .venv, beside this file. The kernel is compiled again when its sources change.
"""

# Python 3.6 can parse this file, so that an old Python gets a message and not a SyntaxError.
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent
PACKAGE = ROOT / "pygame_retroaudio"
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
COMPILED_SUFFIX = ".pyd" if os.name == "nt" else ".abi3.so"

COMPILER_ADVICE = {
    "win32": 'install Microsoft C++ Build Tools, with "Desktop development with C++"',
    "darwin": "run `xcode-select --install`",
}.get(sys.platform, "install gcc and Python's headers (Debian, Ubuntu: `apt install gcc python3-dev`)")


def main(arguments: "list[str]") -> int:
    command = arguments[0] if arguments else None
    if command not in ("demo", "test", "setup"):
        print(__doc__, end="")
        return 0 if command in ("-h", "--help") else 2
    if sys.version_info < OLDEST_PYTHON:
        fail(f"this is Python {sys.version.split()[0]}; run it with Python 3.11 or later")

    stale = not is_done("kernel", kernel_fingerprint()) or not is_compiled()
    if not venv_works():
        check_compiler()
        make_venv()
        stale = True
    elif stale:
        check_compiler()
    install_requirements(tools=command != "demo")
    if stale:
        build()

    if command == "demo":
        return subprocess.call([PYTHON, "-m", "pygame_retroaudio", *arguments])
    if command == "test":
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    return 0


def venv_works() -> bool:
    """False also for one that was left half made, was moved, or has lost its Python."""
    return PYTHON.exists() and is_done("venv", str(ROOT)) and succeeds([str(PYTHON), "-S", "-c", ""])


def make_venv() -> None:
    say(f"making {VENV}")
    # Not --clear: packages that someone put in a .venv of their own stay there.
    for stamp in VENV.glob("*.done"):
        stamp.unlink()
    for link in PYTHON.parent.glob("python*"):
        if link.is_symlink() and not link.exists():
            link.unlink()
    if subprocess.call([sys.executable, "-m", "venv", VENV]) != 0:
        fail("Python cannot make a virtual environment (Debian, Ubuntu: `apt install python3-venv`)")
    mark_done("venv", str(ROOT))


def install_requirements(tools: bool) -> None:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = {"dependencies": project["dependencies"]}
    if tools:
        groups["tools"] = project["optional-dependencies"]["dev"]
    for name, requirements in groups.items():
        if not is_done(name, repr(requirements)):
            say(f"installing {name}")
            if not pip_install(*requirements):
                fail(f"pip could not install the {name}; its reason is above")
            mark_done(name, repr(requirements))


def check_compiler() -> None:
    # On Windows only setuptools knows where to look, and build() gives the same advice.
    if sys.platform != "win32":
        compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
        # macOS has a stand-in called cc that only offers to install the real one.
        if not shutil.which(compiler[0]) or not succeeds([*compiler, "--version"]):
            fail(f"the kernel needs a C compiler, and `{compiler[0]}` does not run; {COMPILER_ADVICE}")
        if not Path(sysconfig.get_path("include"), "Python.h").exists():
            fail(f"the kernel needs Python.h, which is missing; {COMPILER_ADVICE}")


def build() -> None:
    say("compiling the kernel, which takes about a minute")
    fingerprint = kernel_fingerprint()
    mark_done("kernel", "")
    # Cython goes by dates, and does not notice a change of options.
    shutil.rmtree(ROOT / "build" / "cython", ignore_errors=True)
    # A module that was compiled earlier would hide a package or a plain module that has taken its name.
    for compiled in PACKAGE.rglob("*" + COMPILED_SUFFIX):
        compiled.unlink()
    if not pip_install("--no-deps", "--editable", str(ROOT)):
        fail(f"the kernel did not build; the reason is above. If it is the C compiler, {COMPILER_ADVICE}")
    mark_done("kernel", fingerprint)


def compiled_sources() -> "list[Path]":
    return [source for source in sorted(PACKAGE.rglob("*.py")) if source.with_suffix(".pxd").exists()]


def kernel_fingerprint() -> str:
    sources = [*compiled_sources(), *sorted(PACKAGE.rglob("*.pxd")), *sorted(PACKAGE.rglob("*.h"))]
    digest = hashlib.sha256()
    for path in (ROOT / "pyproject.toml", ROOT / "setup.py", *sources):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def is_compiled() -> bool:
    return all(source.with_suffix(COMPILED_SUFFIX).exists() for source in compiled_sources())


def is_done(step: str, inputs: str) -> bool:
    stamp = VENV / f"{step}.done"
    return stamp.exists() and stamp.read_text("utf-8") == inputs


def mark_done(step: str, inputs: str) -> None:
    (VENV / f"{step}.done").write_text(inputs, "utf-8")


def pip_install(*arguments: str) -> bool:
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    return subprocess.call([*command, *arguments]) == 0


def succeeds(command: "list[str]") -> bool:
    return subprocess.call(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) == 0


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
