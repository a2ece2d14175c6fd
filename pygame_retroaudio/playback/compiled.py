"""Assets in the form that the kernel reads, made once and kept for as long as the asset lives."""

import weakref
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from ..synthesis.sample import sample_clip

Made = TypeVar("Made")


class Compiled(Generic[Made]):
    """Assets are told apart by identity: hashing a song by value would read every note."""

    def __init__(self, make: Callable[[Any], Made]) -> None:
        self.by_id: dict[int, Made] = {}
        self._make = make

    def __call__(self, asset: object) -> Made:
        key = id(asset)
        if key not in self.by_id:
            made = self._make(asset)
            weakref.finalize(asset, self.by_id.pop, key, None).atexit = False
            self.by_id[key] = made
        return self.by_id[key]


clip_of = Compiled(sample_clip)
