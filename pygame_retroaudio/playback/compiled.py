"""Assets in the form that the kernel reads, made once and kept for as long as the asset lives."""

import weakref
from collections.abc import Callable
from functools import partial
from typing import Any, Generic, TypeVar

from ..synthesis.sample import sample_clip

Made = TypeVar("Made")


class Compiled(Generic[Made]):
    """Assets are told apart by identity: hashing a song by value would read every note."""

    def __init__(self, make: Callable[[Any], Made]) -> None:
        self.by_id: dict[int, Made] = {}
        self._watchers: dict[int, Any] = {}
        self._make = make

    def __call__(self, asset: object) -> Made:
        if id(asset) not in self.by_id:
            self.put(asset, self._make(asset))
        return self.by_id[id(asset)]

    def put(self, asset: object, made: Made) -> None:
        # These callbacks run no Python, so no interrupt can leave an entry for the next object with this id.
        self._watchers[id(asset)] = [
            weakref.ref(asset, partial(table.pop, id(asset))) for table in (self.by_id, self._watchers)
        ]
        self.by_id[id(asset)] = made


clip_of = Compiled(sample_clip)
