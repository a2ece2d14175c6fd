"""The game side of each bus effect: its settings, and how they reach the kernel."""

# Pickles from the first release look for these three here.
from .bitcrush import Bitcrush
from .echo import Echo
from .filters import EQ

__all__ = ["EQ", "Bitcrush", "Echo"]
