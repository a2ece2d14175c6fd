"""Assets in the form that the kernel reads, made once and kept for as long as the asset lives."""

import weakref
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from ..synthesis.sample import sample_clip

Made = TypeVar("Made")


class Compiled(Generic[Made]):
    """Assets are told apart by identity: hashing a song by value would read every note."""

    def __init__(self, make: Callable[[Any], Made]) -> None:
        self._make = make
        self._made: dict[int, tuple[Made, object]] = {}

    def __call__(self, asset: object) -> Made:
        key = id(asset)
        entry = self._made.get(key)
        if entry is None:
            made = self._made
            entry = made[key] = (self._make(asset), weakref.ref(asset, lambda _: made.pop(key, None)))
        return entry[0]


clip_of = Compiled(sample_clip)
