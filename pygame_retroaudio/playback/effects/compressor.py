"""Compressor on a bus."""

from .bitcrush import Bitcrush as Compressor
from .bitcrush import BitcrushEffect as CompressorEffect

__all__ = ["Compressor", "CompressorEffect"]
