"""Cross-builds the sdist and the wheels of a release, and audits each wheel."""

import argparse
import shutil
import tempfile
from pathlib import Path

from tooling import wheels
from tooling.audit import audit
from tooling.errors import ToolingError
from tooling.steps import exclusively, say
from tooling.targets import WHEELS


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py wheels", description=__doc__)
    parser.add_argument("tags", nargs="*", metavar="PLATFORM", help=f"by default all of {', '.join(WHEELS)}")
    parser.add_argument("--out", type=Path, default=wheels.ROOT / "dist", help="by default dist/")
    options = parser.parse_args()
    for tag in options.tags:
        if tag not in WHEELS:
            parser.error(f"there is no wheel for {tag!r}; choose from {', '.join(WHEELS)}")

    with exclusively(wheels.ROOT / "build"):
        print(wheels.build_sdist(options.out), flush=True)
        for tag in options.tags or WHEELS:
            say(f"building for {tag}")
            wheel = _audited_wheel(tag, options.out)
            print(f"{wheel}: {wheel.stat().st_size / 1e6:.1f} MB, passed its audit", flush=True)


def _audited_wheel(tag: str, folder: Path) -> Path:
    # A wheel that fails never reaches the folder that is published.
    with tempfile.TemporaryDirectory() as name:
        wheel = wheels.build_wheel(tag, Path(name))
        if faults := audit(wheel, wheels.SOURCE):
            raise ToolingError("\n  ".join([f"{wheel.name} failed its audit:", *faults]))
        return Path(shutil.move(wheel, folder / wheel.name))


if __name__ == "__main__":
    main()
