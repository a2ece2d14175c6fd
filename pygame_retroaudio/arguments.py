"""Checks for public arguments: out-of-range numbers clamp; NaN and wrong types raise at the call."""

import difflib
import numbers
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from .errors import ArgumentError, ArgumentTypeError

LONGEST_WAIT = 86400.0
FARTHEST = 1e15
LOWEST_PITCH, HIGHEST_PITCH = 0.1, 4.0
LOWEST_CUTOFF, HIGHEST_CUTOFF = 20.0, 20000.0

Point: TypeAlias = tuple[float, float]
PointLike: TypeAlias = Sequence[float] | Any
"""A pair of numbers, such as a tuple, a Vector2 or a Rect's center."""


def wrong_type(name: str, value: object, expected: str) -> ArgumentTypeError:
    """The error for an argument that is not `expected`."""
    return ArgumentTypeError(f"{name} must be {expected}, not {type(value).__name__}")


def number(name: str, value: Any, low: float, high: float) -> float:
    """`value` as a float, clamped to low..high."""
    if type(value) is not float and not _is_number(value):
        raise wrong_type(name, value, "a number")
    if value != value:
        raise ArgumentError(f"{name} is NaN; give a number from {low:g} to {high:g}")
    return float(low if value < low else high if value > high else value)


def integer(name: str, value: Any, low: int, high: int) -> int:
    """`value` as an int, clamped to low..high."""
    if type(value) is not int and (isinstance(value, bool) or not isinstance(value, numbers.Integral)):
        raise wrong_type(name, value, "a whole number")
    return max(low, min(high, int(value)))


def seconds(name: str, value: Any) -> float:
    """A length of time, clamped to between none and a day."""
    return number(name, value, 0.0, LONGEST_WAIT)


def cutoff(name: str, value: Any) -> float | None:
    """A filter's cutoff in Hz, or None for off."""
    return None if value is None else number(name, value, LOWEST_CUTOFF, HIGHEST_CUTOFF)


def point(name: str, value: Any) -> Point:
    """A place in the game's world."""
    try:
        x, y = value
    except (TypeError, ValueError):
        raise wrong_type(name, value, "a pair of numbers, (x, y)") from None
    return number(name, x, -FARTHEST, FARTHEST), number(name, y, -FARTHEST, FARTHEST)


def flag(name: str, value: Any) -> bool:
    """`value` as a bool."""
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, value, "True or False")
    return bool(value)


def choice(name: str, value: Any, options: Collection[str]) -> str:
    """`value`, if it is one of `options`."""
    listed = ", ".join(map(repr, options))
    if not isinstance(value, str):
        raise wrong_type(name, value, f"one of {listed}")
    if value not in options:
        raise ArgumentError(f"{name} cannot be {value!r}; use one of {listed}{did_you_mean(value, options)}")
    return value


def callback(name: str, value: Any) -> Callable[..., object] | None:
    """`value`, if it can be called or is None."""
    if value is not None and not callable(value):
        raise wrong_type(name, value, "a function or None")
    function: Callable[..., object] | None = value
    return function


def _is_number(value: object) -> bool:
    return isinstance(value, (int, numbers.Real)) and not isinstance(value, bool)


def did_you_mean(word: str, options: Iterable[str]) -> str:
    """A hint to append to a message, or "" if nothing is close."""
    close = difflib.get_close_matches(word[:100], list(options), n=1)
    return f" (did you mean {close[0]!r}?)" if close else ""
