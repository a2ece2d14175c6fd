"""Lantern Hop, a small platformer. All of its audio code is in `sounds.py`."""

from .game import Platformer

DEMO = Platformer
