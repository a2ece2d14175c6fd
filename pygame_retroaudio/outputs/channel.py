"""What both outputs on a pygame.mixer channel share: opening the mixer, and keeping hold of a channel."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import pygame
from pygame import mixer

from ..errors import DeviceError
from ..kernel.mixer.core import Core
from ..kernel.mixer.device import Encoding
from ..native import sdl_mixer
from .output import SilentOutput

_ENCODINGS = {
    8: Encoding.UNSIGNED_8,
    -8: Encoding.SIGNED_8,
    16: Encoding.UNSIGNED_16,
    -16: Encoding.SIGNED_16,
}
_END_OF_TIME = 1 << 62


def open_mixer(rate: int, buffer: int, device: str | None) -> int:
    """Opens pygame's mixer, or adopts it as it is, and returns its rate.

    For a named device an open mixer is reopened in the same format, which keeps the game's Sounds valid.
    """
    try:
        was = mixer.get_init()
        if was is None:
            mixer.init(rate, 32, 2, buffer, device, allowedchanges=0)
        elif device is not None:
            channels = mixer.get_num_channels()
            shape = (was[0], 32 if was[1] == -32 else was[1], min(was[2], 6), buffer)
            mixer.quit()
            try:
                mixer.init(*shape, device, allowedchanges=0)
            finally:
                mixer.init(*shape, allowedchanges=0)  # does nothing, unless that failed
                mixer.set_num_channels(channels)
    except (pygame.error, NotImplementedError, ValueError) as error:
        if device is None:
            raise DeviceError(
                f"there is no audio device ({error}); connect one, or use output='silent'"
            ) from None
        raise DeviceError(
            f"the device {device!r} cannot be opened ({error}); use one of RetroAudio.devices()"
        ) from None
    return (mixer.get_init() or (rate,))[0]


def device_names() -> list[str]:
    from pygame._sdl2.audio import get_audio_device_names

    was_open = mixer.get_init() is not None
    try:
        mixer.init()
        return list(get_audio_device_names(False))
    except (pygame.error, RuntimeError):
        return []
    finally:
        if not was_open:
            mixer.quit()


class ChannelOutput(SilentOutput, ABC):
    """Plays on a channel that it adds above the game's, so those and their reservations stay the game's own.

    While the game has the mixer closed, or the device takes no sound, this is a silent output.
    """

    has_device = True
    _index = -1

    def start(self, core: Core, advance: Callable[[int], None]) -> None:
        super().start(core, advance)
        self.reconnect()

    def reconnect(self) -> None:
        if not self._holds_channel() and (shape := mixer.get_init()) is not None:
            self._take_channel(*shape)

    def catch_up(self) -> None:
        if self._paused_by_game():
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
        if self._index >= 0 and self._holds_channel():
            self._detach()
            if mixer.get_init() and self._index == mixer.get_num_channels() - 1:
                mixer.set_num_channels(self._index)

    def _paused_by_game(self) -> bool:
        return self._holds_channel() and sdl_mixer.is_paused(self._index)

    def _take_channel(self, rate: int, size: int, channels: int) -> None:
        count = mixer.get_num_channels()
        if not 0 <= self._index < count or mixer.Channel(self._index).get_busy():
            self._index = count
            mixer.set_num_channels(count + 1)
        self._channel = mixer.Channel(self._index)
        wide = Encoding.SIGNED_32 if abs(size) == 32 and sdl_mixer.uses_integers() else Encoding.FLOAT_32
        self._device_rate = rate
        self._frame_bytes = channels * abs(size) // 8
        self._core.open_device(rate, _ENCODINGS.get(size, wide), channels)
        self._attach(size)

    @abstractmethod
    def _holds_channel(self) -> bool:
        """Whether the channel is still ours. It makes no call to pygame.mixer."""

    @abstractmethod
    def _attach(self, size: int) -> None:
        """Starts the stream on `self._channel`, if that can be done."""

    @abstractmethod
    def _detach(self) -> None:
        """Ends the stream on `self._channel`."""
