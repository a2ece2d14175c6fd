"""Distortion on a bus."""

from .bitcrush import Bitcrush as Distortion
from .bitcrush import BitcrushEffect as DistortionEffect

__all__ = ["Distortion", "DistortionEffect"]
