"""A player for modules, MIDI files, chip songs and sound files. All of its audio code is in `player.py`."""

from .jukebox import Jukebox

DEMO = Jukebox
