"""Music Macro Language, in Pyxel's dialect.

A channel's text is parsed to commands, which are run to give its notes. The channels are then laid side by side,
and each note becomes events. Only what recognises a file is imported before it is needed.
"""

from collections.abc import Sequence

from ....arguments import wrong_type
from ....errors import ArgumentError, ArgumentTypeError
from ...source import Source, Warn
from ..events import CHANNELS
from ..tune import Tune
from .layout import MAX_BYTES, decode, is_mml, split_channels
from .text import ChannelText

__all__ = ["compile_mml", "is_mml", "read_mml"]


def compile_mml(channels: Sequence[str]) -> Tune:
    """The tune for a string for each channel."""
    from .arrangement import arrange

    if not 1 <= len(channels) <= CHANNELS:
        raise ArgumentError(f"from_mml was given {len(channels)} channels; give 1 to {CHANNELS} strings")
    for channel in channels:
        if isinstance(channel, list | tuple):
            raise ArgumentTypeError(
                "from_mml takes a string for each channel; for a list, write from_mml(*channels)"
            )
        if not isinstance(channel, str):
            raise wrong_type("each channel", channel, "a string of MML")
    texts = [ChannelText.of_string(channel, number) for number, channel in enumerate(channels, 1)]
    return arrange(texts, "MML", lambda message: None)


def read_mml(source: Source, warn: Warn) -> Tune:
    """The tune in a file."""
    from .arrangement import arrange

    text = decode(source.read(MAX_BYTES, "write what repeats between [ and ]"))
    return arrange(split_channels(text, source.name), source.name, warn)
