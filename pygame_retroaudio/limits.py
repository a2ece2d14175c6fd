"""How much one engine will hold."""

import sys
from dataclasses import dataclass, fields

from .arguments import integer

MEGABYTE = 1024 * 1024


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Resource limits for `RetroAudio(limits=...)`. The defaults fit a desktop game."""

    modules: int = 64
    """Tracker modules loaded at once."""
    module_bytes: int = 64 * MEGABYTE
    """The size of one module file."""
    sounds: int = 4096
    """Samples loaded at once."""
    sound_bytes: int = 512 * MEGABYTE
    """All loaded samples together, decoded: two bytes a frame for each channel, or four if deeper than 16 bits."""

    def __post_init__(self) -> None:
        for field in fields(Limits):
            object.__setattr__(
                self, field.name, integer(field.name, getattr(self, field.name), 0, sys.maxsize)
            )
