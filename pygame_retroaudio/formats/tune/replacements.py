"""Checks the instruments that a game puts in place of a tune's programs and drums."""

import re
from collections.abc import Mapping
from os import PathLike
from typing import Any

from ...arguments import did_you_mean, integer, wrong_type
from ...errors import ArgumentError, log
from ..chip import Instrument, Sfx, read_chip
from ..jsontext import parse
from ..source import Source
from .programs import PROGRAM_NAMES


def checked_programs(given: Any) -> dict[int, Instrument]:
    if not isinstance(given, Mapping):
        raise wrong_type("instruments", given, "a dict from program numbers or names to instruments")
    return {
        _program(key): _sound(f"instruments[{key!r}]", value, (Instrument,)) for key, value in given.items()
    }


def checked_drums(given: Any) -> dict[int, Instrument | Sfx]:
    if not isinstance(given, Mapping):
        raise wrong_type("drums", given, "a dict from keys to instruments or Sfx")
    return {
        _seven_bits("drums", "key", key): _sound(f"drums[{key!r}]", value, (Instrument, Sfx))
        for key, value in given.items()
    }


def _sound(name: str, value: Any, kinds: tuple[type, ...]) -> Any:
    if isinstance(value, str | PathLike):
        source = Source.of(value, 0)
        value = read_chip(parse(source, log.warning), source.name, log.warning)
    if not isinstance(value, kinds):
        raise wrong_type(
            name, value, f"an {' or '.join(kind.__name__ for kind in kinds)}, or the path of one"
        )
    return value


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
