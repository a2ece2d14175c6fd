"""Chip instruments, sound effects, patterns, songs and projects.

Each type is declared once, with `value.declare`, and its reader stands beside it.
"""

import sys
from typing import TypeAlias, get_args

from ..source import Warn
from .bank import InstrumentBank
from .document import read_document
from .instrument import CHANNELS, Instrument, Sfx
from .note import Note
from .parts import Envelope, PitchEffects, Waveform
from .project import Project
from .reading import ChipFile
from .shaping import FM, DutySweep, Filter
from .song import Pattern, Song, instrument_ids, played_patterns

__all__ = [
    "CHANNELS",
    "FM",
    "DutySweep",
    "Envelope",
    "Filter",
    "Instrument",
    "InstrumentBank",
    "Note",
    "Pattern",
    "PitchEffects",
    "Project",
    "Sfx",
    "Song",
    "Waveform",
    "instrument_ids",
    "played_patterns",
    "read_chip",
]

ChipAsset: TypeAlias = Sfx | Song | Project | Pattern | Instrument | InstrumentBank

_KINDS: dict[str, type[ChipAsset]] = {kind.__name__: kind for kind in get_args(ChipAsset)}

# Pickles that release 0.1.0 wrote look for Sfx, Note and Pattern in these modules.
sys.modules[f"{__name__}.sfx"] = sys.modules[Sfx.__module__]
sys.modules[f"{__name__}.pattern"] = sys.modules[Pattern.__module__]


def read_chip(data: object, name: str, warn: Warn) -> ChipAsset:
    """The asset that parsed JSON describes, of whichever kind it is."""
    file = ChipFile(data, name, warn)
    return read_document(_KINDS[file.kind()], file)
