"""A settings screen that sounds like whichever theme is chosen. All of its audio code is in `sounds.py`."""

from .screen import Settings

DEMO = Settings
