"""UI sound themes.

The reader is imported on first use: `steps` is needed at start-up, and must not bring msgspec with it.
"""

from .theme import Theme, files_of, parents_of, read_theme, sounds_of

__all__ = ["Theme", "files_of", "parents_of", "read_theme", "sounds_of"]
