"""UI sound themes.

The reader is imported on first use: `steps` is needed at start-up, and must not bring msgspec with it.
"""

from .theme import Theme, read_theme

__all__ = ["Theme", "read_theme"]
