"""Tone backends: UI sounds on hardware that plays one tone at a time."""

from .backend import ToneBackend
from .m300 import M300Backend
from .pwm import PwmBackend

__all__ = ["M300Backend", "PwmBackend", "ToneBackend"]
