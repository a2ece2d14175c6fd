"""Creature cries: control tracks for four fixed synth channels, stored as `.wcryseq`."""

from .cry import Cry, is_cry, read_cry
from .curves import CryChannel

__all__ = ["Cry", "CryChannel", "is_cry", "read_cry"]
