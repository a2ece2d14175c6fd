"""Sets up Windows Python under Wine, installs the cross-built wheel of this checkout, and runs it.

python3 run.py wine [pytest options]      the tests
python3 run.py wine python ARGUMENTS      anything else, such as `-m pygame_retroaudio doctor`
"""

import sys
import tempfile
from pathlib import Path

from tooling import wheels
from tooling.steps import exclusively, fingerprint, once
from tooling.wheels import ROOT
from tooling.wine import interpreter, packages, prefix
from tooling.wine.prefix import HOME

_HERE = Path(__file__).parent


def main(arguments: list[str]) -> int:
    if arguments in (["-h"], ["--help"]):
        print(__doc__, end="")
        return 0
    prefix.check_installed()
    with exclusively(ROOT / "build"):
        _set_up()
    # -P keeps the checkout off the path, so that what runs is the wheel.
    if arguments[:1] == ["python"]:
        return prefix.call(
            interpreter.PYTHON, *(["-P"] if arguments[1:2] in (["-m"], ["-c"]) else []), *arguments[1:]
        )
    return prefix.call(interpreter.PYTHON, "-P", "-m", "pytest", "-rfEs", *arguments, cwd=ROOT)


def _set_up() -> None:
    once(HOME / "prefix.done", fingerprint([_HERE / "prefix.py"]), "making a Wine prefix", prefix.create)

    python = fingerprint([_HERE / "interpreter.py", *_HERE.glob("python.*")])
    once(HOME / "python.done", python, "putting Windows Python together", interpreter.create)

    needs = fingerprint([_HERE / "packages.py", _HERE / "complex.c"], python, packages.requirements())
    once(HOME / "packages.done", needs, "installing packages for Windows", packages.install_requirements)

    folders = [ROOT / name for name in ("pygame_retroaudio", "assets", "demos", "tooling")]
    files = [path for folder in folders for path in folder.rglob("*") if path.is_file()]
    sources = [path for path in files if path.suffix not in (".pyc", ".so")]
    wheel = fingerprint([*sources, ROOT / "pyproject.toml", ROOT / "setup.py"], needs)
    once(HOME / "wheel.done", wheel, "building and installing the Windows wheel", _install_wheel)


def _install_wheel() -> None:
    with tempfile.TemporaryDirectory() as name:
        wheels.build_sdist(Path(name))
        packages.install_wheel(wheels.build_wheel(interpreter.TAG, Path(name)))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
