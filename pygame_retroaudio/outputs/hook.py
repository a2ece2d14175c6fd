"""The compiled path: a silent Sound loops on a channel, and the kernel overwrites it from SDL's audio thread."""

import sys
import time

from pygame import mixer

from ..native import sdl_mixer
from .channel import ChannelOutput

_CARRIER_FRAMES = 1 << 15  # a whole number of buffers, so that its loop never splits one
_SILENCE = {8: b"\x80", 16: (0x8000).to_bytes(2, sys.byteorder)}
_MAX_CLOSING_WAIT = 0.1


class MixerOutput(ChannelOutput):
    name = "mixer"

    def latency(self) -> float:
        return 1.5 * self._core.device_buffer() / self.rate

    def _holds_channel(self) -> bool:
        return self._core.hooked()

    def _attach(self, size: int) -> None:
        silence = _SILENCE.get(size, b"\0")
        carrier = mixer.Sound(buffer=silence * (_CARRIER_FRAMES * self._frame_bytes // len(silence)))
        registered = False
        try:
            self._channel.play(carrier, loops=-1)
            registered = sdl_mixer.register_effect(self._index, *self._core.hook())
        finally:
            if not registered:
                self._channel.stop()
                self._core.unhook()

    def _detach(self) -> None:
        # The engine has just sent a ramp down. Waiting for it spares the speakers a click.
        goal, deadline = self._core.device_stamp() + self.rate // 200, time.perf_counter() + _MAX_CLOSING_WAIT
        while self._core.rendered() < goal and time.perf_counter() < deadline:
            time.sleep(0.002)
        if self._holds_channel():
            sdl_mixer.unregister_effects(self._index)
            self._channel.stop()
