"""What a channel plays, once its commands have been run. Lengths are ticks."""

from fractions import Fraction
from typing import NamedTuple, TypeAlias

TICKS_PER_BEAT = 48
WHOLE_NOTE = 4 * TICKS_PER_BEAT
SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
ACCIDENTALS = {"#": 1, "+": 1, "-": -1}
TRIANGLE, SQUARE, PULSE, NOISE = TONES = range(4)

MAX_COMMANDS = 200_000
"""In a whole tune, with its repeats written out."""

Curve: TypeAlias = tuple[tuple[float, float], ...]
"""Corners of (tick, value) from tick 0 on, joined by straight lines. The last value holds."""
FULL_LEVEL: Curve = ((0, 1.0),)
NO_GLIDE: Curve = ((0, 0.0),)


class Vibrato(NamedTuple):
    """A triangle wave."""

    delay: float
    period: float
    semitones: float


class Note(NamedTuple):
    """A rest is a note that is held for no time."""

    tick_seconds: Fraction
    ticks: int
    held_ticks: float = 0.0
    pitch: float = 0.0
    """In semitones, with C4 at 60."""
    tone: int = TRIANGLE
    volume: float = 0.0
    envelope: Curve = FULL_LEVEL
    vibrato: Vibrato | None = None
    glide: Curve = NO_GLIDE
    """Semitones from `pitch`."""


class TimedNote(NamedTuple):
    start: float
    following: float
    """When the next note or rest starts. Both are seconds."""
    note: Note


class Part(NamedTuple):
    """One channel: notes that play once, and then any that repeat for ever."""

    intro: list[Note]
    loop: list[Note]
    commands: int
    """How many commands it runs, up to the end of the first pass through its loop."""
    sets_tempo: bool
