"""Reverb on a bus."""

from .bitcrush import Bitcrush as Reverb
from .bitcrush import BitcrushEffect as ReverbEffect

__all__ = ["Reverb", "ReverbEffect"]
