"""What both outputs on a pygame.mixer channel share: opening the mixer, and keeping hold of a channel."""

import time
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
_STALL_SECONDS = 0.5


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

    While the game has the mixer closed, this is a silent output.
    """

    has_device = True

    def start(self, core: Core, advance: Callable[[int], None]) -> None:
        super().start(core, advance)
        self._index = -1
        self._attached = False
        self._progress = (0, time.perf_counter())
        self.catch_up()

    def catch_up(self) -> None:
        if self._holds_channel():
            return
        was_attached, self._attached = self._attached, False
        if (shape := mixer.get_init()) is not None:
            self._take_channel(*shape)
        elif was_attached:
            self._caught_up = time.perf_counter()
        else:
            super().catch_up()

    def flush(self) -> int:
        """A device that stopped taking sound still has its commands obeyed, so that they cannot pile up."""
        if not self._attached:
            return super().flush()
        rendered, now = self._core.rendered(), time.perf_counter()
        if rendered != self._progress[0]:
            self._progress = (rendered, now)
        elif now - self._progress[1] > _STALL_SECONDS:
            return super().flush()
        return self.heard()

    def close(self) -> None:
        if self._holds_channel():
            self._detach()
            if self._index == mixer.get_num_channels() - 1:
                mixer.set_num_channels(self._index)
        self._attached = False

    def _holds_channel(self) -> bool:
        try:
            # pygame does not check a Channel's number against a mixer that was reopened with fewer.
            return (
                self._attached
                and self._index < mixer.get_num_channels()
                and self._is_ours(self._channel.get_sound())
            )
        except pygame.error:
            return False

    def _take_channel(self, rate: int, size: int, channels: int) -> None:
        count = mixer.get_num_channels()
        if not 0 <= self._index < count or mixer.Channel(self._index).get_busy():
            self._index = count
            mixer.set_num_channels(count + 1)
        self._channel = mixer.Channel(self._index)
        wide = Encoding.SIGNED_32 if abs(size) == 32 and sdl_mixer.uses_integers() else Encoding.FLOAT_32
        self._device_rate = rate
        self._frame_bytes = channels * abs(size) // 8
        self._attached = self._attach(
            size, *self._core.open_device(rate, _ENCODINGS.get(size, wide), channels)
        )

    @abstractmethod
    def _is_ours(self, sound: mixer.Sound | None) -> bool:
        """Whether the channel is still ours, given what it is playing."""

    @abstractmethod
    def _detach(self) -> None:
        """Ends the stream on `self._channel`."""

    @abstractmethod
    def _attach(self, size: int, callback: int, argument: int) -> bool:
        """Starts the stream on `self._channel`, and says whether that worked."""
