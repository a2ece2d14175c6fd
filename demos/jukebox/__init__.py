"""A player for modules, MIDI files, chip songs and sound files. Its audio code is in `loader.py` and `player.py`."""

from .jukebox import Jukebox

DEMO = Jukebox
