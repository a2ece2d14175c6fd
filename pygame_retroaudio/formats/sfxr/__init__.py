"""Effects from sfxr and its relatives: jsfxr, rFXGen and sfxr-qt."""

from .effect import Sfxr

__all__ = ["Sfxr"]
