"""Turns a place in the game's world into a pan and a level."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

from ..arguments import number, wrong_type

Point: TypeAlias = tuple[float, float]
PointLike: TypeAlias = Sequence[float] | Any
"""A pair of numbers, such as a tuple, a Vector2 or a Rect's center."""

_FARTHEST = 1e15


def as_point(name: str, value: Any) -> Point:
    try:
        x, y = value
    except (TypeError, ValueError):
        raise wrong_type(name, value, "a pair of numbers, (x, y)") from None
    return number(name, x, -_FARTHEST, _FARTHEST), number(name, y, -_FARTHEST, _FARTHEST)


class Listener:
    """`audio.listener`: the ears for sounds that are given a `position`. Distances are in the game's units."""

    def __init__(self) -> None:
        self._position: Point = (0.0, 0.0)
        self._near = 100.0
        self._far = 1000.0
        self._width = 400.0
        self._moved = False

    @property
    def position(self) -> Point:
        return self._position

    @position.setter
    def position(self, value: PointLike) -> None:
        self._position, self._moved = as_point("position", value), True

    @property
    def near(self) -> float:
        """Within this distance a sound has its full volume."""
        return self._near

    @near.setter
    def near(self, value: float) -> None:
        self._near, self._moved = number("near", value, 0, _FARTHEST), True

    @property
    def far(self) -> float:
        """The volume falls in a straight line from `near`, and is 0 from here on."""
        return self._far

    @far.setter
    def far(self, value: float) -> None:
        self._far, self._moved = number("far", value, 0, _FARTHEST), True

    @property
    def width(self) -> float:
        """A sound this far to one side is panned all the way."""
        return self._width

    @width.setter
    def width(self, value: float) -> None:
        self._width, self._moved = number("width", value, 1e-9, _FARTHEST), True

    def _hear(self, position: Point | None, pan: float) -> tuple[float, float]:
        """A sound's pan as it arrives from `position`, and the share of its level that is lost on the way."""
        if position is None:
            return pan, 0.0
        pan = max(-1.0, min(1.0, pan + (position[0] - self._position[0]) / self._width))
        distance = math.dist(position, self._position)
        if distance <= self._near:
            return pan, 0.0
        return pan, (distance - self._near) / (self._far - self._near) if distance < self._far else 1.0
