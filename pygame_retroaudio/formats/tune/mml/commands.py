"""The commands that a channel's text is parsed to."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from .notes import Curve, Vibrato

DEFAULTS = {"T": 120, "Q": 80, "@": 0, "V": 100, "K": 0, "Y": 0, "@ENV": 0, "@VIB": 0, "@GLI": 0}
"""The settings that a repeat carries into its next pass. O and L act on the text, so it does not carry them."""


class Glide(NamedTuple):
    semitones: float | None
    """Where it starts, from the note. None is the note before."""
    ticks: int | None
    """None is the note's length."""


Effect: TypeAlias = Curve | Vibrato | Glide


class Set(NamedTuple):
    name: str
    value: int


class Define(NamedTuple):
    """Fills a numbered slot of @ENV, @VIB or @GLI."""

    name: str
    slot: int
    effect: Effect


@dataclass
class Play:
    key: int | None
    """None is a rest."""
    ticks: int
    gate: int | None = None
    """The Q that it sets as it starts, if any."""


@dataclass
class Repeat:
    index: int
    """Where its [ is in the text."""
    body: list["Command"] = field(default_factory=list)
    times: int | None = 1
    """None is for ever."""
    takes_time: bool = False
    size: int = 0
    """The commands that one pass runs."""


Command: TypeAlias = Set | Define | Play | Repeat
