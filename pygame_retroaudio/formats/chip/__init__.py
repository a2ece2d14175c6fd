"""Chip instruments, sound effects, patterns, songs and projects."""

from ..jsontext import Warn
from .bank import InstrumentBank
from .instrument import Envelope, Instrument, PitchEffects, Waveform
from .pattern import Note, Pattern
from .project import Project
from .sfx import Sfx
from .song import Song

__all__ = [
    "Envelope",
    "Instrument",
    "InstrumentBank",
    "Note",
    "Pattern",
    "PitchEffects",
    "Project",
    "Sfx",
    "Song",
    "Waveform",
    "read_chip",
]


def read_chip(
    data: object, name: str, warn: Warn
) -> Sfx | Song | Project | Pattern | Instrument | InstrumentBank:
    """The asset that parsed JSON describes, of whichever kind it is."""
    # Imported here so that a game that reads no JSON never waits for msgspec.
    from .reading import read

    return read(data, name, warn)
