"""The mutes, solos and layer volumes of one track's channels."""

from numbers import Integral
from typing import Any

from ...arguments import wrong_type
from ...errors import ArgumentError, UnsupportedError


class ChannelMix:
    def __init__(self, description: str, names: tuple[str | int, ...]) -> None:
        self.names = names
        self.muted: set[int] = set()
        self.soloed: set[int] = set()
        self.volumes: dict[int, float] = {}
        self._description = description

    def index(self, channel: Any) -> int:
        """The number of a channel that the game gave by name or number."""
        names = self.names
        if not names:
            raise UnsupportedError(
                f"{self._description} has no channels; use Stems, a song or a module, or set audio.music.volume"
            )
        if isinstance(channel, bool) or not isinstance(channel, str | Integral):
            raise wrong_type("channel", channel, "a channel's name or number")
        if isinstance(channel, str) and channel in names:
            return names.index(channel)
        if isinstance(channel, Integral) and 0 <= int(channel) < len(names):
            return int(channel)
        known = names if isinstance(names[0], str) else f"0 to {len(names) - 1}"
        named = repr(channel) if isinstance(channel, str) or abs(int(channel)) < 2**63 else "of that number"
        raise ArgumentError(f"{self._description} has no channel {named}; use {known}")

    def silenced(self, index: int) -> bool:
        """By its mute, or by another's solo."""
        return index in self.muted or (bool(self.soloed) and index not in self.soloed)

    def gain(self, index: int) -> float:
        return 0.0 if self.silenced(index) else self.volumes.get(index, 1.0)
