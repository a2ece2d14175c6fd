"""Checks the instruments that a game puts in place of a tune's programs and drums."""

import re
from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any

from ...arguments import did_you_mean, integer, wrong_type
from ...errors import ArgumentError
from ..chip import Instrument
from ..chip.bank import checked_instruments
from .programs import PROGRAM_NAMES


def checked_programs(given: Any) -> dict[int, Instrument]:
    return _checked("instruments", given, _program, "program numbers or names")


def checked_drums(given: Any) -> dict[int, Instrument]:
    return _checked("drums", given, lambda key: _seven_bits("drums", "key", key), "keys")


def _checked(name: str, given: Any, number_of: Callable[[Any], int], keys: str) -> dict[int, Instrument]:
    if not isinstance(given, Mapping):
        raise wrong_type(name, given, f"a dict from {keys} to instruments")
    return {number_of(key): _instrument(f"{name}[{key!r}]", value) for key, value in given.items()}


def _instrument(name: str, value: Any) -> Instrument:
    if not isinstance(value, Instrument | str | PathLike):
        raise wrong_type(name, value, "an Instrument or the path of one")
    found = checked_instruments(value)
    if len(found) != 1:
        raise ArgumentError(f"{name}: {value} holds {len(found)} instruments; load it, and give one of them")
    return found[0]


def _seven_bits(name: str, what: str, value: Any) -> int:
    """A number that names something is not clamped, since its neighbour is something else."""
    number = integer(f"a {what} in {name}", value, 0, 127)
    if number != value:
        raise ArgumentError(f"{name}: there is no such {what}; use 0 to 127")
    return number


def _program(key: Any) -> int:
    if not isinstance(key, str):
        return _seven_bits("instruments", "program", key)
    for program, name in enumerate(PROGRAM_NAMES):
        if _letters(name) == _letters(key):
            return program
    holding = [name for name in PROGRAM_NAMES if _letters(key) in _letters(name)]
    hint = f" (did you mean {holding[0]!r}?)" if holding else did_you_mean(key.title(), PROGRAM_NAMES)
    raise ArgumentError(
        f"instruments: {key[:60]!r} is not a General MIDI name{hint}; use one, or a number from 0 to 127"
    )


def _letters(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())
