"""Music Macro Language."""

from collections.abc import Callable, Sequence

from ....errors import UnsupportedError
from ...source import Source
from ..tune import Tune


def is_mml(head: bytes, suffix: str) -> bool:
    return suffix == ".mml"


def compile_mml(channels: Sequence[str]) -> Tune:
    raise UnsupportedError("MML cannot be read yet")


def read_mml(source: Source, warn: Callable[[str], None]) -> Tune:
    raise UnsupportedError(f"{source.name}: MML cannot be read yet")
