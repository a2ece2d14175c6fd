"""Choices that depend on a seed alone. `random` does not promise that from one Python to the next."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ...arguments import wrong_type

T = TypeVar("T")


def seed_of(argument: str, name: object) -> bytes:
    """The seed for a creature's name or number."""
    if isinstance(name, str):
        return b"name " + name.encode("utf-8", "surrogatepass")
    if isinstance(name, int | np.integer) and not isinstance(name, bool):
        return b"seed %x" % int(name)
    raise wrong_type(argument, name, "a string or a whole number")


class Dice:
    """Each choice has a label and is hashed by itself, so no choice shifts another."""

    def __init__(self, seed: bytes) -> None:
        self._key = hashlib.sha256(seed).digest()

    def between(self, label: str, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        digest = hashlib.sha256(self._key + label.encode()).digest()
        return low + int.from_bytes(digest[:8], "big") % (high - low + 1)

    def pick(self, label: str, options: Sequence[T]) -> T:
        """One of `options`."""
        return options[self.between(label, 0, len(options) - 1)]
