"""Does slow steps one at a time, and again only when what they depend on has changed."""

import hashlib
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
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


@contextmanager
def exclusively(folder: Path) -> Iterator[None]:
    """Waits until no other run is building in `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def say(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)
