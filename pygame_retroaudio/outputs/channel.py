"""What both outputs on a pygame.mixer channel share: taking the channel, and keeping time without one."""

import math
import sys
import time
from abc import ABC, abstractmethod
from typing import Any

from ..kernel.mixer.core import STALL_SECONDS
from ..kernel.mixer.device import Encoding
from ..native import sdl_mixer
from ..native.pygame_mixer import mixer
from .opening import MixerFormat, mixer_format
from .output import SilentOutput

_ENCODINGS = {
    8: Encoding.UNSIGNED_8,
    -8: Encoding.SIGNED_8,
    16: Encoding.UNSIGNED_16,
    -16: Encoding.SIGNED_16,
}
_UNSIGNED_SILENCE = {8: b"\x80", 16: (0x8000).to_bytes(2, sys.byteorder)}
_END_OF_TIME = 1 << 62


class ChannelOutput(SilentOutput, ABC):
    """Plays on a channel that it adds above the game's, so those and their reservations stay the game's own.

    While the game has the mixer closed, or the device takes no sound, this is a silent output.
    """

    has_device = True
    _seen_paused = -math.inf
    _index = -1
    _channel: Any = None
    _sounds: tuple[Any, ...] = ()
    """An object that nothing else refers to, for comparison, and then the latest Sounds given to the channel."""

    def reconnect(self) -> None:
        if not self._holds_channel() and (format := mixer_format()) is not None:
            self._take_channel(format)

    def catch_up(self) -> None:
        now = time.perf_counter()
        if self._paused_by_game():
            self._seen_paused = now
        # The device takes no sound in a pause, so it has not stalled until it has had time to go on.
        if self._holds_channel() and now - self._seen_paused < STALL_SECONDS:
            self._restart_clock()
        else:
            super().catch_up()

    def after_submit(self) -> None:
        """Under `pygame.mixer.pause()` no time passes, but commands are applied, so that they cannot pile up."""
        if self._paused_by_game():
            self._core.apply(_END_OF_TIME)
        else:
            super().after_submit()

    def close(self) -> None:
        if self._holds_channel():
            self._detach()
            if mixer.get_init() and self._index == mixer.get_num_channels() - 1:
                mixer.set_num_channels(self._index)

    def _paused_by_game(self) -> bool:
        return self._holds_channel() and sdl_mixer.is_paused(self._index)

    def _held_sounds(self) -> int:
        """How many of `_sounds` pygame refers to.

        The service thread must not ask a mixer that the game may be closing. pygame drops these references first,
        under the GIL, so while it has one the mixer is open.
        """
        counts = [sys.getrefcount(each) for each in self._sounds]
        return sum(count > counts[0] for count in counts)

    def _take_channel(self, format: MixerFormat) -> None:
        count = mixer.get_num_channels()
        if not 0 <= self._index < count or mixer.Channel(self._index).get_busy():
            self._index = count
            mixer.set_num_channels(count + 1)
        self._channel = mixer.Channel(self._index)
        self._attach(format)

    def _open_device(self, format: MixerFormat) -> None:
        """Tells the kernel the mixer's format, while nothing is calling it."""
        rate, size, channels = format
        wide = Encoding.SIGNED_32 if abs(size) == 32 and sdl_mixer.uses_integers() else Encoding.FLOAT_32
        self._device_rate = rate
        self._silent_frame = _UNSIGNED_SILENCE.get(size, bytes(abs(size) // 8)) * channels
        self._core.open_device(rate, _ENCODINGS.get(size, wide), channels, len(self._silent_frame))

    def _silence(self, frames: int) -> bytearray:
        return bytearray(self._silent_frame * frames)

    @abstractmethod
    def _holds_channel(self) -> bool:
        """Whether the channel is still ours. It makes no call to pygame.mixer."""

    @abstractmethod
    def _attach(self, format: MixerFormat) -> None:
        """Starts the stream on `self._channel`, if that can be done."""

    @abstractmethod
    def _detach(self) -> None:
        """Ends the stream on `self._channel`."""
