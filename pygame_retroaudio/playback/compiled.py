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
        if id(asset) not in self.by_id:
            self.put(asset, self._make(asset))
        return self.by_id[id(asset)]

    def put(self, asset: object, made: Made) -> None:
        weakref.finalize(asset, self.by_id.pop, id(asset), None).atexit = False
        self.by_id[id(asset)] = made


clip_of = Compiled(sample_clip)
