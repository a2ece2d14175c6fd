"""The compiled path: a silent Sound loops on a channel, and the kernel overwrites it from SDL's audio thread."""

import sys
import time

from pygame import mixer

from ..native import sdl_mixer
from .channel import ChannelOutput

_CARRIER_FRAMES = 1 << 15  # a whole number of buffers, so that its loop never splits one
_SILENCE = {8: b"\x80", 16: (0x8000).to_bytes(2, sys.byteorder)}
_MARGIN = 0.5
"""Of a buffer: as far as the kernel's clock can be behind what has been rendered."""
_MOST_BUFFERS_AHEAD = 8
_LONGEST_GOODBYE = 0.1


class MixerOutput(ChannelOutput):
    name = "mixer"

    def stamp(self) -> int:
        rendered, due, block = self._core.clock()
        if not self._attached:
            return rendered
        return max(rendered, min(due + int(block * _MARGIN), rendered + block * _MOST_BUFFERS_AHEAD))

    def heard(self) -> int:
        """One buffer is being filled and one is with the device."""
        if not self._attached:
            return super().heard()
        rendered, due, block = self._core.clock()
        return min(rendered, due - 2 * block)

    def latency(self) -> float:
        return self._core.clock()[2] * (1 + _MARGIN) / self.rate

    def close(self) -> None:
        if self._holds_channel():
            # The engine has just sent a ramp down. Waiting for it spares the speakers a click.
            goal, deadline = self.stamp() + self.rate // 200, time.perf_counter() + _LONGEST_GOODBYE
            while self._core.rendered() < goal and time.perf_counter() < deadline:
                time.sleep(0.002)
        super().close()

    def _detach(self) -> None:
        sdl_mixer.unregister_effects(self._index)
        self._channel.stop()

    def _is_ours(self, sound: mixer.Sound | None) -> bool:
        return sound is self._carrier

    def _attach(self, size: int, callback: int, argument: int) -> bool:
        silence = _SILENCE.get(size, b"\0")
        self._carrier = mixer.Sound(buffer=silence * (_CARRIER_FRAMES * self._frame_bytes // len(silence)))
        self._channel.play(self._carrier, loops=-1)
        if sdl_mixer.register_effect(self._index, callback, argument):
            return True
        self._channel.stop()
        return False
