"""Does a slow step again only when what it depends on has changed."""

import hashlib
import sys
from collections.abc import Callable, Iterable
from pathlib import Path


def fingerprint(files: Iterable[Path], *values: object) -> str:
    digest = hashlib.sha256(repr(values).encode())
    for path in sorted(files):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def once(stamp: Path, inputs: str, message: str, step: Callable[[], object]) -> None:
    if stamp.exists() and stamp.read_text() == inputs:
        return
    say(message)
    stamp.parent.mkdir(parents=True, exist_ok=True)
    stamp.unlink(missing_ok=True)
    step()
    stamp.write_text(inputs)


def say(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)
