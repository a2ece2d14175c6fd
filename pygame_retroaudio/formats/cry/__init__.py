"""Creature cries: control tracks for four fixed synth channels, stored as `.wcryseq`."""

from .cry import Cry, downsample_rate_of, is_cry, read_cry, tracks_of
from .curves import CryChannel

__all__ = ["Cry", "CryChannel", "downsample_rate_of", "is_cry", "read_cry", "tracks_of"]
