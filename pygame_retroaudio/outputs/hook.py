"""The compiled path: SDL's audio thread calls the kernel, and a silent Sound loops on a channel to follow pauses."""

import threading
import time

from ..kernel.mixer.hook import mark_registered, post_mix_functions
from ..native import sdl_mixer
from ..native.pygame_mixer import mixer
from .channel import ChannelOutput

_CARRIER_FRAMES = 1 << 13
_MAX_CLOSING_WAIT = 0.1

_registering = threading.RLock()


class MixerOutput(ChannelOutput):
    name = "mixer"

    def latency(self) -> float:
        return 1.5 * self._core.device_buffer() / self.rate

    def close(self) -> None:
        # The engine has just sent a ramp down. Waiting for it spares the speakers a click.
        goal, deadline = self._core.device_stamp() + self.rate // 200, time.perf_counter() + _MAX_CLOSING_WAIT
        while self._core.device_running() and self._core.rendered() < goal and time.perf_counter() < deadline:
            time.sleep(0.002)
        self._core.unlink()
        sdl_mixer.wait_for_callback()
        super().close()

    def _holds_channel(self) -> bool:
        return self._core.holds_channel()

    def _attach(self, shape: tuple[int, int, int]) -> None:
        if not self._core.linked():
            self._open_device(shape)
            with _registering:
                if (functions := post_mix_functions()) is not None:
                    if not sdl_mixer.register_effect(sdl_mixer.POST_MIX, *functions, 0):
                        return
                    mark_registered()
            self._core.link()
        registered = False
        try:
            self._channel.play(mixer.Sound(buffer=self._silence(_CARRIER_FRAMES)), loops=-1)
            registered = sdl_mixer.register_effect(self._index, *self._core.take_channel())
        finally:
            if not registered:
                self._channel.stop()
                self._core.lose_channel()

    def _detach(self) -> None:
        sdl_mixer.unregister_effects(self._index)
        self._channel.stop()
