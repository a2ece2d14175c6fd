"""How much one engine will hold."""

import sys
from dataclasses import dataclass, fields

from .arguments import integer

MEGABYTE = 1024 * 1024


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How much one engine may load, for `RetroAudio(limits=...)`. The defaults fit a desktop game.

    Loading past a limit raises `LimitError`. See docs/limits.md.

    Args:
        modules: How many modules can be loaded at once.
        module_bytes: The size of one module file; 64 MB by default.
        sounds: How many samples and sfxr effects can be loaded at once.
        sound_bytes: The size of all loaded samples together, once decoded; 512 MB by default. Each frame of
            each channel takes two bytes, or four if the sound has more than 16 bits.

    Example:
        with ra.RetroAudio(limits=ra.Limits(sound_bytes=64 * 1024 * 1024)) as small:
            small.play(ra.Sfx.preset("blip"))
    """

    modules: int = 64
    module_bytes: int = 64 * MEGABYTE
    sounds: int = 4096
    sound_bytes: int = 512 * MEGABYTE

    def __post_init__(self) -> None:
        for field in fields(Limits):
            object.__setattr__(
                self, field.name, integer(field.name, getattr(self, field.name), 0, sys.maxsize)
            )
