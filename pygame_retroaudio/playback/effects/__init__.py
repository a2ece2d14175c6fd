"""The game side of each bus effect: its settings, and how they reach the kernel."""

from .bitcrush import Bitcrush, BitcrushEffect
from .echo import Echo, EchoEffect
from .effect import BusEffect
from .filters import EQ, EqEffect, HighpassEffect, LowpassEffect

__all__ = [
    "EQ",
    "Bitcrush",
    "BitcrushEffect",
    "BusEffect",
    "Echo",
    "EchoEffect",
    "EqEffect",
    "HighpassEffect",
    "LowpassEffect",
]
