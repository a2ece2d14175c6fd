"""The compiled path: SDL's audio thread calls the kernel, and a silent Sound loops on a channel to follow pauses."""

import threading
import time
from contextlib import suppress

from ..kernel.mixer.hook import mark_registered, post_mix_functions
from ..native import sdl_mixer
from ..native.pygame_mixer import mixer, pygame
from .channel import ChannelOutput
from .opening import MixerFormat

_SILENT_LOOP_FRAMES = 1 << 13
_MAX_CLOSING_WAIT = 0.1
# Not a volume that a game would give to every channel, and too near to 1 to hear if the queue inherits it.
_FADED_IN = 127 / 128

_registering = threading.RLock()


class MixerOutput(ChannelOutput):
    name = "mixer"
    _refused = False
    _seen_mixing = False

    def latency(self) -> float:
        return 1.5 * self._core.device_buffer() / self.rate

    def reconnect(self) -> None:
        if not self._holds_channel() and self._silent_loop_volume() is not None:
            self._detach()
        super().reconnect()

    def close(self) -> None:
        # The engine has just sent a ramp down. Closing before its end would click.
        goal = self._core.device_stamp() + self.rate // 200  # the ramp's 5 ms
        deadline = time.perf_counter() + _MAX_CLOSING_WAIT
        while self._core.device_running() and self._core.rendered() < goal and time.perf_counter() < deadline:
            time.sleep(0.002)
        self._core.unlink()
        sdl_mixer.wait_for_callback()
        # While the hook is in doubt, pygame knows better than the kernel whether the silent loop is playing.
        if self._silent_loop_volume() is None:
            self._core.lose_channel()
        else:
            self._core.take_channel()
        super().close()

    def has_failed(self) -> bool:
        """Whether SDL_mixer has refused the hook, or mixes without calling it. Any thread may call this.

        Time alone would not tell a dead hook from a slow device. So the silent loop fades in: only SDL's callback
        moves a fade on, and the channel's volume shows that through pygame, whichever library the hook was given to.
        """
        if self._refused or self._core.hook_called() or not self._holds_channel():
            return self._refused
        volume = self._silent_loop_volume()
        if self._seen_mixing and volume is not None:
            sdl_mixer.wait_for_callback()
            return not self._core.hook_called()
        self._seen_mixing = volume == _FADED_IN
        if volume not in (0, _FADED_IN):
            # The game has ended the loop, which a dead hook is not told, or has spoilt the fade. Start afresh.
            self._core.lose_channel()
        return False

    def give_up(self) -> None:
        """Leaves the channel, and what plays on it, to another output."""
        self._core.unlink()
        self._core.lose_channel()

    def _holds_channel(self) -> bool:
        return self._core.holds_channel()

    def _attach(self, format: MixerFormat) -> None:
        if not self._core.linked():
            self._open_device(format)
            with _registering:
                if (functions := post_mix_functions()) is not None:
                    if not sdl_mixer.register_effect(sdl_mixer.POST_MIX, *functions, 0):
                        self._note_refusal()
                        return
                    mark_registered()
            self._core.link()
        registered = False
        try:
            self._play_silent_loop()
            registered = sdl_mixer.register_effect(self._index, *self._core.take_channel())
        finally:
            if not registered:
                self._channel.stop()
                self._core.lose_channel()
        if not registered and not self._core.hook_called():
            self._note_refusal()

    def _play_silent_loop(self) -> None:
        proven = self._core.hook_called()
        self._seen_mixing = False
        self._sounds = (object(), mixer.Sound(buffer=self._silence(_SILENT_LOOP_FRAMES)))
        if not proven:
            self._channel.set_volume(_FADED_IN)
        self._channel.play(self._sounds[-1], loops=-1, fade_ms=0 if proven else 1)

    def _silent_loop_volume(self) -> float | None:
        """None if the silent loop is not playing."""
        with suppress(pygame.error):
            present = self._held_sounds() and self._index < mixer.get_num_channels()
            if present and self._channel.get_sound() is self._sounds[-1]:
                return float(self._channel.get_volume())
        return None

    def _note_refusal(self) -> None:
        # A mixer that has just been closed refuses too.
        self._refused = mixer.get_init() is not None
        if self._refused:
            self._channel.set_volume(1.0)

    def _detach(self) -> None:
        sdl_mixer.unregister_effects(self._index)
        self._channel.stop()
        self._channel.set_volume(1.0)
        self._sounds = ()
